import { describe, expect, it } from 'vitest';
import { InputError } from '../../errors.ts';
import { type Mask, maskBands, maskMargin } from './mask.ts';

const LOWPASS: Mask = { kind: 'lowpass', edges: [0.1, 0.8], ripple: [0.05, 0.2] };

describe('maskMargin', () => {
  it('finds the deviations of cos²(πf / 2) at the band edges', () => {
    const gainAt = (frequency: number) => Math.cos((Math.PI * frequency) / 2) ** 2;
    const { margin, passband, stopband, transition } = maskMargin([1n, 2n, 1n], 4, LOWPASS);
    expect(passband).toBeCloseTo(1 - gainAt(0.1), 12);
    expect(stopband).toBeCloseTo(gainAt(0.8), 12);
    expect(transition).toBeCloseTo(gainAt(0.1), 12);
    expect(margin).toBeCloseTo(1 - (1 - gainAt(0.1)) / 0.05, 12);
  });

  it('finds the top of a side lobe inside a band', () => {
    // The mean of four samples is cos(πf) · cos(πf / 2), whose side lobe is √6 / 9.
    const { stopband, margin } = maskMargin([1n, 1n, 1n, 1n], 4, {
      ...LOWPASS,
      edges: [0.01, 0.5],
    });
    expect(stopband).toBeCloseTo(Math.sqrt(6) / 9, 6);
    expect(margin).toBeLessThan(0);
  });

  it('holds the gain to the scale', () => {
    expect(maskMargin([1n, 2n, 1n], 8, LOWPASS).margin).toBeLessThan(-9);
  });
});

describe('maskBands', () => {
  const weightsOf = (mask: Mask) => maskBands(mask).map(({ weight }) => weight);

  it('reads two values as pass and stop, and three from the lowest band up', () => {
    const edges = [0.1, 0.2, 0.5, 0.6];
    expect(weightsOf({ kind: 'highpass', edges: [0.2, 0.4], ripple: [0.1, 0.01] })).toEqual([
      100, 10,
    ]);
    expect(weightsOf({ kind: 'bandpass', edges, ripple: [0.1, 0.01] })).toEqual([100, 10, 100]);
    expect(weightsOf({ kind: 'bandstop', edges, ripple: [0.1, 0.01, 0.2] })).toEqual([10, 100, 5]);
  });

  it.each([[[0.1]], [[0.1, 0.1, 0.1]], [[0, 0.1]], [[0.1, 60]], [[NaN, 0.1]], [[0.1, 1e-9]]])(
    'refuses --ripple %j',
    (ripple) => {
      expect(() => maskBands({ ...LOWPASS, ripple })).toThrow(InputError);
      expect(() => maskBands({ ...LOWPASS, ripple })).toThrow(`--ripple ${ripple.join(',')}`);
    },
  );
});
