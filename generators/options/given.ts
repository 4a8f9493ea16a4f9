// Refusals of options that are given together, or in vain.
import { InputError } from '../errors.ts';
import { flagOf } from '../flag.ts';

/** The flag of the first of those options that is given. */
export function firstGiven<Options>(
  options: Options,
  names: readonly (keyof Options & string)[],
): string | undefined {
  const name = names.find((each) => options[each] !== undefined);
  return name && flagOf(name);
}

/** Refuses more than one of those options, or one beside a file. */
export function requireAtMostOne<Options>(
  options: Options,
  names: readonly (keyof Options & string)[],
  file?: string,
): void {
  const flags = names.flatMap((name) => firstGiven(options, [name]) ?? []);
  const [first, second] = file === undefined ? flags : [`The file ${file}`, ...flags];
  if (second) throw new InputError(`${first} and ${second} contradict each other; give only one.`);
}

/** `sentence` follows the flag of the first of those options that is given. */
export function refuseStray<Options>(
  options: Options,
  names: readonly (keyof Options & string)[],
  sentence: string,
): void {
  const stray = firstGiven(options, names);
  if (stray) throw new InputError(`${stray} ${sentence}`);
}
