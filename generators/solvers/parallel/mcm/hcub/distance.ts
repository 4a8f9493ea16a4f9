// Hcub's distance tests: exact up to three adders, and estimated from digit counts beyond.
// Under a depth limit, a successor counts only where the path through it keeps the limit.
import {
  combinationBuffer,
  combinations,
  combine,
  oneAdderConstants,
} from '../../../../numbers/a-operation.ts';
import { csdWeight } from '../../../../numbers/digits.ts';
import { ceilLog2 } from '../../../../numbers/integers.ts';
import { FAR, type ReadySet } from './ready-set.ts';

/** The successors that bring a target closer, each with the distance that it leaves. */
export interface Approach {
  readonly distance: number;
  readonly closer: ReadonlyMap<number, number>;
}

export class DistanceTests {
  private readonly set: ReadySet;
  /** The constants that cost one adder. */
  private readonly costOne: number[];
  /** The constants that cost two. */
  private readonly costTwo: number[];
  private readonly results = combinationBuffer();

  constructor(set: ReadySet) {
    this.set = set;
    const { limit } = set;
    this.costOne = oneAdderConstants(limit);
    const cheaper = new Set([1, ...this.costOne]);
    const afterOne = this.costOne.flatMap((c) => [
      ...combinations(c, 1, limit),
      ...combinations(c, c, limit),
    ]);
    this.costTwo = [...new Set(afterOne)].filter((value) => !cheaper.has(value));
  }

  /** `previous` is the target's last known distance, which no further fundamental can raise. */
  approach(target: number, previous: number): Approach {
    const atTwo = this.atDistanceTwo(target, 1);
    if (atTwo.length > 0) return { distance: 2, closer: new Map(atTwo.map((s) => [s, 1])) };
    const atThree = this.atDistanceThree(target);
    if (atThree.length > 0) return { distance: 3, closer: new Map(atThree.map((s) => [s, 2])) };
    return this.estimate(target, previous);
  }

  /** Whether the value is a new successor with room for `adders` more behind it. */
  private isUsable(value: number, adders: number): boolean {
    const depth = this.set.successorDepth(value);
    return depth !== FAR && depth + adders <= this.set.maxDepth && !this.set.ready.has(value);
  }

  private quotients(value: number, divisors: readonly number[]): number[] {
    return divisors.filter((divisor) => value % divisor === 0).map((divisor) => value / divisor);
  }

  /** The values that make `value` in one adder, by themselves or with a ready fundamental. */
  private forEachPredecessor(value: number, adders: number, visit: (value: number) => void): void {
    const { set, results } = this;
    this.quotients(value, this.costOne).forEach(visit);
    for (const [ready, depth] of set.ready) {
      if (depth + adders > set.maxDepth) continue;
      const count = combine(value, ready, set.limit, results);
      for (let index = 0; index < count; index++) visit(results[index]);
    }
  }

  private atDistanceTwo(value: number, adders: number): number[] {
    const found: number[] = [];
    this.forEachPredecessor(value, adders, (predecessor) => {
      if (this.isUsable(predecessor, adders)) found.push(predecessor);
    });
    return found;
  }

  private atDistanceThree(target: number): number[] {
    const predecessors: number[] = [];
    this.forEachPredecessor(target, 1, (value) => predecessors.push(value));
    const inSeries = [
      ...this.quotients(target, this.costTwo),
      ...predecessors.flatMap((value) => this.quotients(value, this.costOne)),
    ].filter((value) => this.isUsable(value, 2));
    const beforeQuotients = this.quotients(target, this.costOne).flatMap((quotient) =>
      this.atDistanceTwo(quotient, 2),
    );
    // A chain of two adders on ready fundamentals can be regrouped as two successors, but not
    // under a depth limit, where it must be tested for itself.
    const chained =
      this.set.maxDepth === Infinity
        ? []
        : predecessors
            .filter((value) => ceilLog2(csdWeight(value)) < this.set.maxDepth)
            .flatMap((value) => this.atDistanceTwo(value, 2));
    return [...inSeries, ...beforeQuotients, ...chained, ...this.successorPairs(target)];
  }

  /** The successors that make the target together with a second successor. */
  private successorPairs(target: number): number[] {
    const { set, results } = this;
    return set.successors.filter((successor) => {
      if (!this.isUsable(successor, 1)) return false;
      const count = combine(target, successor, set.limit, results);
      for (let index = 0; index < count; index++) {
        if (this.isUsable(results[index], 1)) return true;
      }
      return false;
    });
  }

  /** The fewest CSD adders of a partner of `operand` for `value`, with `adders` more behind it. */
  private partnerCost(value: number, operand: number, adders: number): number {
    const { set, results } = this;
    let digits = Infinity;
    const count = combine(value, operand, set.limit, results);
    for (let index = 0; index < count; index++)
      digits = Math.min(digits, csdWeight(results[index]));
    return ceilLog2(digits) + adders <= set.maxDepth ? digits - 1 : Infinity;
  }

  /** The paper's E1, E2 and E3: what is left once the successor is ready. */
  private remainder(target: number, quotients: readonly number[], successor: number): number {
    let least = 1 + this.partnerCost(target, successor, 1);
    if (!this.isUsable(successor, 2)) return least;
    for (const quotient of quotients) {
      least = Math.min(least, 2 + this.partnerCost(quotient, successor, 2));
    }
    for (const factor of this.costOne) {
      if (factor * successor > this.set.limit) break;
      least = Math.min(least, 2 + this.partnerCost(target, factor * successor, 1));
    }
    return least;
  }

  private estimate(target: number, previous: number): Approach {
    const quotients = this.quotients(target, this.costOne);
    const closer = new Map<number, number>();
    for (const successor of this.set.successors) {
      if (!this.isUsable(successor, 1)) continue;
      const left = this.remainder(target, quotients, successor);
      if (left < previous) closer.set(successor, left);
    }
    return { distance: previous, closer };
  }
}
