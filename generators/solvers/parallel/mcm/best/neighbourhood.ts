import type { Random } from '../../../../numbers/random.ts';
import type { Budget } from '../../../../search/budget.ts';

/** Of a table of candidates. Once it is full the rest are ignored, as a good one will do. */
export const CANDIDATE_BITS = 15;

/** What every local search over the intermediates of a list is given. */
export interface LocalSearch {
  readonly targets: readonly number[];
  readonly maxDepth: number;
  readonly budget: Budget;
  readonly random: Random;
}

/** Moves between sets of intermediates, each of which makes all the targets within the depth limit. */
export interface Neighbourhood {
  /** A set near the given one, or null where this attempt finds none. */
  propose(intermediates: readonly number[]): readonly number[] | null;
  /** The smallest set that the budget finds. `enough` is a size that is proven to be the least. */
  shrink(intermediates: readonly number[], enough: number): readonly number[];
}
