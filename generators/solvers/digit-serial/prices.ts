import { serialAdderCost } from '../../cost/architectures.ts';
import type { AdderShape, CostModel } from '../../cost/model.ts';
import type { Context } from '../algorithm.ts';

/** Where adders are counted, annealing needs a weight at which it still feels a flip-flop. */
export const FLIP_FLOPS_PER_ADDER = 8;

export interface SerialPrices {
  readonly addition: number;
  readonly subtraction: number;
  readonly flipFlop: number;
}

/** The model's prices. Where it only counts adders, each is worth `flipFlopsPerAdder` instead. */
export function serialPrices(
  { cost, architecture }: Context,
  flipFlopsPerAdder: number,
): SerialPrices {
  if (architecture.digitSize === undefined) {
    throw new RangeError(`A digit-serial search cannot price a ${architecture.name} graph.`);
  }
  if (cost.countsAdders) {
    return { addition: flipFlopsPerAdder, subtraction: flipFlopsPerAdder, flipFlop: 1 };
  }
  return {
    addition: serialAdderCost(cost, architecture.digitSize, false),
    subtraction: serialAdderCost(cost, architecture.digitSize, true),
    flipFlop: cost.cells.flipFlop,
  };
}

export function operatorPrice(prices: SerialPrices, subtracts: boolean): number {
  return subtracts ? prices.subtraction : prices.addition;
}

/** For searches that price one adder at a time: its operator, and this share of its own shifts. */
export function operatorModel(
  model: CostModel,
  prices: SerialPrices,
  shiftShare: number,
): CostModel {
  const adder = ({ subtracts, firstShift, secondShift }: AdderShape): number =>
    operatorPrice(prices, subtracts) + shiftShare * (firstShift + secondShift) * prices.flipFlop;
  return { ...model, countsAdders: false, cheapestBit: 0, adder };
}
