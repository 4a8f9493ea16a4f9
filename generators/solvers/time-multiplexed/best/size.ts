// How large a problem is, and the work that it gets.
import { sum } from '../../../numbers/integers.ts';
import { digitCount, type Matrix, widestBits } from '../../../numbers/vectors.ts';
import { byEffort, type Effort } from '../../../search/effort.ts';

export interface Size {
  /** Of the widest constant. */
  readonly bits: number;
  /** The signed digits of all the constants. */
  readonly digits: number;
}

/** For a problem of `FULL_WORK_DIGITS`. */
const WORK = byEffort(1.4e8);
/** Smaller problems settle much sooner. Larger ones get a little more, up to a limit. */
const FULL_WORK_DIGITS = 80;
const MOST_WORK_SHARE = 2;
/** Runs on a small problem differ most, so it gets the most starts. More are each shorter. */
const START_DIGITS = byEffort(400, { fast: 100, high: 1600 });
const MOST_STARTS = byEffort(12, { fast: 4, high: 32 });

export function sizeOf(slots: Matrix): Size {
  return { bits: widestBits(slots.flat()), digits: sum(slots.map((row) => digitCount(row))) };
}

export function workFor({ digits }: Size, effort: Effort): number {
  const share = digits / FULL_WORK_DIGITS;
  return WORK.at(effort) * Math.min(share ** 1.4, share ** 0.35, MOST_WORK_SHARE);
}

export function startsFor({ digits }: Size, effort: Effort): number {
  return Math.min(Math.ceil(START_DIGITS.at(effort) / digits), MOST_STARTS.at(effort));
}
