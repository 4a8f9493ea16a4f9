// A filter between rates, as plain filters on the words that it takes. A word has a sample in each lane.
import { gcd } from '../numbers/integers.ts';
import type { Vector } from '../numbers/vectors.ts';

export interface Rates {
  readonly up: number;
  readonly down: number;
  readonly channels: number;
  readonly lanes: number;
}

export const SINGLE_RATE: Rates = { up: 1, down: 1, channels: 1, lanes: 1 };

/** When results are due. A frame is a word of each channel, and frames count through the phases. */
export interface Cadence extends Pick<Rates, 'channels' | 'lanes'> {
  readonly phases: number;
  /** For each result of a period, the phase whose word completes it. */
  readonly firing: readonly number[];
}

/** Frames in, and frames out, after which all repeats. */
export function periodOf({ up, down }: Rates): { inputs: number; results: number } {
  const common = Number(gcd(BigInt(up), BigInt(down)));
  return { inputs: down / common, results: up / common };
}

export function cadenceOf(rates: Rates): Cadence {
  const { up, down, channels, lanes } = rates;
  const { inputs, results } = periodOf(rates);
  const firing = Array.from({ length: results }, (_, result) =>
    Math.floor((((result + 1) * lanes - 1) * down) / (up * lanes)),
  );
  return { channels, lanes, phases: inputs, firing };
}

/** For each phase, its results. */
export function burstsOf({ phases, firing }: Cadence): number[][] {
  const bursts = Array.from({ length: phases }, (): number[] => []);
  firing.forEach((phase, result) => bursts[phase].push(result));
  return bursts;
}

/** Results leave one in a cycle, so a word cannot come sooner than this after the last. */
export function longestBurst({ phases, firing }: Cadence): number {
  return Math.ceil(firing.length / phases);
}

/**
 * For each result of a period and each of its lanes, the taps that meet a sample. They count back
 * from the last lane of the word that completes the result, and all have the same length.
 */
export function subfiltersOf(taps: Vector, rates: Rates): Vector[] {
  const { up, down, lanes } = rates;
  const firsts = cadenceOf(rates).firing.flatMap((phase, result) =>
    Array.from(
      { length: lanes },
      (_, lane) => (result * lanes + lane) * down - ((phase + 1) * lanes - 1) * up,
    ),
  );
  const length = Math.ceil((taps.length - Math.min(...firsts)) / up);
  return firsts.map((first) => Array.from({ length }, (_, age) => taps[first + age * up] ?? 0n));
}

/** Where the sample is that lies so many before the last lane of the present word. */
export function placeOfSample(age: number, lanes: number): { lane: number; delay: number } {
  return { lane: lanes - 1 - (age % lanes), delay: Math.floor(age / lanes) };
}
