// Which lengths can meet a mask. The Remez exchange answers that far sooner than a linear program.
import type { Band } from '../../coefficients/design/design.ts';
import { designEquiripple } from '../../coefficients/design/remez.ts';
import { magnitudesBetween } from '../../coefficients/response.ts';
import { InputError } from '../../errors.ts';
import { flag } from '../../flag.ts';
import { largest } from '../../numbers/integers.ts';
import { type Mask, maskBands } from './mask.ts';

const LEAST_LENGTH = 3;
/** The linear program is dense, so its time grows with the cube of the length. */
export const GREATEST_LENGTH = 1024;
/** A filter that meets its mask more narrowly leaves no room for any rounding. */
const GREATEST_PEAK = 1 - 1e-4;
/** Smaller deviations are lost in the tolerances of the linear program. */
const FINEST_DEVIATION = 2e-8;
/** A mask leaves its transitions free, but a filter that peaks by 40 dB there is of no use. */
const GREATEST_TRANSITION_GAIN = 100;
/** More finds narrower peaks there, and slows each trial design. */
const POINTS_PER_TRANSITION = 16;

export interface Equiripple {
  readonly taps: readonly number[];
  /** The greatest weighted error. */
  readonly peak: number;
}

function roughTransitionGain(taps: readonly number[], bands: readonly Band[]): number {
  const gains = bands
    .slice(1)
    .flatMap(({ from }, below) =>
      magnitudesBetween(taps, bands[below].to, from, POINTS_PER_TRANSITION),
    );
  return largest(gains);
}

/** Null where the design fails, as it does when a filter is far too long for a transition. */
export function equiripple(bands: readonly Band[], length: number): Equiripple | null {
  try {
    const { taps, deviations } = designEquiripple(bands, length, flag('length', length));
    if (roughTransitionGain(taps, bands) > GREATEST_TRANSITION_GAIN) return null;
    return { taps, peak: largest(deviations.map((value, band) => value * bands[band].weight)) };
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/**
 * The least length of the parity of `longest` at which the design is within `peak` or fails.
 * Past `longest` if there is none.
 */
function firstWithin(bands: readonly Band[], peak: number, longest: number): number {
  const isWithin = (length: number): boolean => (equiripple(bands, length)?.peak ?? 0) <= peak;
  let tooShort = longest % 2 === 1 ? LEAST_LENGTH - 2 : LEAST_LENGTH - 1;
  let enough = longest + 2;
  while (enough - tooShort > 2) {
    const step = Math.min(tooShort, Math.floor((enough - tooShort) / 4));
    const length = tooShort + 2 * step;
    if (isWithin(length)) enough = length;
    else tooShort = length;
  }
  return enough;
}

/** The least length that meets the mask, of the parity of `longest` and no greater; else Infinity. */
export function shortestUpTo(bands: readonly Band[], longest: number): number {
  if ((equiripple(bands, longest)?.peak ?? 0) > GREATEST_PEAK) return Infinity;
  const length = firstWithin(bands, GREATEST_PEAK, longest);
  return equiripple(bands, length) ? length : Infinity;
}

/** The length itself, unless double precision cannot tell its best filter from a shorter one. */
export function usefulLength(bands: readonly Band[], length: number): number {
  const finest = FINEST_DEVIATION * largest(bands.map(({ weight }) => weight));
  if ((equiripple(bands, length)?.peak ?? 0) > finest) return length;
  const first = firstWithin(bands, finest, length);
  return equiripple(bands, first) ? first : Math.max(first - 2, LEAST_LENGTH);
}

function describe({ kind, edges, ripple }: Mask): string {
  return `${flag(kind)} ${edges.join(',')} with ${flag('ripple')} ${ripple.join(',')}`;
}

function leastLength(mask: Mask): number {
  const bands = maskBands(mask);
  const odd = shortestUpTo(bands, GREATEST_LENGTH - 1);
  const mayBeEven = bands.at(-1)!.gain === 0 && odd > LEAST_LENGTH;
  const even = mayBeEven ? shortestUpTo(bands, Math.min(odd - 1, GREATEST_LENGTH)) : Infinity;
  if (Math.min(odd, even) < Infinity) return Math.min(odd, even);
  if (equiripple(bands, GREATEST_LENGTH - 1)) {
    throw new InputError(
      `${describe(mask)} needs more than the limit of ${GREATEST_LENGTH} taps; widen the transition or allow more ripple.`,
    );
  }
  const fault =
    bands.length > 2
      ? 'peaks far above 1 between its bands; narrow the wider transition'
      : 'does not converge; spread the edges out';
  throw new InputError(`The design of ${describe(mask)} ${fault}.`);
}

/** For each parity that can meet the mask, the least length that does. */
export function shortestOfEachParity(mask: Mask): number[] {
  const [bands, least] = [maskBands(mask), leastLength(mask)];
  const isOddOnly = bands.at(-1)!.gain !== 0;
  const other = isOddOnly ? Infinity : shortestUpTo(bands, GREATEST_LENGTH - 1 + (least % 2));
  return other < Infinity ? [least, other] : [least];
}

/** The given length if it can meet the mask, or else a refusal. Without one, the least that can. */
export function lengthFor(mask: Mask, length: number | undefined): number {
  if (length === undefined) return leastLength(mask);
  if (!Number.isInteger(length) || length < LEAST_LENGTH || length > GREATEST_LENGTH) {
    throw new InputError(
      `${flag('length', length)} cannot be designed under ${flag('ripple')}; give a whole number from ${LEAST_LENGTH} to ${GREATEST_LENGTH}.`,
    );
  }
  const bands = maskBands(mask, length);
  const peak = equiripple(bands, usefulLength(bands, length))?.peak ?? Infinity;
  if (peak <= GREATEST_PEAK) return length;
  throw new InputError(
    `No symmetric filter of ${flag('length', length)} meets ${describe(mask)}; the least that does is ${flag('length')} ${leastLength(mask)}.`,
  );
}
