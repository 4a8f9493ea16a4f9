import { fundamentalLimit } from '../../../../numbers/a-operation.ts';
import { Closure, neededIntermediates } from './closure.ts';
import type { LocalSearch, Neighbourhood } from './neighbourhood.ts';
import { SuccessorChoice } from './successor-choice.ts';

/** More leaves deeper local minima, but fewer rebuilds succeed. */
const MOST_DROPPED = 3;
/** A rebuild may add more than was dropped, since others may turn out redundant. */
const EXTRA_ADDED = 2;
/** Of taking one intermediate too many. More leaves plateaus sooner, and explores them less. */
const UPHILL_CHANCE = 0.02;
/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_ROUND = 1000;

/** Drops a few intermediates and rebuilds greedily. It only tests a depth limit, so needs a loose one. */
export class RuinAndRecreate implements Neighbourhood {
  private readonly search: LocalSearch;
  private readonly closure: Closure;
  private readonly successorChoice: SuccessorChoice;

  constructor(search: LocalSearch) {
    this.search = search;
    this.closure = new Closure(fundamentalLimit(search.targets), search.budget);
    this.successorChoice = new SuccessorChoice(this.closure, search.random);
  }

  /** A first set, by the rebuilding alone; null where that takes more than `allowed` intermediates. */
  construct(allowed: number): readonly number[] | null {
    this.closure.reset(this.search.targets);
    return this.recreate(allowed, 0);
  }

  propose(intermediates: readonly number[]): readonly number[] | null {
    const { targets, budget, random } = this.search;
    budget.spent += WORK_PER_ROUND;
    const dropped = random.shuffled(intermediates).slice(0, 1 + random.below(MOST_DROPPED));
    this.closure.reset([...targets, ...intermediates.filter((value) => !dropped.includes(value))]);
    return this.recreate(dropped.length + EXTRA_ADDED, dropped[0] ?? 0);
  }

  shrink(intermediates: readonly number[], enough: number): readonly number[] {
    const { budget, random } = this.search;
    let [current, fewest] = [intermediates, intermediates];
    while (fewest.length > enough && !budget.exhausted) {
      const next = this.propose(current);
      if (!next) continue;
      const mayClimb = next.length === fewest.length + 1 && random.chance(UPHILL_CHANCE);
      if (next.length <= current.length || mayClimb) current = next;
      if (current.length < fewest.length) fewest = current;
    }
    return fewest;
  }

  /** Adds intermediates until every target is ready; null if that takes more than `allowed`. */
  private recreate(allowed: number, tabu: number): number[] | null {
    const { closure } = this;
    const { targets, maxDepth } = this.search;
    for (let added = 0; ; added++) {
      const waiting: number[] = [];
      for (let id = 1; id < closure.places.length; id++) {
        if (closure.places[id] < 0) waiting.push(id);
      }
      if (waiting.length === 0 || waiting[0] > targets.length) {
        return neededIntermediates(closure, targets.length, maxDepth);
      }
      if (added === allowed || closure.budget.exhausted) return null;
      const candidate = this.successorChoice.choose(waiting, targets.length, tabu);
      if (candidate === 0) return null;
      closure.add(candidate);
    }
  }
}
