// A choice of cuts and carries, with its area and with the errors that it leaves at the outputs.
// Both follow each change, at the cost of the nodes that it reaches.
import type { BitPrices } from '../../cost/bits.ts';
import { type Dataflow, isStorage, lengthOf } from '../../dataflow/dataflow.ts';
import type { Structure } from './structure.ts';

export type CutPrices = Pick<
  BitPrices,
  | 'freeInversion'
  | 'fullBit'
  | 'halfBit'
  | 'inverter'
  | 'invertedShare'
  | 'flipFlop'
  | 'flipFlopControl'
  | 'logicCells'
>;

/** All that a search chooses. */
export interface Choices {
  /** Two for each node: the low bits of each operand that it would rather not read. */
  readonly wanted: Int16Array;
  readonly flips: Uint8Array;
}

export interface CutLimits {
  readonly dropBits: number;
  /** No one cut or carry may move an output by more. That also keeps the sums of errors exact. */
  readonly greatestError: number;
}

/** Of a sum. From its top bit alone, the proof cannot tell whether that is a sign. */
const KEPT_BITS = 2;

/** `**` takes most of a search's time. No word has more bits. */
const POWERS = Float64Array.from({ length: 1024 }, (_, exponent) => 2 ** exponent);

export class Cuts {
  readonly choices: Choices;
  /** The cuts and carries as they come out: no cut is below its operand's, or past its limit. */
  readonly cuts: Int16Array;
  readonly flips: Uint8Array;
  /** For each root, the low bits that it lacks. */
  readonly lows: Int16Array;
  /**
   * For each root, how many low bits may be cut. The proof tells the bit at the top of a sum from
   * the others, so neither that nor one that has passed into a wider word is ever cut.
   */
  readonly limits: Int16Array;
  /** For each output, the least and the greatest error of its word. */
  readonly least: Float64Array;
  readonly most: Float64Array;
  /** The outputs that have changed since this was cleared. */
  readonly changed = new Set<number>();
  area = 0;
  /** Counts the nodes that were visited. */
  work = 0;

  private readonly flow: Dataflow;
  private readonly structure: Structure;
  private readonly prices: CutPrices;
  private readonly dropBits: number;
  /** For each node, the position above which a cut or a carry would err too much. */
  private readonly highest: number[];
  private readonly chainStarts: Int16Array;
  private readonly ownErrors: Float64Array;
  private readonly ownAreas: Float64Array;
  private readonly storageAreas: Float64Array;
  private readonly needs: Int16Array;

  constructor(flow: Dataflow, structure: Structure, prices: CutPrices, limits: CutLimits) {
    const count = flow.nodes.length;
    this.flow = flow;
    this.structure = structure;
    this.prices = prices;
    this.dropBits = limits.dropBits;
    this.choices = { wanted: new Int16Array(2 * count), flips: new Uint8Array(count) };
    this.cuts = new Int16Array(2 * count);
    this.flips = new Uint8Array(count);
    this.lows = new Int16Array(count);
    this.limits = Int16Array.from(structure.widths, (width, node) =>
      Math.max(width - (flow.nodes[node].op === 'input' ? 1 : KEPT_BITS), 0),
    );
    this.least = new Float64Array(flow.outputs.length);
    this.most = new Float64Array(flow.outputs.length);
    this.chainStarts = new Int16Array(count);
    this.ownErrors = new Float64Array(2 * count);
    this.ownAreas = new Float64Array(count);
    this.storageAreas = new Float64Array(count);
    this.needs = new Int16Array(count);
    this.highest = structure.sensitivities.map((all) => {
      const gain = all.reduce((most, own) => Math.max(most, own.positive + own.negative), 0);
      return Math.floor(Math.log2(limits.greatestError / gain));
    });
    this.update(
      flow.nodes.flatMap(({ op }, node) => (op === 'add' || op === 'negate' ? node : [])),
    );
  }

  load({ wanted, flips }: Choices): void {
    this.choices.wanted.set(wanted);
    this.choices.flips.set(flips);
    this.update(this.structure.operators);
  }

  /** Follows the new choices of those nodes, which come in their order. */
  update(nodes: readonly number[]): void {
    const { roots, consumers, outputs } = this.structure;
    const waiting = nodes.toReversed();
    const touched = new Set<number>();
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      const [low, limit] = [this.lows[node], this.limits[node]];
      this.settle(node);
      for (const term of this.flow.nodes[node].terms) touched.add(roots[term.node]);
      touched.add(node);
      if (low === this.lows[node] && limit === this.limits[node]) continue;
      for (const output of outputs[node]) this.changed.add(output);
      for (const reader of consumers[node]) {
        const at = waiting.findLastIndex((other) => other >= reader);
        if (this.flow.nodes[reader].op === 'mul' || waiting[at] === reader) continue;
        waiting.splice(at + 1, 0, reader);
      }
    }
    for (const root of touched) this.priceStorage(root);
  }

  private settle(index: number): void {
    const { roots, widths } = this.structure;
    const { op, terms } = this.flow.nodes[index];
    let [least, most, low, start] = [0, 0, Infinity, 0];
    let subtrahend = -1;
    for (let place = 0; place < terms.length; place++) {
      const { node, shift, negate } = terms[place];
      const root = roots[node];
      const limit = Math.min(this.limits[root], this.highest[index] - shift);
      const cut = Math.max(
        Math.min(this.choices.wanted[2 * index + place], limit),
        this.lows[root],
      );
      const lost = POWERS[cut + shift] - POWERS[this.lows[root] + shift];
      this.cuts[2 * index + place] = cut;
      if (negate || op === 'negate') [most, subtrahend] = [most + lost, place];
      else least -= lost;
      [low, start] = [Math.min(low, cut + shift), Math.max(start, cut + shift)];
    }
    const carryAt =
      subtrahend < 0 ? start : this.cuts[2 * index + subtrahend] + terms[subtrahend].shift;
    // Such a chain inverts a subtrahend for free, but Yosys may spend a LUT on each bit of an addend.
    const isFree = subtrahend < 0 || op === 'negate' || this.prices.freeInversion !== 'subtrahend';
    const flips = isFree && this.choices.flips[index] === 1 && carryAt <= this.highest[index];
    const carry = flips ? (subtrahend < 0 ? 1 : -1) * POWERS[carryAt] : 0;
    this.setErrors(index, least + carry, most + carry);

    let limit = Math.max(widths[index] - KEPT_BITS, low);
    for (const { node, shift } of terms) {
      const passing = this.limits[roots[node]] + shift;
      if (passing <= start) limit = Math.min(limit, passing);
    }
    this.flips[index] = Number(flips);
    this.lows[index] = low;
    this.limits[index] = limit;
    this.chainStarts[index] = flips ? start : carryAt;
    this.priceOperator(index, start, subtrahend);
    this.work++;
  }

  private setErrors(index: number, least: number, most: number): void {
    const [down, up] = [least - this.ownErrors[2 * index], most - this.ownErrors[2 * index + 1]];
    if (down === 0 && up === 0) return;
    this.ownErrors[2 * index] = least;
    this.ownErrors[2 * index + 1] = most;
    for (const { output, positive, negative } of this.structure.sensitivities[index]) {
      this.least[output] += positive * down - negative * up;
      this.most[output] += positive * up - negative * down;
      this.changed.add(output);
      this.work++;
    }
  }

  private priceOperator(index: number, start: number, subtrahend: number): void {
    const { fullBit, halfBit, inverter, invertedShare } = this.prices;
    const { op, terms } = this.flow.nodes[index];
    const { widths } = this.structure;
    const length = Math.max(widths[index] - start, 0);
    const negated = start - this.chainStarts[index];
    const inverted =
      subtrahend < 0 ? 0 : widths[terms[subtrahend].node] - this.cuts[2 * index + subtrahend];
    const chain = op === 'add' ? fullBit : this.flips[index] ? inverter : halfBit + inverter;
    const area =
      length * chain + negated * (halfBit + inverter) + inverted * invertedShare * inverter;
    this.area += area - this.ownAreas[index];
    this.ownAreas[index] = area;
  }

  /** A register holds the bits that any later reader takes. */
  private priceStorage(root: number): void {
    const { nodes, outputs } = this.flow;
    const { storage, readers, widths } = this.structure;
    const { flipFlop, flipFlopControl, logicCells } = this.prices;
    let area = 0;
    for (const index of storage[root]) {
      let need = widths[root] - 1;
      for (const reader of readers[index]) need = Math.min(need, this.needOf(reader, index));
      for (const output of this.structure.outputs[root]) {
        const { node, shift } = outputs[output].term!;
        if (node === index) need = Math.min(need, this.dropBits - shift);
      }
      need = Math.max(need, this.lows[root]);
      this.needs[index] = need;
      // A logic cell holds a bit of a chain and the flip-flop that is its only reader.
      const isPacked =
        logicCells &&
        nodes[root].op === 'add' &&
        readers[root].length === 1 &&
        readers[root][0] === index;
      const bits = (isPacked ? Math.max(this.chainStarts[root], need) : widths[root]) - need;
      const further = (lengthOf(nodes[index]) - 1) * (widths[root] - need);
      area += (bits + further) * (flipFlop + (nodes[index].op === 'delay' ? flipFlopControl : 0));
    }
    this.work += storage[root].length;
    this.area += area - this.storageAreas[root];
    this.storageAreas[root] = area;
  }

  private needOf(reader: number, read: number): number {
    const node = this.flow.nodes[reader];
    if (isStorage(node)) return this.needs[reader];
    const [first, second] = node.terms;
    const cutAt = (place: number): number => this.cuts[2 * reader + place];
    if (first.node === read && second?.node === read) return Math.min(cutAt(0), cutAt(1));
    return cutAt(first.node === read ? 0 : 1);
  }
}
