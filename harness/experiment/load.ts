import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import { packagePath } from '../../flow/package.ts';
import { readText } from '../../flow/read.ts';
import { Place } from '../../flow/validation.ts';
import { InputError, listChoices } from '../../generators/errors.ts';
import { readStored, refuseRepeatedKeys } from '../stored.ts';
import { expand, type Experiment } from './expand.ts';
import { findRefusals } from './refusals.ts';
import { EXPERIMENT } from './schema.ts';
import { filesAt, openSuites } from './suites.ts';

const SHIPPED = 'benchmarks/experiments';

function locate(nameOrPath: string): string {
  if (/[./\\]/.test(nameOrPath)) return nameOrPath;
  if (statSync(nameOrPath, { throwIfNoEntry: false })?.isFile()) return nameOrPath;
  const shipped = packagePath(SHIPPED, `${nameOrPath}.json`);
  if (existsSync(shipped)) return shipped;
  const files = readdirSync(packagePath(SHIPPED)).filter((file) => file.endsWith('.json'));
  const names = listChoices([...files.map((file) => basename(file, '.json')), 'a file']);
  throw new InputError(`There is no experiment ${JSON.stringify(nameOrPath)}; use ${names}.`);
}

/** By its path, or by the name of one that comes with shiftadd. `suites` are files or folders. */
export async function loadExperiment(
  nameOrPath: string,
  suites: readonly string[] = [],
): Promise<Experiment> {
  const path = locate(nameOrPath);
  const text = readText(path);
  const document = readStored(path, EXPERIMENT, text);
  refuseRepeatedKeys(text, path);
  const experiment = experimentFrom(document, path, suites);
  return { ...experiment, inputs: [path, ...experiment.inputs] };
}

/** `path` names it, and its own paths start from that folder. */
export function experimentFrom(
  document: unknown,
  path: string,
  suites: readonly string[],
): Experiment {
  const place = new Place(path);
  const surroundings = { folder: dirname(path), suites: openSuites(suites) };
  const experiment = expand(basename(path, extname(path)), document, place, surroundings);
  const refusals = findRefusals(experiment.runs);
  for (const [{ id }, reason] of refusals) {
    const others = refusals.size > 1 ? `, nor can ${refusals.size - 1} more` : '';
    throw place.refuse(`${id} cannot be served${others}: ${reason}`);
  }
  return { ...experiment, inputs: [...experiment.inputs, ...suites.flatMap(filesAt)] };
}
