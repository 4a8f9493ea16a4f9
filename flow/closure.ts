// Whether a measured design meets its clock, and how much faster to build it where it does not.
import type { ClockTiming, Design } from '../generators/design.ts';
import type { Measurement } from './measure/measure.ts';

/** Beyond what was missed. More meets the clock in fewer placements, with more registers. */
const SPARE_SHARE = 0.02;

export function withVerdict(measurement: Measurement, { timing }: Design): Measurement {
  const { fmaxMhz } = measurement;
  return { ...measurement, timingMet: timing && fmaxMhz ? fmaxMhz >= timing.freqMhz : null };
}

/** It asks for more than the model gave the design, so the next design is another. */
export function tighterMargin({ freqMhz, estimatedMhz }: ClockTiming, fmaxMhz: number): number {
  const wanted = ((estimatedMhz * freqMhz) / fmaxMhz) * (1 + SPARE_SHARE);
  return Math.ceil(100 * (wanted / freqMhz - 1));
}

/** The most that is within reach, where only `highestMhz` was under `margin`. */
export function greatestMargin(
  { freqMhz }: ClockTiming,
  margin: number,
  highestMhz: number,
): number {
  return Math.floor(((100 + margin) * highestMhz) / freqMhz - 100);
}

/** A wrong netlist is a graver finding, which no further design may hide. */
export function isOnlyLate(measurement: Measurement | undefined): boolean {
  return measurement?.timingMet === false && measurement.netlistVerification?.passed !== false;
}
