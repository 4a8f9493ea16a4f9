import { type CostModel, inputsOf, narrowestOf } from '../../../../cost/model.ts';
import { lowZeros } from '../../../../numbers/a-operation.ts';
import { ceilLog2 } from '../../../../numbers/integers.ts';
import { exponentOf } from './fingerprints.ts';

/** Coefficients stay machine integers. */
export const GREATEST_GAIN = 2 ** 30;

/** The coefficients of each node of a network, for a cost model that tells adders apart by width. */
export class Widths {
  private readonly model: CostModel;
  private readonly inputs: number;
  /** Each node's canonical vector, and the ±2^k that makes the node's own value of it. */
  private readonly vectors: Int32Array;
  private readonly scales: Float64Array;
  readonly widths: Int32Array;
  private readonly mayBeNegative: Uint8Array;
  /** Each input's span, as a multiple of the narrowest one's. */
  private readonly spans: Float64Array;
  private readonly leastWidth: number;
  private readonly sums: Float64Array;

  constructor(model: CostModel, inputs: number, capacity: number) {
    this.model = model;
    this.inputs = inputs;
    this.vectors = new Int32Array(capacity * inputs);
    this.scales = new Float64Array(capacity).fill(1);
    this.widths = new Int32Array(capacity).fill(model.input.width);
    this.mayBeNegative = new Uint8Array(capacity);
    this.sums = new Float64Array(inputs);
    const formats = inputsOf(model, inputs);
    this.leastWidth = narrowestOf(formats).width;
    this.spans = Float64Array.from(formats, ({ width }) => 2 ** (width - this.leastWidth));
    formats.forEach(({ width, signed }, input) => {
      this.vectors[input * inputs + input] = 1;
      this.widths[input] = width;
      this.mayBeNegative[input] = Number(signed);
    });
  }

  /** Makes `node` the given sum; false where its coefficients would be too large. */
  define(node: number, a: number, aWeight: number, b: number, bWeight: number): boolean {
    const { vectors, inputs, sums } = this;
    const unit = Math.min(Math.abs(aWeight * this.scales[a]), Math.abs(bWeight * this.scales[b]));
    const aFactor = (aWeight * this.scales[a]) / unit;
    const bFactor = (bWeight * this.scales[b]) / unit;
    let gain = 0;
    let bits = 0;
    let leading = 0;
    for (let at = 0; at < inputs; at++) {
      const entry = aFactor * vectors[a * inputs + at] + bFactor * vectors[b * inputs + at];
      sums[at] = entry;
      gain += Math.abs(entry);
      bits |= entry;
      if (leading === 0) leading = entry;
    }
    if (gain > GREATEST_GAIN || gain === 0) return false;
    const shift = lowZeros(bits);
    const sign = leading < 0 ? -1 : 1;
    let signs = 0;
    let span = 0;
    for (let at = 0; at < inputs; at++) {
      const entry = (sign * sums[at]) >> shift;
      vectors[node * inputs + at] = entry;
      signs |= entry | (-entry * this.mayBeNegative[at]);
      span += Math.abs(entry) * this.spans[at];
    }
    this.scales[node] = sign * unit * (1 << shift);
    this.widths[node] = this.leastWidth + ceilLog2(span);
    this.mayBeNegative[node] = signs < 0 ? 1 : 0;
    return true;
  }

  /** What the adder costs that makes `node` as the given sum. */
  cost(node: number, a: number, aWeight: number, b: number, bWeight: number): number {
    const { scales, widths } = this;
    const aFactor = (aWeight * scales[a]) / scales[node];
    const bFactor = (bWeight * scales[b]) / scales[node];
    if (aFactor < 0 && bFactor > 0) return this.cost(node, b, bWeight, a, aWeight);
    const aShift = exponentOf(aFactor);
    const bShift = exponentOf(bFactor);
    const rightShift = Math.max(0, -aShift, -bShift);
    return this.model.adder({
      subtracts: bFactor < 0,
      signed: this.mayBeNegative[a] + this.mayBeNegative[b] > 0,
      firstWidth: widths[a],
      firstShift: aShift + rightShift,
      secondWidth: widths[b],
      secondShift: bShift + rightShift,
      rightShift,
      resultWidth: widths[node],
    });
  }
}
