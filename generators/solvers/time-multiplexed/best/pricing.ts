// The price of a network, and what one more cell would add to it. For a signed input these are the
// widths of `operatorsOf`; for an unsigned one they may be off by one.
import { priceOperators, type SlotPrices } from '../../../cost/slots.ts';
import type { SlotGraph } from '../../../graph/slots/graph.ts';
import { operatorsOf } from '../../../graph/slots/operators.ts';
import type { SlotContext } from '../algorithm.ts';
import { type Network, NO_SHIFT, shiftOf, ZERO_LINK } from './network.ts';

export type Objective = Pick<SlotContext, 'input' | 'prices' | 'countsAdders'>;

/** Where adders are counted, one of them outweighs this many bits of the dearest operator. */
const BITS_PER_COUNTED_ADDER = 2 ** 16;
const [ADDS, SUBTRACTS] = [1, 2];

/** The bits by which a product is wider than the input. */
function growthOf(value: number): number {
  return 32 - Math.clz32(value > 0 ? value - 1 : -value);
}

export function portOf(node: number, side: number): number {
  return 2 * node + side;
}

export class Pricing {
  total = 0;
  /** The usual price of one more input to a multiplexer. */
  readonly linkPrice: number;
  /** The cells looked at, for the budget. */
  steps = 0;
  /** For each node. */
  readonly wiredSlots: Int32Array;
  /** For each port. */
  readonly inputs: Int32Array;
  readonly leastShifts: Int32Array;
  private readonly links: Int32Array;
  private readonly portGrowths: Int32Array;
  private readonly portPrices: Float64Array;
  private readonly growths: Int32Array;
  private readonly kinds: Int32Array;
  private readonly adderPrices: Float64Array;
  private readonly network: Network;
  private readonly prices: SlotPrices;
  private readonly width: number;
  private readonly perAdder: number;
  private readonly perBit: Float64Array;

  /** For constants of `bits` bits. */
  constructor(network: Network, bits: number, { input, prices, countsAdders }: Objective) {
    const { capacity, slots } = network;
    this.network = network;
    this.prices = prices;
    this.width = input.width;
    this.linkPrice = prices.muxInput * (input.width + bits / 2 + 1);
    this.perBit = Float64Array.of(prices.add, prices.add, prices.sub, prices.addsub);
    const dearest = Math.max(...this.perBit, prices.muxInput);
    this.perAdder = countsAdders ? BITS_PER_COUNTED_ADDER * dearest : 0;
    this.wiredSlots = new Int32Array(capacity);
    this.growths = new Int32Array(capacity);
    this.kinds = new Int32Array(capacity);
    this.adderPrices = new Float64Array(capacity);
    this.inputs = new Int32Array(2 * capacity);
    this.leastShifts = new Int32Array(2 * capacity).fill(NO_SHIFT);
    this.portGrowths = new Int32Array(2 * capacity);
    this.portPrices = new Float64Array(2 * capacity);
    this.links = new Int32Array(2 * capacity * slots);
    for (const node of network.order) network.markChanged(node);
    this.update();
  }

  /** Catches up with the network's changes. */
  update(): void {
    const { changed, isChanged, slots } = this.network;
    while (changed.length > 0) {
      const node = changed.pop()!;
      isChanged[node] = 0;
      this.total -= this.priceOf(node);
      this.surveyPort(node, 0);
      this.surveyPort(node, 1);
      this.surveyAdder(node);
      this.total += this.priceOf(node);
      this.steps += slots + 2;
    }
  }

  /** One of a port's distinct links. */
  linkAt(port: number, index: number): number {
    return this.links[port * this.network.slots + index];
  }

  hasLink(port: number, link: number): boolean {
    const start = port * this.network.slots;
    for (let at = start + this.inputs[port] - 1; at >= start; at--) {
      if (this.links[at] === link) return true;
    }
    return false;
  }

  /** False for a node that only selects. */
  isAdder(node: number): boolean {
    return this.leastShifts[portOf(node, 1)] !== NO_SHIFT || this.network.rightShifts[node] > 0;
  }

  /** What a port costs more for passing `value`, which has been shifted by `shift`. */
  portIncrease(port: number, isNew: boolean, shift: number, value: number): number {
    const inputs = this.inputs[port] + (isNew ? 1 : 0);
    const growth = Math.max(this.portGrowths[port], growthOf(value));
    const least = Math.min(this.leastShifts[port], shift);
    return this.muxPrice(inputs, growth - least) - this.portPrices[port];
  }

  /** For any new link. */
  leastLinkIncrease(port: number): number {
    return this.portIncrease(port, true, NO_SHIFT, 0);
  }

  /** What an adder costs more for giving `value` from these links. */
  adderIncrease(
    node: number,
    value: number,
    first: number,
    second: number,
    subtracts: boolean,
  ): number {
    const kind = second === ZERO_LINK ? 0 : subtracts ? SUBTRACTS : ADDS;
    const price = this.adderPrice(
      node,
      this.kinds[node] | kind,
      Math.max(this.growths[node], growthOf(value)),
      Math.min(this.leastShifts[portOf(node, 0)], shiftOf(first)),
      Math.min(this.leastShifts[portOf(node, 1)], shiftOf(second)),
    );
    return price - this.adderPrices[node];
  }

  /** About the least `adderIncrease` for any links but zero. */
  leastAdderIncrease(node: number, value: number, subtracts: boolean): number {
    if (this.isAdder(node)) return this.adderIncrease(node, value, NO_SHIFT, NO_SHIFT, subtracts);
    return this.perAdder + this.width * this.perBit[subtracts ? SUBTRACTS : ADDS];
  }

  private priceOf(node: number): number {
    const muxes = this.portPrices[portOf(node, 0)] + this.portPrices[portOf(node, 1)];
    return muxes + this.adderPrices[node];
  }

  private muxPrice(inputs: number, growth: number): number {
    const { muxBase, muxInput } = this.prices;
    return inputs < 2 ? 0 : Math.max(this.width + growth, 1) * (muxBase + inputs * muxInput);
  }

  private adderPrice(
    node: number,
    kinds: number,
    growth: number,
    firstShift: number,
    secondShift: number,
  ): number {
    const rightShift = this.network.rightShifts[node];
    if (secondShift === NO_SHIFT && rightShift === 0) return 0;
    let passing = secondShift === NO_SHIFT ? 0 : secondShift;
    if (kinds === ADDS && firstShift !== NO_SHIFT) passing = Math.max(passing, firstShift);
    const width = Math.max(this.width + growth + rightShift - passing, 1);
    return this.perAdder + width * this.perBit[kinds];
  }

  private surveyPort(node: number, side: number): void {
    const { network, inputs } = this;
    const port = portOf(node, side);
    let growth = 0;
    let least = NO_SHIFT;
    inputs[port] = 0;
    for (let slot = 0; slot < network.slots; slot++) {
      if (!network.isWired(node, slot)) continue;
      const link = network.link(node, slot, side);
      if (!this.hasLink(port, link)) this.links[port * network.slots + inputs[port]++] = link;
      growth = Math.max(growth, growthOf(network.valueAt(link, slot)));
      least = Math.min(least, shiftOf(link));
    }
    this.portGrowths[port] = growth;
    this.leastShifts[port] = least;
    this.portPrices[port] = this.muxPrice(inputs[port], growth - least);
  }

  private surveyAdder(node: number): void {
    const { network, leastShifts } = this;
    let wired = 0;
    let growth = 0;
    let kinds = 0;
    for (let slot = 0; slot < network.slots; slot++) {
      if (!network.isWired(node, slot)) continue;
      wired++;
      growth = Math.max(growth, growthOf(network.value(node, slot)));
      if (network.link(node, slot, 1) === ZERO_LINK) continue;
      kinds |= network.subtracts(node, slot) ? SUBTRACTS : ADDS;
    }
    this.wiredSlots[node] = wired;
    this.growths[node] = growth;
    this.kinds[node] = kinds;
    const firstShift = leastShifts[portOf(node, 0)];
    const secondShift = leastShifts[portOf(node, 1)];
    this.adderPrices[node] =
      wired === 0 ? 0 : this.adderPrice(node, kinds, growth, firstShift, secondShift);
  }
}

export interface Score {
  /** Zero unless adders are counted. */
  readonly adders: number;
  readonly price: number;
}

export function scoreOf(graph: SlotGraph, { input, prices, countsAdders }: Objective): Score {
  return {
    adders: countsAdders ? graph.nodes.filter(({ op }) => op === 'add').length : 0,
    price: priceOperators(operatorsOf(graph, input), prices),
  };
}

export function compareScores(a: Score, b: Score): number {
  return a.adders - b.adders || a.price - b.price;
}

export function cheapestFirst(graphs: readonly SlotGraph[], objective: Objective): SlotGraph[] {
  if (graphs.length === 1) return [...graphs];
  return graphs
    .map((graph) => ({ graph, score: scoreOf(graph, objective) }))
    .sort((a, b) => compareScores(a.score, b.score))
    .map(({ graph }) => graph);
}
