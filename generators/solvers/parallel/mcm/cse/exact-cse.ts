import { leastCost } from '../../../../cost/price.ts';
import { ConstantsError } from '../../../../errors.ts';
import { flag } from '../../../../flag.ts';
import { leastAdders, leastDepth } from '../../../../graph/bounds.ts';
import { graphDepth } from '../../../../graph/graph.ts';
import { FUNDAMENTAL_BITS } from '../../../../numbers/a-operation.ts';
import { bitLength } from '../../../../numbers/integers.ts';
import type { Matrix } from '../../../../numbers/vectors.ts';
import { solveCover } from '../../../../search/ilp/cover.ts';
import { type Choice, shallowestChoice, type Way } from '../../../../search/ilp/network.ts';
import type { Algorithm, Context, Problem, Solution } from '../../../algorithm.ts';
import type { Splitter } from './splits.ts';
import { buildNetwork, describeSize, type Extent, Terms } from './terms.ts';

/** In operations. More admits wider constants, and takes more memory. */
export const CAPACITY = 500_000;

interface Attempt extends Solution {
  readonly restrictedBound: number;
}

/** The same terms, each by the shallowest of its operations that are no dearer. */
function shallowest(terms: Terms, choice: Choice): Choice {
  const made = new Set(choice.keys());
  const network: Way[][] = [];
  for (const [item, { cost }] of choice) {
    network[item] = [...terms.waysAmong(item, made)].filter((way) => way.cost <= cost);
  }
  return shallowestChoice(network, terms.rows);
}

/** Null where the network is too large, or holds no solution. */
export async function solveNetwork(
  { matrix, maxDepth }: Problem,
  extent: Extent,
  context: Context,
  splitter?: Splitter,
): Promise<Attempt | null> {
  const terms = new Terms(matrix, context.digits, context.cost, splitter);
  const network = buildNetwork(terms, extent, CAPACITY);
  const cover = network && (await solveCover({ network, required: terms.rows, maxDepth }, context));
  if (!cover) return null;
  return {
    graph: terms.synthesise(shallowest(terms, cover.choice)),
    optimal: cover.proven ? 'restricted' : undefined,
    restrictedBound: cover.bound,
  };
}

/**
 * General numbers give huge networks, so first try only the partial terms that are one adder away
 * from the rows. A solution with any other has at least two partial terms.
 */
async function solveGeneral(problem: Problem, context: Context): Promise<Attempt | null> {
  const shallow = await solveNetwork(problem, 'shallow', context);
  const otherwise = problem.matrix.length + 2;
  if (shallow?.optimal && shallow.restrictedBound <= otherwise) return shallow;
  const deep =
    shallow && context.expired() ? null : await solveNetwork(problem, 'reduced', context);
  if (deep || !shallow) return deep;
  return { graph: shallow.graph, restrictedBound: Math.min(shallow.restrictedBound, otherwise) };
}

function solveAtAnyDepth(matrix: Matrix, context: Context): Promise<Attempt | null> {
  const problem = { matrix, maxDepth: Infinity };
  if (!context.cost.countsAdders) return solveNetwork(problem, 'whole', context);
  if (context.digits === 'general') return solveGeneral(problem, context);
  return solveNetwork(problem, 'reduced', context);
}

/** A loose limit often does not bind, and the problem without it is much the smaller. */
async function solveWithinDepth(problem: Problem, context: Context): Promise<Attempt | null> {
  const { matrix, maxDepth } = problem;
  if (maxDepth > leastDepth(matrix, context.digits)) {
    const unlimited = await solveAtAnyDepth(matrix, context);
    if (!unlimited || graphDepth(unlimited.graph) <= maxDepth) return unlimited;
  }
  return solveNetwork(problem, 'whole', context);
}

export function tooLarge(matrix: Matrix, { digits }: Context): ConstantsError {
  const others = matrix[0].length > 1 ? 'best, hcmvm or h2mc' : 'best or hcub';
  const cure = digits === 'general' ? `${flag('digits')} msd, ${others}` : others;
  return new ConstantsError(
    `exact-cse holds at most ${CAPACITY} operations, too few for ${describeSize(matrix, digits)}; use ${cure}.`,
  );
}

export function checkGeneral(matrix: Matrix, context: Context): void {
  if (matrix[0].length > 1) {
    throw new ConstantsError(
      `${flag('digits')} general takes one input, not ${matrix[0].length}; use binary, csd or msd.`,
    );
  }
  if (matrix.some(([value]) => bitLength(value) > FUNDAMENTAL_BITS))
    throw tooLarge(matrix, context);
}

export const exactCse: Algorithm = {
  name: 'exact-cse',
  summary: 'The best sharing of digit patterns, by 0-1 integer linear programming',
  source:
    'Aksoy, Optimization Algorithms for the Multiple Constant Multiplications Problem (2009), chapters 4 to 6',
  matrices: true,
  limitsDepth: true,
  digits: ['csd', 'msd', 'binary', 'general'],
  async solve(problem, context) {
    if (context.digits === 'general') checkGeneral(problem.matrix, context);
    const solution = await solveWithinDepth(problem, context);
    if (!solution) throw tooLarge(problem.matrix, context);
    const anyGraph = leastCost(context.cost, problem.matrix, leastAdders(problem.matrix));
    return { ...solution, restrictedBound: Math.max(solution.restrictedBound, anyGraph) };
  },
};
