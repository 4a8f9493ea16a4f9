import { PARALLEL } from '../cost/costing.ts';
import { CheckError } from '../errors.ts';
import { costlyRows, leastAdders } from '../graph/bounds.ts';
import { countAdders } from '../graph/graph.ts';
import type { Matrix } from '../numbers/vectors.ts';
import type { Algorithm, Context, Optimality, Solution } from './algorithm.ts';

export interface Proofs {
  /** On the cost of any graph within the depth limit. */
  readonly lowerBound: number;
  /** On the cost within the algorithm's own search space, where it proves one. */
  readonly restrictedBound: number | null;
  readonly leastAdders: number;
  readonly optimal: Optimality | null;
}

/** The whole problem, of which the solution solved the core. */
interface Outcome {
  readonly matrix: Matrix;
  readonly inputAdders: number;
  readonly cost: number;
}

/** The bounds on adders and on cost. */
function boundsOf(
  solution: Solution,
  claim: Optimality | undefined,
  context: Context,
  { matrix, inputAdders }: Outcome,
): [number, number] {
  const { cost: model, architecture, multipliers } = context;
  if (multipliers.count > 0) {
    // Each multiplier makes one row at most.
    const adders = Math.max(0, costlyRows(matrix).length - multipliers.count);
    return [adders, model.countsAdders ? adders : 0];
  }
  const provesAdders =
    claim === 'global' && model.countsAdders && architecture.pricesAddersAlone === true;
  const proven = provesAdders ? countAdders(solution.graph) : (solution.leastAdders ?? 0);
  const adders = Math.max(leastAdders(matrix), proven + inputAdders);
  return [adders, architecture.leastCost(model, matrix, adders)];
}

/** What is proven about the whole problem: general bounds, and those claims that carry over. */
export function proofsOf(
  algorithm: Algorithm,
  solution: Solution,
  context: Context,
  outcome: Outcome,
): Proofs {
  const { inputAdders, cost } = outcome;
  if (algorithm.multiplies)
    return { lowerBound: 0, restrictedBound: null, leastAdders: 0, optimal: null };
  const isOwnCost = (algorithm.architecture ?? PARALLEL.name) === context.architecture.name;
  // A proof about the core's area says nothing of the wider words of merged inputs.
  const claimsHold = isOwnCost && (context.cost.countsAdders || inputAdders === 0);
  const claim = claimsHold ? solution.optimal : undefined;
  const [adders, bound] = boundsOf(solution, claim, context, outcome);
  if (cost < bound)
    throw new CheckError(`${algorithm.name} reached ${cost}, under the bound of ${bound}.`);
  const restricted = claimsHold ? solution.restrictedBound : undefined;
  return {
    lowerBound: claim === 'global' ? cost : bound,
    restrictedBound: restricted === undefined ? null : Math.min(cost, restricted + inputAdders),
    leastAdders: adders,
    optimal: cost === bound ? 'global' : (claim ?? null),
  };
}
