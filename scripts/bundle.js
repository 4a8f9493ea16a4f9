// The generator has some 400 modules, which Node takes 0.3 s to load one by one. So each program
// that starts with it is joined into one file, in its own place in dist/.
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

/** These leave out what they load on demand, as a quick answer needs none of it. */
const COMMANDS = ['solve', 'taps', 'fir', 'block'].map((name) => `cli/commands/${name}.js`);
/** These need all that they can load, and their start is most of the harness's overhead. */
const HARNESS = [
  ...['bench', 'check', 'compare', 'measure', 'rewrite'].map((name) => `cli/commands/${name}.js`),
  'harness/run/worker.js',
];

/** Errors are known by their classes, so those must exist once. */
const SHARED = /(^|\/)(errors|exit)\.js$/;
/** It finds programs from its own place. */
const LAUNCHERS = /(^|\/)programs\.js$/;

function keepApart(folder, isApart) {
  function keep(request) {
    if (!isApart(request)) return undefined;
    const fromBundle = relative(folder, resolve(request.resolveDir, request.path));
    return { path: `./${fromBundle.replaceAll(sep, '/')}`, external: true };
  }
  return { name: 'keep-apart', setup: (bundler) => bundler.onResolve({ filter: /^\./ }, keep) };
}

async function bundleInPlace(url, isApart) {
  const file = fileURLToPath(url);
  await build({
    entryPoints: [file],
    outfile: file,
    allowOverwrite: true,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    plugins: [keepApart(dirname(file), isApart)],
  });
}

const mustStay = ({ path }) => SHARED.test(path) || LAUNCHERS.test(path);
const mayStay = (request) => mustStay(request) || request.kind === 'dynamic-import';
// In a bundle, the libraries that draw would be loaded at its start.
const staysInHarness = (request) =>
  mustStay(request) || (request.kind === 'dynamic-import' && request.path.includes('/drawing/'));

export async function bundlePrograms(dist) {
  await Promise.all([
    ...COMMANDS.map((name) => bundleInPlace(new URL(name, dist), mayStay)),
    ...HARNESS.map((name) => bundleInPlace(new URL(name, dist), staysInHarness)),
  ]);
}
