import { exactSum } from './fingerprints.ts';
import type { Network } from './network.ts';
import type { Widths } from './widths.ts';

const NEW = -1;

/** One operand of a rewired node: a node times a weight, or a sum of two that is yet to be made. */
export class Operand {
  node = 0;
  weight = 1;
  a = 0;
  aWeight = 1;
  b = 0;
  bWeight = 1;

  setNode(node: number, weight: number): void {
    this.node = this.a = this.b = node;
    this.weight = weight;
  }

  /** Takes a node that holds the sum if there is one. False where the sum is zero or too wide. */
  setSum({ prints }: Network, a: number, aWeight: number, b: number, bWeight: number): boolean {
    const first = exactSum(aWeight * prints.first[a], bWeight * prints.first[b]);
    const second = exactSum(aWeight * prints.second[a], bWeight * prints.second[b]);
    if (first === 0 || second === 0) return false;
    const found = prints.find(first, second);
    if (found !== NEW) {
      this.setNode(found, first / prints.first[found]);
      return true;
    }
    this.node = NEW;
    this.weight = 1;
    this.a = a;
    this.aWeight = aWeight;
    this.b = b;
    this.bWeight = bWeight;
    return true;
  }

  get isNew(): boolean {
    return this.node === NEW;
  }
}

/** Prices the rewiring of one node, and carries it out where no cycle or depth limit forbids it. */
export class Rewiring {
  readonly left = new Operand();
  readonly right = new Operand();
  cost = 0;
  /** Nodes visited beyond the constant part of each move. */
  work = 0;
  protected readonly network: Network;
  private readonly widths: Widths | null;
  private readonly maxDepth: number;
  private readonly costs: Float64Array;
  /** Pairs of a node and its level before a raise. */
  private readonly raised: number[] = [];

  /** Without `widths`, every adder costs 1. Those need two spare nodes past the capacity. */
  constructor(network: Network, widths: Widths | null, maxDepth: number) {
    this.network = network;
    this.widths = widths;
    this.maxDepth = Math.min(maxDepth, 2 ** 30);
    this.costs = new Float64Array(network.capacity);
    for (let node = network.inputs; node < network.extent; node++) this.account(node, true);
  }

  /** The change in cost if the node became left + right. */
  increase(node: number): number {
    const { left, right, network } = this;
    const added = this.widths
      ? this.priceByWidths(node, this.widths)
      : 1 + Number(left.isNew) + Number(right.isNew);
    this.hold(1);
    const a = network.sources[2 * node];
    const b = network.sources[2 * node + 1];
    const saved = this.costs[node] + this.drop(a) + this.drop(b);
    this.restore(a);
    this.restore(b);
    this.hold(-1);
    return added - saved;
  }

  /** Raises the levels for the change; false, with nothing changed, if they cannot be. */
  makeWay(node: number): boolean {
    const { raised } = this;
    const { levels } = this.network;
    const level = Math.max(this.levelOf(this.left), this.levelOf(this.right)) + 1;
    if (this.isSource(node)) return false;
    if (level <= levels[node]) return true;
    const fits = this.raise(node, level);
    this.work += raised.length;
    while (raised.length > 0) {
      const before = raised.pop()!;
      const other = raised.pop()!;
      if (!fits) levels[other] = before;
    }
    return fits;
  }

  commit(node: number, increase: number): void {
    const { left, right } = this;
    const total = this.cost + increase;
    this.network.rewire(node, this.make(left), left.weight, this.make(right), right.weight);
    this.account(node, false);
    this.cost = total;
  }

  private make({ node, a, aWeight, b, bWeight }: Operand): number {
    if (node !== NEW) return node;
    const made = this.network.create(a, aWeight, b, bWeight);
    this.account(made, true);
    return made;
  }

  private account(node: number, isNew: boolean): void {
    this.costs[node] = 1;
    if (this.widths) {
      const { sources, weights } = this.network;
      const [a, b] = [sources[2 * node], sources[2 * node + 1]];
      if (isNew) this.widths.define(node, a, weights[2 * node], b, weights[2 * node + 1]);
      this.costs[node] = this.widths.cost(node, a, weights[2 * node], b, weights[2 * node + 1]);
    }
    this.cost += this.costs[node];
  }

  private priceByWidths(node: number, widths: Widths): number {
    const { left, right } = this;
    const spare = this.network.capacity;
    const operands = priceOperand(left, spare, widths) + priceOperand(right, spare + 1, widths);
    if (operands === Infinity) return operands;
    const a = left.isNew ? spare : left.node;
    const b = right.isNew ? spare + 1 : right.node;
    return operands + widths.cost(node, a, left.weight, b, right.weight);
  }

  private hold(change: number): void {
    const { references } = this.network;
    references[this.left.a] += change;
    references[this.left.b] += change;
    references[this.right.a] += change;
    references[this.right.b] += change;
  }

  /** Takes a reference away, and returns the cost of all that then goes unread. */
  private drop(node: number): number {
    const { references, sources } = this.network;
    if (--references[node] > 0) return 0;
    return this.costs[node] + this.drop(sources[2 * node]) + this.drop(sources[2 * node + 1]);
  }

  private restore(node: number): void {
    const { references, sources } = this.network;
    if (references[node]++ > 0) return;
    this.restore(sources[2 * node]);
    this.restore(sources[2 * node + 1]);
  }

  private levelOf({ a, b, isNew }: Operand): number {
    const { levels } = this.network;
    return Math.max(levels[a], levels[b]) + Number(isNew);
  }

  private isSource(node: number): boolean {
    const { left, right } = this;
    return node === left.a || node === left.b || node === right.a || node === right.b;
  }

  /** A raise that comes round to one of the new sources shows a cycle. */
  private raise(node: number, level: number): boolean {
    const { levels, readers } = this.network;
    if (level > this.maxDepth || this.isSource(node)) return false;
    this.raised.push(node, levels[node]);
    levels[node] = level;
    const edges = readers[node];
    for (let index = 0; index < edges.length; index++) {
      const reader = edges[index] >> 1;
      if (levels[reader] <= level && !this.raise(reader, level + 1)) return false;
    }
    return true;
  }
}

function priceOperand(operand: Operand, spare: number, widths: Widths): number {
  if (!operand.isNew) return 0;
  const { a, aWeight, b, bWeight } = operand;
  if (!widths.define(spare, a, aWeight, b, bWeight)) return Infinity;
  return widths.cost(spare, a, aWeight, b, bWeight);
}
