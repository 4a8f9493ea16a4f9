// A decimator or an interpolator whose phases take turns on one time-multiplexed block. It is a
// transposed form with one tap adder for each group of as many taps as there are phases.
import { inRows } from '../collections.ts';
import {
  hullOf,
  type Range,
  rangeOfFormat,
  rangeOfVector,
  type WordFormat,
} from '../numbers/range.ts';
import type { Matrix, Vector } from '../numbers/vectors.ts';
import { isMostlyNegative, type TapAdder } from './folding.ts';
import type { Rates } from './rates.ts';

export interface Turns {
  /** What the block gives each adder in each slot. */
  readonly slots: Matrix;
  readonly adders: readonly TapAdder[];
}

function groupsOf(given: Vector, size: number): bigint[][] {
  const length = size * Math.ceil((given.findLastIndex(Boolean) + 1) / size);
  return inRows(
    Array.from({ length }, (_, at) => given[at] ?? 0n),
    size,
  );
}

function turnsOf(
  rows: Matrix,
  rangeFrom: (adder: number) => Range,
  feedsOf: (adder: number, isLast: boolean) => TapAdder['feeds'],
): Turns {
  const subtracts = rows.map(isMostlyNegative);
  return {
    slots: rows.map((row, at) => row.map((tap) => (subtracts[at] ? -tap : tap))),
    adders: rows.map((row, at) => ({
      taps: row.map((_, place) => at * row.length + place),
      range: rangeFrom(at),
      feeds: feedsOf(at, at === rows.length - 1),
      subtracts: subtracts[at],
    })),
  };
}

function rangeOfTaps(taps: Vector, input: WordFormat): Range {
  return rangeOfVector(
    taps,
    taps.map(() => rangeOfFormat(input)),
  );
}

/** The slot is the sample's phase. A result is due in slot 0, and in slot 1 the sums move down. */
export function decimatorTurns(
  taps: Vector,
  { down, channels: age }: Rates,
  input: WordFormat,
): Turns {
  const groups = groupsOf(taps, down);
  const others = [...groups[0].keys()].filter((slot) => slot !== 1);
  return turnsOf(
    groups.map((group) => group.map((_, slot) => group[(down - slot) % down])),
    (adder) => rangeOfTaps(groups.slice(adder).flat(), input),
    (adder, isLast) => [
      { from: { adder, age }, slots: others },
      { from: isLast ? null : { adder: adder + 1, age }, slots: [1] },
    ],
  );
}

/** A sample is held while the slots count through its results. */
export function interpolatorTurns(taps: Vector, { up }: Rates, input: WordFormat): Turns {
  const groups = groupsOf(taps, up);
  const slots = [...groups[0].keys()];
  const rangeIn = (slot: number, adder: number): Range =>
    rangeOfTaps(
      groups.slice(adder).map((group) => group[slot]),
      input,
    );
  return turnsOf(
    groups,
    (adder) => hullOf(slots.map((slot) => rangeIn(slot, adder))),
    (adder, isLast) => [{ from: isLast ? null : { adder: adder + 1, age: up }, slots }],
  );
}
