// Filters by the window method, with Kaiser's window and his formulas for its parameters (1974).
import { InputError } from '../../errors.ts';
import { flag } from '../../flag.ts';
import { sum } from '../../numbers/integers.ts';
import type { ResponseBand } from '../response.ts';

/** The window's shape, or the attenuation in decibels that it is to give. */
export type Kaiser = { readonly beta: number } | { readonly attenuation: number };

/** Doubles overflow in the window not far above this. */
const GREATEST_BETA = 100;

/** The modified Bessel function I0, by its series. */
function bessel(x: number): number {
  let [total, term] = [1, 1];
  for (let k = 1; term > total * Number.EPSILON; k++) {
    term *= (x / (2 * k)) ** 2;
    total += term;
  }
  return total;
}

function betaOf(kaiser: Kaiser): number {
  if ('beta' in kaiser) return kaiser.beta;
  const { attenuation } = kaiser;
  if (attenuation > 50) return 0.1102 * (attenuation - 8.7);
  const excess = Math.max(attenuation - 21, 0);
  return 0.5842 * excess ** 0.4 + 0.07886 * excess;
}

/** For a transition of that width, in fractions of Nyquist. */
export function kaiserLength(attenuation: number, width: number): number {
  return Math.max(Math.ceil((attenuation - 7.95) / (2.285 * Math.PI * width) + 1), 3);
}

/** Exactly zero at the whole numbers, where a Nyquist filter has its zeros. */
export function sinc(x: number): number {
  if (Number.isInteger(x)) return Number(x === 0);
  return Math.sin(Math.PI * x) / (Math.PI * x);
}

/** `ideal` takes the distance from the centre. */
export function windowed(
  length: number,
  kaiser: Kaiser,
  ideal: (offset: number) => number,
): number[] {
  const beta = betaOf(kaiser);
  if (beta > GREATEST_BETA) {
    throw new InputError(
      `${flag('kaiser')} gives a beta of ${beta.toPrecision(3)}; keep it under ${GREATEST_BETA}.`,
    );
  }
  const centre = (length - 1) / 2;
  return Array.from({ length }, (_, at) => {
    const offset = Math.abs(at - centre);
    return (ideal(offset) * bessel(beta * Math.sqrt(1 - (offset / centre) ** 2))) / bessel(beta);
  });
}

/** It cuts off in the middle of each transition, and has a gain of 1 in its first pass band. */
export function designWindowed(
  bands: readonly ResponseBand[],
  length: number,
  kaiser: Kaiser,
): number[] {
  const cutoffs = [0, ...bands.slice(1).map(({ from }, below) => (bands[below].to + from) / 2), 1];
  const passed = bands.flatMap(({ gain }, at) => (gain ? [cutoffs.slice(at, at + 2)] : []));
  const taps = windowed(length, kaiser, (offset) =>
    sum(passed.map(([from, to]) => to * sinc(to * offset) - from * sinc(from * offset))),
  );
  const [[from, to]] = passed;
  const frequency = from === 0 ? 0 : to === 1 ? 1 : (from + to) / 2;
  const gain = sum(
    taps.map((tap, at) => tap * Math.cos(Math.PI * frequency * (at - (length - 1) / 2))),
  );
  return taps.map((tap) => tap / gain);
}
