// Chooses an operation for each fundamental: the cheapest that leave the graph acyclic and shallow.
import type { Operation } from '../../../../numbers/a-operation.ts';
import type { Budget } from '../../../../search/budget.ts';

export interface Option {
  readonly operation: Operation;
  readonly cost: number;
  readonly first: PricedNode;
  readonly second: PricedNode;
}

export interface PricedNode {
  readonly value: number;
  readonly isIntermediate: boolean;
  /** The cheapest first. */
  options: Option[];
  chosen: Option | null;
  depth: number;
  /** Set where the value is there without an adder, at this depth. */
  givenDepth?: number;
  /** The walk that last came by. */
  visit: number;
}

const UNMADE = 1 << 20;

function depthOf({ first, second }: Option): number {
  return Math.max(first.depth, second.depth) + 1;
}

function restart(nodes: readonly PricedNode[]): PricedNode[] {
  for (const node of nodes) {
    node.chosen = null;
    node.depth = node.value === 1 ? 0 : (node.givenDepth ?? UNMADE);
    node.visit = 0;
  }
  return nodes.filter((node) => node.depth === UNMADE);
}

function choose(node: PricedNode, option: Option): void {
  node.chosen = option;
  node.depth = depthOf(option);
}

/** Makes each node once its cheapest option is ready; when none is, the one that loses least. */
function assignByRegret(nodes: readonly PricedNode[], budget: Budget): void {
  for (let waiting = restart(nodes); ;) {
    let fallback: { node: PricedNode; option: Option; regret: number } | undefined;
    for (const node of waiting) {
      const option = node.options.find((each) => depthOf(each) < UNMADE);
      budget.spent += 2 + node.options.length;
      if (!option) continue;
      const regret = option.cost - node.options[0].cost;
      if (regret === 0) choose(node, option);
      else if (!fallback || regret < fallback.regret) fallback = { node, option, regret };
    }
    if (waiting.every((node) => !node.chosen)) {
      if (!fallback) return;
      choose(fallback.node, fallback.option);
    }
    waiting = waiting.filter((node) => !node.chosen);
  }
}

/** Each node at its least depth, which meets any limit that the set can meet. */
function assignByLevel(nodes: readonly PricedNode[], budget: Budget): void {
  let waiting = restart(nodes);
  const lastGiven = nodes.reduce((deepest, node) => Math.max(deepest, node.givenDepth ?? 0), 0);
  for (
    let level = 1, before = Infinity;
    waiting.length < before || level <= lastGiven + 1;
    level++
  ) {
    before = waiting.length;
    for (const node of waiting) {
      const option = node.options.find((each) => depthOf(each) <= level);
      budget.spent += 2 + node.options.length;
      if (option) choose(node, option);
    }
    waiting = waiting.filter((node) => !node.chosen);
  }
}

/** Walks the chosen operations from the targets. */
class Walk {
  /** The nodes that the last walk needed. */
  used: PricedNode[] = [];
  private readonly targets: readonly PricedNode[];
  private readonly maxDepth: number;
  private readonly budget: Budget;
  private number = 0;
  private total = 0;

  constructor(targets: readonly PricedNode[], maxDepth: number, budget: Budget) {
    this.targets = targets;
    this.maxDepth = Math.min(maxDepth, UNMADE - 1);
    this.budget = budget;
  }

  /** The cost of what the targets need; Infinity for a cycle or too great a depth. */
  cost(): number {
    this.number++;
    this.total = 0;
    this.used = [];
    this.budget.spent += 4 * this.targets.length;
    return this.targets.every((target) => this.depth(target) <= this.maxDepth)
      ? this.total
      : Infinity;
  }

  private depth(node: PricedNode): number {
    if (node.visit === this.number || node.value === 1) return node.depth;
    if (node.givenDepth !== undefined) return node.depth;
    node.visit = this.number;
    node.depth = UNMADE;
    if (!node.chosen) return UNMADE;
    this.used.push(node);
    this.total += node.chosen.cost;
    node.depth = Math.max(this.depth(node.chosen.first), this.depth(node.chosen.second)) + 1;
    return node.depth;
  }
}

/** Switches single nodes to cheaper options, for as long as that lowers the whole cost. */
function improve(walk: Walk, start: number): void {
  for (let cost = start, before = Infinity; cost < before;) {
    before = cost;
    for (const node of walk.used) {
      for (const option of node.options) {
        const kept = node.chosen!;
        if (option.cost >= kept.cost) break;
        node.chosen = option;
        const tried = walk.cost();
        if (tried < cost) cost = tried;
        else node.chosen = kept;
      }
    }
    walk.cost();
  }
}

/** Sets `chosen`, and returns the nodes that the targets need. */
export function assignOperations(
  nodes: readonly PricedNode[],
  targets: readonly PricedNode[],
  maxDepth: number,
  budget: Budget,
): PricedNode[] {
  const walk = new Walk(targets, maxDepth, budget);
  assignByRegret(nodes, budget);
  if (walk.cost() === Infinity) assignByLevel(nodes, budget);
  improve(walk, walk.cost());
  return walk.used;
}
