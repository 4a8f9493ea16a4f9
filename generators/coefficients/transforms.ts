// The matrices of named transforms, from their formulas in integer arithmetic.
import { tabulate } from '../collections.ts';
import { InputError } from '../errors.ts';
import { flag } from '../flag.ts';
import { countOnes } from '../numbers/digits.ts';
import { bitLength, ceilLog2 } from '../numbers/integers.ts';
import { whole } from './fraction.ts';
import type { Fraction } from './parse.ts';

export const TRANSFORMS = ['dct', 'idct', 'dst', 'dht', 'hadamard'] as const;
export type Transform = (typeof TRANSFORMS)[number];

/** The entries, and so the time and the memory, grow with its square. */
const LARGEST_SIZE = 256;

/** Truncation spoils fewer than 16 of these, which leaves 128 beyond the widest constant. */
const FRACTION_BITS = 400n;
const ONE = 1n << FRACTION_BITS;

/** 4 cos² of the only angles from 0 to 90 degrees at which it is rational (Niven's theorem). */
const RATIONAL_SQUARES = new Map([
  [0, 4],
  [30, 3],
  [45, 2],
  [60, 1],
  [90, 0],
]);

function integerRoot(square: bigint): bigint {
  let root = 1n << BigInt(Math.ceil(bitLength(square) / 2));
  while (root * root > square) root = (root + square / root) >> 1n;
  return root;
}

/** Square factors come out exactly, so rational roots and ratios of roots round as true ties. */
function squareRoot(numerator: number, denominator: number): Fraction {
  let inside = numerator * denominator;
  let outside = 1;
  for (let factor = 2; factor * factor <= inside; factor++) {
    for (; inside % (factor * factor) === 0; inside /= factor * factor) outside *= factor;
  }
  return {
    numerator: BigInt(outside) * integerRoot(BigInt(inside) * ONE * ONE),
    denominator: BigInt(denominator) * ONE,
  };
}

function arctanOfReciprocal(value: bigint): bigint {
  let total = 0n;
  for (let power = ONE / value, odd = 1n; power !== 0n; power /= -value * value, odd += 2n) {
    total += power / odd;
  }
  return total;
}

/** Machin's formula. */
const PI = 16n * arctanOfReciprocal(5n) - 4n * arctanOfReciprocal(239n);

function cosine(angle: bigint): bigint {
  const square = (angle * angle) >> FRACTION_BITS;
  let total = 0n;
  for (let term = ONE, order = 2n; term !== 0n; order += 2n) {
    total += term;
    term = (-term * square) / (ONE * order * (order - 1n));
  }
  return total;
}

/** √(2/m) cos(π step / 4m), within the first quadrant. */
function scaledCosine(step: number, m: number): Fraction {
  const square = RATIONAL_SQUARES.get((45 * step) / m);
  if (square !== undefined) return squareRoot(square, 2 * m);
  const { numerator, denominator } = squareRoot(2, m);
  const angle = (PI * BigInt(step)) / BigInt(4 * m);
  return { numerator: (numerator * cosine(angle)) >> FRACTION_BITS, denominator };
}

/** Entries √(2/m) cos(π step / 4m). All come from one quadrant, so equal magnitudes are equal. */
function cosineMatrix(steps: readonly number[][], m: number): Fraction[][] {
  const quadrant = Array.from({ length: 2 * m + 1 }, (_, step) => scaledCosine(step, m));
  function entry(step: number): Fraction {
    const withinTurn = Math.abs(step) % (8 * m);
    const withinHalf = Math.min(withinTurn, 8 * m - withinTurn);
    if (withinHalf <= 2 * m) return quadrant[withinHalf];
    const { numerator, denominator } = quadrant[4 * m - withinHalf];
    return { numerator: -numerator, denominator };
  }
  return steps.map((row) => row.map(entry));
}

function hadamard(size: number): Fraction[][] {
  const above = 2 ** ceilLog2(size);
  if (size !== above) {
    throw new InputError(
      `${flag('transform')} hadamard needs a power of two, not ${flag('size', size)}; use ${above / 2} or ${above}.`,
    );
  }
  return tabulate(size, (row, column) => whole(countOnes(row & column) % 2 === 0 ? 1n : -1n));
}

/**
 * A row for each output j and a column for each input k, both from 0 to n - 1.
 * - dct, the DCT-II: √(2/n) cos(π j (k + ½) / n), and √(1/n) in row 0.
 * - idct, the DCT-III: its transpose.
 * - dst, the DST-I: √(2/(n + 1)) sin(π (j + 1)(k + 1) / (n + 1)).
 * - dht, Hartley's: √(1/n) (cos + sin)(2π j k / n).
 * - hadamard: ±1, in Sylvester's order. It alone is not orthonormal.
 */
export function transformMatrix(name: Transform, size: number): Fraction[][] {
  if (!Number.isInteger(size) || size < 1 || size > LARGEST_SIZE) {
    throw new InputError(
      `${flag('size', size)} does not suit ${flag('transform', name)}; use a whole number from 1 to ${LARGEST_SIZE}.`,
    );
  }
  const dctStep = (j: number, k: number): number => (j === 0 ? size : 2 * j * (2 * k + 1));
  const idctStep = (j: number, k: number): number => dctStep(k, j);
  // A sine is a cosine a quarter turn late, and cos + sin is √2 times one an eighth late.
  const dstStep = (j: number, k: number): number => 4 * (j + 1) * (k + 1) - 2 * (size + 1);
  const dhtStep = (j: number, k: number): number => 8 * j * k - size;
  switch (name) {
    case 'dct':
      return cosineMatrix(tabulate(size, dctStep), size);
    case 'idct':
      return cosineMatrix(tabulate(size, idctStep), size);
    case 'dst':
      return cosineMatrix(tabulate(size, dstStep), size + 1);
    case 'dht':
      return cosineMatrix(tabulate(size, dhtStep), size);
    case 'hadamard':
      return hadamard(size);
  }
}
