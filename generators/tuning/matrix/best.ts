// `best` for a matrix that may move: several promising matrices are solved, and then the smallest
// graph is edited further, with its matrix free to follow.
import { leastDepth } from '../../graph/bounds.ts';
import { graphMatrix } from '../../graph/evaluate.ts';
import { type AdderGraph, graphDepth } from '../../graph/graph.ts';
import { bitLength, trailingZeros } from '../../numbers/integers.ts';
import { equalVectors } from '../../numbers/vectors.ts';
import { byEffort, lesserEffort } from '../../search/effort.ts';
import type { Context } from '../../solvers/algorithm.ts';
import { best } from '../../solvers/parallel/best.ts';
import {
  chosenMatrix,
  firstChoices,
  keepsAllowances,
  type TunableProblem,
  type TunedSolution,
  type Tuner,
} from '../problem.ts';
import { auraTuner } from './aura.ts';
import { cheapestMatrices, type Price } from './cheapest-matrices.ts';
import { refit } from './refit.ts';
import { choicesThatShare } from './shared-choices.ts';
import { solveChosen } from './solve-chosen.ts';

/** The matrices that each search may propose. Each may save adders, and must be solved. */
const PROPOSALS = byEffort(2, { fast: 1, high: 6 });
/** Of the search for choices that share. */
const CHOICE_WORK = byEffort(2e7, { fast: 3e6 });
/** Of editing the graph, by the number of adders. */
const REFIT_WORK = byEffort(2e8, { fast: 1.5e7, fullSize: 40 });

/** The low bits that a value needs, of those that its candidates let it clear. */
const lowBits: Price = (value, { candidates }) => {
  const clearable = bitLength(BigInt(candidates.length)) - 1;
  return value === 0n ? 0 : Math.max(0, clearable - trailingZeros(value));
};

/** The fewest adders, then the least depth, then the earliest. */
function smallest(solutions: readonly TunedSolution[]): TunedSolution {
  return solutions.toSorted(
    ({ graph: a }, { graph: b }) =>
      a.nodes.length - b.nodes.length || graphDepth(a) - graphDepth(b),
  )[0];
}

function depthLimit(problem: TunableProblem, choices: readonly number[]): number {
  const { maxDepth = Infinity } = problem;
  return maxDepth === 'min' ? leastDepth(chosenMatrix(problem, choices)) : maxDepth;
}

/** AURA's matrix, those on the coarsest grid, and those that share most. None is deeper than AURA's. */
async function proposeChoices(
  problem: TunableProblem,
  { choices: auras }: TunedSolution,
  context: Context,
): Promise<(readonly number[])[]> {
  const count = PROPOSALS.at(context.effort);
  const maxDepth = depthLimit(problem, auras);
  const limited = maxDepth === Infinity ? problem : { ...problem, maxDepth };
  const coarse = await cheapestMatrices(limited, lowBits, count, context);
  const sharing = choicesThatShare(
    problem,
    auras,
    maxDepth,
    CHOICE_WORK.at(context.effort),
    context,
  );
  const all = [auras, ...coarse, ...sharing.slice(0, count)];
  return [...new Map(all.map((choices) => [choices.join(), choices])).values()];
}

/** Each proposal gets a lesser effort, and the winner the full one. */
async function solveProposals(
  problem: TunableProblem,
  proposals: readonly (readonly number[])[],
  context: Context,
): Promise<TunedSolution[]> {
  const quick = { ...context, effort: lesserEffort(context) };
  const solutions: TunedSolution[] = [];
  for (const choices of proposals) {
    if (!context.expired()) solutions.push(await solveChosen(best, problem, choices, quick));
  }
  if (quick.effort === context.effort || context.expired()) return solutions;
  return [...solutions, await solveChosen(best, problem, smallest(solutions).choices, context)];
}

/** The solution that a graph stands for, if in exact arithmetic there is one. */
function solutionsOf(problem: TunableProblem, graph: AdderGraph): TunedSolution[] {
  const matrix = graphMatrix(graph);
  const choices = problem.tunables.map(({ candidates, places: [{ row, column, negate }] }) =>
    candidates.indexOf(negate ? -matrix[row][column] : matrix[row][column]),
  );
  const isAllowed =
    !choices.includes(-1) &&
    keepsAllowances(problem, choices) &&
    chosenMatrix(problem, choices).every((row, at) => equalVectors(row, matrix[at])) &&
    graphDepth(graph) <= depthLimit(problem, choices);
  return isAllowed ? [{ choices, graph }] : [];
}

export const bestMatrixTuner: Tuner = async (problem, context) => {
  // First, so that it draws the same random numbers as `best` does without tuning.
  const nearest = firstChoices(problem);
  const isInReach =
    leastDepth(chosenMatrix(problem, nearest), context.digits) <= depthLimit(problem, nearest);
  const untuned = isInReach ? [await solveChosen(best, problem, nearest, context)] : [];
  const aura = await auraTuner(problem, context);
  const mayMove = problem.tunables.some(({ candidates }) => candidates.length > 1);
  if (!mayMove || context.expired()) return smallest([...untuned, aura]);

  const proposals = await proposeChoices(problem, aura, context);
  const start = smallest([
    ...untuned,
    aura,
    ...(await solveProposals(problem, proposals, context)),
  ]);
  const work = REFIT_WORK.at(context.effort, start.graph.nodes.length);
  const graphs = refit(problem, start.graph, depthLimit(problem, start.choices), work, context);
  return smallest([start, ...graphs.flatMap((graph) => solutionsOf(problem, graph))]);
};
