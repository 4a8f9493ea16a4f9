// Lists every set of first adders once, and finds the last three by meeting their successors with
// the values that would make the constant. That is exhaustive up to five adders, which proves a
// chain of six. The search for six has a budget; past it, a chain for the other digits is extended.
import {
  combinationBuffer,
  combinations,
  combine,
  FUNDAMENTAL_BITS,
  fundamentalLimit,
  makes,
  oddMagnitude,
  soleOperands,
} from '../../../numbers/a-operation.ts';
import { csdWeight } from '../../../numbers/digits.ts';
import { ceilLog2 } from '../../../numbers/integers.ts';
import { hashOf } from '../../../search/hash-sets.ts';
import { type Chain, someChain } from './chains.ts';

/** Every graph of up to this many adders is tried. */
const EXHAUSTIVE_ADDERS = 5;
/** Chains that the search for one adder more may try. More finds more, and fails later. */
const CHAINS_BEYOND = 4000;

export interface MinimalChain {
  /** One for each adder, each after its operands; the constant's odd part is the last. */
  readonly fundamentals: number[];
  /** No graph whose fundamentals stay within the limit has fewer adders. */
  readonly proven: boolean;
}

/** More gives fewer false answers, but leaves the cache. */
const BUCKET_BITS = 18;

function bucketOf(value: number): number {
  return hashOf(value, BUCKET_BITS);
}

/**
 * A hashed multiset of a few hundred values that may answer yes wrongly, but never no.
 * Unlike a table with an entry for each fundamental, it stays in the processor's cache.
 */
class CountingFilter {
  private readonly counts = new Uint8Array(2 ** BUCKET_BITS);

  add(values: ArrayLike<number>, count = values.length): void {
    for (let index = 0; index < count; index++) this.counts[bucketOf(values[index])]++;
  }

  remove(values: ArrayLike<number>, count = values.length): void {
    for (let index = 0; index < count; index++) this.counts[bucketOf(values[index])]--;
  }

  mayHold(value: number): boolean {
    return this.counts[bucketOf(value)] !== 0;
  }

  /** Whether it may hold anything that one adder makes of u and v; quicker than listing those. */
  mayHoldCombination(u: number, v: number, limit: number): boolean {
    const hits = this.countShifted(u, v, limit);
    if (u === v) return hits !== 0;
    return (
      hits + this.countShifted(v, u, limit) !== 0 ||
      this.mayHold(oddMagnitude(u + v)) ||
      this.mayHold(oddMagnitude(u - v))
    );
  }

  private countShifted(u: number, v: number, limit: number): number {
    const { counts } = this;
    const end = (limit + v) | 0;
    let hits = 0;
    for (let shifted = u << 1; shifted <= end; shifted <<= 1) {
      hits |= counts[bucketOf(shifted + v)] | counts[bucketOf(Math.abs(shifted - v))];
    }
    return hits;
  }
}

/** Finds the last three adders of a graph from both ends: successors forwards, partners back. */
class MeetInTheMiddle {
  private readonly target: number;
  private readonly limit: number;
  private readonly soleOperands: readonly number[];
  private readonly digits: number;
  private readonly soleOperandDigits: number;
  private readonly partners = new CountingFilter();
  private readonly successors = new CountingFilter();
  private readonly backwards = combinationBuffer();
  private readonly forwards = combinationBuffer();

  constructor(target: number, limit: number) {
    this.target = target;
    this.limit = limit;
    this.soleOperands = soleOperands(target);
    this.digits = csdWeight(target);
    this.soleOperandDigits = Math.min(this.digits, ...this.soleOperands.map(csdWeight));
  }

  /** Two fundamentals that lead from the chain to the target, given that one is not enough. */
  bridge(chain: Chain): number[] | null {
    const { values, successors, firstFresh } = chain;
    const partners = this.partnersWith(values);
    this.partners.add(partners);
    this.successors.add(successors);
    const chainDigits = Math.max(...values.map(csdWeight));
    let found: number[] | null = null;
    for (let index = firstFresh; index < successors.length && !found; index++) {
      const first = successors[index];
      const mostDigits = Math.max(chainDigits, csdWeight(first));
      const lacking = this.digitsOfSecond(mostDigits) - csdWeight(first);
      if (lacking > mostDigits) continue;
      const count = combine(this.target, first, this.limit, this.backwards);
      this.partners.add(this.backwards, count);
      const second = this.beside(chain, count) || this.after(values, first, lacking);
      this.partners.remove(this.backwards, count);
      if (second) found = [first, second];
    }
    this.partners.remove(partners);
    this.successors.remove(successors);
    return found;
  }

  /** The fewest CSD digits in the last intermediate: a sum has no more than its two operands. */
  private digitsOfSecond(mostDigitsBefore: number): number {
    return Math.min(this.digits - mostDigitsBefore, this.soleOperandDigits);
  }

  private partnersWith(values: readonly number[]): number[] {
    const partners = [...this.soleOperands];
    for (const value of values) {
      const count = combine(this.target, value, this.limit, this.backwards);
      for (let index = 0; index < count; index++) partners.push(this.backwards[index]);
    }
    return partners;
  }

  /** A successor of the chain among the first fundamental's partners, or 0. */
  private beside(chain: Chain, count: number): number {
    for (let index = 0; index < count; index++) {
      const second = this.backwards[index];
      if (this.successors.mayHold(second) && chain.seen.has(second)) return second;
    }
    return 0;
  }

  /** A fundamental that is made from `first` and then makes the target, or 0. */
  private after(values: readonly number[], first: number, lackingDigits: number): number {
    const { forwards, partners } = this;
    for (let at = 0; at <= values.length; at++) {
      const other = at < values.length ? values[at] : first;
      if (csdWeight(other) < lackingDigits) continue;
      if (!partners.mayHoldCombination(first, other, this.limit)) continue;
      const count = combine(first, other, this.limit, forwards);
      for (let index = 0; index < count; index++) {
        const second = forwards[index];
        if (partners.mayHold(second) && this.finishes(values, first, second)) return second;
      }
    }
    return 0;
  }

  private finishes(values: readonly number[], first: number, second: number): boolean {
    const { target } = this;
    if (makes(target, second, first) || makes(target, second, second)) return true;
    return values.some((value) => makes(target, second, value));
  }
}

/** A chain of one or two adders, or none at all for 1. */
function shortChain(target: number, limit: number): number[] | null {
  if (target === 1) return [];
  if (makes(target, 1, 1)) return [target];
  const first = combinations(1, 1, limit).find(
    (value) => makes(target, value, 1) || makes(target, value, value),
  );
  return first === undefined ? null : [first, target];
}

/** A chain of three or more adders, given that no shorter one exists. */
function longChain(search: MeetInTheMiddle, adders: number, limit: number): number[] | null {
  const isExhaustive = adders <= EXHAUSTIVE_ADDERS;
  let chainsLeft = isExhaustive ? Infinity : CHAINS_BEYOND;
  let intermediates: number[] | null = null;
  const finishes = (chain: Chain): boolean => {
    const bridge = search.bridge(chain);
    if (bridge) intermediates = [...chain.values.slice(1), ...bridge];
    return bridge !== null || --chainsLeft === 0;
  };
  // Dear constants have many digits, so chains that gain one with every adder reach them soonest.
  const isPromising = (value: number, position: number): boolean => csdWeight(value) > position;
  someChain(adders - 3, limit, finishes, isExhaustive ? undefined : isPromising);
  return intermediates;
}

/** The fewest adders for an odd target, with no fundamental above `limit`. */
export function minimalChainWithin(target: number, limit: number): MinimalChain {
  const short = shortChain(target, limit);
  if (short) return { fundamentals: short, proven: true };
  const search = new MeetInTheMiddle(target, limit);
  const least = Math.max(3, ceilLog2(csdWeight(target)));
  for (let adders = least; adders <= EXHAUSTIVE_ADDERS + 1; adders++) {
    const intermediates = longChain(search, adders, limit);
    if (intermediates) return { fundamentals: [...intermediates, target], proven: true };
  }
  const withoutLowDigit = oddMagnitude(target % 4 === 1 ? target - 1 : target + 1);
  const fundamentals = [...minimalChainWithin(withoutLowDigit, limit).fundamentals, target];
  return { fundamentals, proven: fundamentals.length <= EXHAUSTIVE_ADDERS + 1 };
}

/**
 * The fewest adders for one constant, among graphs whose fundamentals have at most one bit more
 * than its odd part. Null unless the constant is a non-zero integer of up to `FUNDAMENTAL_BITS`.
 */
export function minimalChain(constant: number): MinimalChain | null {
  if (!Number.isInteger(constant) || constant === 0) return null;
  if (Math.abs(constant) >= 2 ** FUNDAMENTAL_BITS) return null;
  const target = oddMagnitude(constant);
  return minimalChainWithin(target, fundamentalLimit([target]));
}
