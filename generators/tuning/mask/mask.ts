// What a designer asks of a filter, and the check of finished taps against it.
import { type Band, bandsOf, type FilterKind } from '../../coefficients/design/design.ts';
import { magnitudesBetween, transitionGain } from '../../coefficients/response.ts';
import { InputError } from '../../errors.ts';
import { flag } from '../../flag.ts';
import { largest } from '../../numbers/integers.ts';
import type { Vector } from '../../numbers/vectors.ts';

export interface Mask {
  readonly kind: FilterKind;
  readonly edges: readonly number[];
  /** How far the gain may lie from 1 or 0: [pass, stop], or one for each of three bands. */
  readonly ripple: readonly number[];
  /** It holds about any gain in the pass band, not only about a power of two. */
  readonly freeGain?: boolean;
}

export interface MaskMargin {
  /** The least of 1 − deviation / ripple over the bands. Negative is a violation. */
  readonly margin: number;
  /** The greatest deviations. */
  readonly passband: number;
  readonly stopband: number;
  /** The greatest gain between the bands, where the mask sets no limit. */
  readonly transition: number;
  /** In the bands. */
  readonly points: number;
}

/** 140 dB. The linear program resolves little more. */
const LEAST_RIPPLE = 1e-7;
/** A length that every kind of filter may have. */
const ANY_LENGTH = 3;
// About 128 points on each lobe of the response, which finds its top within 0.01%.
const POINTS_PER_TAP = 64;
const LEAST_POINTS_PER_BAND = 2048;

function checkRipple({ kind, ripple }: Mask, bands: number): void {
  const given = `${flag('ripple')} ${ripple.join(',')}`;
  if (ripple.length !== 2 && ripple.length !== bands) {
    const each = bands > 2 ? `, or ${bands}, one a band from the lowest up` : '';
    throw new InputError(
      `${given} does not suit ${flag(kind)}; give 2 values, as PASS,STOP${each}.`,
    );
  }
  const wrong = ripple.findIndex((value) => !(value >= LEAST_RIPPLE && value < 0.5));
  if (wrong >= 0) {
    throw new InputError(
      `The value ${ripple[wrong]} of ${given} is out of range; give a linear deviation ` +
        `from ${LEAST_RIPPLE} to under 0.5, such as 0.001 for 60 dB.`,
    );
  }
}

/**
 * The bands, once the mask and any length have been checked. A weight is 1 / ripple, so a weighted
 * error of up to 1 keeps the mask.
 */
export function maskBands(mask: Mask, length = ANY_LENGTH): Band[] {
  const { kind, edges, ripple } = mask;
  const bands = bandsOf({ kind, edges, length: ANY_LENGTH });
  checkRipple(mask, bands.length);
  if (bands.at(-1)!.gain !== 0 && length % 2 === 0) {
    throw new InputError(
      `A symmetric filter of even ${flag('length', length)} has no gain at Nyquist, which ${flag(kind)} must pass; give an odd one.`,
    );
  }
  return bands.map((band, index) => {
    const place = ripple.length === 2 ? 1 - band.gain : index;
    return { ...band, weight: 1 / ripple[place] };
  });
}

function gainsBetween(taps: readonly number[], from: number, to: number): number[] {
  const dense = Math.ceil(POINTS_PER_TAP * taps.length * (to - from));
  return magnitudesBetween(taps, from, to, Math.max(dense, LEAST_POINTS_PER_BAND));
}

/** Midway between the least and the greatest pass-band gain about which the mask is kept. */
export function passBandGain(taps: Vector, mask: Mask): number {
  let [least, most] = [0, Infinity];
  for (const { from, to, gain, weight } of maskBands(mask)) {
    for (const reached of gainsBetween(taps.map(Number), from, to)) {
      least = Math.max(least, reached / (gain + 1 / weight));
      if (gain > 0) most = Math.min(most, reached / (gain - 1 / weight));
    }
  }
  return (least + most) / 2;
}

/** Holds |H| / scale against the mask on a dense grid with the band edges. The taps may be any. */
export function maskMargin(taps: Vector, scale: number, mask: Mask): MaskMargin {
  const reals = taps.map((tap) => Number(tap) / scale);
  const bands = maskBands(mask);
  const transition = transitionGain(reals, bands);
  const result = { margin: 1, passband: 0, stopband: 0, transition, points: 0 };
  for (const { from, to, gain, weight } of bands) {
    const gains = gainsBetween(reals, from, to);
    const deviation = largest(gains.map((reached) => Math.abs(reached - gain)));
    const side = gain === 0 ? 'stopband' : 'passband';
    result[side] = Math.max(result[side], deviation);
    result.margin = Math.min(result.margin, 1 - deviation * weight);
    result.points += gains.length;
  }
  return result;
}
