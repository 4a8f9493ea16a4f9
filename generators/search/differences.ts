// Linear programs in whole numbers whose constraints are all differences, as in retiming.
import { Preflow } from './preflow.ts';

/** Variable 0 stays at zero, and no variable is negative. */
export class DifferenceProgram {
  private readonly costs: number[];
  private readonly lowers: number[] = [];
  private readonly uppers: number[] = [];
  private readonly gaps: number[] = [];

  constructor(variables: number) {
    this.costs = new Array<number>(variables).fill(0);
  }

  newVariable(): number {
    return this.costs.push(0) - 1;
  }

  /** upper - lower >= gap */
  require(lower: number, upper: number, gap = 0): void {
    this.lowers.push(lower);
    this.uppers.push(upper);
    this.gaps.push(gap);
  }

  /** Adds price * (upper - lower) to the objective. The price is a whole number. */
  charge(lower: number, upper: number, price: number): void {
    this.costs[lower] -= price;
    this.costs[upper] += price;
  }

  /** The least values that keep the constraints. Null where some would pass `most`. */
  leastValues(most: number): Int32Array | null {
    const { lowers, uppers, gaps } = this;
    const values = new Int32Array(this.costs.length);
    // The constraints on each lower variable, as a linked list.
    const first = new Int32Array(values.length).fill(-1);
    const next = new Int32Array(gaps.length);
    lowers.forEach((lower, at) => {
      next[at] = first[lower];
      first[lower] = at;
    });
    const isWaiting = new Uint8Array(values.length).fill(1);
    for (let waiting = [...values.keys()]; waiting.length > 0;) {
      const raised: number[] = [];
      for (const lower of waiting) {
        isWaiting[lower] = 0;
        for (let at = first[lower]; at >= 0; at = next[at]) {
          const [upper, needed] = [uppers[at], values[lower] + gaps[at]];
          if (needed <= values[upper]) continue;
          if (needed > most || upper === 0) return null;
          values[upper] = needed;
          if (!isWaiting[upper]) raised.push(upper);
          isWaiting[upper] = 1;
        }
      }
      waiting = raised;
    }
    return values;
  }

  /**
   * The least of the optimal solutions. From the least values, raising the best set of variables by
   * one, again and again, reaches it, since such a program is L-natural convex (Murota, 2003).
   */
  solve(most: number): Int32Array | null {
    const values = this.leastValues(most);
    if (values === null) return null;
    const { costs, lowers, uppers, gaps } = this;
    const supplies = Float64Array.from(costs, (cost, at) => (at === 0 ? -Infinity : -cost));
    const preflow = new Preflow(supplies, lowers, uppers);
    for (;;) {
      // A variable takes along those whose constraint has no slack, so the best set is a closure.
      const isTight = (at: number): boolean => values[uppers[at]] - values[lowers[at]] === gaps[at];
      const raised = preflow.drain([...gaps.keys()].filter(isTight));
      if (raised.length === 0) return values;
      for (const variable of raised) values[variable]++;
    }
  }
}
