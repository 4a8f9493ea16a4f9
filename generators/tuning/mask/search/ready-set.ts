// The fundamentals of a multiplier block. A tap that is one of them, shifted, costs no adder there.
import { FUNDAMENTAL_BITS, oddMagnitude } from '../../../numbers/a-operation.ts';
import { csdDigits, halvesOf } from '../../../numbers/digits.ts';
import type { Budget } from '../../../search/budget.ts';
import { depthsOf, shallowestOperations } from '../../../solvers/fundamentals.ts';

export const GREATEST_VALUE = 2 ** FUNDAMENTAL_BITS - 1;
/** More finds sums that serve later taps too, and takes longer to weigh. */
const CANDIDATE_SUMS = 6;
/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_PAIR = 200;
const WORK_PER_VALUE = 60;
const WORK_PER_SET = 10_000;

export interface ReadySetRules {
  /** On the shifted fundamentals. */
  readonly limit: number;
  readonly maxDepth: number;
  readonly budget: Budget;
}

/** A value that the set could make, with the fundamentals that it would need for that. */
export interface Candidate {
  readonly value: number;
  readonly fundamentals: readonly number[];
}

function shiftsOf(fundamentals: readonly number[], limit: number): Int32Array {
  const values: number[] = [];
  for (const fundamental of fundamentals) {
    for (let value = fundamental; value <= limit; value *= 2) values.push(value);
  }
  return Int32Array.from(values).sort();
}

/** The index of the first value that is at least the target, or else the length. */
function firstFrom(values: Int32Array, target: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < target) low = middle + 1;
    else high = middle;
  }
  return low;
}

function nearestOf(values: Int32Array, target: number): number {
  const size = Math.abs(target);
  const at = firstFrom(values, size);
  const below = values[Math.max(at - 1, 0)];
  const above = values[Math.min(at, values.length - 1)];
  const nearest = size - below < above - size ? below : above;
  return target < 0 ? -nearest : nearest;
}

/** The fundamentals of a balanced tree over a value's signed digits. */
function treeOf(fundamental: number): number[] {
  if (fundamental === 1) return [];
  return [fundamental, ...halvesOf(fundamental, csdDigits(BigInt(fundamental))).flatMap(treeOf)];
}

export class ReadySet {
  /** Without 1, so an adder each. */
  readonly fundamentals: readonly number[];
  private readonly rules: ReadySetRules;
  private readonly depths = new Map([[1, 0]]);
  private readonly values: Int32Array;
  /** A walk asks for the same few again and again. */
  private readonly smaller = new Map<number, ReadySet>();

  /** Keeps those of the fundamentals that the others make within the depth limit. */
  constructor(fundamentals: readonly number[], rules: ReadySetRules) {
    const { depths } = this;
    for (const [value, depth] of depthsOf(shallowestOperations(fundamentals))) {
      if (depth <= rules.maxDepth) depths.set(value, depth);
    }
    this.rules = rules;
    this.fundamentals = [...depths.keys()].slice(1);
    this.values = shiftsOf([...depths.keys()], rules.limit);
    rules.budget.spent += WORK_PER_SET + WORK_PER_PAIR * fundamentals.length ** 2;
  }

  has(value: number): boolean {
    return value === 0 || this.depths.has(oddMagnitude(value));
  }

  /** Never zero. */
  nearest(target: number): number {
    return nearestOf(this.values, target);
  }

  /** The next value above or below one that is not zero, with its sign; itself at either end. */
  next(value: number, outwards: boolean): number {
    const at = firstFrom(this.values, Math.abs(value)) + (outwards ? 1 : -1);
    return at >= 0 && at < this.values.length ? Math.sign(value) * this.values[at] : value;
  }

  with(fundamentals: readonly number[]): ReadySet {
    return new ReadySet([...this.fundamentals, ...fundamentals], this.rules);
  }

  /** Whatever cannot be made without the fundamental goes too. */
  without(fundamental: number): ReadySet {
    let smaller = this.smaller.get(fundamental);
    smaller ??= new ReadySet(
      this.fundamentals.filter((other) => other !== fundamental),
      this.rules,
    );
    this.smaller.set(fundamental, smaller);
    return smaller;
  }

  /** Without the fundamentals that none of the values needs. */
  prunedTo(values: Int32Array): ReadySet {
    const used = new Set([...values].filter(Boolean).map(oddMagnitude));
    const idle = this.fundamentals.filter((fundamental) => !used.has(fundamental));
    return idle.reduceRight((ready: ReadySet, fundamental) => {
      const smaller = ready.without(fundamental);
      return values.every((value) => smaller.has(value)) ? smaller : ready;
    }, this);
  }

  /** Values that lie nearer to a positive target than any in the set. */
  candidates(target: number): Candidate[] {
    const reach = Math.abs(this.nearest(target) - target);
    const isNearer = (value: number): boolean =>
      value > 0 && value <= this.rules.limit && Math.abs(value - target) < reach;
    const sums = [...new Set(this.sumsNear(target).filter(isNearer))]
      .sort((a, b) => Math.abs(a - target) - Math.abs(b - target))
      .slice(0, CANDIDATE_SUMS)
      .map((value) => ({ value, fundamentals: [oddMagnitude(value)] }));
    const trees = this.roundingsOf(target)
      .filter(isNearer)
      .map((value) => ({
        value,
        fundamentals: [...new Set(treeOf(oddMagnitude(value)))].filter((each) => !this.has(each)),
      }));
    return [...sums, ...trees].filter(({ fundamentals }) => fundamentals.length > 0);
  }

  private sumsNear(target: number): number[] {
    const { limit, maxDepth, budget } = this.rules;
    const shallow = [...this.depths].filter(([, depth]) => depth < maxDepth).map(([odd]) => odd);
    const operands = shallow.length === this.depths.size ? this.values : shiftsOf(shallow, limit);
    const sums: number[] = [];
    // The greater operand of a sum is at least half of it.
    for (let at = firstFrom(operands, target / 2); at < operands.length; at++) {
      sums.push(operands[at] + nearestOf(operands, target - operands[at]));
    }
    budget.spent += WORK_PER_SET + WORK_PER_VALUE * sums.length;
    return sums;
  }

  /**
   * The target to ever more signed digits. Under a depth limit, one adder at a time may end at a
   * value that is too deep to be improved, where a balanced tree is not.
   */
  private roundingsOf(target: number): number[] {
    const { maxDepth, limit } = this.rules;
    if (maxDepth === Infinity) return [];
    const powers = shiftsOf([1], limit);
    const roundings: number[] = [];
    let value = 0;
    while (roundings.length < 2 ** maxDepth && Math.abs(target - value) > 0.5 && target < limit) {
      value += nearestOf(powers, target - value);
      roundings.push(value);
    }
    return roundings;
  }
}
