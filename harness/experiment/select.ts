import { groupBy } from '../../generators/collections.ts';
import { InputError } from '../../generators/errors.ts';
import { hashOf } from '../run/hash.ts';
import type { Run } from './expand.ts';
import { designOptionsOf } from './options.ts';

/** For a whole text, in which `*` stands for any run of characters. */
export function patternOf(wildcards: string): RegExp {
  const literals = wildcards.split(/\*+/).map((part) => part.replace(/[^\w\s]/g, '\\$&'));
  return new RegExp(`^${literals.join('.*')}$`, 's');
}

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

export interface Selection {
  readonly only?: readonly string[];
  readonly shard?: Shard;
}

/** A pattern matches whole parts of an id in a row. A set's name matches its members. */
export function idFilter(patterns: readonly string[] = []): (id: string) => boolean {
  const expressions = patterns.flatMap((pattern) => [`*/${pattern}/*`, `*/${pattern}#*`]);
  const compiled = expressions.map((expression) => patternOf(expression.normalize()));
  return (id) => patterns.length === 0 || compiled.some((each) => each.test(`/${id}/`));
}

/** Runs that may share a design stay together, so that no step is taken twice. */
export function splitIntoShards(runs: readonly Run[], count: number): Run[][] {
  const alike = groupBy(runs, ({ product, instance, options }) =>
    hashOf(product, instance.rtl ? instance.name : instance.matrix, designOptionsOf(options)),
  );
  const shards = Array.from({ length: count }, (): Run[] => []);
  for (const [index, bundle] of [...alike.values()].entries()) {
    // Each round starts one shard later, or a shard could get the slow value of an axis every time.
    const shard = shards[(index + Math.floor(index / count)) % count];
    for (const run of bundle) shard.push(run);
  }
  return shards;
}

export function selectRuns(runs: readonly Run[], { only = [], shard }: Selection): Run[] {
  for (const pattern of only) {
    const matches = idFilter([pattern]);
    if (runs.some(({ id }) => matches(id))) continue;
    throw new InputError(
      `--only ${pattern} matches no run; give parts of an id such as ${runs[0].id}.`,
    );
  }
  const matches = idFilter(only);
  const chosen = runs.filter(({ id }) => matches(id));
  if (!shard) return chosen;
  const inShard = new Set(splitIntoShards(chosen, shard.count)[shard.index - 1]);
  return chosen.filter((run) => inShard.has(run));
}
