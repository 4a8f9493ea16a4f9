import type { CostModel } from '../../../../cost/model.ts';
import { operationCost } from '../../../../cost/price.ts';
import { type Operation, operationsFor } from '../../../../numbers/a-operation.ts';
import { ReadySet } from './ready-set.ts';

/**
 * A ready set that admits only operations within a depth limit, and knows each successor's least
 * depth and least cost. It only grows: checkpoints do not restore those two.
 */
export class PricedReadySet extends ReadySet {
  readonly model: CostModel;
  readonly maxDepth: number;
  private readonly shiftsRight: boolean;
  /** 0 for 1, and for what has not been reached. */
  private readonly depths: Uint16Array;
  private readonly costs: Float64Array;

  constructor(limit: number, model: CostModel, maxDepth: number, shiftsRight = true) {
    super(limit);
    this.model = model;
    this.maxDepth = maxDepth;
    this.shiftsRight = shiftsRight;
    this.depths = new Uint16Array((limit + 1) / 2);
    this.costs = new Float64Array((limit + 1) / 2);
  }

  depthOf(value: number): number {
    return this.depths[value >> 1];
  }

  /** The paper's ComputeCost, for a successor. */
  costOf(successor: number): number {
    return this.costs[successor >> 1];
  }

  /** The admitted operations that make the value of u and v. */
  operationsFor(value: number, u: number, v: number): Operation[] {
    const operations = operationsFor(value, u, v);
    return this.shiftsRight ? operations : operations.filter(({ rightShift }) => rightShift === 0);
  }

  /** The price of the cheapest of those; Infinity where there is none. */
  leastOperationCost(value: number, u: number, v: number): number {
    let least = Infinity;
    for (const operation of this.operationsFor(value, u, v)) {
      least = Math.min(least, operationCost(this.model, operation));
    }
    return least;
  }

  protected override successorsOf(u: number, v: number): number {
    const count = super.successorsOf(u, v);
    // The last two are the sum and the difference that need a right shift.
    return this.shiftsRight || u === v ? count : count - 2;
  }

  protected override pair(u: number, v: number): number {
    const depth = Math.max(this.depthOf(u), this.depthOf(v)) + 1;
    if (depth > this.maxDepth) return 0;
    const count = super.pair(u, v);
    const raised: number[] = [];
    for (const value of this.results.subarray(0, count)) {
      if (value === 1) continue;
      const known = this.depthOf(value);
      if (known === 0 || depth < known) this.depths[value >> 1] = depth;
      if (this.has(value)) {
        if (depth < known) raised.push(value);
      } else {
        const cost = this.leastOperationCost(value, u, v);
        if (known === 0 || cost < this.costOf(value)) this.costs[value >> 1] = cost;
      }
    }
    // A ready value that has become shallower brings more within the limit.
    for (const value of raised) for (const other of this.values) this.pair(value, other);
    return count;
  }
}
