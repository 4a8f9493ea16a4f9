// Graphs for the annealing to start from.
import { GraphBuilder } from '../../../../graph/builder.ts';
import { type AdderGraph, graphDepth } from '../../../../graph/graph.ts';
import { transposeGraph } from '../../../../graph/transpose.ts';
import { sum } from '../../../../numbers/integers.ts';
import { type Matrix, transposeMatrix, widestBits } from '../../../../numbers/vectors.ts';
import type { Budget } from '../../../../search/budget.ts';
import type { Context, Problem } from '../../../algorithm.ts';
import { leastConflicting } from '../two-term/choices.ts';
import { buildElimination, eliminate } from '../two-term/eliminate.ts';
import { expressionOf } from '../two-term/expressions.ts';
import {
  buildColumnSteps,
  buildRowSteps,
  DIFFERENCE_BITS,
  factorByDifferences,
  type Factors,
} from './differences.ts';

/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_PAIR = 12;
const WORK_PER_ELIMINATION = 10_000;
const WORK_PER_COEFFICIENT = 10;
/** In digits, drawn for each start. Wider ranges give more varied starts, and more poor ones. */
const STEP_DIGITS = { least: 1.2, spread: 1.8 };
const MOST_NOISE = 1.5;

/** A way to the graph, of which the number of adders is known before it is built. */
interface Plan {
  readonly adders: number;
  build(): AdderGraph;
}

function unfactored(core: Matrix): Factors {
  return { core, rowSteps: [], columnSteps: [], work: 0 };
}

function planFactors(
  factors: Factors,
  maxDepth: number,
  budget: Budget,
  { random, expired }: Context,
): Plan {
  const { core, rowSteps, columnSteps } = factors;
  const rows = core.map((row) => expressionOf(row, 'csd', maxDepth));
  const depths = core[0].map(() => 0);
  const elimination = eliminate(rows, depths, { choice: leastConflicting(random), expired });
  const pairs = sum(rows.map(({ terms }) => terms.length ** 2));
  budget.spent += factors.work + WORK_PER_ELIMINATION + WORK_PER_PAIR * pairs;
  const adders = elimination.adders + rowSteps.length + columnSteps.length;
  function build(): AdderGraph {
    budget.spent += WORK_PER_COEFFICIENT * adders * (depths.length + 8);
    const builder = new GraphBuilder(depths.length);
    const coreRows = buildElimination(builder, elimination, buildColumnSteps(builder, factors));
    return builder.finish(buildRowSteps(builder, factors, coreRows));
  }
  return { adders, build };
}

/** Differences and then common subexpressions, on the matrix or on its transpose. */
function planFreely(matrix: Matrix, attempt: number, budget: Budget, context: Context): Plan {
  const { random } = context;
  const transposes = attempt % 2 === 1;
  const oriented = transposes ? transposeMatrix(matrix) : matrix;
  const isNarrow = widestBits(matrix.flat()) <= DIFFERENCE_BITS;
  // A matrix with structure of its own, such as a transform, is often better left as it is.
  const takesDifferences = isNarrow && attempt % 8 < 6;
  const options = {
    stepDigits: STEP_DIGITS.least + STEP_DIGITS.spread * random.fraction(),
    noise: MOST_NOISE * random.fraction(),
    rowsFirst: random.chance(0.5),
  };
  const factors = takesDifferences
    ? factorByDifferences(oriented, options, random)
    : unfactored(oriented);
  const plan = planFactors(factors, Infinity, budget, context);
  if (!transposes) return plan;
  return {
    adders: plan.adders + matrix[0].length - matrix.length,
    build: () => transposeGraph(plan.build()),
  };
}

/** Up to `count` graphs within the depth limit, the fewest adders first. There is always one. */
export function findStarts(
  { matrix, maxDepth }: Problem,
  count: number,
  budget: Budget,
  context: Context,
): AdderGraph[] {
  const kept: AdderGraph[] = [];
  function consider(plan: Plan): boolean {
    if (kept.length === count && plan.adders >= kept[count - 1].nodes.length) return true;
    const graph = plan.build();
    if (graphDepth(graph) > maxDepth) return false;
    kept.push(graph);
    kept.sort((a, b) => a.nodes.length - b.nodes.length).splice(count);
    return true;
  }

  const planPlainly = (): Plan => planFactors(unfactored(matrix), maxDepth, budget, context);
  consider(planPlainly());
  // Free plans take no care of the depth, so they are given up where they keep missing the limit.
  let credit = 4;
  for (let attempt = 0; attempt === 0 || !budget.exhausted; attempt++) {
    if (credit > 0) credit += consider(planFreely(matrix, attempt, budget, context)) ? 1 : -1;
    if (maxDepth < Infinity) consider(planPlainly());
  }
  return kept;
}
