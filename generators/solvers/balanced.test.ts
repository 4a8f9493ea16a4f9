import { expect, it } from 'vitest';
import { costModelOf, delayModelOf } from '../../flow/target-costs.ts';
import { loadTarget } from '../../flow/targets.ts';
import { DEFAULT_INPUT } from '../cost/model.ts';
import { Random } from '../numbers/random.ts';
import { solveBlock } from '../structures.ts';
import { solve } from './registry.ts';

const random = new Random(1);
const row = [Array.from({ length: 16 }, () => random.bits(12))];
const forArea = { cost: costModelOf(loadTarget('xc7'), DEFAULT_INPUT), effort: 'fast' };
const delayModel = delayModelOf(loadTarget('xc7'));
const solveBalanced = (matrix, request) =>
  solveBlock(matrix, { ...request, delayModel }, request.cost);

it('gives back depth that buys little area', async () => {
  const [smallest, balanced] = [await solve(row, forArea), await solveBalanced(row, forArea)];
  expect(balanced.depth).toBeLessThan(smallest.depth);
  expect(balanced.cost / smallest.cost).toBeLessThanOrEqual(
    1 + 0.015 * (smallest.depth - balanced.depth),
  );
});

it.for([{ ...forArea, maxDepth: 99 }, { effort: 'fast' }, { ...forArea, algorithm: 'hcmvm' }])(
  'leaves a depth limit, a count of adders and a published algorithm alone: %#',
  async (request) => {
    expect(await solveBalanced(row, request)).toEqual(await solve(row, request));
  },
);
