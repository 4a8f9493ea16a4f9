import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { best } from '../solvers/parallel/best.ts';
import { quantiseWithin } from './error-bound.ts';
import { bestListTuner } from './list/best.ts';
import { designIdeal } from './mask/ideal.ts';
import { type Mask, maskMargin } from './mask/mask.ts';
import { tunableProblem } from './tolerance.ts';
import { tuneWith } from './tune.ts';

function errorOf(taps: readonly bigint[], fracBits: number, ideal: readonly number[]) {
  return ideal.reduce(
    (total, tap, at) => total + Math.abs(Number(taps[at]) / 2 ** fracBits - tap),
    0,
  );
}

describe('quantiseWithin', () => {
  it('takes the fewest bits that keep the bound, and refuses fewer', () => {
    const tap = fc.integer({ min: -9999, max: 9999 }).map((value) => value / 10007);
    const bounds = fc.constantFrom(0.1, 0.003, 1e-6);
    fc.assert(
      fc.property(fc.array(tap, { maxLength: 20 }), bounds, (others, bound) => {
        const ideal = [0.7, ...others];
        const { taps, fracBits } = quantiseWithin(ideal, bound);
        expect(errorOf(taps, fracBits, ideal)).toBeLessThanOrEqual(bound);
        const coarser = ideal.map((value) => BigInt(Math.round(value * 2 ** (fracBits - 1))));
        expect(errorOf(coarser, fracBits - 1, ideal)).toBeGreaterThan(bound);
        expect(() => quantiseWithin(ideal, bound, fracBits - 1)).toThrow(
          `use --frac-bits ${fracBits} or more`,
        );
      }),
    );
  });

  it('gives the tolerance in units of the last place, and keeps antisymmetry', () => {
    expect(quantiseWithin([-0.3125, 0, 0.3125], 0.25, 3)).toEqual({
      taps: [-3n, 0n, 3n],
      fracBits: 3,
      tolerance: { error: 2, ideals: [-2.5, 0, 2.5] },
    });
  });

  it('refuses a bound that means nothing', () => {
    expect(() => quantiseWithin([0.3], 0)).toThrow('above 0');
    expect(() => quantiseWithin([0.3, 0.2], 0.5)).toThrow('every tap be zero');
    expect(() => quantiseWithin([0, 0], 0.1)).toThrow('Every tap is zero');
  });

  it('leads to the Q of Table 3 on filter 1, and to no more than its 146 adders', async () => {
    const mask: Mask = { kind: 'lowpass', edges: [0.2, 0.24], ripple: [0.01, 0.01] };
    const ideal = await designIdeal(mask, 105);
    const bits = [0.001, 0.002, 0.005].map((bound) => quantiseWithin(ideal, bound).fracBits);
    expect(bits).toEqual([15, 14, 13]);

    const { taps, fracBits, tolerance } = quantiseWithin(ideal, 0.001);
    const problem = tunableProblem(
      taps.map((tap) => [tap]),
      tolerance,
      { isFilter: true },
    );
    const { matrix, adders } = await tuneWith(bestListTuner, best, problem);
    const tuned = matrix.flat();
    expect(adders).toBeLessThanOrEqual(146);
    expect(tuned).toEqual(tuned.toReversed());
    expect(errorOf(tuned, fracBits, ideal)).toBeLessThanOrEqual(0.001);
    expect(maskMargin(tuned, 2 ** fracBits, mask).margin).toBeGreaterThan(0);
  });
});
