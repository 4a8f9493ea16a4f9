// Least squares by coordinate descent, which keeps each price within its bound.
import { sum } from '../../generators/numbers/integers.ts';

/** More come closer to the optimum where the parts are correlated, and take longer. */
const SWEEPS = 20_000;

/** What a design has of each priced part, and the total that their prices should give. */
export interface Equation {
  readonly amounts: readonly number[];
  readonly total: number;
}

export function misfitOf({ amounts, total }: Equation, prices: readonly number[]): number {
  return sum(amounts.map((amount, at) => amount * prices[at])) - total;
}

export function sumOfSquares(values: readonly number[]): number {
  return sum(values.map((value) => value ** 2));
}

/** The price of a part that no design has stays as it starts. */
export function leastSquares(
  equations: readonly Equation[],
  start: readonly number[],
  floors: readonly number[],
  sweeps = SWEEPS,
): number[] {
  const prices = [...start];
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (const at of prices.keys()) {
      const pull = sum(equations.map((each) => misfitOf(each, prices) * each.amounts[at]));
      const step = pull === 0 ? 0 : pull / sumOfSquares(equations.map((each) => each.amounts[at]));
      prices[at] = Math.max(prices[at] - step, floors[at]);
    }
  }
  return prices;
}

/** As a target's file holds it. */
export function roundedPrice(price: number): number {
  return Number(price.toFixed(2));
}
