// Taps that the user brings, held against a mask and tuned within it.
import { ConstantsError } from '../../errors.ts';
import { flag } from '../../flag.ts';
import { csdDigits } from '../../numbers/digits.ts';
import { abs, oddPart, sum } from '../../numbers/integers.ts';
import type { Vector } from '../../numbers/vectors.ts';
import { type Mask, maskBands, maskMargin, passBandGain } from './mask.ts';
import { evenGrid } from './symmetric.ts';

/** Points on each ripple. A change that passes them is then checked on many more. */
const DENSITY = 4;
/** The cheaper values that are tried for a tap, the nearest first. More finds little, and takes longer. */
const VALUES_TRIED = 6;
const MOST_PASSES = 4;

/** Whole numbers say nothing of their scale, so theirs is the power of two nearest to their gain. */
export function gainOfGiven(taps: Vector, scale: number, mask: Mask): number {
  if (!mask.freeGain && scale !== 1) return scale;
  const gain = passBandGain(taps, mask);
  return mask.freeGain ? gain : 2 ** Math.round(Math.log2(gain));
}

/** Roughly, the adders that a tap takes beside the others: its own, and those of its fundamental. */
function priceOf(tap: bigint, others: ReadonlySet<bigint>): number {
  if (tap === 0n) return 0;
  return others.has(oddPart(tap)) ? 1 : 1 + Math.min(csdDigits(abs(tap)).length - 1, 2);
}

function cheaperValues(tap: bigint, others: ReadonlySet<bigint>): bigint[] {
  const sign = tap < 0n ? -1n : 1n;
  const shifts = [...others].flatMap((odd) => {
    let below = odd;
    while (2n * below <= abs(tap)) below *= 2n;
    return [sign * below, sign * 2n * below];
  });
  return [...new Set([0n, ...shifts, tap - 1n, tap + 1n])]
    .filter((value) => priceOf(value, others) < priceOf(tap, others))
    .sort((a, b) => Number(abs(a - tap) - abs(b - tap)))
    .slice(0, VALUES_TRIED);
}

/** For taps of any shape: one at a time takes a cheaper value, wherever the mask allows that. */
export function nudgeWithin(given: Vector, scale: number, mask: Mask): Vector {
  if (maskMargin(given, scale, mask).margin < 0) {
    throw new ConstantsError(
      `These taps break the mask and are not symmetric, so ${flag('tuneMask')} has no start; allow more ${flag('ripple')}.`,
    );
  }
  const points = evenGrid(maskBands(mask), given.length, DENSITY);
  const phasors = (tap: number, of: (angle: number) => number): number[] =>
    points.map(({ frequency }) => of(Math.PI * frequency * tap) / scale);
  const [cosines, sines] = [Math.cos, Math.sin].map((of) =>
    given.map((_, tap) => phasors(tap, of)),
  );
  let taps = [...given];
  const totals = (parts: number[][]): number[] =>
    points.map((_, at) => sum(taps.map((value, tap) => Number(value) * parts[tap][at])));
  let [real, imaginary] = [cosines, sines].map(totals);

  function keepsMask(tap: number, value: bigint): boolean {
    const change = Number(value - taps[tap]);
    const isWithin = points.every(({ band }, at) => {
      const gain = Math.hypot(
        real[at] + change * cosines[tap][at],
        imaginary[at] + change * sines[tap][at],
      );
      return Math.abs(gain - band.gain) * band.weight <= 1;
    });
    return isWithin && maskMargin(taps.with(tap, value), scale, mask).margin >= 0;
  }

  for (let pass = 0, before: Vector = []; pass < MOST_PASSES && before !== taps; pass++) {
    before = taps;
    for (const tap of given.keys()) {
      const others = new Set([1n, ...taps.filter((other, at) => other && at !== tap).map(oddPart)]);
      const value = cheaperValues(taps[tap], others).find((each) => keepsMask(tap, each));
      if (value === undefined) continue;
      taps = taps.with(tap, value);
      [real, imaginary] = [cosines, sines].map(totals);
    }
  }
  return taps;
}
