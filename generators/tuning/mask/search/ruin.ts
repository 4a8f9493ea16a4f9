// What a step of the walk takes apart: some fundamentals, their taps and others, perhaps a zero.
import { oddMagnitude } from '../../../numbers/a-operation.ts';
import type { Random } from '../../../numbers/random.ts';
import { countTaps, nonZero } from '../symmetric.ts';
import type { ReadySet } from './ready-set.ts';

/** More of either leaves deeper local minima, in slower steps that fail more often. */
const LEAST_FREED = 12;
const MOST_DROPPED = 8;
/** Of making a tap zero, and of letting a zero go. More tries more zeros, and settles less. */
const ZERO_CHANCE = 0.1;

export interface Built {
  /** The half, in units of the last place. */
  readonly values: Float64Array;
  readonly ready: ReadySet;
  readonly length: number;
}

export interface RuinOptions {
  /** The most adders that the rebuilt filter may have. */
  readonly cap: number;
  readonly freesAll: boolean;
  readonly movesZeros: boolean;
}

export interface Ruin {
  readonly ready: ReadySet;
  readonly zeroed: readonly number[];
  /** Those to be fixed first come last. */
  readonly free: readonly number[];
  /** The adders that are left under the cap. */
  readonly spare: number;
}

/** Of the block, and between the given taps of the half. */
export function totalAdders(ready: ReadySet, taps: readonly number[], length: number): number {
  return ready.fundamentals.length + countTaps(taps, length) - 1;
}

/** Of two fundamentals, the one that fewer taps use. */
function rarelyUsed({ fundamentals }: ReadySet, values: Float64Array, random: Random): number {
  const usesOf = (fundamental: number): number =>
    values.filter((value) => value !== 0 && oddMagnitude(value) === fundamental).length;
  const [first, second] = [random.pick(fundamentals), random.pick(fundamentals)];
  return usesOf(first) <= usesOf(second) ? first : second;
}

function smallTap(values: Float64Array, present: readonly number[], random: Random): number {
  const sizes = present.map((tap) => Math.abs(values[tap]) * (1 + 2 * random.fraction()));
  return present[sizes.indexOf(Math.min(...sizes))];
}

/** One at most, within the filter or just past its end. */
function someZero(values: Float64Array, present: readonly number[], random: Random): number[] {
  const zeros = [...values.keys()].filter((tap) => values[tap] === 0 && tap <= present.at(-1)! + 1);
  return zeros.length > 0 ? [random.pick(zeros)] : [];
}

/**
 * Cheap values lie furthest apart among the large taps, so those are fixed while many others can
 * make up for them. Going outwards does much the same, and lets neighbours cancel their errors.
 */
function hardestLast(values: Float64Array, free: readonly number[], random: Random): number[] {
  const bySize = random.chance(0.5);
  const keyOf = (tap: number): number =>
    bySize ? Math.abs(values[tap]) * (1 + random.fraction()) : -tap - 2 * random.fraction();
  const keyed = free.map((tap) => ({ tap, key: keyOf(tap) }));
  return keyed.sort((a, b) => a.key - b.key).map(({ tap }) => tap);
}

/** Null where the cap cannot be kept. */
export function ruin(built: Built, options: RuinOptions, random: Random): Ruin | null {
  const { values, length } = built;
  const { cap, freesAll, movesZeros } = options;
  const present = nonZero(values);
  const zeroed =
    movesZeros && random.chance(ZERO_CHANCE) ? [smallTap(values, present, random)] : [];
  const restored =
    movesZeros && random.chance(ZERO_CHANCE) ? someZero(values, present, random) : [];
  const active = [...present.filter((tap) => !zeroed.includes(tap)), ...restored];

  let { ready } = built;
  let drops = random.below(MOST_DROPPED + 1);
  while (
    ready.fundamentals.length > 0 &&
    (drops-- > 0 || totalAdders(ready, active, length) > cap)
  ) {
    ready = ready.without(rarelyUsed(ready, values, random));
  }
  const spare = cap - totalAdders(ready, active, length);
  if (spare < 0 || active.length === 0) return null;

  const share = freesAll ? 1 : Math.min(1, LEAST_FREED / active.length) ** random.fraction();
  const free = active.filter(
    (tap) => random.chance(share) || restored.includes(tap) || !ready.has(values[tap]),
  );
  return { ready, zeroed, spare, free: hardestLast(values, free, random) };
}
