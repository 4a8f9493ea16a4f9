import { InputError } from '../errors.ts';
import { flag } from '../flag.ts';
import { abs, bitLength, largest } from '../numbers/integers.ts';
import { rangeOfFormat } from '../numbers/range.ts';
import { isWhole, times, timesPowerOfTwo, whole } from './fraction.ts';
import type { Fraction } from './parse.ts';

/** At most one may be set. With none, integers stay as they are, and fractions get 16 bits. */
export interface Quantising {
  /** Round h · 2^fracBits. */
  readonly fracBits?: number;
  /** The largest power-of-two scale at which every value fits this many signed bits. */
  readonly coefBits?: number;
  /** Scale the largest magnitude to this. */
  readonly peak?: bigint;
}

export interface Quantised {
  readonly integers: bigint[];
  /** What the values were multiplied by. */
  readonly scale: number;
  /** The largest rounding error, in units of the last place. */
  readonly largestError: number;
}

const DEFAULT_COEFFICIENT_BITS = 16;

function powerOfTwo(exponent: number): Fraction {
  return timesPowerOfTwo(whole(1n), exponent);
}

/** Halves round away from zero, which keeps antisymmetric taps antisymmetric. */
export function round({ numerator, denominator }: Fraction): bigint {
  const magnitude = (2n * abs(numerator) + denominator) / (2n * denominator);
  return numerator < 0n ? -magnitude : magnitude;
}

/** Through 64 leading bits, as the parts themselves may be too large for a double. */
export function toNumber({ numerator, denominator }: Fraction): number {
  const exponent = 64 - bitLength(numerator) + bitLength(denominator);
  return Number((numerator << BigInt(exponent)) / denominator) / 2 ** exponent;
}

function largestMagnitude(values: readonly Fraction[]): Fraction {
  return values
    .map(({ numerator, denominator }) => ({ numerator: abs(numerator), denominator }))
    .reduce((a, b) => (a.numerator * b.denominator >= b.numerator * a.denominator ? a : b));
}

function scaleToFit(values: readonly Fraction[], width: number): Fraction {
  const { min, max } = rangeOfFormat({ width, signed: true });
  const { numerator, denominator } = largestMagnitude(values);
  const fits = (scale: Fraction): boolean =>
    values.map((value) => round(times(value, scale))).every((n) => min <= n && n <= max);
  let exponent = width + 1 - bitLength(numerator) + bitLength(denominator);
  while (!fits(powerOfTwo(exponent))) exponent--;
  return powerOfTwo(exponent);
}

function chooseScale(values: readonly Fraction[], quantising: Quantising): Fraction {
  const { fracBits, coefBits, peak } = quantising;
  const top = largestMagnitude(values);
  if (top.numerator === 0n) return powerOfTwo(0);
  if (fracBits !== undefined) return powerOfTwo(fracBits);
  if (peak !== undefined) return { numerator: peak * top.denominator, denominator: top.numerator };
  if (coefBits === undefined && values.every(isWhole)) return powerOfTwo(0);
  return scaleToFit(values, coefBits ?? DEFAULT_COEFFICIENT_BITS);
}

export function quantise(values: readonly Fraction[], quantising: Quantising = {}): Quantised {
  const scale = chooseScale(values, quantising);
  const scaled = values.map((value) => times(value, scale));
  const integers = scaled.map(round);
  if (integers.every((n) => n === 0n) && values.some(({ numerator }) => numerator !== 0n)) {
    throw new InputError(
      `Every coefficient rounds to zero at a scale of ${toNumber(scale)}; raise ${flag('fracBits')}, or use ${flag('coefBits')}.`,
    );
  }
  const errors = scaled.map(({ numerator, denominator }, index) =>
    toNumber({ numerator: abs(numerator - integers[index] * denominator), denominator }),
  );
  return { integers, scale: toNumber(scale), largestError: largest(errors) };
}
