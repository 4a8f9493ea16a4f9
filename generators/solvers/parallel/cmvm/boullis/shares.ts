// The paper's search_best_shares (Fig. 11): slide each line over each, and see what coincides.
import type { TimedTerm } from '../../../../graph/timed.ts';
import { csdDigits, type PlacedDigit } from '../../../../numbers/digits.ts';
import type { Vector } from '../../../../numbers/vectors.ts';
import type { Budget } from '../../../../search/budget.ts';

/** Two occurrences of one pattern that have no digit in common. */
export type Share = readonly [Occurrence, Occurrence];

/** `second` holds digits of `first` moved by `offset`: so many columns and shifts, and a sign. */
interface Alignment {
  readonly first: Line;
  readonly second: Line;
  readonly offset: PlacedDigit;
}

const SHORTEST_PATTERN = 2;
/** Bounds the memory of one round. Shares beyond it are found again in the next. */
const MOST_SHARED_DIGITS = 2 ** 17;

/** A row, or a pattern taken out of earlier lines: the sum of its digits and its patterns. */
export interface Line {
  /** Sorted by column, then by shift. */
  digits: readonly PlacedDigit[];
  /** Each `node` is the index of a later line. */
  readonly patterns: TimedTerm[];
  /** No pattern that it shares with itself or an earlier line has more digits. */
  longestShare: number;
}

/** Digits of a line that spell a pattern, in the line's order. */
export interface Occurrence {
  readonly line: Line;
  readonly digits: readonly PlacedDigit[];
}

export function newLine(digits: readonly PlacedDigit[]): Line {
  return { digits, patterns: [], longestShare: digits.length };
}

export function recodeRow(row: Vector): PlacedDigit[] {
  return row.flatMap((entry, column) =>
    csdDigits(entry).map(({ shift, negate }) => ({ column, shift, negate })),
  );
}

/** Where digits lie: their first column, their lowest shift, and the sign of the first. */
function originOf(digits: readonly PlacedDigit[]): PlacedDigit {
  const shift = digits.reduce((lowest, digit) => Math.min(lowest, digit.shift), Infinity);
  return { column: digits[0].column, shift, negate: digits[0].negate };
}

/** The digits as a pattern that starts positive in `column`, and has a digit at shift 0. */
export function patternOf(digits: readonly PlacedDigit[], column: number): PlacedDigit[] {
  const origin = originOf(digits);
  return digits.map((digit) => ({
    column: digit.column - origin.column + column,
    shift: digit.shift - origin.shift,
    negate: digit.negate !== origin.negate,
  }));
}

/** Makes a new line of the pattern where it first occurs, and reads that in place of its digits. */
export function extractPattern(lines: Line[], occurrences: readonly Occurrence[]): void {
  const start = Math.min(...occurrences.map(({ digits }) => digits[0].column));
  const node = lines.push(newLine(patternOf(occurrences[0].digits, start))) - 1;
  for (const { line, digits } of occurrences) {
    const { column, shift, negate } = originOf(digits);
    const taken = new Set(digits);
    line.digits = line.digits.filter((digit) => !taken.has(digit));
    line.patterns.push({ node, shift, negate, delay: column - start });
  }
}

/** Within one line a digit may fall in both occurrences; the lower pair then keeps it (Fig. 12). */
function shareAt({ first, second, offset }: Alignment): Share {
  const sources: PlacedDigit[] = [];
  const images: PlacedDigit[] = [];
  let at = 0;
  let nextImage = 0;
  for (const digit of first.digits) {
    if (digit === images[nextImage]) {
      nextImage++;
      continue;
    }
    const column = digit.column + offset.column;
    const shift = digit.shift + offset.shift;
    for (; at < second.digits.length; at++) {
      const image = second.digits[at];
      const ahead = image.column - column || image.shift - shift;
      if (ahead > 0) break;
      if (ahead < 0 || (image.negate !== digit.negate) !== offset.negate) continue;
      sources.push(digit);
      images.push(image);
    }
  }
  return [
    { line: first, digits: sources },
    { line: second, digits: images },
  ];
}

export class ShareSearch {
  private readonly reach: number;
  private readonly bits: number;
  private readonly budget: Budget;
  /** For each offset, the digits that coincide; all zero between two pairs of lines. */
  private readonly tally: Int32Array;
  private weight = SHORTEST_PATTERN;
  private best: Alignment[] = [];

  /** Occurrences may lie `reach` columns apart. Every shift is below `bits`. */
  constructor(reach: number, bits: number, budget: Budget) {
    this.reach = reach;
    this.bits = bits;
    this.budget = budget;
    this.tally = new Int32Array((2 * reach + 1) * 2 * bits * 2);
  }

  /** Lines only lose digits, so what a line once shared bounds what it can share now. */
  longestShares(lines: readonly Line[]): Share[] {
    this.weight = SHORTEST_PATTERN;
    this.best = [];
    const promise = (line: Line): number => Math.min(line.longestShare, line.digits.length);
    const sharing = lines.filter((line) => line.digits.length >= SHORTEST_PATTERN);
    for (const second of sharing.toSorted((a, b) => promise(b) - promise(a))) {
      if (promise(second) < this.weight) break;
      second.longestShare = 0;
      for (const first of sharing) {
        if (first.digits.length >= this.weightOfInterest(second)) this.compare(first, second);
        if (first === second) break;
      }
    }
    const kept = Math.ceil(MOST_SHARED_DIGITS / this.weight);
    return this.best.slice(0, kept).map(shareAt);
  }

  /** A shorter pattern neither is among the longest nor raises the line's bound. */
  private weightOfInterest(line: Line): number {
    return Math.min(this.weight, Math.max(line.longestShare + 1, SHORTEST_PATTERN));
  }

  private compare(first: Line, second: Line): void {
    for (const cell of this.tallyOffsets(first, second)) {
      const coinciding = this.tally[cell];
      this.tally[cell] = 0;
      if (coinciding < this.weightOfInterest(second)) continue;
      const alignment = { first, second, offset: this.offsetOf(cell) };
      const weight = first === second ? shareAt(alignment)[0].digits.length : coinciding;
      second.longestShare = Math.max(second.longestShare, weight);
      if (weight > this.weight) [this.weight, this.best] = [weight, []];
      if (weight === this.weight) this.best.push(alignment);
    }
  }

  /** Returns the cells of the tally that it filled. Within one line, offsets only lead forward. */
  private tallyOffsets(first: Line, second: Line): number[] {
    const { reach, bits, tally } = this;
    const images = second.digits;
    const cells: number[] = [];
    let start = 0;
    for (const { column, shift, negate } of first.digits) {
      if (first === second) start++;
      while (start < images.length && images[start].column < column - reach) start++;
      let at = start;
      for (; at < images.length && images[at].column <= column + reach; at++) {
        const image = images[at];
        const place = (image.column - column + reach) * 2 * bits + image.shift - shift + bits;
        const cell = 2 * place + (image.negate === negate ? 0 : 1);
        if (tally[cell]++ === 0) cells.push(cell);
      }
      this.budget.spent += 1 + at - start;
    }
    return cells;
  }

  private offsetOf(cell: number): PlacedDigit {
    const place = cell >> 1;
    return {
      column: Math.floor(place / (2 * this.bits)) - this.reach,
      shift: (place % (2 * this.bits)) - this.bits,
      negate: cell % 2 === 1,
    };
  }
}
