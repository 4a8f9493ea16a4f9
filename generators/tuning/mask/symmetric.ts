// A symmetric filter by its half: the taps from the centre outwards.
import { amplitudeOfTaps } from '../../coefficients/design/amplitude.ts';
import type { Band } from '../../coefficients/design/design.ts';
import { type Extremum, findExtrema, type Point } from '../../coefficients/design/reference.ts';
import { largest, sum } from '../../numbers/integers.ts';

export function halfOf(taps: readonly number[]): number[] {
  return taps.slice(taps.length >> 1);
}

/** Zeros fill the ends that the half does not reach. */
export function mirrored(half: ArrayLike<number>, length: number): number[] {
  return Array.from(
    { length },
    (_, index) => half[Math.floor(Math.abs(index - (length - 1) / 2))] ?? 0,
  );
}

/** How many taps of the filter a tap of the half stands for. */
export function copiesOf(tap: number, length: number): number {
  return tap === 0 && length % 2 === 1 ? 1 : 2;
}

export function countTaps(taps: readonly number[], length: number): number {
  return sum(taps.map((tap) => copiesOf(tap, length)));
}

/** The places of the taps that are not zero. */
export function nonZero(half: Float64Array): number[] {
  return [...half.keys()].filter((tap) => half[tap] !== 0);
}

/** What each tap of the half adds to the amplitude at a frequency. */
export function cosinesAt(frequency: number, length: number): number[] {
  const first = length % 2 === 1 ? 0 : 0.5;
  return Array.from(
    { length: Math.ceil(length / 2) },
    (_, tap) => copiesOf(tap, length) * Math.cos(Math.PI * frequency * (first + tap)),
  );
}

/** Evenly spaced in each band, with its edges. `density` points fall on a typical ripple. */
export function evenGrid(bands: readonly Band[], length: number, density: number): Point[] {
  return bands.flatMap((band) => {
    const { from, to } = band;
    const steps = Math.ceil(density * Math.max(1, ((to - from) * length) / 2));
    const inner = Array.from({ length: steps }, (_, step) => from + ((to - from) * step) / steps);
    return [...inner, to].map((frequency) => ({ frequency, band }));
  });
}

/** The tops of the ripples, between grid points too. */
export function ripplesOf(taps: readonly number[], bands: readonly Band[]): Extremum[] {
  return findExtrema(amplitudeOfTaps(taps), bands, evenGrid(bands, taps.length, 2));
}

export function peakOf(ripples: readonly Extremum[]): number {
  return largest(ripples.map(({ error }) => Math.abs(error)));
}
