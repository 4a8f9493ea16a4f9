// This package's modules as files: .ts in the sources, .js in dist/.
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { extname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const EXTENSION = extname(fileURLToPath(import.meta.url));

/** `name` starts with its top folder, and has no extension. */
export function modulePath(name: string): string {
  return fileURLToPath(new URL(`../${name}${EXTENSION}`, import.meta.url));
}

/** The arguments with which Node runs that module as a program. */
export function programArgs(name: string): string[] {
  if (EXTENSION === '.js') return [modulePath(name)];
  const loader = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;
  return ['--import', loader, modulePath(name)];
}

function changedAt(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/**
 * For a program that imports nothing of this package. From the sources, the loader would double the
 * time of a short run, so a build that is up to date stands in.
 */
export function hostArgs(name: string): string[] {
  const built = fileURLToPath(new URL(`../dist/${name}.js`, import.meta.url));
  const isFresh = EXTENSION === '.ts' && changedAt(built) > changedAt(modulePath(name));
  return isFresh ? [built] : programArgs(name);
}
