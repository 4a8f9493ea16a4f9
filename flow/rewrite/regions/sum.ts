// Linear sums of input words.
import {
  addRanges,
  type Range,
  rangeOfFormat,
  scaleRange,
  type WordFormat,
} from '../../../generators/numbers/range.ts';

/** Nets of which nothing is known, read as one number. Lowest first. */
export interface Word extends WordFormat {
  readonly nets: readonly number[];
}

export interface Sum {
  readonly terms: Map<Word, bigint>;
  constant: bigint;
}

export function constantSum(constant: bigint): Sum {
  return { terms: new Map(), constant };
}

export function addScaled(total: Sum, { terms, constant }: Sum, factor: bigint): void {
  for (const [word, coefficient] of terms) {
    total.terms.set(word, (total.terms.get(word) ?? 0n) + coefficient * factor);
  }
  total.constant += constant * factor;
}

/** The same modulo 2^width, with the least coefficients. Those also have the fewest signed digits. */
export function reduce({ terms, constant }: Sum, width: number): Sum {
  const reduced = constantSum(BigInt.asIntN(width, constant));
  for (const [word, coefficient] of terms) {
    const least = BigInt.asIntN(width, coefficient);
    if (least !== 0n) reduced.terms.set(word, least);
  }
  return reduced;
}

function rangeOfSum({ terms, constant }: Sum): Range {
  let range = { min: constant, max: constant };
  for (const [word, coefficient] of terms) {
    range = addRanges(range, scaleRange(rangeOfFormat(word), coefficient));
  }
  return range;
}

/** The number that the low bits of a sum stand for in a format; null where they wrap around. */
export function exactValue(sum: Sum, format: WordFormat): Sum | null {
  const value = reduce(sum, format.width);
  const { min, max } = rangeOfSum(value);
  const lowest = (format.signed ? BigInt.asIntN : BigInt.asUintN)(format.width, min);
  if (lowest + max - min > rangeOfFormat(format).max) return null;
  value.constant += lowest - min;
  return value;
}
