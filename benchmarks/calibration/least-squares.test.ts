import { expect, it } from 'vitest';
import { leastSquares } from './least-squares.ts';

const fitted = (rows, start, floors) => {
  const equations = rows.map(([total, ...amounts]) => ({ total, amounts }));
  return leastSquares(equations, start, floors).map((price) => Number(price.toFixed(6)));
};

// The line through (0, 3), (1, 1) and (2, 2) with the least squares is 2.5 − x/2.
const points = [
  [3, 1, 0],
  [1, 1, 1],
  [2, 1, 2],
];

it('finds the regression line', () => {
  expect(fitted(points, [0, 0], [-Infinity, -Infinity])).toEqual([2.5, -0.5]);
});

it('finds the mean where the slope may not be negative', () => {
  expect(fitted(points, [0, 0], [0, 0])).toEqual([2, 0]);
});

it('keeps the price of a part that no design has', () => {
  expect(fitted([[6, 2, 0]], [1, 7], [0, 0])).toEqual([3, 7]);
});
