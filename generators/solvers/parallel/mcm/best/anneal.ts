import type { AdderGraph } from '../../../../graph/graph.ts';
import { graphFromOperations } from '../../../../graph/operations.ts';
import { annealStates, geometricCooling } from '../../../../search/annealing.ts';
import type { LocalSearch, Neighbourhood } from './neighbourhood.ts';
import type { PricedSet, Pricing } from './pricing.ts';
import { RuinAndRecreate } from './ruin.ts';
import { WeightedSearch } from './weighting.ts';

/** As shares of the mean cost of an adder. Higher roams further, and settles less. */
const TEMPERATURES = { initial: 0.25, final: 0.03 };
/** Trying cheaper operands more, and listing them anew, narrows adders but removes fewer. */
const CHEAPER_OPERAND_CHANCE = 0.15;
const CHEAPER_OPERANDS = 30;
const ROUNDS_PER_OPERAND_LIST = 300;
/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_ROUND = 500;

export function neighbourhoodFor(search: LocalSearch): Neighbourhood {
  return search.maxDepth === Infinity ? new RuinAndRecreate(search) : new WeightedSearch(search);
}

/** Simulated annealing over sets of intermediates, for a cost that tells adders apart. */
export function annealIntermediates(
  start: readonly number[],
  search: LocalSearch,
  pricing: Pricing,
): AdderGraph {
  const { targets, budget, random } = search;
  const neighbourhood = neighbourhoodFor(search);
  const first = pricing.price(start);
  const cooling = geometricCooling(TEMPERATURES, first.cost / first.operations.length);
  let cheaperOperands: number[] = [];
  let round = 0;

  function propose({ intermediates }: PricedSet): readonly number[] | null {
    if (intermediates.length > 0 && !random.chance(CHEAPER_OPERAND_CHANCE)) {
      return neighbourhood.propose(intermediates);
    }
    return cheaperOperands.length > 0 ? [...intermediates, random.pick(cheaperOperands)] : null;
  }

  const cheapest = annealStates(first, { budget, random, cooling }, (current) => {
    budget.spent += WORK_PER_ROUND;
    if (round++ % ROUNDS_PER_OPERAND_LIST === 0)
      cheaperOperands = pricing.cheaperOperands(current, CHEAPER_OPERANDS);
    const proposal = propose(current);
    return proposal && pricing.price(proposal);
  });
  return graphFromOperations(targets, cheapest.operations);
}
