import type { AdderGraph } from '../../graph/graph.ts';
import { transposeGraph } from '../../graph/transpose.ts';
import { fundamentalLimit } from '../../numbers/a-operation.ts';
import { Budget } from '../../search/budget.ts';
import { byEffort } from '../../search/effort.ts';
import { type Context, type Problem, targetsOf } from '../algorithm.ts';
import { fitsList, intermediatesOf } from '../fundamentals.ts';
import { listOfRow, rowFromList } from '../parallel/cmvm/best/best-matrix.ts';
import { annealIntermediates } from '../parallel/mcm/best/anneal.ts';
import type { PricedNode } from '../parallel/mcm/best/assignment.ts';
import { type PricedSet, Pricing } from '../parallel/mcm/best/pricing.ts';
import {
  FLIP_FLOPS_PER_ADDER,
  operatorModel,
  operatorPrice,
  type SerialPrices,
  serialPrices,
} from './prices.ts';

/** Of all runs together, by the number of adders. */
const WORK = byEffort(1.5e8, { fast: 5e6, fullSize: 16 });
/** Pricing one set takes work of up to the cube of its size. */
const MOST_PRICED = 300;
/** A list's cost only roughly tells that of its transpose, so a row gets several to choose from. */
const RUNS_FOR_A_ROW = byEffort(12, { fast: 2, high: 40 });

/** The part of its shifts that an operation pays at first. More counts less on sharing them. */
const SHIFT_SHARE = 0.5;
/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_NODE = 4;
const ON_THE_PATH = 1 << 20;

export interface Limits {
  readonly maxDepth: number;
  readonly maxAdders: number;
}

/** Prices sets of intermediates with their shifts shared, and their right shifts as kept zeros. */
export class SerialPricing extends Pricing {
  private readonly prices: SerialPrices;
  private readonly limits: Limits;
  /** The nodes of the last walk. Each has its place here as its `visit`. */
  private readonly used: PricedNode[] = [];
  private readonly zeros: number[] = [];
  private readonly chains: number[] = [];
  private total = 0;

  constructor(
    targets: readonly number[],
    prices: SerialPrices,
    limits: Limits,
    budget: Budget,
    { cost }: Context,
  ) {
    super(targets, operatorModel(cost, prices, SHIFT_SHARE), limits.maxDepth, budget);
    this.prices = prices;
    this.limits = limits;
  }

  /** Infinity for a set that needs too many adders. */
  override price(intermediates: readonly number[]): PricedSet {
    super.price(intermediates);
    let cost = this.walk();
    for (let before = Infinity; cost < before && !this.budget.exhausted;) {
      before = cost;
      for (const node of [...this.used]) cost = this.tryOptions(node, cost);
      this.walk();
    }
    const made = this.used.filter(({ chosen }) => chosen);
    return {
      cost: made.length > this.limits.maxAdders ? Infinity : cost,
      intermediates: made.filter((node) => node.isIntermediate).map(({ value }) => value),
      operations: made.map(({ chosen }) => chosen!.operation),
    };
  }

  private tryOptions(node: PricedNode, present: number): number {
    let cost = present;
    for (const option of node.options) {
      const kept = node.chosen;
      if (option === kept) continue;
      node.chosen = option;
      const tried = this.walk();
      if (tried < cost) cost = tried;
      else node.chosen = kept;
    }
    return cost;
  }

  /** The cost of what the targets need; Infinity for a cycle or too great a depth. */
  private walk(): number {
    const maxDepth = Math.min(this.limits.maxDepth, ON_THE_PATH - 1);
    this.used.length = 0;
    this.total = 0;
    const fits = this.targets.every((target) => this.reach(target) <= maxDepth);
    this.budget.spent += WORK_PER_NODE * this.used.length;
    return fits ? this.total : Infinity;
  }

  /** Pays for the node and its operands, and returns its depth. */
  private reach(node: PricedNode): number {
    const { used, zeros, chains } = this;
    if (node.visit < used.length && used[node.visit] === node) return node.depth;
    node.visit = used.push(node) - 1;
    zeros[node.visit] = chains[node.visit] = 0;
    node.depth = node.value === 1 ? 0 : ON_THE_PATH;
    if (!node.chosen) return node.depth;

    const { first, second, operation } = node.chosen;
    node.depth = Math.max(this.reach(first), this.reach(second)) + 1;
    const [a, b] = first.value === operation.first ? [first, second] : [second, first];
    const aShift = operation.firstShift - zeros[a.visit];
    const bShift = operation.secondShift - zeros[b.visit];
    const common = Math.min(aShift, bShift);
    zeros[node.visit] = operation.rightShift - common;
    this.lengthenChain(a, aShift - common);
    this.lengthenChain(b, bShift - common);
    this.total += operatorPrice(this.prices, operation.subtracts);
    return node.depth;
  }

  private lengthenChain({ visit }: PricedNode, shift: number): void {
    if (shift <= this.chains[visit]) return;
    this.total += (shift - this.chains[visit]) * this.prices.flipFlop;
    this.chains[visit] = shift;
  }
}

/** A graph from each run. Where adders are counted, none has more than the start. */
function annealList(
  start: AdderGraph,
  list: Problem,
  runs: number,
  context: Context,
): AdderGraph[] {
  const { maxDepth } = list;
  const { cost, effort, expired, random } = context;
  const targets = targetsOf(list);
  const adders = start.nodes.length;
  const intermediates = intermediatesOf(start, targets);
  const limit = fundamentalLimit(targets);
  if (adders > MOST_PRICED || intermediates.some((value) => value > limit)) return [];

  const work = WORK.at(effort, adders);
  const limits = { maxDepth, maxAdders: cost.countsAdders ? adders : Infinity };
  const prices = serialPrices(context, FLIP_FLOPS_PER_ADDER);
  return Array.from({ length: runs }, () => {
    const budget = new Budget(work / runs, expired);
    const pricing = new SerialPricing(targets, prices, limits, budget, context);
    return annealIntermediates(intermediates, { targets, maxDepth, budget, random }, pricing);
  });
}

/**
 * Graphs from annealing the intermediates of a list, or of a row as the transpose of one: there a
 * shared chain turns into Horner's rule. None for other problems.
 */
export function annealedStarts(
  start: AdderGraph,
  problem: Problem,
  context: Context,
): AdderGraph[] {
  const { matrix, maxDepth } = problem;
  const [row] = matrix;
  if (!fitsList(matrix.flat())) return [];
  if (row.length === 1) return annealList(start, problem, 1, context);
  const list = { matrix: listOfRow(row), maxDepth };
  if (matrix.length > 1 || list.matrix.length === 0 || maxDepth < Infinity) return [];
  const graphs = annealList(
    transposeGraph(start),
    list,
    RUNS_FOR_A_ROW.at(context.effort),
    context,
  );
  return graphs.map((graph) => rowFromList(row, graph));
}
