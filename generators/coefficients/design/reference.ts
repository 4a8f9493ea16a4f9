// The reference is the ascending set of frequencies at which the error is made to alternate.

import { type Amplitude, fixedFactor } from './amplitude.ts';
import type { Band } from './specification.ts';

export interface Point {
  readonly frequency: number;
  readonly band: Band;
}

export interface Extremum extends Point {
  /** Weighted and signed. */
  readonly error: number;
}

/** More gives the exchange a better start, which takes longer to choose. */
const STARTING_GRID_DENSITY = 8;
/** More miss fewer narrow ripples, and slow each exchange. */
const SAMPLES_BETWEEN_POINTS = 6;
/** More place an extremum more exactly, and each evaluates the amplitude again. */
const REFINING_STEPS = 5;

/**
 * Leja points: each is as far as can be, by the product of distances, from those before it. They
 * crowd towards the transitions as the final extrema do. From evenly spaced points, a long filter's
 * first ripple is lost in rounding and the exchange never recovers.
 */
export function startingReference(bands: readonly Band[], length: number): Point[] {
  const size = Math.ceil(length / 2) + 1;
  const grid = bands.flatMap((band) => gridDenseAtEdges(band, STARTING_GRID_DENSITY * size));
  const abscissas = Float64Array.from(grid, ({ frequency }) => Math.cos(Math.PI * frequency));
  const scores = Float64Array.from(
    grid,
    ({ frequency, band }) => band.weight * fixedFactor(length, frequency),
  );
  // Every band needs a point; off centre, since a symmetric reference can have no ripple at all.
  const seeds = bands.map((band) => ({ frequency: band.from + (band.to - band.from) / 3, band }));
  const reference: Point[] = [];
  let farthest = 0;
  while (reference.length < size) {
    const point = seeds.at(reference.length) ?? grid[farthest];
    reference.push(point);
    const abscissa = Math.cos(Math.PI * point.frequency);
    const scale = 1 / scores[farthest];
    farthest = 0;
    for (let index = 0; index < scores.length; index++) {
      scores[index] *= scale * Math.abs(abscissas[index] - abscissa);
      if (scores[index] > scores[farthest]) farthest = index;
    }
  }
  return reference.sort((a, b) => a.frequency - b.frequency);
}

function gridDenseAtEdges(band: Band, steps: number): Point[] {
  return Array.from({ length: steps + 1 }, (_, step) => {
    const share = (1 - Math.cos((Math.PI * step) / steps)) / 2;
    return { frequency: Math.min(band.from + share * (band.to - band.from), band.to), band };
  });
}

/** Every local extremum of the weighted error in the bands, their edges included, ascending. */
export function findExtrema(
  amplitude: Amplitude,
  bands: readonly Band[],
  reference: readonly Point[],
): Extremum[] {
  return bands.flatMap((band) => {
    const measure = (frequency: number): Extremum => ({
      frequency,
      band,
      error: band.weight * (band.gain - amplitude(frequency)),
    });
    const samples = searchGrid(band, reference).map(measure);
    return samples.flatMap((sample, index) => {
      const left = samples[index - 1] ?? sample;
      const right = samples[index + 1] ?? sample;
      if (exceeds(left, sample) || exceeds(right, sample)) return [];
      return [refineExtremum(measure, left, sample, right)];
    });
  });
}

/** Whether `rival` lies further out than `point`, on the side of zero that `point` is on. */
function exceeds(rival: Extremum, point: Extremum): boolean {
  return point.error > 0 ? rival.error > point.error : rival.error < point.error;
}

/** The grid follows the reference, so it is finest where the ripples are narrowest. */
function searchGrid(band: Band, reference: readonly Point[]): number[] {
  const inner = reference.filter((point) => point.band === band).map((point) => point.frequency);
  const knots = [...new Set([band.from, ...inner, band.to])];
  const grid = [band.from];
  for (let index = 1; index < knots.length; index++) {
    const width = knots[index] - knots[index - 1];
    const steps = Math.ceil(SAMPLES_BETWEEN_POINTS * Math.max(1, width * reference.length));
    for (let step = steps - 1; step >= 0; step--) grid.push(knots[index] - (width * step) / steps);
  }
  return grid;
}

/** Narrows a bracket around the top of a ripple. */
function refineExtremum(
  measure: (frequency: number) => Extremum,
  left: Extremum,
  top: Extremum,
  right: Extremum,
): Extremum {
  for (let step = 0; step < REFINING_STEPS; step++) {
    const probe = measure(nextProbe(left, top, right));
    const isLeft = probe.frequency < top.frequency;
    if (exceeds(probe, top)) {
      [left, top, right] = isLeft ? [left, probe, top] : [top, probe, right];
    } else {
      [left, right] = isLeft ? [probe, right] : [left, probe];
    }
  }
  return top;
}

/** The vertex of the parabola through the bracket or, where there is none, a step inwards. */
function nextProbe(left: Extremum, top: Extremum, right: Extremum): number {
  const leftWidth = top.frequency - left.frequency;
  const rightWidth = right.frequency - top.frequency;
  const towardsLeft = leftWidth * (top.error - right.error);
  const towardsRight = rightWidth * (top.error - left.error);
  const offset =
    (rightWidth * towardsRight - leftWidth * towardsLeft) / (2 * (towardsLeft + towardsRight));
  return top.frequency + (Number.isFinite(offset) ? offset : (rightWidth - leftWidth) / 3);
}

/** The `size` largest extrema that alternate in sign; fewer if there are not so many. */
export function selectAlternating(extrema: readonly Extremum[], size: number): Extremum[] {
  const kept: Extremum[] = [];
  for (const extremum of extrema) {
    const last = kept.at(-1);
    if (last === undefined || last.error > 0 !== extremum.error > 0) kept.push(extremum);
    else if (exceeds(extremum, last)) kept[kept.length - 1] = extremum;
  }
  while (kept.length > size) dropSmallest(kept, kept.length - size);
  return kept;
}

/** An end may go alone; an inner extremum takes a neighbour along, or signs would not alternate. */
function dropSmallest(extrema: Extremum[], excess: number): void {
  const sizes = extrema.map(({ error }) => Math.abs(error));
  const last = sizes.length - 1;
  const smallerEnd = sizes[0] < sizes[last] ? 0 : last;
  const smallest = sizes.reduce((best, size, index) => (size < sizes[best] ? index : best), 0);
  if (excess === 1 || smallest === 0 || smallest === last) extrema.splice(smallerEnd, 1);
  else extrema.splice(sizes[smallest - 1] < sizes[smallest + 1] ? smallest - 1 : smallest, 2);
}
