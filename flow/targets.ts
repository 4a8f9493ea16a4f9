// The targets: each is a data file in libs/targets, or a library in liberty files.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { InputError, listChoices } from '../generators/errors.ts';
import { readSplitLibrary } from './liberty/read.ts';
import { libraryCost } from './measure/cells/prices.ts';
import { packagePath } from './package.ts';
import { type MeasurableTarget, parseTarget, type Target } from './target-format.ts';

export type * from './target-format.ts';

export { DEFAULT_TARGET } from './target-format.ts';

/** A target's name, the path of a liberty file, or the paths of those that hold one library. */
export type TargetChoice = string | readonly string[];

const FOLDER = 'libs/targets';
/** Of a target's file, which takes under 2 kB. More lets a wrong file take more memory. */
const MOST_KILOBYTES = 64;

function targetNames(): string[] {
  const files = readdirSync(packagePath(FOLDER)).filter((file) => file.endsWith('.json'));
  return files.map((file) => basename(file, '.json')).sort();
}

function libertyTarget(paths: readonly string[]): Target {
  const library = readSplitLibrary(paths);
  const [path, ...morePaths] = paths.map((each) => resolve(each));
  return {
    format: 1,
    kind: 'cells',
    name: paths.map((each) => basename(each)).join('+'),
    description: `The standard cells of ${library.name}`,
    cost: libraryCost(library),
    liberty: { path, ...(morePaths.length > 0 && { morePaths }) },
  };
}

function namedTarget(name: string): Target {
  const path = packagePath(FOLDER, `${name}.json`);
  if (statSync(path).size > MOST_KILOBYTES * 1024) {
    throw new InputError(`${path} is past the limit of ${MOST_KILOBYTES} kB; correct it.`);
  }
  return parseTarget(name, readFileSync(path, 'utf8'));
}

export function loadTarget(choice: TargetChoice): Target {
  const given = [choice].flat();
  const names = targetNames();
  const isLibertyPath = (name: string): boolean =>
    !names.includes(name) && (/\.lib(erty)?(\.gz)?$/i.test(name) || existsSync(name));
  const name = given.find((each) => !isLibertyPath(each));
  if (name === undefined) return libertyTarget(given);
  if (given.length > 1) {
    throw new InputError(
      `Several targets are given, and ${JSON.stringify(name)} is no liberty file; give one --target, or only the liberty files of one library.`,
    );
  }
  if (names.includes(name)) return namedTarget(name);
  throw new InputError(
    `There is no target ${JSON.stringify(name)}; use ${listChoices([...names, 'a liberty file'])}.`,
  );
}

export function listTargets(): Target[] {
  return targetNames().map(namedTarget);
}

/** The files that a target's cells are read from, unless they are unpacked in the cache. */
export function libertyPathsOf(target: Target): string[] {
  if (target.kind !== 'cells') return [];
  return [target.liberty.path, ...(target.liberty.morePaths ?? [])];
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
