// Quantising under a bound on the 1-norm of the taps' errors, which also bounds the error of the
// response at every frequency: Aksoy, Costa, Flores and Monteiro (2012), section 2.5.
import { ConstantsError } from '../errors.ts';
import { flag } from '../flag.ts';
import { sum } from '../numbers/integers.ts';
import type { Vector } from '../numbers/vectors.ts';
import type { Tolerance } from './tolerance.ts';

export interface BoundedTaps {
  /** The ideal taps times 2^fracBits, rounded. */
  readonly taps: Vector;
  readonly fracBits: number;
  /** The bound and the ideal taps, in units of the last place. */
  readonly tolerance: Tolerance;
}

export const GREATEST_FRAC_BITS = 128;

/** Halves round away from zero, which keeps antisymmetric taps antisymmetric. */
export function roundAt(ideal: readonly number[], fracBits: number): bigint[] {
  return ideal.map((tap) => BigInt(Math.sign(tap) * Math.round(Math.abs(tap) * 2 ** fracBits)));
}

/** The 1-norm of the rounding errors. It never grows with `fracBits`. */
function roundingError(ideal: readonly number[], fracBits: number): number {
  const scale = 2 ** fracBits;
  return sum(ideal.map((tap) => Math.abs(tap * scale - Math.round(tap * scale)))) / scale;
}

function checkRequest(ideal: readonly number[], bound: number): void {
  if (!(bound > 0 && Number.isFinite(bound))) {
    throw new ConstantsError(
      `${flag('errorBound', bound)} is out of range; give a finite number above 0.`,
    );
  }
  const wild = ideal.find((tap) => !Number.isFinite(tap * 2 ** GREATEST_FRAC_BITS));
  if (wild !== undefined) {
    throw new ConstantsError(`The tap ${wild} is too large to quantise; scale the taps down.`);
  }
  const norm = sum(ideal.map(Math.abs));
  if (norm === 0) throw new ConstantsError('Every tap is zero; give at least one that is not.');
  if (bound >= norm) {
    throw new ConstantsError(
      `${flag('errorBound', bound)} would let every tap be zero; give less than their 1-norm, ${Number(norm.toPrecision(4))}.`,
    );
  }
}

function leastFracBits(ideal: readonly number[], bound: number): number {
  for (let fracBits = 0; fracBits <= GREATEST_FRAC_BITS; fracBits++) {
    if (roundingError(ideal, fracBits) <= bound) return fracBits;
  }
  throw new ConstantsError(
    `${flag('errorBound', bound)} needs more than ${GREATEST_FRAC_BITS} fractional bits; allow more error.`,
  );
}

/** Rounds at the given `fracBits`, or else at the fewest that keep the bound. */
export function quantiseWithin(
  ideal: readonly number[],
  bound: number,
  fracBits?: number,
): BoundedTaps {
  checkRequest(ideal, bound);
  const least = leastFracBits(ideal, bound);
  const bits = fracBits ?? least;
  if (!Number.isInteger(bits) || bits > GREATEST_FRAC_BITS) {
    throw new ConstantsError(
      `${flag('fracBits', bits)} is out of range; give a whole number from ${least} to ${GREATEST_FRAC_BITS}.`,
    );
  }
  const error = roundingError(ideal, bits);
  if (error > bound) {
    throw new ConstantsError(
      `Rounding at ${flag('fracBits', bits)} already errs by ${Number(error.toPrecision(4))}, past ${flag('errorBound', bound)}; use ${flag('fracBits', least)} or more.`,
    );
  }
  const scale = 2 ** bits;
  return {
    taps: roundAt(ideal, bits),
    fracBits: bits,
    tolerance: { error: bound * scale, ideals: ideal.map((tap) => tap * scale) },
  };
}
