// Voronenko and Püschel's A-operation on fundamentals: odd positive machine integers.
// With fundamentals and limits up to 2^28, every intermediate value fits 31 bits.
import { largest } from './integers.ts';

/** The widest constant that the searches over fundamentals take: their tables have 2^bits entries. */
export const FUNDAMENTAL_BITS = 26;

/** value = ((first << firstShift) ± (second << secondShift)) >> rightShift. At most one shift is not 0. */
export interface Operation {
  readonly value: number;
  readonly first: number;
  readonly firstShift: number;
  readonly subtracts: boolean;
  readonly second: number;
  readonly secondShift: number;
  readonly rightShift: number;
}

/** The factors of two in a machine integer that is not zero. */
export function lowZeros(value: number): number {
  return 31 - Math.clz32(value & -value);
}

/** The magnitude of a non-zero machine integer, without its factors of two. */
export function oddMagnitude(value: number): number {
  const magnitude = Math.abs(value);
  return magnitude >> lowZeros(magnitude);
}

/** A buffer large enough for `combine`. */
export function combinationBuffer(): Int32Array {
  return new Int32Array(128);
}

/**
 * Writes every fundamental up to `limit` that one adder makes of u and v, and returns how many.
 * Some may repeat. The relation is symmetric: w is among those of (u, v) exactly when v is among
 * those of (u, w), so the same call lists the partners that u needs to make a target.
 */
export function combine(u: number, v: number, limit: number, results: Int32Array): number {
  let count = 0;
  for (let shifted = u << 1; shifted <= limit + v; shifted <<= 1) {
    if (shifted + v <= limit) results[count++] = shifted + v;
    results[count++] = Math.abs(shifted - v);
  }
  if (u === v) return count;
  for (let shifted = v << 1; shifted <= limit + u; shifted <<= 1) {
    if (shifted + u <= limit) results[count++] = shifted + u;
    results[count++] = Math.abs(shifted - u);
  }
  const total = u + v;
  const difference = Math.abs(u - v);
  results[count++] = total >> lowZeros(total);
  results[count++] = difference >> lowZeros(difference);
  return count;
}

/** What `combine` writes, as a list of its own; for use outside hot loops. */
export function combinations(u: number, v: number, limit: number): number[] {
  const results = combinationBuffer();
  return [...results.subarray(0, combine(u, v, limit, results))];
}

/** The constants of one adder: the factors by which a fundamental makes another with itself. */
export function oneAdderConstants(limit: number): number[] {
  return [...new Set(combinations(1, 1, limit))].filter((value) => value > 1).sort((a, b) => a - b);
}

/** The k >= 1 with base << k === shifted, or 0. */
function shiftBetween(base: number, shifted: number): number {
  if (shifted <= 0) return 0;
  const shift = lowZeros(shifted);
  return shifted >> shift === base ? shift : 0;
}

function operation(
  value: number,
  first: number,
  subtracts: boolean,
  second: number,
  firstShift: number,
  secondShift: number,
  rightShift: number,
): Operation {
  return { value, first, firstShift, subtracts, second, secondShift, rightShift };
}

/** Every way in which one adder makes `value` of u and v. */
export function operationsFor(value: number, u: number, v: number): Operation[] {
  const found: Operation[] = [];
  for (let order = 0; order < (u === v ? 1 : 2); order++) {
    const plain = order === 0 ? u : v;
    const other = order === 0 ? v : u;
    let shift = shiftBetween(other, value - plain);
    if (shift) found.push(operation(value, plain, false, other, 0, shift, 0));
    shift = shiftBetween(other, plain - value);
    if (shift) found.push(operation(value, plain, true, other, 0, shift, 0));
    shift = shiftBetween(other, plain + value);
    if (shift) found.push(operation(value, other, true, plain, shift, 0, 0));
    if (plain <= other) continue;
    shift = shiftBetween(value, plain + other);
    if (shift) found.push(operation(value, plain, false, other, 0, 0, shift));
    shift = shiftBetween(value, plain - other);
    if (shift) found.push(operation(value, plain, true, other, 0, 0, shift));
  }
  return found;
}

/** The papers' bound on every fundamental: one bit more than the widest target. */
export function fundamentalLimit(targets: readonly number[]): number {
  return 2 ** (33 - Math.clz32(largest(targets, 1))) - 1;
}

function isSumOrDifference(value: number, u: number, v: number): boolean {
  return oddMagnitude(u + v) === value || (u !== v && oddMagnitude(u - v) === value);
}

/** Whether one adder makes `value` of u and v. */
export function makes(value: number, u: number, v: number): boolean {
  return (
    isSumOrDifference(value, u, v) ||
    isSumOrDifference(u, value, v) ||
    isSumOrDifference(v, value, u)
  );
}

/** The fundamentals that make `value` with no other operand: its quotients by 2^k ± 1. */
export function soleOperands(value: number): number[] {
  const quotients: number[] = [];
  for (let power = 4; power - 1 <= value; power *= 2) {
    if (value % (power - 1) === 0) quotients.push(value / (power - 1));
    if (value % (power + 1) === 0) quotients.push(value / (power + 1));
  }
  return quotients;
}
