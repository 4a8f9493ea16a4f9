import { bitLength } from './integers.ts';
import type { Vector } from './vectors.ts';

/** The least and the greatest value that a signal takes. */
export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

/** How an integer is held in bits: two's complement or unsigned. */
export interface WordFormat {
  readonly width: number;
  readonly signed: boolean;
}

export function rangeOfFormat({ width, signed }: WordFormat): Range {
  const count = 1n << BigInt(width);
  return signed ? { min: -count / 2n, max: count / 2n - 1n } : { min: 0n, max: count - 1n };
}

/** The fewest bits that hold a range: unsigned where it allows, unless `signed` is asked for. */
export function formatOfRange({ min, max }: Range, signed = min < 0n): WordFormat {
  const magnitude = Math.max(max > 0n ? bitLength(max) : 0, min < 0n ? bitLength(-min - 1n) : 0);
  return { width: signed ? magnitude + 1 : Math.max(magnitude, 1), signed };
}

export function scaleRange({ min, max }: Range, factor: bigint): Range {
  return factor < 0n
    ? { min: max * factor, max: min * factor }
    : { min: min * factor, max: max * factor };
}

/** Exact when the two signals are independent. */
export function addRanges(a: Range, b: Range): Range {
  return { min: a.min + b.min, max: a.max + b.max };
}

/** The exact range of a linear expression of independent inputs. */
export function rangeOfVector(vector: Vector, inputs: readonly Range[]): Range {
  let range: Range = { min: 0n, max: 0n };
  vector.forEach((coefficient, index) => {
    if (coefficient !== 0n) range = addRanges(range, scaleRange(inputs[index], coefficient));
  });
  return range;
}

/** The least range that holds all of them, and zero. */
export function hullOf(ranges: readonly Range[]): Range {
  return ranges.reduce(
    (a, b) => ({ min: a.min < b.min ? a.min : b.min, max: a.max > b.max ? a.max : b.max }),
    { min: 0n, max: 0n },
  );
}

/** The narrowest that holds every value of each. */
export function commonFormat(formats: readonly WordFormat[], signed?: boolean): WordFormat {
  return formatOfRange(hullOf(formats.map(rangeOfFormat)), signed);
}

export function offsetRange({ min, max }: Range, offset: bigint): Range {
  return { min: min + offset, max: max + offset };
}

/** A negative shift drops bits, which rounds down. */
export function shiftRange({ min, max }: Range, shift: number): Range {
  return { min: min << BigInt(shift), max: max << BigInt(shift) };
}

export function isWithin(inner: Range, outer: Range): boolean {
  return outer.min <= inner.min && inner.max <= outer.max;
}
