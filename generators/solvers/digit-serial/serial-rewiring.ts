import { exponentOf } from '../parallel/cmvm/best/fingerprints.ts';
import type { Network } from '../parallel/cmvm/best/network.ts';
import { type Operand, Rewiring } from '../parallel/cmvm/best/rewiring.ts';
import type { Widths } from '../parallel/cmvm/best/widths.ts';

/**
 * Prices a move with the flip-flops of the shared shifts too. A node's serial word starts at the
 * least exponent of any path to it. Moves that would change that, and so all later shifts, are barred.
 */
export class SerialRewiring extends Rewiring {
  private readonly flipFlop: number;
  private readonly lowest: Int32Array;
  private readonly chains: Int32Array;
  /** For the move being priced: the nodes that lose or gain a reader, and what becomes of them. */
  private readonly touched: number[] = [];
  private readonly isTouched: Uint8Array;
  private readonly lostReaders: Int32Array;
  private readonly newChains: Int32Array;

  constructor(network: Network, widths: Widths | null, maxDepth: number, flipFlop: number) {
    super(network, widths, maxDepth);
    const { capacity, inputs, extent } = network;
    this.flipFlop = flipFlop;
    this.lowest = new Int32Array(capacity);
    this.chains = new Int32Array(capacity);
    this.isTouched = new Uint8Array(capacity);
    this.lostReaders = new Int32Array(capacity);
    this.newChains = new Int32Array(capacity);
    for (let node = inputs; node < extent; node++) this.settleLowest(node);
    for (let node = 0; node < extent; node++) {
      this.chains[node] = this.longestShift(node, -1);
      this.cost += this.chains[node] * flipFlop;
    }
  }

  override increase(node: number): number {
    const { left, right, touched, newChains, chains } = this;
    const leftLowest = this.lowestOf(left);
    const rightLowest = this.lowestOf(right);
    if (Math.min(leftLowest, rightLowest) !== this.lowest[node]) return Infinity;

    this.forgetMove();
    let flipFlops = this.attach(left, leftLowest, node) + this.attach(right, rightLowest, node);
    this.detach(node);
    for (const source of touched) {
      newChains[source] = Math.max(newChains[source], this.longestShift(source, node));
      flipFlops += newChains[source] - chains[source];
    }
    return super.increase(node) + flipFlops * this.flipFlop;
  }

  override commit(node: number, increase: number): void {
    const { sources, inputs } = this.network;
    super.commit(node, increase);
    for (const source of this.touched) this.chains[source] = this.newChains[source];
    for (let edge = 2 * node; edge <= 2 * node + 1; edge++) {
      const source = sources[edge];
      if (source < inputs || this.isTouched[source]) continue;
      this.settleLowest(source);
      this.chains[source] = this.shiftOn(edge);
    }
  }

  private exponentAt(source: number, weight: number): number {
    return this.lowest[source] + exponentOf(weight);
  }

  private exponentOn(edge: number): number {
    return this.exponentAt(this.network.sources[edge], this.network.weights[edge]);
  }

  private shiftOn(edge: number): number {
    return this.exponentOn(edge) - this.lowest[edge >> 1];
  }

  private settleLowest(node: number): void {
    this.lowest[node] = Math.min(this.exponentOn(2 * node), this.exponentOn(2 * node + 1));
  }

  private lowestOf(operand: Operand): number {
    if (!operand.isNew) return this.exponentAt(operand.node, operand.weight);
    const { a, aWeight, b, bWeight } = operand;
    return Math.min(this.exponentAt(a, aWeight), this.exponentAt(b, bWeight));
  }

  private forgetMove(): void {
    for (const node of this.touched) {
      this.isTouched[node] = this.lostReaders[node] = this.newChains[node] = 0;
    }
    this.touched.length = 0;
  }

  private touch(node: number): void {
    if (!this.isTouched[node]) this.touched.push(node);
    this.isTouched[node] = 1;
  }

  private read(source: number, shift: number): void {
    this.touch(source);
    this.lostReaders[source]--;
    this.newChains[source] = Math.max(this.newChains[source], shift);
  }

  /** Notes the operand's edges, and returns the length of its own chain if it is a new node. */
  private attach(operand: Operand, lowest: number, node: number): number {
    const shift = lowest - this.lowest[node];
    if (!operand.isNew) {
      this.read(operand.node, shift);
      return 0;
    }
    this.read(operand.a, this.exponentAt(operand.a, operand.aWeight) - lowest);
    this.read(operand.b, this.exponentAt(operand.b, operand.bWeight) - lowest);
    return shift;
  }

  /** Notes the loss of the node's edges, and of those of every node that then goes unread. */
  private detach(node: number): void {
    for (let edge = 2 * node; edge <= 2 * node + 1; edge++) {
      const source = this.network.sources[edge];
      this.touch(source);
      if (++this.lostReaders[source] === this.network.references[source]) this.detach(source);
    }
  }

  /** Among the source's edges that stay when `rewired` gets new ones. */
  private longestShift(source: number, rewired: number): number {
    const { readers, references } = this.network;
    let longest = 0;
    for (const edge of readers[source]) {
      const reader = edge >> 1;
      if (reader === rewired || this.lostReaders[reader] === references[reader]) continue;
      longest = Math.max(longest, this.shiftOn(edge));
    }
    this.work += readers[source].length;
    return longest;
  }
}
