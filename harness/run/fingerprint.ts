import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { packagePath } from '../../flow/package.ts';
import { modulePath } from '../../flow/programs.ts';
import { getOrInsert } from '../../generators/collections.ts';
import { hashOf } from './hash.ts';

const OWN_IMPORT = /^(?:import|export) (?!type )[^;]*?from ['"](\.[^'"]+)['"];/gm;

/** The hash of a module, and of all that it imports by relative paths. */
export function fingerprintOf(entry: string): string {
  const paths = new Set([entry]);
  const texts: string[] = [];
  for (const path of paths) {
    const text = readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
    texts.push(text);
    for (const [, imported] of text.matchAll(OWN_IMPORT)) {
      paths.add(resolve(dirname(path), imported));
    }
  }
  return hashOf(texts);
}

const known = new Map<string, string>();

/** As that module and that dependency were at this process's first call. */
function fingerprintWith(entry: string, dependency: string): string {
  return getOrInsert(known, entry, () => {
    const { dependencies } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
    return hashOf(fingerprintOf(modulePath(entry)), dependencies[dependency]);
  });
}

/** Of all the code that decides a design. */
export function generatorFingerprint(): string {
  return fingerprintWith('harness/run/generate', 'highs');
}

/** Of all that reads and rewrites the user's RTL. */
export function rtlFingerprint(): string {
  return fingerprintWith('harness/run/rtl', '@yowasp/yosys');
}
