import { PARALLEL } from '../../cost/costing.ts';
import { plainMultipliers } from '../../cost/dsp.ts';
import { adderCount } from '../../cost/model.ts';
import type { Algorithm, Context } from '../../solvers/algorithm.ts';
import { solveWith } from '../../solvers/solve.ts';
import { chosenMatrix, type TunableProblem, type TunedSolution } from '../problem.ts';

/** The algorithm's graph for the chosen matrix, within the problem's depth limit. */
export async function solveChosen(
  algorithm: Algorithm,
  problem: TunableProblem,
  choices: readonly number[],
  context: Context,
): Promise<TunedSolution> {
  // The fewest bit-parallel adders, with the context's own random numbers.
  const counting = {
    ...context,
    cost: adderCount(),
    architecture: PARALLEL,
    multipliers: plainMultipliers(0),
  };
  const inContext: Algorithm = { ...algorithm, solve: (core) => algorithm.solve(core, counting) };
  const options = { maxDepth: problem.maxDepth, digits: context.digits };
  const { graph } = await solveWith(inContext, chosenMatrix(problem, choices), options);
  return { choices, graph };
}
