import type { Costing } from '../cost/costing.ts';
import type { MultiplierBudget } from '../cost/dsp.ts';
import type { CostModel } from '../cost/model.ts';
import type { AdderGraph } from '../graph/graph.ts';
import type { Schedule } from '../graph/schedule.ts';
import type { TimedGraph } from '../graph/timed.ts';
import type { DigitSystem } from '../numbers/digits.ts';
import type { Matrix, Vector } from '../numbers/vectors.ts';
import type { SearchContext } from '../search/effort.ts';

/** `global`: no graph is better. `restricted`: none within the algorithm's own search space. */
export type Optimality = 'global' | 'restricted';

export interface Problem {
  /** At least one row; the rows are canonical, distinct, and not an input. No column is zero. */
  readonly matrix: Matrix;
  /** Infinity without a limit, and otherwise one that the chosen digits can meet. */
  readonly maxDepth: number;
}

export interface Context extends SearchContext {
  readonly cost: CostModel;
  readonly architecture: Costing;
  readonly multipliers: MultiplierBudget;
  readonly digits: DigitSystem;
  /** That of `random`. */
  readonly seed: number;
  /** One from each of the algorithm's groups of variants. */
  readonly variants: readonly string[];
}

export interface Solution {
  /** An output for each row, from a `GraphBuilder`. */
  readonly graph: AdderGraph;
  /** For a pipeline; else each node goes as early as it can. With one, values may repeat. */
  readonly schedule?: Schedule;
  /** Only with a proof, and about the context's cost in the algorithm's own architecture. */
  readonly optimal?: Optimality;
  /** A proven bound on the adders of any graph at all for the problem. */
  readonly leastAdders?: number;
  /** A proven bound on the cost within the algorithm's own search space. */
  readonly restrictedBound?: number;
  /** Where the algorithm tells its name only once it has run. */
  readonly name?: string;
}

export interface Algorithm {
  readonly name: string;
  readonly summary: string;
  /** The publication that it follows. */
  readonly source?: string;
  /**
   * Set on a search for one architecture, which then stands in for a general entry of its name.
   * A general entry minimises the bit-parallel cost, and its graph suits any architecture.
   */
  readonly architecture?: string;
  /** Set on a search that spends a budget of multipliers. It stands in likewise. */
  readonly usesDsps?: boolean;
  /** Whether it takes more than one input. */
  readonly matrices: boolean;
  readonly limitsDepth: boolean;
  /** The representations that it can be asked for; the first is its default. */
  readonly digits?: readonly DigitSystem[];
  /** Groups of alternatives; the first of each is its default. */
  readonly variants?: readonly (readonly string[])[];
  /** The most bits in the odd part of a constant. */
  readonly widestConstant?: number;
  /** Set on baselines that must not even share the sum of repeated columns. */
  readonly unshared?: boolean;
  /** Set where the graph is left with generic multipliers, so that no bound on adders applies. */
  readonly multiplies?: boolean;
  solve(problem: Problem, context: Context): Solution | Promise<Solution>;
  /** In the place of `solve`, a graph that exists already. It gets the matrix as the user gave it. */
  lookUp?(problem: Problem): Solution;
  /** A whole filter, with sums shared between samples that are up to `delayLimit` apart. */
  shareAcrossDelays?(taps: Vector, delayLimit: number, context: Context): TimedGraph;
}

/** The constants of a one-input problem as machine integers: odd, distinct and above 1. */
export function targetsOf(problem: Problem): number[] {
  return problem.matrix.map(([constant]) => Number(constant));
}
