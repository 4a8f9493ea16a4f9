// HCMVM first builds the rows that take one adder each. Then, in rounds, a row gives way to its
// cheapest difference with a later one. H2MC runs before the first round and after each, and the
// best graph is kept. Under a depth limit both operands of a difference inherit a limit one lower.
import { GraphBuilder } from '../../../graph/builder.ts';
import { type AdderGraph, countAdders, plainTerm } from '../../../graph/graph.ts';
import type { Vector } from '../../../numbers/vectors.ts';
import type { Algorithm, Context, Problem, Solution } from '../../algorithm.ts';
import { h2mc } from './h2mc.ts';
import { type Decomposition, startDecomposition, takeDifferences } from './hcmvm-differences.ts';
import { synthesiseOptimalPart } from './hcmvm-optimal-part.ts';
import { leastConflicting } from './two-term/choices.ts';
import { buildElimination, eliminate } from './two-term/eliminate.ts';
import { expressionOf } from './two-term/expressions.ts';

/** Builds the open expressions by H2MC, and from them those that were replaced by differences. */
function realise(
  { matrix }: Problem,
  optimalPart: AdderGraph,
  { open, replaced }: Decomposition,
  { digits, expired }: Context,
): AdderGraph {
  const builder = new GraphBuilder(optimalPart.inputs);
  const inputs = matrix[0].map((_, input) => plainTerm(input));
  builder.include(optimalPart, inputs);
  const expressions = open
    .filter(({ vector, maxDepth }) => !isBuilt(builder, vector, maxDepth))
    .map(({ vector, maxDepth }) => expressionOf(vector, digits, maxDepth));
  const depths = inputs.map(() => 0);
  const elimination = eliminate(expressions, depths, { choice: leastConflicting(), expired });
  buildElimination(builder, elimination, inputs);
  for (const [first, second] of replaced.toReversed()) {
    builder.add(builder.find(first) ?? null, builder.find(second) ?? null);
  }
  return builder.finishRows(matrix);
}

function isBuilt(builder: GraphBuilder, vector: Vector, maxDepth: number): boolean {
  const term = builder.find(vector);
  return term !== undefined && builder.depthOf(term) <= maxDepth;
}

function solve(problem: Problem, context: Context): Solution {
  const { graph: optimalPart, remaining } = synthesiseOptimalPart(problem, context.expired);
  let decomposition = startDecomposition(remaining, problem.maxDepth, context.digits);
  let best = realise(problem, optimalPart, decomposition, context);
  for (;;) {
    const next = takeDifferences(decomposition, context);
    if (!next) return { graph: best };
    decomposition = next;
    const graph = realise(problem, optimalPart, decomposition, context);
    if (countAdders(graph) < countAdders(best)) best = graph;
  }
}

export const hcmvm: Algorithm = {
  name: 'hcmvm',
  summary: 'Replaces rows by their differences, and shares pairs of terms as h2mc does',
  source: h2mc.source,
  matrices: true,
  limitsDepth: true,
  digits: ['csd', 'binary'],
  solve,
};
