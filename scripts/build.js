// Compiles into an empty dist/, so that no file of an older build survives.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { bundlePrograms } from './bundle.js';

const root = new URL('..', import.meta.url);
const compiler = createRequire(root).resolve('typescript/bin/tsc');

// In a clone, `npx shiftadd` links the package and so asks for a build, in silence.
const isForNpx =
  process.env.npm_command === 'exec' && process.env.npm_lifecycle_event === 'prepare';
if (isForNpx && existsSync(new URL('dist/cli/main.js', root))) process.exit(0);

rmSync(new URL('dist', root), { recursive: true, force: true });
const { status } = spawnSync(process.execPath, [compiler, '-p', 'tsconfig.build.json'], {
  cwd: root,
  stdio: 'inherit',
});
if (status === 0) {
  await bundlePrograms(new URL('dist/', root));
  chmodSync(new URL('dist/cli/main.js', root), 0o755);
}
process.exitCode = status ?? 1;
