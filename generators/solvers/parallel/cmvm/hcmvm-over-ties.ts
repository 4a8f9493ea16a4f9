import { graphDepth } from '../../../graph/graph.ts';
import { Random } from '../../../numbers/random.ts';
import type { Algorithm } from '../../algorithm.ts';
import { h2mc } from './h2mc.ts';
import { hcmvm } from './hcmvm.ts';
import { leastConflicting } from './two-term/choices.ts';
import { solveByElimination } from './two-term/eliminate.ts';

/** Each takes one more elimination, and may save an adder. */
const TIE_DRAWS = 16;

/**
 * Where its differences save nothing, as on a transform, HCMVM is H2MC, and its result hangs on ties
 * that the authors leave open. Those are then drawn several times, the same way in every run.
 */
export const hcmvmOverTies: Algorithm = {
  ...hcmvm,
  async solve(problem, context) {
    let { graph } = await hcmvm.solve(problem, context);
    const withoutDifferences = await h2mc.solve(problem, context);
    if (graph.nodes.length < withoutDifferences.graph.nodes.length) return { graph };
    const random = new Random(1);
    for (let draw = 0; draw < TIE_DRAWS && !context.expired(); draw++) {
      const other = solveByElimination(problem, context, leastConflicting(random)).graph;
      const order =
        other.nodes.length - graph.nodes.length || graphDepth(other) - graphDepth(graph);
      if (order < 0) graph = other;
    }
    return { graph };
  },
};
