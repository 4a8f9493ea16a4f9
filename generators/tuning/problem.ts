// Constants that may be chosen: what every tuning algorithm is given, and what it gives back.
import type { AdderGraph } from '../graph/graph.ts';
import type { Matrix } from '../numbers/vectors.ts';
import type { Context } from '../solvers/algorithm.ts';

export interface Place {
  readonly row: number;
  readonly column: number;
  /** The place holds the negative of the chosen value. */
  readonly negate: boolean;
}

/** One choice, for all the entries that move together. */
export interface Tunable {
  readonly places: readonly Place[];
  /** Distinct, and nearest to the ideal first. They may be negative or zero. */
  readonly candidates: readonly bigint[];
}

/** A bound on a sum of errors, such as the 1-norm of the moves in a row. */
export interface Allowance {
  readonly limit: number;
  /** For each tunable that counts towards it, the error of each candidate, ascending. */
  readonly errors: ReadonlyMap<number, readonly number[]>;
}

/** Every entry is the place of one tunable. All the first candidates together keep every allowance. */
export interface TunableProblem {
  readonly rows: number;
  /** 1 for a list of constants, which has one allowance at most. */
  readonly columns: number;
  readonly tunables: readonly Tunable[];
  readonly allowances: readonly Allowance[];
  /** The list is a filter's taps: each that is not zero costs a tap adder, and one must be left. */
  readonly countsTapAdders: boolean;
  /**
   * In a list every candidate can meet it. The chosen matrix must; the graph need not, as the caller
   * then solves that matrix again.
   */
  readonly maxDepth?: number | 'min';
}

export interface TunedSolution {
  /** For each tunable, the index of its candidate. */
  readonly choices: readonly number[];
  /** For the chosen matrix, with an output for each of its rows. */
  readonly graph: AdderGraph;
  /** A proven bound on the adders, with those of the taps, within the algorithm's own search space. */
  readonly restrictedBound?: number;
}

/** Minimises adders, whatever the context's cost. */
export type Tuner = (
  problem: TunableProblem,
  context: Context,
) => TunedSolution | Promise<TunedSolution>;

/** Sums of real errors may differ by this much with their order. */
export const ERROR_TOLERANCE = 1e-9;

export function firstChoices({ tunables }: TunableProblem): number[] {
  return tunables.map(() => 0);
}

export function chosenMatrix(problem: TunableProblem, choices: readonly number[]): Matrix {
  const { rows, columns, tunables } = problem;
  const matrix = Array.from({ length: rows }, () => new Array<bigint>(columns).fill(0n));
  tunables.forEach(({ places, candidates }, index) => {
    const value = candidates[choices[index]];
    for (const { row, column, negate } of places) matrix[row][column] = negate ? -value : value;
  });
  return matrix;
}

export function errorOf({ errors }: Allowance, choices: readonly number[]): number {
  let total = 0;
  for (const [tunable, byCandidate] of errors) total += byCandidate[choices[tunable]];
  return total;
}

export function keepsAllowances(
  { allowances }: Pick<TunableProblem, 'allowances'>,
  choices: readonly number[],
): boolean {
  return allowances.every((each) => errorOf(each, choices) <= each.limit + ERROR_TOLERANCE);
}

/** What an algorithm of the catalogue does with constants that may move. */
export interface Tuners {
  readonly name: string;
  readonly list?: Tuner;
  readonly matrix?: Tuner;
  /** Where only an error is given. */
  readonly defaultRange?: number;
  /** On constants that are already chosen, it would be another algorithm under its name. */
  readonly onlyTunes?: boolean;
}
