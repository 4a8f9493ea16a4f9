// Exact arithmetic on fractions, which are never reduced.
import type { Fraction } from './parse.ts';

export function whole(value: bigint): Fraction {
  return { numerator: value, denominator: 1n };
}

export function isWhole({ numerator, denominator }: Fraction): boolean {
  return numerator % denominator === 0n;
}

export function times(a: Fraction, b: Fraction): Fraction {
  return { numerator: a.numerator * b.numerator, denominator: a.denominator * b.denominator };
}

/** Of a value that is not zero. */
export function inverse({ numerator, denominator }: Fraction): Fraction {
  const sign = numerator < 0n ? -1n : 1n;
  return { numerator: sign * denominator, denominator: sign * numerator };
}

export function timesPowerOfTwo(value: Fraction, exponent: number): Fraction {
  const power = whole(1n << BigInt(Math.abs(exponent)));
  return times(value, exponent < 0 ? inverse(power) : power);
}
