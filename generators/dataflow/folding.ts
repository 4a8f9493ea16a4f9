// Which tap adder serves which taps of a folded transposed form, and when.
import { sum } from '../numbers/integers.ts';
import {
  addRanges,
  hullOf,
  type Range,
  rangeOfFormat,
  scaleRange,
  type WordFormat,
} from '../numbers/range.ts';
import { type Matrix, scaleVector, type Vector } from '../numbers/vectors.ts';
import { symmetryOf } from './forms.ts';

/** A tap's adder, and the slot in which the adder serves it. */
export interface Turn {
  readonly adder: number;
  readonly slot: number;
}

export interface Folding {
  readonly fold: number;
  /** Up to the last that is not zero. */
  readonly taps: Vector;
  /** One for each of those. Tap 0 has slot 0 of adder 0. */
  readonly turns: readonly Turn[];
  /** What the multiplier block gives each adder in each slot. */
  readonly slots: Matrix;
  /** For each adder, whether its row holds the negatives of its taps. */
  readonly subtracts: readonly boolean[];
}

/**
 * Neighbouring taps take neighbouring adders in the same slot, so that an adder always reads the same
 * register. Only the last of the ring, which reads the first, needs a multiplexer.
 */
function turnInRing(tap: number, adders: number): Turn {
  return { adder: tap % adders, slot: Math.floor(tap / adders) };
}

/** An empty turn repeats the constant before it, which asks nothing new of the block. */
function rowsOfRing(taps: Vector, adders: number, fold: number): Matrix {
  return Array.from({ length: adders }, (_, adder) => {
    const own = taps.filter((_, tap) => tap % adders === adder);
    return Array.from({ length: fold }, (_, slot) => own[Math.min(slot, own.length - 1)]);
  });
}

function oneRing(taps: Vector, fold: number): { turns: Turn[]; rows: Matrix } {
  const adders = Math.ceil(taps.length / fold);
  return {
    turns: taps.map((_, tap) => turnInRing(tap, adders)),
    rows: rowsOfRing(taps, adders, fold),
  };
}

/** A tap and its mirror image share a slot, and so a product. That halves the block. */
function twoRings(taps: Vector, fold: number, negate: boolean): { turns: Turn[]; rows: Matrix } {
  const length = taps.length + taps.findIndex(Boolean);
  const { turns, rows } = oneRing(taps.slice(0, Math.ceil(length / 2)), fold);
  const mirrored = [...taps.keys()].slice(turns.length).map((tap) => {
    const { adder, slot } = turns[length - 1 - tap];
    return { adder: rows.length + adder, slot };
  });
  return {
    turns: [...turns, ...mirrored],
    rows: [...rows, ...rows.map((row) => scaleVector(row, 0, negate))],
  };
}

/** A row and its negative come out the same. */
export function isMostlyNegative(row: Vector): boolean {
  const balance = sum(row.map((constant) => Math.sign(Number(constant))));
  return balance === 0 ? (row.find(Boolean) ?? 0n) < 0n : balance < 0;
}

export function foldTaps(given: Vector, fold: number): Folding {
  const taps = given.slice(0, given.findLastIndex(Boolean) + 1);
  const symmetry = symmetryOf(taps);
  const { turns, rows } =
    symmetry === 'none' || taps.length <= fold
      ? oneRing(taps, fold)
      : twoRings(taps, fold, symmetry === 'antisymmetric');
  const used = [...new Set(turns.map(({ adder }) => adder))].sort((a, b) => a - b);
  const numbers = new Map(used.map((adder, at) => [adder, at]));
  const subtracts = used.map((adder) => isMostlyNegative(rows[adder]));
  return {
    fold,
    taps,
    turns: turns.map(({ adder, slot }) => ({ adder: numbers.get(adder)!, slot })),
    slots: used.map((adder, at) => scaleVector(rows[adder], 0, subtracts[at])),
    subtracts,
  };
}

/** The sum that an adder made some cycles ago, and the slots in which another adds to it. */
interface Feed {
  /** Null for zero, which the last tap adds to. */
  readonly from: { readonly adder: number; readonly age: number } | null;
  readonly slots: readonly number[];
}

export interface TapAdder {
  /** Those that it serves. */
  readonly taps: readonly number[];
  /** Of its sums in all slots. */
  readonly range: Range;
  readonly feeds: readonly Feed[];
  readonly subtracts: boolean;
}

/** For each tap, the range of the sum from it to the last. */
function partialRanges(taps: Vector, input: WordFormat): Range[] {
  const ranges: Range[] = [];
  for (const tap of taps.toReversed()) {
    ranges.push(addRanges(ranges.at(-1) ?? hullOf([]), scaleRange(rangeOfFormat(input), tap)));
  }
  return ranges.reverse();
}

export function tapAddersOf(folding: Folding, input: WordFormat): TapAdder[] {
  const { fold, turns } = folding;
  const ranges = partialRanges(folding.taps, input);
  return folding.subtracts.map((subtracts, adder) => {
    const taps = [...turns.keys()].filter((tap) => turns[tap].adder === adder);
    const feeds = new Map<string, Feed>();
    for (const tap of taps) {
      const [{ slot }, next] = [turns[tap], turns.at(tap + 1)];
      const from = next ? { adder: next.adder, age: fold + slot - next.slot } : null;
      const key = JSON.stringify(from);
      feeds.set(key, { from, slots: [...(feeds.get(key)?.slots ?? []), slot] });
    }
    const range = hullOf(taps.map((tap) => ranges[tap]));
    return { taps, range, feeds: [...feeds.values()], subtracts };
  });
}
