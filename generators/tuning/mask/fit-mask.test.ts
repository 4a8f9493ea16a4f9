import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { leastDepth } from '../../graph/bounds.ts';
import { graphMatrix } from '../../graph/evaluate.ts';
import { countAdders, graphDepth } from '../../graph/graph.ts';
import { asColumn } from '../../numbers/vectors.ts';
import { best } from '../../solvers/parallel/best.ts';
import { solveWith } from '../../solvers/solve.ts';
import { roundAt } from '../error-bound.ts';
import { fitMask, type MaskFit } from './fit-mask.ts';
import { designIdeal } from './ideal.ts';
import { type Mask, maskMargin } from './mask.ts';

const LOWPASS: Mask = { kind: 'lowpass', edges: [0.3, 0.5], ripple: [0.0157, 0.0066] };
const effort = 'fast';

const tapAdders = (taps: readonly bigint[]) => taps.filter(Boolean).length - 1;
const addersOf = ({ taps, graph }: MaskFit) => countAdders(graph) + tapAdders(taps);

async function addersOfFixed(taps: readonly bigint[]) {
  return (await solveWith(best, asColumn(taps), { effort })).adders + tapAdders(taps);
}

function expectSound({ taps, fracBits, graph, rounded }: MaskFit, mask: Mask) {
  expect(taps).toEqual(taps.toReversed());
  expect(rounded).toHaveLength(taps.length);
  expect(graphMatrix(graph)).toEqual(asColumn(taps));
  expect(maskMargin(taps, 2 ** fracBits, mask).margin).toBeGreaterThanOrEqual(0);
}

/** Every list with an entry from each of the ranges. */
function everyList(ranges: bigint[][]): bigint[][] {
  return ranges.reduce<bigint[][]>(
    (lists, range) => lists.flatMap((list) => range.map((value) => [...list, value])),
    [[]],
  );
}

describe('fitMask', () => {
  it('keeps masks of every kind at their least length', async () => {
    const ripple = fc.tuple(
      fc.constantFrom(0.1, 0.02, 0.003),
      fc.constantFrom(0.05, 0.004, 0.0002),
    );
    const kind = fc.constantFrom('lowpass', 'highpass', 'bandpass', 'bandstop');
    const start = fc.integer({ min: 5, max: 35 }).map((percent) => percent / 100);
    await fc.assert(
      fc.asyncProperty(kind, start, ripple, async (kind, start, ripple) => {
        const offsets = kind.startsWith('band') ? [0, 0.2, 0.35, 0.55] : [0.2, 0.4];
        const mask = { kind, edges: offsets.map((offset) => start + offset), ripple };
        expectSound(await fitMask(mask, { effort }), mask);
      }),
      { numRuns: 10 },
    );
  });

  it('needs no more adders than the best of all small filters near the ideal', async () => {
    const mask: Mask = { kind: 'lowpass', edges: [0.2, 0.6], ripple: [0.06, 0.06] };
    const fit = await fitMask(mask, { length: 8, fracBits: 6 });
    const ranges = fit.rounded
      .slice(0, 4)
      .map((tap) => [-2n, -1n, 0n, 1n, 2n].map((move) => tap + move));
    const kept = everyList(ranges)
      .map((half) => [...half, ...half.toReversed()])
      .filter((taps) => maskMargin(taps, 64, mask).margin >= 0);
    expect(kept.length).toBeGreaterThan(1);
    expectSound(fit, mask);
    expect(addersOf(fit)).toBeLessThanOrEqual(
      Math.min(...(await Promise.all(kept.map(addersOfFixed)))),
    );
  });

  it('beats plain rounding at the least Q at which that keeps the mask', async () => {
    const ideal = await designIdeal(LOWPASS, 25);
    let fracBits = 1;
    while (maskMargin(roundAt(ideal, fracBits), 2 ** fracBits, LOWPASS).margin < 0) fracBits++;
    const fit = await fitMask(LOWPASS, { length: 25, fracBits });
    expectSound(fit, LOWPASS);
    expect(fit.rounded).toEqual(roundAt(ideal, fracBits));
    expect(addersOf(fit)).toBeLessThan(await addersOfFixed(fit.rounded));
  });

  it('takes far fewer adders on filter 1 than the 123 of Table 3', async () => {
    const mask: Mask = { kind: 'lowpass', edges: [0.2, 0.24], ripple: [0.01, 0.01] };
    const fit = await fitMask(mask, { length: 105, effort });
    expectSound(fit, mask);
    expect(addersOf(fit)).toBeLessThanOrEqual(105);
  });

  it('goes to a greater Q where the mask leaves almost no room', async () => {
    const { passband, stopband } = maskMargin(
      roundAt(await designIdeal(LOWPASS, 25), 50),
      2 ** 50,
      LOWPASS,
    );
    const mask = { ...LOWPASS, ripple: [1.001 * passband, 1.001 * stopband] };
    const fit = await fitMask(mask, { length: 25, effort });
    expectSound(fit, mask);
    expect(fit.fracBits).toBeGreaterThan(14);
  });

  it('serves a Q past the width of its search', async () => {
    const fit = await fitMask(LOWPASS, { fracBits: 40, effort });
    expect(fit.fracBits).toBe(40);
    expectSound(fit, LOWPASS);
  });

  it.each([2, 'min'] as const)('keeps a depth of %s', async (maxDepth) => {
    const fit = await fitMask(LOWPASS, { length: 25, maxDepth, effort });
    expectSound(fit, LOWPASS);
    const limit = maxDepth === 'min' ? leastDepth(asColumn(fit.taps)) : maxDepth;
    expect(graphDepth(fit.graph)).toBeLessThanOrEqual(limit);
  });

  it('repeats itself for a seed, and gives a filter when time is up', async () => {
    expect(await fitMask(LOWPASS, { seed: 7, effort })).toEqual(
      await fitMask(LOWPASS, { seed: 7, effort }),
    );
    expectSound(await fitMask(LOWPASS, { expired: () => true }), LOWPASS);
  });

  it('refuses what it cannot meet, naming the limits', async () => {
    await expect(fitMask(LOWPASS, { length: 9 })).rejects.toThrow('the least that does is');
    await expect(fitMask(LOWPASS, { fracBits: 4, effort })).rejects.toThrow('--frac-bits 4; raise');
    await expect(fitMask(LOWPASS, { maxDepth: 0, effort })).rejects.toThrow('--max-depth 0; raise');
    await expect(fitMask(LOWPASS, { fracBits: -1 })).rejects.toThrow('out of range');
  });
});
