// The paper's arrays of constants, one for each slot, and the operations between them.
import { csdDigits, csdWeight } from '../../../numbers/digits.ts';
import { sum } from '../../../numbers/integers.ts';
import { commonShift, scaleVector, type Vector, widestBits } from '../../../numbers/vectors.ts';

/** array << shift, where the array has an odd constant and no negative one. */
export interface ShiftedArray {
  readonly array: Vector;
  readonly shift: number;
}

/** first ± second, slot by slot. */
export interface Operation {
  readonly first: ShiftedArray;
  readonly second: ShiftedArray;
  readonly subtracts: readonly boolean[];
}

const MACHINE_LIMIT = 1n << 30n;

/** The paper's nzd, of a constant that is not negative. */
export function nonzeroDigits(constant: bigint): number {
  return constant < MACHINE_LIMIT ? csdWeight(Number(constant)) : csdDigits(constant).length;
}

/** The paper's tnzd. */
export function totalDigits(array: Vector): number {
  return sum(array.map(nonzeroDigits));
}

/** Of constants that are not all zero. */
export function factorShift(constants: Vector): ShiftedArray {
  const shift = commonShift(constants);
  return { array: scaleVector(constants, -shift, false), shift };
}

export function constantsOf({ array, shift }: ShiftedArray): Vector {
  return scaleVector(array, shift, false);
}

/** The array under each shift that keeps it within so many bits. */
export function shiftsWithin(array: Vector, bits: number): ShiftedArray[] {
  const length = Math.max(bits - widestBits(array) + 1, 0);
  return Array.from({ length }, (_, shift) => ({ array, shift }));
}

/** The operation that makes the target from these operands in this order, if there is one. */
export function operationFor(
  target: Vector,
  first: ShiftedArray,
  second: ShiftedArray,
): Operation | null {
  const [firstShift, secondShift] = [BigInt(first.shift), BigInt(second.shift)];
  const differences: bigint[] = [];
  for (const [slot, constant] of target.entries()) {
    const difference = constant - (first.array[slot] << firstShift);
    const term = second.array[slot] << secondShift;
    if (difference !== term && difference !== -term) return null;
    differences.push(difference);
  }
  // A zero may as well be subtracted, where that spares an adder/subtractor.
  const neverAdds = differences.every((difference) => difference <= 0n);
  return { first, second, subtracts: differences.map((each) => neverAdds || each < 0n) };
}
