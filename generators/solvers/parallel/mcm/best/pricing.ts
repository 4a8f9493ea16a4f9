import type { CostModel } from '../../../../cost/model.ts';
import { operationCost } from '../../../../cost/price.ts';
import {
  combinationBuffer,
  combine,
  fundamentalLimit,
  type Operation,
} from '../../../../numbers/a-operation.ts';
import type { Budget } from '../../../../search/budget.ts';
import { cheapestOperation } from '../../../fundamentals.ts';
import { assignOperations, type PricedNode } from './assignment.ts';

/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_OPERATION = 40;

export interface PricedSet {
  readonly cost: number;
  /** Those that the operations use. */
  readonly intermediates: readonly number[];
  readonly operations: readonly Operation[];
}

/** Prices sets of intermediates. It keeps the operations of the last set, as the next is similar. */
export class Pricing {
  private readonly model: CostModel;
  private readonly maxDepth: number;
  protected readonly budget: Budget;
  private readonly limit: number;
  private readonly isNode: Uint8Array;
  private readonly nodes = new Map<number, PricedNode>();
  protected readonly targets: PricedNode[];
  private readonly results = combinationBuffer();

  constructor(targets: readonly number[], model: CostModel, maxDepth: number, budget: Budget) {
    this.model = model;
    this.maxDepth = maxDepth;
    this.budget = budget;
    this.limit = fundamentalLimit(targets);
    this.isNode = new Uint8Array((this.limit >> 1) + 1);
    this.add(1, false);
    this.targets = targets.map((target) => this.add(target, false));
  }

  /**
   * The intermediates must make every target within the depth limit.
   * `given` has the depths of those among both that need no adder.
   */
  price(intermediates: readonly number[], given?: ReadonlyMap<number, number>): PricedSet {
    const wanted = new Set(intermediates);
    this.removeAll((node) => node.isIntermediate && !wanted.has(node.value));
    for (const value of intermediates) if (!this.nodes.has(value)) this.add(value, true);
    if (given) for (const node of this.nodes.values()) node.givenDepth = given.get(node.value);
    const { nodes, targets, maxDepth, budget } = this;
    const used = assignOperations([...nodes.values()], targets, maxDepth, budget);
    return {
      cost: used.reduce((total, node) => total + node.chosen!.cost, 0),
      intermediates: used.filter((node) => node.isIntermediate).map(({ value }) => value),
      operations: used.map((node) => node.chosen!.operation),
    };
  }

  /** The values that would make operations of the set cheaper by most, as operands; best first. */
  cheaperOperands({ operations }: PricedSet, count: number): number[] {
    const { results, limit, model } = this;
    const values = [1, ...operations.map(({ value }) => value)];
    const makeable = new Set<number>();
    for (const [newer, value] of values.entries()) {
      for (const other of values.slice(0, newer + 1)) {
        for (const result of results.subarray(0, combine(value, other, limit, results)))
          makeable.add(result);
      }
    }
    for (const value of values) makeable.delete(value);
    const savings = new Map<number, number>();
    for (const current of operations) {
      const price = operationCost(model, current);
      for (const other of values) {
        for (const operand of results.subarray(0, combine(current.value, other, limit, results))) {
          if (other === current.value || !makeable.has(operand)) continue;
          const saving = price - this.cheapest(current.value, operand, other).cost;
          if (saving > 0) savings.set(operand, (savings.get(operand) ?? 0) + saving);
        }
      }
    }
    this.budget.spent += 100 * values.length ** 2;
    return [...savings.keys()].sort((a, b) => savings.get(b)! - savings.get(a)!).slice(0, count);
  }

  private removeAll(isUnwanted: (node: PricedNode) => boolean): void {
    const unwanted = [...this.nodes.values()].filter(isUnwanted);
    if (unwanted.length === 0) return;
    for (const { value } of unwanted) {
      this.nodes.delete(value);
      this.isNode[value >> 1] = 0;
    }
    const { isNode } = this;
    for (const node of this.nodes.values()) {
      node.options = node.options.filter(
        ({ first, second }) => isNode[first.value >> 1] && isNode[second.value >> 1],
      );
      this.budget.spent += 10 + 2 * node.options.length;
    }
  }

  private add(value: number, isIntermediate: boolean): PricedNode {
    const node: PricedNode = {
      value,
      isIntermediate,
      options: [],
      chosen: null,
      depth: 0,
      visit: 0,
    };
    const { results, isNode } = this;
    this.nodes.set(value, node);
    isNode[value >> 1] = 1;
    for (const other of this.nodes.values()) {
      const count = combine(value, other.value, this.limit, results);
      this.budget.spent += count;
      for (let index = 0; index < count; index++) {
        if (!isNode[results[index] >> 1]) continue;
        const third = this.nodes.get(results[index])!;
        this.addOption(third, node, other);
        if (other.value <= third.value) this.addOption(node, other, third);
      }
    }
    return node;
  }

  private cheapest(value: number, u: number, v: number): { operation: Operation; cost: number } {
    this.budget.spent += WORK_PER_OPERATION;
    return cheapestOperation(this.model, value, u, v);
  }

  private addOption(node: PricedNode, first: PricedNode, second: PricedNode): void {
    if (node.value === 1 || node === first || node === second) return;
    const { operation, cost } = this.cheapest(node.value, first.value, second.value);
    const { options } = node;
    const place = options.findIndex((option) => option.cost > cost);
    options.splice(place < 0 ? options.length : place, 0, { operation, cost, first, second });
  }
}
