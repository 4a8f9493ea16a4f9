// The area of a transposed filter, by a target's cost model.
import type { CostModel } from '../../cost/model.ts';
import { graphCost, productWidth } from '../../cost/price.ts';
import type { AdderGraph } from '../../graph/graph.ts';
import { abs, oddPart, trailingZeros } from '../../numbers/integers.ts';
import type { Vector } from '../../numbers/vectors.ts';

/** Zeros at the end of the taps take no register. Those at the start do, so leave them out first. */
export function filterArea(model: CostModel, taps: Vector, block: AdderGraph): number {
  let [area, gain] = [graphCost(model, block), 0n];
  for (const [at, tap] of [...taps.entries()].reverse()) {
    const before = gain;
    gain += abs(tap);
    if (gain === 0n) continue;
    const isAdded = before > 0n && tap !== 0n;
    if (at > 0) area += model.register(productWidth(model, gain), isAdded);
    if (!isAdded) continue;
    area += model.adder({
      subtracts: tap < 0n,
      signed: true,
      firstWidth: productWidth(model, before),
      firstShift: 0,
      secondWidth: productWidth(model, oddPart(tap)),
      secondShift: trailingZeros(tap),
      rightShift: 0,
      resultWidth: productWidth(model, gain),
    });
    // The bits under the product's shift pass the adder by, and so share no cell with it.
    if (at > 0)
      area += model.register(trailingZeros(tap), false) - model.register(trailingZeros(tap), true);
  }
  return area;
}
