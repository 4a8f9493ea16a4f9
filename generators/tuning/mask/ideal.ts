// The ideal filter by linear programming: Aksoy, Costa, Flores and Monteiro, "Multiple Tunable
// Constant Multiplications" (2012), section 2.5. The paper names no objective. This one is the
// greatest margin, which leaves the most room for quantising and tuning.
import { amplitudeOfTaps } from '../../coefficients/design/amplitude.ts';
import type { Band } from '../../coefficients/design/design.ts';
import type { Point } from '../../coefficients/design/reference.ts';
import { InputError } from '../../errors.ts';
import { flag } from '../../flag.ts';
import { largest } from '../../numbers/integers.ts';
import { minimiseLinear } from '../../search/ilp/highs.ts';
import { IntegerProgram } from '../../search/ilp/program.ts';
import { equiripple, lengthFor, usefulLength } from './lengths.ts';
import { type Mask, maskBands } from './mask.ts';
import { cosinesAt, mirrored, peakOf, ripplesOf } from './symmetric.ts';

/** Each comes nearer to the optimum, and takes one more linear program. */
const GREATEST_ROUNDS = 6;
/** How far the error between the grid's points may lie above that on them. */
const CONVERGED_EXCESS = 1e-5;

interface Fit {
  readonly taps: number[];
  /** The greatest weighted error on the grid. */
  readonly peak: number;
}

/**
 * Minimises t subject to |gain − amplitude| ≤ t · ripple on the grid. The variables are changes to
 * `taps`, in units of their present error, so that each round wins digits past HiGHS's tolerance.
 */
async function fitOnGrid(taps: readonly number[], grid: readonly Point[]): Promise<Fit | null> {
  const { length } = taps;
  const amplitude = amplitudeOfTaps(taps);
  const misses = grid.map(({ frequency, band }) => band.gain - amplitude(frequency));
  const unit = largest(misses.map(Math.abs));
  const lightest = -largest(grid.map(({ band }) => -band.weight));

  const program = new IntegerProgram();
  const free = { kind: 'continuous', lower: -Infinity, upper: Infinity } as const;
  const changes = Array.from({ length: Math.ceil(length / 2) }, () => program.addVariable(free));
  const bound = program.addVariable({ ...free, lower: 0, cost: 1 });
  grid.forEach(({ frequency, band }, point) => {
    const weight = band.weight / lightest;
    const terms = cosinesAt(frequency, length).map(
      (cosine, tap) => [changes[tap], weight * cosine] as const,
    );
    const miss = (weight * misses[point]) / unit;
    program.constrain(miss, [...terms, [bound, 1]], Infinity);
    program.constrain(-Infinity, [...terms, [bound, -1]], miss);
  });

  const values = await minimiseLinear(program);
  if (!values) return null;
  const change = mirrored(values.subarray(0, changes.length), length);
  return {
    taps: taps.map((tap, index) => tap + unit * change[index]),
    peak: values[bound] * unit * lightest,
  };
}

/** The grid starts as the Remez design's extrema, and gains each ripple that rises above the rest. */
async function fitEverywhere(bands: readonly Band[], length: number): Promise<Fit | null> {
  const grid: Point[] = ripplesOf(equiripple(bands, length)!.taps, bands);
  let taps = new Array<number>(length).fill(0);
  let best: Fit | null = null;
  for (let round = 0; round < GREATEST_ROUNDS; round++) {
    const fit = await fitOnGrid(taps, grid);
    if (!fit) break;
    taps = fit.taps;
    const ripples = ripplesOf(taps, bands);
    if (!best || peakOf(ripples) < best.peak) best = { taps, peak: peakOf(ripples) };
    const higher = ripples.filter(
      ({ error }) => Math.abs(error) > fit.peak * (1 + CONVERGED_EXCESS),
    );
    if (higher.length === 0) break;
    grid.push(...higher);
  }
  return best;
}

/** Real symmetric taps with a gain of 1. Without a length, the fewest that meet the mask. */
export async function designIdeal(mask: Mask, length: number | undefined): Promise<number[]> {
  const whole = lengthFor(mask, length);
  const bands = maskBands(mask);
  const fit = await fitEverywhere(bands, usefulLength(bands, whole));
  if (!fit || fit.peak > 1) {
    throw new InputError(
      `The linear program for ${flag('ripple')} ${mask.ripple.join(',')} at ${flag('length', whole)} is past double precision; narrow the widest transition or allow more ripple.`,
    );
  }
  const zeros = new Array<number>((whole - fit.taps.length) / 2).fill(0);
  return [...zeros, ...fit.taps, ...zeros];
}
