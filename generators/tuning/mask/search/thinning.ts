// Which taps to leave out. A pair of zeros saves two adders, and uses up some of the mask's room.
import { Budget } from '../../../search/budget.ts';
import type { SearchContext } from '../../../search/effort.ts';
import { countTaps, nonZero } from '../symmetric.ts';
import { greatestMagnitude, type Grid } from './grid.ts';
import { addScaled, type Cholesky } from './linear-algebra.ts';
import { Relaxation } from './relaxation.ts';

/** A half whose zeros stay, with the other taps at their best real values. */
export interface Sparse {
  readonly taps: Float64Array;
  /** Of the whole filter, those that are not zero. */
  readonly count: number;
  /** How far its greatest weighted error is under 1. */
  readonly room: number;
}

/** One for all sets of zeros, so that they compare. More is truer, and takes more steps. */
const SHARPNESS = 30;
const NEWTON_STEPS = 12;
/** The lengths that are thinned, as shares of the way from the shortest to the longest. */
const STARTING_SHARES = [1, 0.4, 0, 0.7, 0.2];
/** A half-band filter has a zero at every second tap from its centre, and an Lth-band one at every Lth. */
const NYQUIST_PERIODS = [2, 3, 4, 5, 6, 7, 8];
/** A long filter loses one tap in so many at a step. More chooses better, in more steps. */
const TAPS_PER_ZERO = 100;
/** More gives the walks more sets to choose from, and takes longer to measure. */
const MEASURED_SETS = 12;
/** Exchanges go to the sparsest few sets, which are those that can win. */
const EXCHANGED_SETS = 6;
/** More leaves deeper local minima, but fewer rebuilds succeed. */
const MOST_RESTORED = 6;
/** More and gentler rounds measure the room more surely, and more slowly. */
const SHARPENINGS = 8;
const SHARPENING_FACTOR = 3;
/** The room counts as known once this share of its upper bound is reached. */
const KNOWN_SHARE = 0.75;

interface Thinned {
  readonly relaxation: Relaxation;
  readonly softPeak: number;
}

/** The sparsest sets, and a few of the others for a Q that needs more room. */
function isMeasured(rank: number, sets: number): boolean {
  const stride = Math.ceil(sets / (2 * MEASURED_SETS));
  return rank % (rank < stride * MEASURED_SETS ? stride : 4 * stride) === 0;
}

/** The taps with some at zero, and the others moved to make up for each of those. */
function withZeros(
  values: Float64Array,
  zeroed: readonly number[],
  curvature: Cholesky,
): Float64Array {
  const moved = values.slice();
  for (const index of zeroed) {
    const unit = new Float64Array(values.length);
    unit[index] = 1;
    const column = curvature.backward(curvature.forward(unit));
    addScaled(moved, column, -moved[index] / column[index]);
  }
  for (const index of zeroed) moved[index] = 0;
  return moved;
}

/** Sets of zeros that keep the mask. `shortest` is the half of the shortest filter that does. */
export function sparseFilters(
  grid: Grid,
  shortest: Float64Array,
  work: number,
  { random, expired }: SearchContext,
  triesPatterns = false,
): Sparse[] {
  const budget = new Budget(work, expired);
  // The best set of zeros yet for each number of other taps.
  const found = new Map<number, Thinned>();

  function sparsestFirst(): Thinned[] {
    return [...found].sort(([a], [b]) => a - b).map(([, thinned]) => thinned);
  }

  /** Zeroes the tap that the others best make up for, again and again, until the mask is lost. */
  function thin(start: Relaxation, taps: readonly number[], kept: readonly number[]): void {
    let [relaxation, free] = [start, taps];
    for (;;) {
      const curvature = relaxation.centre(free, NEWTON_STEPS);
      if (!(relaxation.floor <= 1)) return;
      const { softPeak, taps: values, errors } = relaxation;
      if (softPeak < (found.get(countTaps(free, grid.length))?.softPeak ?? Infinity)) {
        found.set(countTaps(free, grid.length), { relaxation, softPeak });
      }
      const losses = free.map((tap, index) =>
        kept.includes(tap) ? Infinity : values[tap] ** 2 * curvature.stiffness(index),
      );
      budget.spent += free.length ** 3 / 6;
      const zeroed = [...free.keys()]
        .filter((index) => losses[index] < Infinity)
        .sort((a, b) => losses[a] - losses[b])
        .slice(0, kept.length > 0 ? 1 : Math.ceil(free.length / TAPS_PER_ZERO));
      if (free.length === 1 || zeroed.length === 0 || expired()) return;

      const present = Float64Array.from(free, (tap) => values[tap]);
      relaxation = new Relaxation(grid, budget, SHARPNESS, values, errors);
      relaxation.set(free, withZeros(present, zeroed, curvature));
      free = free.filter((_, index) => !zeroed.includes(index));
    }
  }

  /** Brings back a few zeros that press to move, and thins again without touching them. */
  function exchange(): void {
    const { taps, errors } = random.pick(sparsestFirst().slice(0, EXCHANGED_SETS)).relaxation;
    const zeros = [...taps.keys()].filter((tap) => taps[tap] === 0);
    const relaxation = new Relaxation(grid, budget, SHARPNESS, taps, errors);
    const gradients = relaxation
      .descent(zeros)
      .map((slope) => Math.abs(slope) * random.fraction() ** 2);
    const restored = [...zeros.keys()]
      .sort((a, b) => gradients[b] - gradients[a])
      .slice(0, 1 + random.below(MOST_RESTORED))
      .map((index) => zeros[index]);
    thin(relaxation, [...nonZero(taps), ...restored], restored);
  }

  /** Sharpens the soft peak until the room is known, or known to be none. */
  function measure(start: Float64Array): Sparse {
    const free = nonZero(start);
    let relaxation = new Relaxation(grid, budget, SHARPNESS, start);
    let best = { taps: start, room: 1 - greatestMagnitude(relaxation.errors) };
    for (let round = 0; round < SHARPENINGS; round++) {
      relaxation.centre(free, NEWTON_STEPS);
      const { taps, errors, sharpness, floor } = relaxation;
      const room = 1 - greatestMagnitude(errors);
      if (room > best.room) best = { taps, room };
      if (floor > 1 || best.room > KNOWN_SHARE * (1 - floor)) break;
      relaxation = new Relaxation(grid, budget, sharpness * SHARPENING_FACTOR, taps, errors);
    }
    return { ...best, count: countTaps(free, grid.length) };
  }

  const all = [...grid.columns.keys()];
  const start = Float64Array.from(all, (tap) => shortest[tap] ?? 0);
  const longest = new Relaxation(grid, budget, SHARPNESS, start);
  longest.centre(all, NEWTON_STEPS);
  const dense = [measure(start), measure(longest.taps)];

  const sizes = STARTING_SHARES.map((share) =>
    Math.ceil(shortest.length + share * (all.length - shortest.length)),
  );
  for (const size of new Set(sizes)) {
    // A pass that is cut short has only sets of little use, so the budget is read between them.
    if (found.size > 0 && budget.exhausted) break;
    thin(new Relaxation(grid, budget, SHARPNESS, start), all.slice(0, size), []);
  }
  for (const period of triesPatterns && grid.length % 2 === 1 ? NYQUIST_PERIODS : []) {
    const isKept = (tap: number): boolean => tap === 0 || tap % period > 0;
    const pattern = longest.taps.map((tap, at) => (isKept(at) ? tap : 0));
    thin(new Relaxation(grid, budget, SHARPNESS, pattern), all.filter(isKept), []);
  }
  while (found.size > 0 && !budget.exhausted) exchange();

  const spread = sparsestFirst().filter((_, rank, { length }) => isMeasured(rank, length));
  const thinned = spread.map(({ relaxation }) => measure(relaxation.taps));
  return [...thinned, ...dense].filter(({ room }) => room > 0);
}
