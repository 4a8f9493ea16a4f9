import { InputError } from '../errors.ts';
import { largest } from '../numbers/integers.ts';
import { mean } from '../numbers/statistics.ts';

/** A stretch of frequencies, in fractions of Nyquist, that passes (gain 1) or stops (gain 0). */
export interface ResponseBand {
  readonly from: number;
  readonly to: number;
  readonly gain: number;
}

export interface BandFigures {
  /** From the least to the greatest gain in the pass bands. */
  readonly passbandRippleDb: number;
  /** From the mean gain in the pass bands down to the greatest in the stop bands. */
  readonly stopbandAttenuationDb: number;
}

// About 32 points on each lobe of the response, which finds its top within 0.02 dB.
const POINTS_PER_TAP = 16;
/** More find the extremes of a narrow band more exactly, and take longer. */
const LEAST_POINTS_PER_BAND = 512;

/** |H| at `points` evenly spaced frequencies, from 0 to Nyquist inclusive. */
export function magnitudeResponse(taps: readonly number[], points: number): number[] {
  if (!Number.isInteger(points) || points < 2) {
    throw new InputError(`A response cannot have ${points} points; ask for 2 or more.`);
  }
  return magnitudesBetween(taps, 0, 1, points);
}

/** How well the taps, at any scale, serve the bands. A zero in a pass band is infinite ripple. */
export function bandFigures(taps: readonly number[], bands: readonly ResponseBand[]): BandFigures {
  if (taps.every((tap) => tap === 0)) {
    throw new InputError('Every tap is 0, so the filter passes nothing; quantise with more bits.');
  }
  const passed = bands.filter(({ gain }) => gain !== 0).map((band) => sampleBand(taps, band));
  const stopped = bands.filter(({ gain }) => gain === 0).map((band) => sampleBand(taps, band));
  const passGains = passed.flat();
  const leastGain = passGains.reduce((a, b) => Math.min(a, b), Infinity);

  return {
    passbandRippleDb: decibels(largest(passGains) / leastGain),
    stopbandAttenuationDb: decibels(mean(passGains) / largest(stopped.flat())),
  };
}

/** The greatest gain between the bands. */
export function transitionGain(taps: readonly number[], bands: readonly ResponseBand[]): number {
  const gaps = bands
    .slice(1)
    .map(({ from }, below) => ({ from: bands[below].to, to: from, gain: 0 }));
  return largest(gaps.flatMap((gap) => sampleBand(taps, gap)));
}

/** That, as a multiple of the greatest in the pass bands. */
export function transitionPeak(taps: readonly number[], bands: readonly ResponseBand[]): number {
  const passed = bands.filter(({ gain }) => gain !== 0).flatMap((band) => sampleBand(taps, band));
  return transitionGain(taps, bands) / largest(passed);
}

function decibels(ratio: number): number {
  return 20 * Math.log10(ratio);
}

function sampleBand(taps: readonly number[], { from, to }: ResponseBand): number[] {
  const points = Math.ceil(POINTS_PER_TAP * taps.length * (to - from));
  return magnitudesBetween(taps, from, to, Math.max(points, LEAST_POINTS_PER_BAND));
}

/** |H| at `points` evenly spaced frequencies, both ends included. */
export function magnitudesBetween(
  taps: readonly number[],
  from: number,
  to: number,
  points: number,
): number[] {
  const step = (to - from) / (points - 1);
  return Array.from({ length: points }, (_, index) => magnitudeAt(taps, from + index * step));
}

/** Horner's rule on the unit circle. */
function magnitudeAt(taps: readonly number[], frequency: number): number {
  const cosine = Math.cos(Math.PI * frequency);
  const sine = Math.sin(Math.PI * frequency);
  let real = 0;
  let imaginary = 0;
  for (let index = 0; index < taps.length; index++) {
    const nextReal = real * cosine - imaginary * sine + taps[index];
    imaginary = real * sine + imaginary * cosine;
    real = nextReal;
  }
  return Math.hypot(real, imaginary);
}
