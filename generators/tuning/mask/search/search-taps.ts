// The whole search under a mask. It works on a smoothed peak of the weighted error, which is
// convex.
// 1. Thinning zeroes the taps that the others best make up for.
// 2. A dive makes the taps whole, the large ones first, while the rest make up for each.
// 3. A walk frees some taps and dives again, with one adder fewer than its best filter has.
// 4. Walks from the best sets of zeros and numbers of bits race, by successive halving. The winner
//    ends by trying for fewer bits at no more adders.
import type { Band } from '../../../coefficients/design/design.ts';
import { sum } from '../../../numbers/integers.ts';
import { Budget } from '../../../search/budget.ts';
import { byEffort, type SearchContext } from '../../../search/effort.ts';
import { equiripple, shortestUpTo, usefulLength } from '../lengths.ts';
import { halfOf, ripplesOf } from '../symmetric.ts';
import { greatestMagnitude, Grid } from './grid.ts';
import { GREATEST_VALUE } from './ready-set.ts';
import { type Sparse, sparseFilters } from './thinning.ts';
import { addersPerBit, type Fitted, Walk } from './walk.ts';

/** In multiplications, by the number of taps. */
const WORK = byEffort(5e9, { fullSize: 200, exponent: 2.25 });
/** More finds better sets of zeros, and leaves less for the walks. */
const THINNING_SHARE = 0.3;
/** Where the halving and the search for fewer adders end. Later leaves less for what follows. */
const HALVING_END = 0.55;
const WALK_END = 0.85;
/** More tries more sets of zeros, each for less long. */
const WALKED_SETS = 3;
/** Bits past those that plain rounding needs let a few fundamentals serve many small taps. */
const SPARE_BITS = 2;
const LEAST_SPARE_BITS = 0.5;
/** Steps past the budget for a first filter. More refuses less, and overruns a time limit. */
const FIRST_STEPS = 40;
/** More taps than this times the fewest add little room, and much time. */
const LONGEST_FACTOR = 1.4;
const LONGEST_EXTRA = 6;

export interface Limits extends SearchContext {
  readonly mostBits: number;
  /** A fixed gain is this times a power of two. */
  readonly gain?: number;
  readonly maxDepth: number;
}

/** The Q at which the root mean square of the error from rounding is about the room. */
export function matchingBits({ count, room }: Sparse, bands: readonly Band[]): number {
  // The best shaping of that noise between the bands gives the geometric mean of their weights.
  const width = sum(bands.map(({ from, to }) => to - from));
  const weightBits =
    sum(bands.map(({ from, to, weight }) => (to - from) * Math.log2(weight))) / width;
  return weightBits + Math.log2(Math.sqrt(count / 12) / room);
}

export function mostFracBits({ taps }: Sparse): number {
  return Math.floor(Math.log2(GREATEST_VALUE / greatestMagnitude(taps)));
}

/** The sets of zeros that promise the fewest adders, of those that have room enough for the bits. */
export function promisingSets(
  sets: readonly Sparse[],
  bands: readonly Band[],
  mostBits: number,
  count = WALKED_SETS,
): Sparse[] {
  if (sets.length === 0) return [];
  const perBit = addersPerBit(sets[0].count);
  const estimateOf = ({ count, room }: Sparse): number => count - perBit * Math.log2(room);
  const promising = sets
    .filter((sparse) => matchingBits(sparse, bands) + LEAST_SPARE_BITS <= mostBits)
    .sort((a, b) => estimateOf(a) - estimateOf(b))
    .slice(0, count);
  const roomiest = sets.reduce((a, b) => (b.room > a.room ? b : a));
  const isTight = promising.every((sparse) => matchingBits(sparse, bands) + SPARE_BITS > mostBits);
  return isTight && !promising.includes(roomiest) ? [...promising, roomiest] : promising;
}

function byPromise(a: Walk, b: Walk): number {
  const [first, second] = [a, b].map(({ cheapest }) => cheapest?.cost ?? Infinity);
  return first === second ? a.shortfall - b.shortfall : first - second;
}

/** Keeps the better half after each round. */
export function successiveHalving(walks: readonly Walk[], budget: Budget, end = HALVING_END): Walk {
  const rounds = Math.max(1, Math.ceil(Math.log2(walks.length)));
  let kept = walks;
  for (let round = 1; round <= rounds; round++) {
    while (!budget.exhausted && budget.progress < (end * round) / rounds) {
      for (const walk of kept) walk.step();
    }
    const ranked = kept.toSorted(byPromise);
    kept = ranked.slice(0, Math.ceil(kept.length / 2));
  }
  return kept[0];
}

/** Spends the rest of the budget on fewer adders, and at its end on fewer bits. */
export function finish(walk: Walk, budget: Budget): Fitted | null {
  // Even a search that is out of time owes a filter.
  for (let step = 0; !walk.best && step < FIRST_STEPS; step++) walk.step();
  while (!budget.exhausted && (!walk.best || budget.progress < WALK_END)) walk.step();
  for (let coarsened = null; walk.best && !budget.exhausted; walk.step()) {
    if (walk.best.fracBits === 0) break;
    if (walk.best !== coarsened) walk.coarsen();
    coarsened = walk.best;
  }
  return walk.cheapest?.fitted ?? null;
}

/** The grid for filters of the parity of `length`, and of no more taps, and their sets of zeros. */
export function setsOfZeros(
  bands: readonly Band[],
  length: number,
  context: SearchContext,
  triesPatterns = false,
): { grid: Grid; sets: Sparse[]; work: number } {
  const useful = usefulLength(bands, length);
  const shortest = Math.min(shortestUpTo(bands, useful), useful);
  const longest = Math.min(useful, longestOfUse(shortest));
  const { taps } = equiripple(bands, shortest)!;
  const grid = new Grid(bands, longest, ripplesOf(taps, bands));
  const work = WORK.at(context.effort, longest);
  const half = Float64Array.from(halfOf(taps));
  return {
    grid,
    sets: sparseFilters(grid, half, work * THINNING_SHARE, context, triesPatterns),
    work,
  };
}

/** Of the same parity. */
export function longestOfUse(shortest: number): number {
  return shortest + 2 * Math.ceil(((LONGEST_FACTOR - 1) * shortest + LONGEST_EXTRA) / 2);
}

/** Null where no filter was found. The length must be one that can keep the mask. */
export function searchTaps(bands: readonly Band[], length: number, limits: Limits): Fitted | null {
  const { random, expired, mostBits, maxDepth, gain = 1 } = limits;
  const { grid, sets, work } = setsOfZeros(bands, length, limits);
  const budget = new Budget(work * (1 - THINNING_SHARE), expired);
  const walks = promisingSets(sets, bands, mostBits).flatMap((sparse) => {
    const most = Math.min(mostBits, mostFracBits(sparse) - Math.ceil(Math.log2(gain)));
    const first = Math.max(1, Math.round(matchingBits(sparse, bands) + SPARE_BITS));
    const choices = new Set([first, first + 1].map((bits) => Math.min(bits, most)));
    return [...choices].map(
      (fracBits) =>
        new Walk({ grid, budget, random, maxDepth }, sparse, { fracBits, gain, mostBits: most }),
    );
  });
  return walks.length > 0 ? finish(successiveHalving(walks, budget), budget) : null;
}
