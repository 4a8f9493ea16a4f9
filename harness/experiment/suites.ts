// Sets of instances that belong to others, and so come from outside the experiment.
import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { parseJson } from '../../flow/json.ts';
import { LARGE_FILE, readText } from '../../flow/read.ts';
import { causeOf } from '../../flow/text-files.ts';
import { Place } from '../../flow/validation.ts';
import { getOrInsert } from '../../generators/collections.ts';
import { InputError } from '../../generators/errors.ts';
import { asColumn, type Matrix } from '../../generators/numbers/vectors.ts';
import { integer } from './numbers.ts';

export interface SuiteMember {
  readonly name: string;
  readonly matrix: Matrix;
}

/** The members of the suite of that name; null if it was not given. */
export type Suites = (name: string) => readonly SuiteMember[] | null;

const member = z
  .object({
    name: z.string().regex(/^[^/]+$/, 'give a name without a slash'),
    coefficients: z.array(integer).optional(),
    matrix: z.array(z.array(integer)).optional(),
  })
  .refine(({ coefficients, matrix }) => !coefficients !== !matrix, 'give coefficients or a matrix')
  .transform(({ name, coefficients = [], matrix }) => ({
    name,
    matrix: matrix ?? asColumn(coefficients),
  }));

const suiteSchema = z.object({ instances: z.array(member) });

export function filesAt(path: string): string[] {
  try {
    if (!statSync(path).isDirectory()) return [path];
    const names = readdirSync(path).filter((name) => name.endsWith('.json'));
    return names.map((name) => join(path, name));
  } catch (error) {
    throw new InputError(`Cannot read --suite ${path} (${causeOf(error)}); check the path.`);
  }
}

/** Each path is a file or a folder of them. A suite has its file's name, and the first one counts. */
export function openSuites(paths: readonly string[]): Suites {
  const files = paths.flatMap(filesAt);
  const known = new Map<string, readonly SuiteMember[]>();
  return (name) => {
    const file = files.find((each) => basename(each, '.json') === name);
    if (file === undefined) return null;
    const read = (): SuiteMember[] =>
      new Place(file).parse(suiteSchema, parseJson(readText(file, LARGE_FILE), file)).instances;
    return getOrInsert(known, name, read);
  };
}
