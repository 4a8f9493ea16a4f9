import { byEffort } from '../../search/effort.ts';
import {
  type Algorithm,
  type Context,
  type Problem,
  type Solution,
  targetsOf,
} from '../algorithm.ts';
import { isNarrowList } from '../fundamentals.ts';
import { bestForMatrix } from './cmvm/best/best-matrix.ts';
import { regroup } from './cmvm/best/regroup.ts';
import { bestForList } from './mcm/best/best-list.ts';

/** A short list can be smaller with more adders than the search over intermediates ever tries. */
const SHORT_LIST_ADDERS = 18;
/** Of the regrouping of such a list. */
const WORK_PER_ADDER_PAIR = byEffort(1e5);

function solveList(problem: Problem, context: Context): Solution {
  const solution = bestForList(targetsOf(problem), problem.maxDepth, context);
  const adders = solution.graph.nodes.length;
  if (context.cost.countsAdders || adders > SHORT_LIST_ADDERS) return solution;
  const budget = WORK_PER_ADDER_PAIR.budget(context, { share: adders ** 2 });
  const options = { maxDepth: problem.maxDepth, model: context.cost };
  return { ...solution, graph: regroup(solution.graph, options, budget, context.random) };
}

export const best: Algorithm = {
  name: 'best',
  summary: "This project's own search, for any cost and depth limit",
  matrices: true,
  limitsDepth: true,
  solve(problem, context) {
    return isNarrowList(problem.matrix)
      ? solveList(problem, context)
      : bestForMatrix(problem, context);
  },
};
