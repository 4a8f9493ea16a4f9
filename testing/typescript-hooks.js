// Node's hook for loading TypeScript in tests. It only takes the types away, where tsx also wraps
// each closure in a helper, which a function that is sent to Chromium would not find there.
import { readFile } from 'node:fs/promises';
import { transform } from 'esbuild';

export async function load(url, context, nextLoad) {
  const file = new URL(url);
  if (file.protocol !== 'file:' || !file.pathname.endsWith('.ts')) return nextLoad(url, context);
  const { code } = await transform(await readFile(file, 'utf8'), {
    loader: 'ts',
    target: `node${process.versions.node}`,
    sourcefile: url,
    sourcemap: 'inline',
    sourcesContent: false,
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
  });
  return { format: 'module', source: code, shortCircuit: true };
}
