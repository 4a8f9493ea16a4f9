import { CheckError } from '../errors.ts';
import { checkGraph } from '../graph/evaluate.ts';
import { type AdderGraph, countAdders } from '../graph/graph.ts';
import type { Matrix } from '../numbers/vectors.ts';
import type { Algorithm } from '../solvers/algorithm.ts';
import { contextFor, type SolveOptions } from '../solvers/solve.ts';
import { chosenMatrix, keepsAllowances, type TunableProblem, type Tuner } from './problem.ts';

/** Constants that were chosen within their tolerance, with the checked graph that they were chosen for. */
export interface Tuned {
  readonly matrix: Matrix;
  readonly graph: AdderGraph;
  /** With the tap adders, where the constants are a filter's. */
  readonly adders: number;
  /** On those adders, over all the candidates, within the algorithm's own search space. */
  readonly restrictedBound: number | null;
}

/** `algorithm` gives the defaults of the digits and the variants. No tuner is trusted. */
export async function tuneWith(
  tuner: Tuner,
  algorithm: Algorithm,
  problem: TunableProblem,
  options: SolveOptions = {},
): Promise<Tuned> {
  const { choices, graph, restrictedBound } = await tuner(problem, contextFor(algorithm, options));
  const areCandidates = problem.tunables.every(({ candidates }, at) => choices[at] in candidates);
  if (!areCandidates || !keepsAllowances(problem, choices)) {
    throw new CheckError(`${algorithm.name} moved the constants further than allowed.`);
  }
  const matrix = chosenMatrix(problem, choices);
  checkGraph(graph, matrix);
  const taps = matrix.filter(([tap]) => tap !== 0n).length;
  const tapAdders = problem.countsTapAdders ? taps - 1 : 0;
  if (tapAdders < 0) throw new CheckError(`${algorithm.name} moved every tap to zero.`);
  return {
    matrix,
    graph,
    adders: countAdders(graph) + tapAdders,
    restrictedBound: restrictedBound ?? null,
  };
}
