import { expect, it } from 'vitest';
import { delayModelOf } from '../../flow/target-costs.ts';
import { loadTarget } from '../../flow/targets.ts';
import { BitGraph } from '../../generators/timing/bit-graph.ts';
import { buildBlock } from '../../testing/designs.ts';
import { errorOf, fitDelays } from './fit.ts';

it('finds the delays of single adders from their periods, and adds no step', async () => {
  const model = delayModelOf(loadTarget('xc7'));
  const observations = [];
  for (const inputWidth of [4, 8, 16, 32, 64]) {
    const { circuit } = await buildBlock([[1n, 1n]], { inputWidth });
    const measuredNs = 1.5 + 0.05 * inputWidth;
    observations.push({ graph: new BitGraph(circuit, model), measuredNs });
  }
  const delays = fitDelays(observations, model.delays);
  for (const each of observations) expect(Math.abs(errorOf(each, delays))).toBeLessThan(0.06);
  expect(delays.wire).toBe(0);
});
