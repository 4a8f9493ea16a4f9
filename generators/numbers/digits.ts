import { abs } from './integers.ts';

/** `general` is no fixed representation: a constant may be any sum or difference. */
export const DIGIT_SYSTEMS = ['binary', 'csd', 'msd', 'general'] as const;
export type DigitSystem = (typeof DIGIT_SYSTEMS)[number];

/** A non-zero digit: plus or minus 2^shift. */
export interface Digit {
  readonly shift: number;
  readonly negate: boolean;
}

/** A column is an input of a matrix, or a tap of a filter: there a later column is a delay. */
export interface PlacedDigit extends Digit {
  readonly column: number;
}

export function digitValue({ shift, negate }: Digit): bigint {
  return (negate ? -1n : 1n) << BigInt(shift);
}

/** The ones of the magnitude, each with the value's sign; least significant first. */
export function binaryDigits(value: bigint): Digit[] {
  const digits: Digit[] = [];
  for (let rest = abs(value), shift = 0; rest !== 0n; rest >>= 1n, shift++) {
    if (rest & 1n) digits.push({ shift, negate: value < 0n });
  }
  return digits;
}

/** The canonical signed digits: the fewest, and no two adjacent; least significant first. */
export function csdDigits(value: bigint): Digit[] {
  const digits: Digit[] = [];
  for (let rest = value, shift = 0; rest !== 0n; rest >>= 1n, shift++) {
    if ((rest & 1n) === 0n) continue;
    const negate = (rest & 3n) === 3n;
    digits.push({ shift, negate });
    rest += negate ? 1n : -1n;
  }
  return digits;
}

/** Binary digits under `binary`, and otherwise the canonical ones. */
export function digitsOf(value: bigint, system: DigitSystem = 'csd'): Digit[] {
  return system === 'binary' ? binaryDigits(value) : csdDigits(value);
}

/** Every signed-digit form with as few digits as the canonical one. */
export function msdForms(value: bigint, shift = 0): Digit[][] {
  if (value === 0n) return [[]];
  if ((value & 1n) === 0n) return msdForms(value >> 1n, shift + 1);
  const count = csdDigits(value).length;
  return [false, true].flatMap((negate) => {
    const rest = negate ? value + 1n : value - 1n;
    if (csdDigits(rest).length >= count) return [];
    return msdForms(rest, shift).map((form) => [{ shift, negate }, ...form]);
  });
}

/** The ones among the 32 bits of a machine integer. */
export function countOnes(word: number): number {
  let bits = word - ((word >>> 1) & 0x55555555);
  bits = (bits & 0x33333333) + ((bits >>> 2) & 0x33333333);
  return Math.imul((bits + (bits >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The number of canonical signed digits of 0 <= value < 2^30, for hot loops. */
export function csdWeight(value: number): number {
  return countOnes((value + (value >> 1)) ^ (value >> 1));
}

/** The odd parts of the sum of the first half of a machine integer's digits, and of the rest. */
export function halvesOf(value: number, digits: readonly Digit[]): number[] {
  const first = digits
    .slice(0, digits.length >> 1)
    .reduce((total, { shift, negate }) => total + (negate ? -1 : 1) * 2 ** shift, 0);
  return [first, value - first].map((half) => Math.abs(half / (half & -half)));
}
