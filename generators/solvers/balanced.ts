// The last few adders that a search for area saves cost many levels of depth, and so speed and
// power. For hardware, `best` gives those back unless the user has set the depth.
import { PARALLEL } from '../cost/costing.ts';
import type { Matrix } from '../numbers/vectors.ts';
import { solve, type SolveRequest } from './registry.ts';
import type { SolveResult } from './solve.ts';

/** The levels over the least depth at which a second graph is sought. */
const SPARE_LEVELS = 2;

function weighsDepth({ cost, maxDepth, architecture }: SolveRequest, found: SolveResult): boolean {
  const isParallel = (architecture ?? PARALLEL).pricesAddersAlone === true;
  const isForArea = found.algorithm === 'best' && cost?.countsAdders === false;
  return isParallel && isForArea && maxDepth === undefined && found.multipliers === 0;
}

/** `worthOf` weighs a graph's cost with its delay; less is better. */
export async function solveBalanced(
  matrix: Matrix,
  request: SolveRequest,
  worthOf: (result: SolveResult) => number,
): Promise<SolveResult> {
  const smallest = await solve(matrix, request);
  const maxDepth = smallest.leastDepth + SPARE_LEVELS;
  if (smallest.depth <= maxDepth || !weighsDepth(request, smallest)) return smallest;
  const shallow = await solve(matrix, { ...request, maxDepth });
  return worthOf(shallow) <= worthOf(smallest) ? shallow : smallest;
}
