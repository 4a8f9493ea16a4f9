// The last few adders that a search for area saves cost many levels of depth, and so speed and
// power. For hardware, `best` gives those back unless the user has set the depth.
import type { Matrix } from '../numbers/vectors.ts';
import { solve, type SolveRequest } from './registry.ts';
import type { SolveResult } from './solve.ts';

/** The levels over the least depth at which a second graph is sought. */
const SPARE_LEVELS = 2;
/** The share of the multiplier block's area that one level of depth is worth. */
const LEVEL_PRICE = 0.015;

function weighsDepth({ cost, maxDepth, architecture }: SolveRequest, found: SolveResult): boolean {
  const isParallel = (architecture?.kind ?? 'parallel') === 'parallel';
  const isForArea = found.algorithm === 'best' && cost?.countsAdders === false;
  return isParallel && isForArea && maxDepth === undefined && found.multipliers === 0;
}

export async function solveBalanced(matrix: Matrix, request: SolveRequest): Promise<SolveResult> {
  const smallest = await solve(matrix, request);
  const maxDepth = smallest.leastDepth + SPARE_LEVELS;
  if (smallest.depth <= maxDepth || !weighsDepth(request, smallest)) return smallest;
  const shallow = await solve(matrix, { ...request, maxDepth });
  const allowance = 1 + LEVEL_PRICE * (smallest.depth - shallow.depth);
  return shallow.cost <= smallest.cost * allowance ? shallow : smallest;
}
