import { digitsOf, type DigitSystem } from './digits.ts';
import { abs, bitLength, sum, trailingZeros } from './integers.ts';

/** The coefficients of a linear expression, one for each input. */
export type Vector = readonly bigint[];

/** A row for each output, a column for each input. */
export type Matrix = readonly Vector[];

/** A vector as ±2^shift times a canonical one: not all even, and with a positive first entry. */
export interface ScaledVector {
  readonly canonical: Vector;
  readonly shift: number;
  readonly negate: boolean;
}

/** The factors of two that all entries have, of a vector that is not zero. */
export function commonShift(vector: Vector): number {
  return trailingZeros(vector.reduce((bits, entry) => bits | entry));
}

/** The bits of the greatest magnitude. */
export function widestBits(vector: Vector): number {
  return bitLength(vector.reduce((bits, entry) => bits | abs(entry), 0n));
}

/** Null for the zero vector. */
export function canonicalise(vector: Vector): ScaledVector | null {
  const first = vector.find((entry) => entry !== 0n);
  if (first === undefined) return null;
  const shift = commonShift(vector);
  const negate = first < 0n;
  if (shift === 0 && !negate) return { canonical: vector, shift, negate };
  return { canonical: scaleVector(vector, -shift, negate), shift, negate };
}

/** A negative shift is a right shift. */
export function scaleVector(vector: Vector, shift: number, negate: boolean): Vector {
  if (shift === 0 && !negate) return vector;
  const by = BigInt(shift);
  return vector.map((entry) => (entry === 0n ? 0n : (negate ? -entry : entry) << by));
}

export function addVectors(a: Vector, b: Vector): Vector {
  return a.map((entry, index) => (entry === 0n ? b[index] : entry + b[index]));
}

export function unitVector(length: number, index: number): Vector {
  const vector = new Array<bigint>(length).fill(0n);
  vector[index] = 1n;
  return vector;
}

export function isZero(vector: Vector): boolean {
  return vector.every((entry) => entry === 0n);
}

export function equalVectors(a: Vector, b: Vector): boolean {
  return a.length === b.length && a.every((entry, index) => entry === b[index]);
}

/** Equal exactly for equal vectors; for maps. */
export function vectorKey(vector: Vector): string {
  let key = '';
  vector.forEach((entry, index) => {
    if (entry !== 0n) key += `${index}:${entry},`;
  });
  return key;
}

/** The sum of the magnitudes: the factor by which the expression can exceed an input. */
export function gain(vector: Vector): bigint {
  return vector.reduce((total, entry) => (entry === 0n ? total : total + abs(entry)), 0n);
}

export function digitCount(vector: Vector, system: DigitSystem = 'csd'): number {
  return sum(vector.map((entry) => digitsOf(entry, system).length));
}

/** A list of constants as a matrix of one input. */
export function asColumn<Entry>(list: readonly Entry[]): Entry[][] {
  return list.map((entry) => [entry]);
}

export function transposeMatrix<Entry = bigint>(matrix: readonly (readonly Entry[])[]): Entry[][] {
  return (matrix[0] ?? []).map((_, column) => matrix.map((row) => row[column]));
}
