// The constants that bring an output within its bound, and what they cost.
import { type Dataflow } from '../../dataflow/dataflow.ts';
import { readerCounts, sitesOf, takesAdder } from '../addends/sites.ts';
import type { CutPrices, Cuts } from './cuts.ts';
import type { Structure } from './structure.ts';

export interface ErrorBudget {
  readonly dropBits: number;
  /** How far an output, times 2^dropBits, may lie from the exact result. */
  readonly allowed: bigint;
  /** For each output. */
  readonly bias: readonly bigint[];
  readonly isPipelined: boolean;
}

/** Any multiple of `step` that exceeds the bias by `least` to `most` will do. */
export interface Window {
  readonly least: number;
  readonly most: number;
  readonly step: number;
}

export interface Verdict {
  /** By how much the window misses 0, and the nearest multiple of its step. */
  readonly missesZero: number;
  readonly missesAll: number;
  /** Of the cheapest constant other than 0. */
  readonly price: number;
}

/** Sums of errors are exact in doubles up to about so many bits. Wider ones keep that share in hand. */
const EXACT_BITS = 40;
/** Of a bias, above the output's LSB. Higher ones say nothing more of its price. */
const PRICED_BIAS_BITS = 8;

export class Centring {
  readonly allowed: number;
  private readonly flow: Dataflow;
  private readonly structure: Structure;
  private readonly prices: CutPrices;
  private readonly dropBits: number;
  private readonly biases: number[];
  /** For each output, the position at which a constant's adder would end. */
  private readonly adderTops: number[];
  /** For each output, the lowest position from which a constant is mere wiring. */
  private readonly wiredFrom: number[];

  constructor(flow: Dataflow, structure: Structure, prices: CutPrices, budget: ErrorBudget) {
    const { dropBits, allowed, bias, isPipelined } = budget;
    this.flow = flow;
    this.structure = structure;
    this.prices = prices;
    this.dropBits = dropBits;
    this.allowed = Number(allowed - (allowed >> BigInt(EXACT_BITS)));
    this.biases = bias.map((own) => Number(own % (1n << BigInt(dropBits + PRICED_BIAS_BITS))));
    const readers = readerCounts(flow);
    const sites = flow.outputs.map(({ term }) => (term ? sitesOf(flow, term, readers) : []));
    const lowest = (tops: number[]): number => tops.reduce((a, b) => Math.min(a, b), Infinity);
    this.wiredFrom = sites.map((own) => lowest(own.map(({ top }) => top)));
    this.adderTops = sites.map((own) => {
      const able = own.filter((site) => takesAdder(flow, site, isPipelined));
      // Behind the arithmetic it takes a register too.
      const behind = own.slice(0, 1).map(({ top }) => 2 * top - dropBits);
      return lowest([...able.map(({ top }) => top), ...behind]);
    });
  }

  windowOf(cuts: Cuts, output: number): Window {
    const term = this.flow.outputs[output].term;
    const lsb = 2 ** this.dropBits;
    const unit = term ? 2 ** (cuts.lows[this.structure.roots[term.node]] + term.shift) : lsb;
    // Bits below the units of the exact result are dropped before the constant is added.
    const [fraction, step] = [Math.max(1 - unit, 0), Math.min(Math.max(unit, 1), lsb)];
    const least = lsb - step - this.allowed - cuts.least[output] + fraction;
    return { least, most: this.allowed - cuts.most[output], step };
  }

  /** Whether the bits that the output drops may be cut. */
  canDrop(cuts: Cuts, output: number): boolean {
    const { term } = this.flow.outputs[output];
    return !term || this.dropBits - term.shift <= cuts.limits[this.structure.roots[term.node]];
  }

  verdictOf(cuts: Cuts, output: number): Verdict {
    if (!this.canDrop(cuts, output)) return { missesZero: Infinity, missesAll: Infinity, price: 0 };
    const { least, most, step } = this.windowOf(cuts, output);
    const [from, to] = [least + this.biases[output], most + this.biases[output]];
    const misses = (multiple: number): number =>
      Math.max(from - multiple, 0) + Math.max(multiple - to, 0);
    const nearest = (unit: number): number => Math.round((from + to) / 2 / unit) * unit;
    let unit = step;
    while (unit < 2 ** this.dropBits && misses(nearest(2 * unit)) === 0) unit *= 2;
    const position = Math.log2(unit);
    const bits = position >= this.wiredFrom[output] ? 0 : this.adderTops[output] - position + 2;
    const price = this.flow.outputs[output].term ? bits * this.prices.halfBit : 0;
    return { missesZero: misses(0), missesAll: misses(nearest(step)), price };
  }
}
