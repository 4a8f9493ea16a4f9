import { describe, expect, it } from 'vitest';
import { designFilter } from '../../coefficients/design/design.ts';
import { roundAt } from '../error-bound.ts';
import { designIdeal } from './ideal.ts';
import { type Mask, maskBands, maskMargin } from './mask.ts';

const LOWPASS: Mask = { kind: 'lowpass', edges: [0.3, 0.45], ripple: [0.02, 0.002] };
const HIGHPASS: Mask = { kind: 'highpass', edges: [0.5, 0.7], ripple: [0.01, 0.001] };
const BANDPASS: Mask = { kind: 'bandpass', edges: [0.2, 0.35, 0.5, 0.65], ripple: [0.02, 0.01] };
const BANDSTOP: Mask = { ...BANDPASS, kind: 'bandstop', ripple: [0.05, 0.005, 0.02] };
const FILTER_1: Mask = { kind: 'lowpass', edges: [0.2, 0.24], ripple: [0.01, 0.01] };

const marginOf = (taps: number[], mask: Mask) =>
  maskMargin(roundAt(taps, 50), 2 ** 50, mask).margin;

function remez(mask: Mask, length: number) {
  return designFilter({ ...mask, length, weights: maskBands(mask).map(({ weight }) => weight) });
}

describe('designIdeal', () => {
  it.each([
    [LOWPASS, 40],
    [LOWPASS, 41],
    [HIGHPASS, 35],
    [BANDPASS, 36],
    [BANDPASS, 37],
    [BANDSTOP, 39],
  ])('gives the Remez design of %j at %i taps', async (mask, length) => {
    const taps = await designIdeal(mask, length);
    expect(taps).toEqual(taps.toReversed());
    remez(mask, length).forEach((tap, index) => expect(taps[index]).toBeCloseTo(tap, 6));
  });

  it('reaches the ripple of SciPy 1.10 on filter 1 of the paper', async () => {
    // scipy.signal.remez at a grid density of 128 deviates by 0.00785.
    expect((1 - marginOf(await designIdeal(FILTER_1, 105), FILTER_1)) * 0.01).toBeCloseTo(
      0.00785,
      5,
    );
  });

  it.each([LOWPASS, HIGHPASS, BANDPASS, BANDSTOP])(
    'takes the least length for %j',
    async (mask) => {
      const taps = await designIdeal(mask, undefined);
      expect(marginOf(taps, mask)).toBeGreaterThan(0);
      const step = mask === HIGHPASS || mask === BANDSTOP ? 2 : 1;
      for (let length = taps.length - step; length >= 3; length -= step) {
        expect(marginOf(remez(mask, length), mask)).toBeLessThan(0);
      }
    },
  );

  it('refuses too short a filter, with the length that would do', async () => {
    await expect(designIdeal(FILTER_1, 60)).rejects.toThrow('the least that does is --length 101');
  });

  it('pads a filter that is too long for double precision with zeros', async () => {
    const taps = await designIdeal(HIGHPASS, 401);
    expect(taps).toHaveLength(401);
    expect(taps[0]).toBe(0);
    expect(marginOf(taps, HIGHPASS)).toBeGreaterThan(0.999);
  });

  it('refuses what is past its limits', async () => {
    const narrow = { ...LOWPASS, edges: [0.3, 0.3001] };
    const uneven = { ...BANDPASS, edges: [0.1, 0.15, 0.4, 0.7], ripple: [0.01, 0.001] };
    await expect(designIdeal(narrow, undefined)).rejects.toThrow('limit of 1024 taps');
    await expect(designIdeal(LOWPASS, 1025)).rejects.toThrow('from 3 to 1024');
    await expect(designIdeal(HIGHPASS, 40)).rejects.toThrow('give an odd one');
    await expect(designIdeal(uneven, undefined)).rejects.toThrow('narrow the wider transition');
  });
});
