// Least squares on relative errors, by coordinate descent, which keeps prices within their bounds.
import { bitArea, type BitPrices } from '../../generators/cost/bits.ts';
import { graphCost } from '../../generators/cost/price.ts';
import { estimateArea, type PartCounts } from '../../generators/datapath/estimate.ts';
import { sum } from '../../generators/numbers/integers.ts';
import type { Sample } from './samples.ts';

export interface Observation extends Pick<Sample, 'title' | 'block'> {
  readonly counts: PartCounts;
  readonly area: number;
}

const SWEEPS = 20_000;
const SHARES = Array.from({ length: 21 }, (_, step) => step / 20);

export function circuitError({ counts, area }: Observation, prices: BitPrices): number {
  return estimateArea(counts, prices) / area - 1;
}

/** Of the cost that the solver minimises; none for a design that is more than its graph. */
export function graphErrors(observations: readonly Observation[], prices: BitPrices): number[] {
  return observations.flatMap(({ block, area }) =>
    block ? [graphCost(bitArea(prices, block.input), block.graph) / area - 1] : [],
  );
}

function sumOfSquares(values: readonly number[]): number {
  return sum(values.map((value) => value ** 2));
}

/**
 * Parts that are one known cell keep their price, which a dozen designs would only blur. Where half
 * and full positions start at one price, the target builds them alike, and they keep one price.
 */
function fittedGroups({ fullBit, halfBit }: BitPrices): (keyof PartCounts)[][] {
  const rest: (keyof PartCounts)[][] = [['adderEnds'], ['flipFlopControl']];
  return fullBit === halfBit
    ? [['fullBit', 'halfBit'], ...rest]
    : [['fullBit'], ['halfBit'], ...rest];
}

export function fitPrices(observations: readonly Observation[], start: BitPrices): BitPrices {
  const groups = fittedGroups(start);
  const prices = { ...start };
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const parts of groups) {
      const slopes = observations.map(
        ({ counts, area }) => sum(parts.map((part) => counts[part])) / area,
      );
      const pull = sum(observations.map((seen, at) => circuitError(seen, prices) * slopes[at]));
      const best = prices[parts[0]] - (pull === 0 ? 0 : pull / sumOfSquares(slopes));
      for (const part of parts) prices[part] = part === 'adderEnds' ? best : Math.max(best, 0);
    }
  }
  for (const part of groups.flat()) prices[part] = Number(prices[part].toFixed(2));
  const misfit = (invertedShare: number): number =>
    sumOfSquares(graphErrors(observations, { ...prices, invertedShare }));
  return { ...prices, invertedShare: SHARES.reduce((a, b) => (misfit(b) < misfit(a) ? b : a)) };
}
