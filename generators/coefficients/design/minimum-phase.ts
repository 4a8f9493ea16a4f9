// The amplitude of a symmetric prototype of 2N − 1 taps, lifted until it is nowhere negative, is the
// squared magnitude of a filter of N taps. The cepstrum gives the one with minimum phase.

import { InputError } from '../../errors.ts';
import { flag } from '../../flag.ts';
import { ceilLog2, largest } from '../../numbers/integers.ts';
import { Fourier } from './fourier.ts';
import { designEquiripple } from './remez.ts';
import type { Band } from './specification.ts';

/** More resolve zeros nearer to the unit circle, and take time and memory. */
const POINTS_PER_TAP = 4096;
/** More serve longer filters, at 16 bytes a point for each signal. */
const GREATEST_POINTS = 2 ** 21;
// The exact lift puts zeros on the unit circle, where the logarithm has none of its digits. These
// further shares of it move them inside; the first that the transform resolves is taken.
const LIFT_MARGINS = [1e-4, 1e-3, 1e-2, 1e-1];
// A dip in a transition raises the lift, and the stop band with it: by 0.2 dB at this ratio.
const DEEPEST_DIP = 1.1;
// The factor's squared magnitude may be off by these shares of the wanted one and of the ripple.
const POWER_TOLERANCE = 0.25;
const RIPPLE_TOLERANCE = 0.01;

export function designMinimumPhase(bands: readonly Band[], length: number): number[] {
  const request = `${flag('length', length)} with ${flag('minimumPhase')}`;
  const { taps: prototype, deviations } = designEquiripple(bands, 2 * length - 1, request);
  const fourier = new Fourier(Math.min(2 ** ceilLog2(POINTS_PER_TAP * length), GREATEST_POINTS));
  const amplitude = sampleAmplitude(prototype, fourier);

  const stopRipple = largest(deviations.filter((_, index) => bands[index].gain === 0));
  const depth = amplitude.reduce((deepest, value) => Math.max(deepest, -value), stopRipple);
  if (depth > DEEPEST_DIP * stopRipple) {
    throw new InputError(
      `These bands have no spectral factor at ${request}, as the response dips below the stop ` +
        `band's ripple; narrow the widest transition or change ${flag('length')}.`,
    );
  }

  for (const margin of LIFT_MARGINS) {
    const lift = depth * (1 + margin);
    const power = amplitude.map((value) => (value + lift) / (1 + lift));
    const taps = spectralFactor(power, length, fourier);
    if (hasPower(taps, power, largest(deviations), fourier)) return taps;
  }
  throw new InputError(
    `The spectral factor of these bands at ${request} is finer than double precision resolves; ` +
      `use a shorter ${flag('length')} or narrower transitions.`,
  );
}

/** With the centre tap moved to time 0, the transform is real. */
function sampleAmplitude(prototype: readonly number[], fourier: Fourier): Float64Array {
  const centre = (prototype.length - 1) / 2;
  const signal = fourier.signal(prototype.slice(centre));
  signal.real.set(prototype.slice(0, centre), fourier.size - centre);
  return fourier.forward(signal).real;
}

/** A filter has minimum phase when its cepstrum is causal. */
function spectralFactor(power: Float64Array, length: number, fourier: Fourier): number[] {
  const logMagnitude = power.map((value) => Math.log(value) / 2);
  const cepstrum = fourier.inverse(fourier.signal(logMagnitude)).real;
  const causal = cepstrum
    .subarray(0, fourier.size / 2)
    .map((value, time) => (time === 0 ? value : 2 * value));

  const spectrum = fourier.forward(fourier.signal(causal));
  for (let index = 0; index < fourier.size; index++) {
    const magnitude = Math.exp(spectrum.real[index]);
    const phase = spectrum.imaginary[index];
    spectrum.real[index] = magnitude * Math.cos(phase);
    spectrum.imaginary[index] = magnitude * Math.sin(phase);
  }
  return Array.from(fourier.inverse(spectrum).real.subarray(0, length));
}

/** Too coarse a transform leaves a tail beyond the last tap, and cutting it spoils the magnitude. */
function hasPower(
  taps: readonly number[],
  power: Float64Array,
  ripple: number,
  fourier: Fourier,
): boolean {
  const { real, imaginary } = fourier.forward(fourier.signal(taps));
  return power.every((wanted, index) => {
    const miss = Math.abs(real[index] ** 2 + imaginary[index] ** 2 - wanted);
    return miss <= Math.min(POWER_TOLERANCE * wanted, RIPPLE_TOLERANCE * ripple);
  });
}
