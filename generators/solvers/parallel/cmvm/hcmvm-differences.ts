import { countOnes, type DigitSystem } from '../../../numbers/digits.ts';
import { largest } from '../../../numbers/integers.ts';
import {
  addVectors,
  canonicalise,
  digitCount,
  type Matrix,
  scaleVector,
  type Vector,
  vectorKey,
  widestBits,
} from '../../../numbers/vectors.ts';
import type { Context } from '../../algorithm.ts';

/** A canonical expression that is still to be built. */
interface OpenExpression {
  readonly vector: Vector;
  /** Its digits. */
  readonly cost: number;
  maxDepth: number;
}

export interface Decomposition {
  /** The paper's Eset, without repeats. */
  readonly open: readonly OpenExpression[];
  /** The paper's Iset. Each is a sum of two expressions that are open or later in this list. */
  readonly replaced: readonly (readonly [Vector, Vector])[];
}

/** Three times a limb still fits a small integer. */
const LIMB_BITS = 28;
const LIMB_MASK = 2 ** LIMB_BITS - 1;
/** For a shift past the top, a carry, the tripling that finds signed digits, and the sign. */
const SPARE_BITS = 5;

/**
 * Counts the digits of `vectors[i] - (vectors[j] << shift)` without allocating, at any width.
 * Each entry is held in two's complement limbs, least significant first, once for every shift.
 */
export class DifferenceCosts {
  private readonly binary: boolean;
  private readonly widths: number[];
  private readonly limbs: number;
  /** The limbs of one vector at one shift. */
  private readonly length: number;
  private readonly shifted: Int32Array[];

  constructor(vectors: Matrix, digits: DigitSystem) {
    this.binary = digits === 'binary';
    this.widths = vectors.map(widestBits);
    const widest = largest(this.widths);
    this.limbs = Math.ceil((widest + SPARE_BITS) / LIMB_BITS);
    this.length = this.limbs * (vectors[0]?.length ?? 0);
    this.shifted = vectors.map((vector, index) => {
      const shifts = widest - this.widths[index] + 2;
      const table = new Int32Array(shifts * this.length);
      for (let shift = 0; shift < shifts; shift++) {
        vector.forEach((entry, column) => {
          this.store(entry << BigInt(shift), table, shift * this.length + column * this.limbs);
        });
      }
      return table;
    });
  }

  /** The shift that takes vector j one bit past the top of vector i. */
  mostShift(i: number, j: number): number {
    return Math.max(0, this.widths[i] - this.widths[j] + 1);
  }

  /** Stops counting at `bound`. */
  of(i: number, j: number, shift: number, bound: number): number {
    const [own, other] = [this.shifted[i], this.shifted[j]];
    const offset = shift * this.length;
    let cost = 0;
    for (let at = 0; at < this.length && cost < bound; at += this.limbs) {
      cost += this.binary
        ? this.binaryDigits(own, at, other, offset + at)
        : this.signedDigits(own, at, other, offset + at);
    }
    return cost;
  }

  private store(value: bigint, table: Int32Array, at: number): void {
    for (let limb = 0; limb < this.limbs; limb++) {
      table[at + limb] = Number(BigInt.asUintN(LIMB_BITS, value >> BigInt(limb * LIMB_BITS)));
    }
  }

  /** A number has a canonical signed digit for each bit in which it differs from its triple. */
  private signedDigits(a: Int32Array, atA: number, b: Int32Array, atB: number): number {
    let count = 0;
    let difference = 0;
    let triple = 0;
    for (let limb = 0; limb < this.limbs; limb++) {
      difference = a[atA + limb] - b[atB + limb] + (difference >> LIMB_BITS);
      triple = 3 * (difference & LIMB_MASK) + (triple >> LIMB_BITS);
      count += countOnes((difference ^ triple) & LIMB_MASK);
    }
    return count;
  }

  /** The ones of the magnitude. */
  private binaryDigits(a: Int32Array, atA: number, b: Int32Array, atB: number): number {
    let count = 0;
    let difference = 0;
    for (let limb = 0; limb < this.limbs; limb++) {
      difference = a[atA + limb] - b[atB + limb] + (difference >> LIMB_BITS);
      count += countOnes(difference & LIMB_MASK);
    }
    const negative = (difference >> (LIMB_BITS - 1)) & 1;
    return negative ? this.binaryDigits(b, atB, a, atA) : count;
  }
}

export function startDecomposition(
  rows: Matrix,
  maxDepth: number,
  digits: DigitSystem,
): Decomposition {
  const open = rows.map((vector) => ({ vector, cost: digitCount(vector, digits), maxDepth }));
  return { open, replaced: [] };
}

/** The shifted later expression that leaves the cheapest difference, if that pays. */
function cheapestBase(
  sorted: readonly OpenExpression[],
  index: number,
  costs: DifferenceCosts,
): Vector | null {
  // Both operands are one adder shallower than the expression.
  const mostDigits = 2 ** (sorted[index].maxDepth - 1);
  let bound = Math.min(sorted[index].cost - 1, mostDigits + 1);
  let best: Vector | null = null;
  for (let later = index + 1; later < sorted.length; later++) {
    if (sorted[later].cost > mostDigits) continue;
    for (let shift = 0; shift <= costs.mostShift(index, later); shift++) {
      const cost = costs.of(index, later, shift, bound);
      if (cost >= bound) continue;
      bound = cost;
      best = scaleVector(sorted[later].vector, shift, false);
    }
  }
  return best;
}

/**
 * One round of the difference method: from the costliest down, an expression gives way to its
 * cheapest difference with a later one. Null if none does, or if time runs out.
 */
export function takeDifferences(
  previous: Decomposition,
  { digits, expired }: Context,
): Decomposition | null {
  const sorted = previous.open.map((one) => ({ ...one })).sort((a, b) => b.cost - a.cost);
  const byKey = new Map(sorted.map((one) => [vectorKey(one.vector), one]));
  const open = new Set<OpenExpression>();
  const replaced = [...previous.replaced];
  const vectors = sorted.map(({ vector }) => vector);
  const costs = new DifferenceCosts(vectors, digits);

  /** The open expression for an operand, which now has to be ready within `maxDepth`. */
  function demand(operand: Vector, maxDepth: number): OpenExpression {
    const vector = canonicalise(operand)?.canonical ?? operand;
    const key = vectorKey(vector);
    const expression = byKey.get(key) ?? { vector, cost: digitCount(vector, digits), maxDepth };
    expression.maxDepth = Math.min(expression.maxDepth, maxDepth);
    byKey.set(key, expression);
    return expression;
  }

  for (const [index, expression] of sorted.entries()) {
    if (expired()) return null;
    const base = cheapestBase(sorted, index, costs);
    if (!base) {
      open.add(expression);
      continue;
    }
    const difference = addVectors(expression.vector, scaleVector(base, 0, true));
    replaced.push([base, difference]);
    // It is among the open ones already if it is an earlier expression's difference.
    open.delete(expression);
    demand(base, expression.maxDepth - 1);
    open.add(demand(difference, expression.maxDepth - 1));
  }
  return replaced.length > previous.replaced.length ? { open: [...open], replaced } : null;
}
