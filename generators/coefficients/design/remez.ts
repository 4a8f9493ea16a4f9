// Parks-McClellan design: the Remez exchange on the amplitude of a symmetric filter.

import { InputError, listChoices } from '../../errors.ts';
import { flag } from '../../flag.ts';
import { largest } from '../../numbers/integers.ts';
import { amplitudeOfTaps, tapsOfAmplitude } from './amplitude.ts';
import { fitLevelled } from './levelling.ts';
import {
  type Extremum,
  findExtrema,
  type Point,
  selectAlternating,
  startingReference,
} from './reference.ts';
import type { Band } from './specification.ts';

export interface EquirippleDesign {
  readonly taps: number[];
  /** The greatest distance from the wanted gain, for each band. */
  readonly deviations: number[];
}

interface Exchanged {
  readonly reference: readonly Point[];
  /** No filter of this length has a smaller weighted error (de la Vallée Poussin's bound). */
  readonly ripple: number;
}

/** More let a slow design converge, and delay the refusal of one that never does. */
const GREATEST_EXCHANGES = 100;
/** Exchanges in which the ripple does not grow. More outlast more rounding, and take longer. */
const GREATEST_STALLS = 5;
/** More win back more of the taps' digits, and each takes another fit. */
const CORRECTIONS = 4;
// How far the greatest error may lie above the bound: to stop exchanging, and to accept the taps.
const CONVERGED_EXCESS = 1e-7;
const ACCEPTED_EXCESS = 0.01;
// A design that fails with a ripple under this has met the rounding error of its own sums.
const ROUNDING_RIPPLE = 1e-11;

/** The symmetric filter of least weighted error. `request` names its options in errors. */
export function designEquiripple(
  givenBands: readonly Band[],
  length: number,
  request: string,
): EquirippleDesign {
  const heaviest = largest(givenBands.map(({ weight }) => weight));
  const bands = givenBands.map((band) => ({ ...band, weight: band.weight / heaviest }));
  const { reference, ripple } = exchange(bands, length);
  const taps = solveTaps(reference, length);

  // The taps themselves are held against the bound, whatever the exchange believed.
  const extrema = findExtrema(amplitudeOfTaps(taps), bands, reference);
  const isOptimal = greatestError(extrema) <= ripple * (1 + ACCEPTED_EXCESS);
  if (!isOptimal) throw explainFailure(request, ripple, bands);
  const deviations = bands.map(
    (band) => greatestError(extrema.filter((extremum) => extremum.band === band)) / band.weight,
  );
  return { taps, deviations };
}

function greatestError(extrema: readonly Extremum[]): number {
  return largest(extrema.map(({ error }) => Math.abs(error)));
}

/** Moves the reference to the error's extrema until they are level, or rounding stops progress. */
function exchange(bands: readonly Band[], length: number): Exchanged {
  let reference: readonly Point[] = startingReference(bands, length);
  let best: Exchanged = { reference, ripple: 0 };
  let stalls = 0;
  for (let round = 0; round < GREATEST_EXCHANGES && stalls < GREATEST_STALLS; round++) {
    const gains = reference.map(({ band }) => band.gain);
    const { amplitude, ripple } = fitLevelled(reference, gains, length);
    const extrema = findExtrema(amplitude, bands, reference);
    if (greatestError(extrema) <= ripple * (1 + CONVERGED_EXCESS)) return { reference, ripple };

    // In exact arithmetic the ripple grows with every exchange.
    if (ripple > best.ripple) best = { reference, ripple };
    else stalls++;
    const alternating = selectAlternating(extrema, reference.length);
    if (alternating.length < reference.length) break;
    reference = alternating;
  }
  return best;
}

/**
 * Taps come from samples of the amplitude, and those inside a transition, far from the reference,
 * lose many digits. Fitting again to what the taps still miss wins the digits back.
 */
function solveTaps(reference: readonly Point[], length: number): number[] {
  let taps = new Array<number>(length).fill(0);
  for (let round = 0; round <= CORRECTIONS; round++) {
    const reached = amplitudeOfTaps(taps);
    const missing = reference.map(({ frequency, band }) => band.gain - reached(frequency));
    const correction = tapsOfAmplitude(fitLevelled(reference, missing, length).amplitude, length);
    taps = taps.map((tap, index) => tap + correction[index]);
  }
  return taps;
}

function explainFailure(request: string, ripple: number, bands: readonly Band[]): InputError {
  const isTooFine = ripple < ROUNDING_RIPPLE;
  const cures = [`use a shorter ${flag('length')}`];
  if (bands.length > 2) cures.push('narrow the wider transition');
  else cures.push(isTooFine ? 'narrow the transition' : 'spread the edges out');
  if (bands.some(({ weight }) => weight !== 1))
    cures.push(`bring the ${flag('weights')} closer together`);
  const fault = isTooFine
    ? `The ripple of these bands at ${request} falls under what double precision resolves`
    : `The design of these bands at ${request} does not converge`;
  return new InputError(`${fault}; ${listChoices(cures)}.`);
}
