import { getOrInsert } from '../../../collections.ts';
import { combinationBuffer, combine, fundamentalLimit } from '../../../numbers/a-operation.ts';

/** A set of fundamentals that one adder each makes, and what one more adder makes of them. */
export interface Chain {
  /** 1, then each after its operands. */
  readonly values: readonly number[];
  readonly successors: readonly number[];
  /** 1 and the successors. */
  readonly seen: ReadonlySet<number>;
  /** The successors before this one extend the chain to a set that is met in another order. */
  readonly firstFresh: number;
}

/**
 * Visits every set of `adders` fundamentals up to `limit` once, those with small values first,
 * until `visit` returns true. The chain is only valid during the visit. `admits` may rule
 * out a value at a position, counted from 1.
 */
export function someChain(
  adders: number,
  limit: number,
  visit: (chain: Chain) => boolean,
  admits: (value: number, position: number) => boolean = () => true,
): boolean {
  const values: number[] = [];
  const successors: number[] = [];
  const seen = new Set([1]);
  const results = combinationBuffer();

  function appendSuccessors(value: number): void {
    const added: number[] = [];
    for (const other of values) {
      const count = combine(value, other, limit, results);
      for (let index = 0; index < count; index++) {
        if (seen.has(results[index])) continue;
        seen.add(results[index]);
        added.push(results[index]);
      }
    }
    for (const successor of Int32Array.from(added).sort()) successors.push(successor);
  }

  function extend(value: number, firstFresh: number): boolean {
    const inherited = successors.length;
    values.push(value);
    appendSuccessors(value);
    if (values.length > adders) {
      if (visit({ values, successors, seen, firstFresh })) return true;
    } else {
      for (let index = firstFresh; index < successors.length; index++) {
        if (!admits(successors[index], values.length)) continue;
        if (extend(successors[index], index + 1)) return true;
      }
    }
    values.pop();
    for (const successor of successors.splice(inherited)) seen.delete(successor);
    return false;
  }

  return extend(1, 0);
}

/** Costs below this one come from listing every graph. */
const CAP = 5;

/** The least of each cost and `CAP`, for the odd values up to `limit`, at index value >> 1. */
function cappedCosts(limit: number): Uint8Array {
  const costs = new Uint8Array((limit + 1) / 2).fill(CAP);
  const results = combinationBuffer();

  function record(u: number, v: number, cost: number): void {
    const count = combine(u, v, limit, results);
    for (let index = 0; index < count; index++) {
      if (costs[results[index] >> 1] > cost) costs[results[index] >> 1] = cost;
    }
  }

  function recordTwoMore({ values, successors, firstFresh }: Chain): boolean {
    const cost = values.length + 1;
    for (const successor of successors.slice(firstFresh)) {
      record(successor, successor, cost);
      for (const value of values) record(successor, value, cost);
    }
    return false;
  }

  costs[0] = 0;
  record(1, 1, 1);
  for (let adders = 0; adders + 2 < CAP; adders++) someChain(adders, limit, recordTwoMore);
  return costs;
}

/** Tables up to this limit are kept. More saves listing wider ones again, and holds more memory. */
const LARGEST_KEPT = 2 ** 22;
const keptCosts = new Map<number, Uint8Array>();

/**
 * The single-constant costs by which the heuristics rank odd targets. They are exact up to 19 bits,
 * where the published table ends; a wider target of more than five adders counts as five.
 */
export function rankingCosts(targets: readonly number[]): (target: number) => number {
  const limit = fundamentalLimit(targets);
  const list = (): Uint8Array => cappedCosts(limit);
  const costs = limit <= LARGEST_KEPT ? getOrInsert(keptCosts, limit, list) : list();
  return (target) => costs[target >> 1];
}

/** The targets by their ranking cost, and then by value. */
export function cheapestFirst(targets: readonly number[]): number[] {
  const costOf = rankingCosts(targets);
  return targets.toSorted((a, b) => costOf(a) - costOf(b) || a - b);
}
