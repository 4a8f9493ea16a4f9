// The targets: each is a data file in libs/targets, or a liberty file.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { InputError, listChoices } from '../generators/errors.ts';
import { readLibrary } from './liberty/read.ts';
import { libraryCost } from './measure/cells/prices.ts';
import { packagePath } from './package.ts';
import { type MeasurableTarget, parseTarget, type Target } from './target-format.ts';

export type * from './target-format.ts';

export { DEFAULT_TARGET } from './target-format.ts';

const FOLDER = 'libs/targets';

function targetNames(): string[] {
  const files = readdirSync(packagePath(FOLDER)).filter((file) => file.endsWith('.json'));
  return files.map((file) => basename(file, '.json')).sort();
}

function libertyTarget(path: string): Target {
  const library = readLibrary(path);
  return {
    format: 1,
    kind: 'cells',
    name: basename(path),
    description: `The standard cells of ${library.name}`,
    cost: libraryCost(library),
    liberty: { path: resolve(path) },
  };
}

function isLibertyPath(name: string): boolean {
  return /\.lib(erty)?(\.gz)?$/i.test(name) || existsSync(name);
}

/** By its name, or by the path of a liberty file. */
export function loadTarget(name: string): Target {
  const names = targetNames();
  if (!names.includes(name) && isLibertyPath(name)) return libertyTarget(name);
  if (!names.includes(name)) {
    throw new InputError(
      `There is no target ${JSON.stringify(name)}; use ${listChoices([...names, 'a liberty file'])}.`,
    );
  }
  return parseTarget(name, readFileSync(packagePath(FOLDER, `${name}.json`), 'utf8'));
}

export function listTargets(): Target[] {
  return targetNames().map(loadTarget);
}

function isMeasurable(target: Target): target is MeasurableTarget {
  return target.kind !== 'cost-table';
}

export function requireMeasurable(target: Target): MeasurableTarget {
  if (isMeasurable(target)) return target;
  const others = listTargets()
    .filter(isMeasurable)
    .map(({ name }) => name);
  throw new InputError(
    `Target ${target.name} has only a cost table, so shiftadd cannot measure on it; use ${listChoices(others)}.`,
  );
}

/** Those of the user's that it is read from. */
export function filesOfTarget(target: Target): string[] {
  return target.kind === 'cells' && 'path' in target.liberty ? [target.liberty.path] : [];
}
