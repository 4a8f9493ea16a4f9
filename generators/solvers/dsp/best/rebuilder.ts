import {
  combinationBuffer,
  combine,
  fundamentalLimit,
  soleOperands,
} from '../../../numbers/a-operation.ts';
import { sum } from '../../../numbers/integers.ts';
import type { Budget } from '../../../search/budget.ts';
import type { Context } from '../../algorithm.ts';
import { FAR, ReadySet } from '../../parallel/mcm/hcub/ready-set.ts';
import { blocksOf } from '../products.ts';

/** The fundamentals of a graph with multipliers, beside the targets that adders make. */
export interface Plan {
  /** Targets or not. */
  readonly multiplied: readonly number[];
  /** Made by adders. */
  readonly intermediates: readonly number[];
}

export interface Depths {
  readonly limit: number;
  /** The depth that a product counts as: none, or a whole stage of a pipeline. */
  readonly ofProduct: number;
}

interface Step {
  readonly value: number;
  readonly isMultiplied: boolean;
}

/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_PAIR = 100;
const WORK_PER_PARTNER = 10;
// In targets brought within reach. A multiplier saves an adder wherever it stands, so it is best
// spent on a target, which needs no further fundamental, and else kept for later.
const TARGET_BONUS = 2;
const ADDER_BONUS = 0.5;
/** More varies the rebuilds, and makes each less greedy. */
const NOISE = 1.5;

/** Completes a plan greedily, with adders and with what is left of the multipliers. */
export class Rebuilder {
  private readonly targets: readonly number[];
  private readonly depths: Depths;
  private readonly budget: Budget;
  private readonly context: Context;
  private readonly set: ReadySet;
  private readonly results = combinationBuffer();
  private readonly blocks = new Map<number, number>();

  constructor(targets: readonly number[], depths: Depths, budget: Budget, context: Context) {
    this.targets = targets;
    this.depths = depths;
    this.budget = budget;
    this.context = context;
    this.set = new ReadySet(fundamentalLimit(targets), depths.limit);
  }

  /** A plan that makes every target, with at most `allowed` more adders for intermediates. */
  complete(plan: Plan, allowed: number): Plan | null {
    const { set, targets, depths } = this;
    const multiplied = [...plan.multiplied];
    const wanted = [...targets, ...plan.intermediates];
    set.clear();
    for (const value of multiplied) set.grant(value, depths.ofProduct);
    let waiting = this.saturate(wanted);
    for (let added = 0; waiting.length > 0; waiting = this.saturate(wanted)) {
      const step = this.choose(waiting, this.blocksLeft(multiplied));
      if (!step || (!step.isMultiplied && added++ === allowed)) break;
      if (step.isMultiplied) {
        multiplied.push(step.value);
        set.grant(step.value, depths.ofProduct);
      } else {
        set.synthesize(step.value);
      }
    }
    this.budget.spent += (WORK_PER_PAIR * set.ready.size ** 2) / 2;
    if (waiting.length > 0) return null;
    const others = new Set([1, ...targets, ...multiplied]);
    return { multiplied, intermediates: [...set.ready.keys()].filter((it) => !others.has(it)) };
  }

  blocksOf(value: number): number {
    if (!this.blocks.has(value)) this.blocks.set(value, blocksOf(this.context, value));
    return this.blocks.get(value)!;
  }

  blocksLeft(multiplied: readonly number[]): number {
    return this.context.multipliers.count - sum(multiplied.map((value) => this.blocksOf(value)));
  }

  /** Makes all of the values that adders reach; returns the targets that are left. */
  private saturate(wanted: readonly number[]): number[] {
    const { set } = this;
    for (let before = 0; before < set.ready.size;) {
      before = set.ready.size;
      for (const value of wanted) {
        if (!set.ready.has(value) && set.successorDepth(value) !== FAR) set.synthesize(value);
      }
    }
    return this.targets.filter((target) => !set.ready.has(target));
  }

  /** For each value that `isOpen`, how many waiting targets it would leave one adder away. */
  private tallyPartners(
    waiting: readonly number[],
    isOpen: (value: number) => boolean,
  ): Map<number, number> {
    const { set, results, depths } = this;
    const tally = new Map<number, number>();
    for (const target of waiting) {
      const partners = new Set(soleOperands(target).filter(isOpen));
      for (const [operand, depth] of set.ready) {
        if (depth >= depths.limit) continue;
        const count = combine(target, operand, set.limit, results);
        for (let at = 0; at < count; at++) if (isOpen(results[at])) partners.add(results[at]);
      }
      for (const partner of partners) tally.set(partner, (tally.get(partner) ?? 0) + 1);
      this.budget.spent += WORK_PER_PAIR * set.ready.size + WORK_PER_PARTNER * partners.size;
    }
    return tally;
  }

  private choose(waiting: readonly number[], blocksLeft: number): Step | null {
    const { set, depths } = this;
    const { random } = this.context;
    const isAddable = (value: number): boolean =>
      set.successorDepth(value) < Math.min(depths.limit, FAR);
    const feedsAdders = blocksLeft > 0 && depths.ofProduct < depths.limit;
    const tally = this.tallyPartners(waiting, (value) => feedsAdders || isAddable(value));
    let best: Step | null = null;
    let greatest = 0;
    const consider = (value: number, isMultiplied: boolean, merit: number): void => {
      const score = merit + NOISE * random.fraction();
      if (score <= greatest || set.ready.has(value)) return;
      if (isMultiplied && this.blocksOf(value) > blocksLeft) return;
      [best, greatest] = [{ value, isMultiplied }, score];
    };
    for (const target of waiting) consider(target, true, (tally.get(target) ?? 0) + TARGET_BONUS);
    for (const [value, count] of tally) {
      if (isAddable(value)) consider(value, false, count + ADDER_BONUS);
      else consider(value, true, count);
    }
    // Where every target is further away, any step may bring one closer.
    const anyValue = random.pick(set.successors);
    if (!best && isAddable(anyValue)) consider(anyValue, false, 1);
    return best;
  }
}
