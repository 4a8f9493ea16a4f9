import type { Random } from '../../../numbers/random.ts';
import { accepts } from '../../../numbers/annealing.ts';
import type { Budget } from '../../budget.ts';
import type { Neighbourhood } from './neighbourhood.ts';
import type { PricedSet, Pricing } from './pricing.ts';

/** Temperatures, as shares of the mean cost of an adder. */
const HOT = 0.25;
const COLD = 0.03;
const BARGAIN_CHANCE = 0.15;
const BARGAINS = 30;
const ROUNDS_PER_BARGAIN_LIST = 300;
const WORK_PER_ROUND = 500;

/** Simulated annealing over sets of intermediates, for a cost that tells adders apart. */
export function annealIntermediates(
  start: readonly number[],
  neighbourhood: Neighbourhood,
  pricing: Pricing,
  budget: Budget,
  random: Random,
): PricedSet {
  let current = pricing.price(start);
  let cheapest = current;
  const adderCost = current.cost / current.operations.length;
  let bargains: number[] = [];

  function propose(): readonly number[] | null {
    const { intermediates } = current;
    if (intermediates.length > 0 && !random.chance(BARGAIN_CHANCE)) {
      return neighbourhood.propose(intermediates);
    }
    return bargains.length > 0 ? [...intermediates, random.pick(bargains)] : null;
  }

  for (let round = 0; !budget.exhausted; round++) {
    budget.spent += WORK_PER_ROUND;
    if (round % ROUNDS_PER_BARGAIN_LIST === 0) bargains = pricing.bargains(current, BARGAINS);
    const proposal = propose();
    if (!proposal) continue;
    const next = pricing.price(proposal);
    const temperature = adderCost * HOT * (COLD / HOT) ** budget.progress;
    if (accepts(next.cost - current.cost, temperature, random.fraction())) current = next;
    if (current.cost < cheapest.cost) cheapest = current;
  }
  return cheapest;
}
