// Fits the prices of bits to measured areas, by least squares on the relative errors.
import {
  estimateArea,
  estimateLogicCells,
  type PartCounts,
  type PricedPart,
} from '../../generators/bits/estimate.ts';
import { bitArea, type BitPrices } from '../../generators/cost/bits.ts';
import { graphCost } from '../../generators/cost/price.ts';
import { sum } from '../../generators/numbers/integers.ts';
import { type Equation, leastSquares, roundedPrice, sumOfSquares } from './least-squares.ts';
import type { Sample } from './samples.ts';

export interface Observation extends Pick<Sample, 'title' | 'block'> {
  readonly counts: PartCounts;
  readonly area: number;
  readonly logicCells: number | null;
}

/** The values tried for `invertedShare`. Finer steps fit closer, and take longer. */
const SHARES = Array.from({ length: 21 }, (_, step) => step / 20);

export function circuitError({ counts, area }: Observation, prices: BitPrices): number {
  return estimateArea(counts, prices) / area - 1;
}

/** None for a target without logic cells. */
export function cellErrors(observations: readonly Observation[], prices: BitPrices): number[] {
  return observations.flatMap(({ counts, logicCells }) => {
    const estimate = estimateLogicCells(counts, prices);
    return estimate === null || logicCells === null ? [] : [estimate / logicCells - 1];
  });
}

/** Of the cost that the solver minimises; none for a design that is more than its graph. */
export function graphErrors(observations: readonly Observation[], prices: BitPrices): number[] {
  return observations.flatMap(({ block, area, logicCells }) =>
    block ? [graphCost(bitArea(prices, block.input), block.graph) / (logicCells ?? area) - 1] : [],
  );
}

/**
 * Parts that are one known cell keep their price, which a dozen designs would only blur. Where half
 * and full positions start at one price, the target builds them alike, and they keep one price.
 */
function fittedGroups({ fullBit, halfBit }: BitPrices): PricedPart[][] {
  const rest: PricedPart[][] = [['adderEnds'], ['flipFlopControl']];
  return fullBit === halfBit
    ? [['fullBit', 'halfBit'], ...rest]
    : [['fullBit'], ['halfBit'], ...rest];
}

/** In shares of the measured area, less the share of the parts that keep their price. */
function equationOf(
  { counts, area }: Observation,
  groups: readonly PricedPart[][],
  start: BitPrices,
): Equation {
  const unpriced = Object.fromEntries(groups.flat().map((part) => [part, 0]));
  return {
    amounts: groups.map((parts) => sum(parts.map((part) => counts[part])) / area),
    total: 1 - estimateArea(counts, { ...start, ...unpriced }) / area,
  };
}

export function fitPrices(observations: readonly Observation[], start: BitPrices): BitPrices {
  const groups = fittedGroups(start);
  const equations = observations.map((seen) => equationOf(seen, groups, start));
  const starts = groups.map(([part]) => start[part]);
  const floors = groups.map(([part]) => (part === 'adderEnds' ? -Infinity : 0));
  const prices = { ...start };
  leastSquares(equations, starts, floors).forEach((price, at) => {
    for (const part of groups[at]) prices[part] = roundedPrice(price);
  });
  if (prices.logicCells) {
    const lacking = { ...prices, logicCells: { adderEnds: 0 } };
    const ofCells = observations.map(({ counts, logicCells }) => ({
      amounts: [counts.adderEnds / logicCells!],
      total: 1 - estimateLogicCells(counts, lacking)! / logicCells!,
    }));
    const [adderEnds] = leastSquares(ofCells, [prices.logicCells.adderEnds], [0]);
    prices.logicCells = { adderEnds: roundedPrice(adderEnds) };
  }
  const misfit = (invertedShare: number): number =>
    sumOfSquares(graphErrors(observations, { ...prices, invertedShare }));
  return { ...prices, invertedShare: SHARES.reduce((a, b) => (misfit(b) < misfit(a) ? b : a)) };
}
