// Simulated annealing: the loop, and the rules and cooling schedules that the searches share.
import type { Random } from '../numbers/random.ts';
import type { Budget } from './budget.ts';

/** A higher initial one escapes more local minima; a lower final one settles deeper. */
export interface Temperatures {
  readonly initial: number;
  readonly final: number;
}

/** The temperature as the budget's progress goes from 0 to 1. */
export type Cooling = (progress: number) => number;

export function geometricCooling({ initial, final }: Temperatures, unit = 1): Cooling {
  return (progress) => unit * initial * (final / initial) ** progress;
}

export function linearCooling({ initial, final }: Temperatures, unit = 1): Cooling {
  return (progress) => unit * (initial + (final - initial) * progress);
}

/** A change that waits for its verdict. */
export interface Move {
  readonly increase: number;
  /** From `acceptanceThreshold`, where the move has drawn its own. */
  readonly threshold?: number;
  accept(): void;
  reject?(): void;
}

export interface Annealing {
  readonly budget: Budget;
  readonly random: Random;
  readonly cooling: Cooling;
  /** Makes each step a sweep of so many moves at one temperature. Otherwise a step is one move. */
  readonly sweep?: number;
  afterStep?(): void;
  isDone?(): boolean;
}

/** The Metropolis rule. */
function isAccepted({ increase, threshold }: Move, temperature: number, random: Random): boolean {
  if (threshold !== undefined) return increase <= threshold;
  const chance = random.fraction();
  return increase <= 0 || chance < Math.exp(-increase / temperature);
}

export function decide(move: Move, temperature: number, random: Random): void {
  if (isAccepted(move, temperature, random)) move.accept();
  else move.reject?.();
}

/** The same rule as the greatest increase to accept. Drawn first, it lets a lost move end early. */
export function acceptanceThreshold(temperature: number, random: Random): number {
  return -temperature * Math.log(1 - random.fraction());
}

/** `propose` gets the place in the sweep, and gives null where there is nothing to decide. */
export function anneal(annealing: Annealing, propose: (place: number) => Move | null): void {
  const { budget, random, cooling, sweep, afterStep, isDone } = annealing;
  while (!isDone?.() && !budget.exhausted) {
    if (sweep === undefined) {
      const move = propose(0);
      if (move) decide(move, cooling(budget.progress), random);
    } else {
      const temperature = cooling(budget.progress);
      for (let place = 0; place < sweep; place++) {
        const move = propose(place);
        if (move) decide(move, temperature, random);
      }
    }
    afterStep?.();
  }
}

/** The cheapest state that annealing meets. It ends early at one that costs `enough`. */
export function annealStates<State extends { readonly cost: number }>(
  start: State,
  { enough = -Infinity, ...annealing }: Omit<Annealing, 'isDone'> & { readonly enough?: number },
  neighbourOf: (current: State) => State | null,
): State {
  let [current, cheapest] = [start, start];
  anneal({ ...annealing, isDone: () => cheapest.cost <= enough }, () => {
    const next = neighbourOf(current);
    if (!next) return null;
    const accept = (): void => {
      current = next;
      if (next.cost < cheapest.cost) cheapest = next;
    };
    return { increase: next.cost - current.cost, accept };
  });
  return cheapest;
}
