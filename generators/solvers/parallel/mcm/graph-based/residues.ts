// Fundamentals modulo the prime 2^31 - 1. There a shift either way is a rotation of the bits and a
// negation is their complement, so one adder has only 62 results however wide its operands are.

const BITS = 31;
const MODULUS = 2 ** BITS - 1;
export const RESULTS_OF_AN_ADDER = 2 * BITS;

function rotate(word: number, by: number): number {
  return ((word << by) | (word >>> (BITS - by))) & MODULUS;
}

/** The same number for all shifts and signs of a residue; 0 for zero. It is one of them itself. */
export function classOf(residue: number): number {
  const edges = residue ^ rotate(residue, 1);
  if (edges === 0) return 0;
  // Leaves a bit at the top of each longest run of equal bits.
  let runs = ~edges & MODULUS;
  for (let longer = runs & rotate(runs, 1); longer !== 0; longer &= rotate(longer, 1))
    runs = longer;
  let least = MODULUS;
  for (; runs !== 0; runs &= runs - 1) {
    const turned = rotate(residue, Math.clz32(runs & -runs) - 1);
    least = Math.min(least, turned, turned ^ MODULUS);
  }
  return least;
}

/** Writes the classes that one adder makes of two. As with integers, the relation is symmetric. */
export function combineResidues(u: number, v: number, results: Int32Array): void {
  for (let shift = 0; shift < BITS; shift++) {
    const turned = rotate(v, shift);
    const difference = u - turned;
    const total = u - (MODULUS - turned);
    results[2 * shift] = classOf(Math.abs(difference));
    results[2 * shift + 1] = classOf(Math.abs(total));
  }
}

function inverse(value: bigint): bigint {
  const modulus = BigInt(MODULUS);
  let result = 1n;
  // Fermat: the power p - 2.
  for (const bit of (MODULUS - 2).toString(2)) {
    result = (result * result * (bit === '1' ? value : 1n)) % modulus;
  }
  return result;
}

/** The classes that make the value in one adder all by themselves. */
export function soleMakers(value: number): number[] {
  const factors = new Int32Array(RESULTS_OF_AN_ADDER);
  combineResidues(1, 1, factors);
  return [...new Set(factors)]
    .filter((factor) => factor !== 0)
    .map((factor) => classOf(Number((BigInt(value) * inverse(BigInt(factor))) % BigInt(MODULUS))));
}
