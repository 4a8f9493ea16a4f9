import type { Band } from '../../../coefficients/design/design.ts';
import type { Point } from '../../../coefficients/design/reference.ts';
import { cosinesAt, evenGrid, mirrored, ripplesOf } from '../symmetric.ts';
import { addCombination } from './linear-algebra.ts';

/** More lets fewer filters slip between the points, and slows every step in proportion. */
const POINTS_PER_RIPPLE = 8;
/** The ripples beside a transition are about this much narrower than the others. */
const EDGE_CROWDING = 3;
/** Covers what the search for a ripple's top may fall short by. */
const GREATEST_ERROR = 1 - 1e-6;

/** Further points for the last ripples before each band edge. */
function edgePoints(bands: readonly Band[], length: number): Point[] {
  const step = 2 / (length * POINTS_PER_RIPPLE * EDGE_CROWDING);
  const offsets = Array.from({ length: EDGE_CROWDING * POINTS_PER_RIPPLE }, (_, at) => at * step);
  const between = offsets.filter((_, at) => at % EDGE_CROWDING !== 0);
  return bands.flatMap((band) =>
    between
      .filter((offset) => offset < band.to - band.from)
      .flatMap((offset) => [
        ...(band.from > 0 ? [{ frequency: band.from + offset, band }] : []),
        ...(band.to < 1 ? [{ frequency: band.to - offset, band }] : []),
      ]),
  );
}

/**
 * The mask as linear constraints on the half of a symmetric filter: the weighted error at each
 * point must lie within ±1. It learns the frequencies at which a filter slipped between its points.
 */
export class Grid {
  readonly length: number;
  /** For each tap of the half, the weighted error that a unit of it adds at each point. */
  readonly columns: Float64Array[];
  /** For each point, weight² · cos(kπf) for each k under the length. */
  readonly harmonics: Float64Array[] = [];
  /** Counts the points that were ever added, so that errors can be told to be out of date. */
  version = 0;
  /** The weighted gain that is wanted at each point. */
  readonly targets: Float64Array;
  private readonly bands: readonly Band[];
  private readonly permanent: number;

  /** `extrema` are the ideal filter's, near which a narrow mask binds. */
  constructor(bands: readonly Band[], length: number, extrema: readonly Point[]) {
    const even = evenGrid(bands, length, POINTS_PER_RIPPLE);
    const points = [...even, ...edgePoints(bands, length), ...extrema];
    const capacity = points.length + length;
    this.bands = bands;
    this.length = length;
    this.permanent = points.length;
    this.targets = new Float64Array(capacity);
    this.columns = Array.from({ length: Math.ceil(length / 2) }, () => new Float64Array(capacity));
    for (const point of points) this.add(point);
  }

  get size(): number {
    return this.harmonics.length;
  }

  errorsOf(half: Float64Array): Float64Array {
    const errors = this.targets.slice(0, this.size).map((target) => -target);
    addCombination(errors, this.columns, [...half.keys()], half);
    return errors;
  }

  /** Whether the mask is kept at every frequency. Where it is not, the grid gains points. */
  confirms(half: Float64Array): boolean {
    const ripples = ripplesOf(mirrored(half, this.length), this.bands);
    const violations = ripples.filter(({ error }) => Math.abs(error) > GREATEST_ERROR);
    for (const violation of violations) this.add(violation);
    return violations.length === 0;
  }

  /** Once the grid is full, a point replaces the oldest of those that it has learnt. */
  private add({ frequency, band: { gain, weight } }: Point): void {
    const { length, permanent } = this;
    const count = this.version++;
    const point = count < permanent ? count : permanent + ((count - permanent) % length);
    this.targets[point] = weight * gain;
    cosinesAt(frequency, length).forEach((cosine, tap) => {
      this.columns[tap][point] = weight * cosine;
    });
    this.harmonics[point] = new Float64Array(length).map(
      (_, order) => weight ** 2 * Math.cos(Math.PI * frequency * order),
    );
  }
}

export function greatestMagnitude(errors: Float64Array): number {
  let peak = 0;
  for (let point = 0; point < errors.length; point++) {
    const size = Math.abs(errors[point]);
    if (size > peak) peak = size;
  }
  return peak;
}
