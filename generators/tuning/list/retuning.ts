// Ruin and recreate over the choice of constants and the intermediates together.
import { fundamentalLimit } from '../../numbers/a-operation.ts';
import type { Random } from '../../numbers/random.ts';
import { anneal } from '../../search/annealing.ts';
import type { Budget } from '../../search/budget.ts';
import { Closure, neededIntermediates } from '../../solvers/parallel/mcm/best/closure.ts';
import { MOST_WAITING, SuccessorChoice } from '../../solvers/parallel/mcm/best/successor-choice.ts';
import {
  errorSpent,
  isAllowed,
  ONE,
  type Option,
  type OptionList,
  type Selection,
  tapsLeft,
  targetsFor,
} from './options.ts';
import { drawOption, usersOf } from './sharing.ts';

/** More leaves deeper local minima, but fewer rebuilds succeed. */
const MOST_DROPPED = 3;
/** A rebuild may add more intermediates than it dropped values, since others may turn out redundant. */
const EXTRA_ADDED = 1;
/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_ROUND = 1500;
const WORK_PER_TUNABLE = 20;
/** In adders, as are the next two. More temperature or noise roams further, and settles less. */
const TEMPERATURE = 0.2;
const NOISE = 0.9;
/** What a unit of error costs where slack is scarce, so that the search saves some up. */
const ERROR_PRICE = 0.3;
/** Slack for each tunable, beyond which its price falls in proportion. */
const SCARCE_SLACK = 0.2;

export interface Plan {
  readonly selection: Selection;
  /** With the selection's own magnitudes, they can all be made. */
  readonly intermediates: readonly number[];
}

interface Ruin {
  readonly dropped: ReadonlySet<number>;
  /** The tunables that must choose again. */
  readonly freed: Set<number>;
}

export class Retuning {
  private readonly list: OptionList;
  private readonly random: Random;
  private readonly values: readonly number[];
  private readonly users: readonly Option[][];
  private readonly price: number;
  private readonly closure: Closure;
  private readonly successorChoice: SuccessorChoice;

  /** The magnitudes have at most `FUNDAMENTAL_BITS`. */
  constructor(list: OptionList, budget: Budget, random: Random) {
    this.list = list;
    this.random = random;
    this.values = list.magnitudes.map(Number);
    this.users = usersOf(list);
    this.price = ERROR_PRICE * Math.min(1, (SCARCE_SLACK * list.options.length) / list.slack);
    this.closure = new Closure(fundamentalLimit(this.values), budget);
    this.successorChoice = new SuccessorChoice(this.closure, random);
  }

  /** Searches until the budget ends, or the cost is down to `enough`. */
  improve(start: Plan, enough: number): Plan {
    let [current, best] = [start, start];
    let least = this.costOf(start);
    let energy = least + this.price * errorSpent(start.selection);
    const [random, budget] = [this.random, this.closure.budget];
    anneal({ budget, random, cooling: () => TEMPERATURE, isDone: () => least <= enough }, () => {
      const next = this.propose(current);
      if (!next) return null;
      const cost = this.costOf(next);
      if (cost < least) [best, least] = [next, cost];
      if (cost > least + 1) return null;
      const nextEnergy = cost + this.price * errorSpent(next.selection);
      return {
        increase: nextEnergy - energy,
        accept: () => ([current, energy] = [next, nextEnergy]),
      };
    });
    return best;
  }

  private costOf({ selection, intermediates }: Plan): number {
    return targetsFor(this.list, selection).length + intermediates.length + tapsLeft(selection);
  }

  private propose(plan: Plan): Plan | null {
    const { list, closure } = this;
    closure.budget.spent += WORK_PER_ROUND + WORK_PER_TUNABLE * plan.selection.length;
    const ruin = this.ruin(plan);
    const members = [...targetsFor(list, plan.selection), ...plan.intermediates];
    closure.reset(members.filter((value) => !ruin.dropped.has(value)));
    const selection = [...plan.selection];
    for (const tunable of ruin.freed) selection[tunable] = list.options[tunable][0];
    if (!this.recreate(selection, ruin) || !isAllowed(list, selection)) return null;
    return { selection, intermediates: this.neededBeside(targetsFor(list, selection)) };
  }

  private ruin({ selection, intermediates }: Plan): Ruin {
    const { random, values } = this;
    const dropped = new Set<number>();
    const freed = new Set<number>();
    for (let count = 1 + random.below(MOST_DROPPED); count > 0; count--) {
      if (intermediates.length > 0 && random.chance(0.5)) {
        dropped.add(random.pick(intermediates));
        continue;
      }
      const { tunable, magnitude } = this.optionToFree(selection, [...freed]);
      freed.add(tunable);
      if (magnitude <= ONE) continue;
      dropped.add(values[magnitude]);
      for (const user of this.users[magnitude]) {
        if (selection[user.tunable] === user) freed.add(user.tunable);
      }
    }
    return { dropped, freed };
  }

  /** One that could share with a freed one, or one that holds some slack, or any. */
  private optionToFree(selection: Selection, freed: readonly number[]): Option {
    const { random } = this;
    if (freed.length > 0 && random.chance(0.3)) {
      const { magnitude } = drawOption(this.list, random.pick(freed), random);
      return selection[random.pick(this.users[magnitude]).tunable];
    }
    const spenders = random.chance(0.4) ? selection.filter(({ error }) => error > 0) : [];
    return random.pick(spenders.length > 0 ? spenders : selection);
  }

  private isMade({ magnitude }: Option): boolean {
    return magnitude <= ONE || this.closure.isReady(this.values[magnitude]);
  }

  /** Serves every tunable, by another option or by intermediates; false if that takes too many. */
  private recreate(selection: Option[], { dropped, freed }: Ruin): boolean {
    const { closure, random } = this;
    const [tabu = 0] = dropped;
    // Moving those that only lost an operand may undo good sharing, so half the rounds leave them.
    const movesAny = random.chance(0.5);
    const isWaiting = (tunable: number): boolean =>
      freed.has(tunable) || !this.isMade(selection[tunable]);
    const stranded = [...selection.keys()].filter((it) => !freed.has(it) && isWaiting(it));
    let waiting = [...random.shuffled([...freed]), ...random.shuffled(stranded)];
    for (let allowed = dropped.size + EXTRA_ADDED; waiting.length > 0;) {
      const movable = movesAny ? waiting : waiting.filter((tunable) => freed.has(tunable));
      const option = this.optionInReach(selection, movable, tabu);
      if (option) {
        selection[option.tunable] = option;
        freed.delete(option.tunable);
        if (!this.isMade(option)) closure.add(this.values[option.magnitude]);
      } else {
        if (allowed-- === 0 || closure.budget.exhausted) return false;
        const wanted = this.wantedValues(selection, waiting, movable);
        const intermediate = this.successorChoice.chooseFor(wanted, 2 ** wanted.length - 1, tabu);
        if (intermediate === 0) return false;
        closure.add(intermediate);
      }
      waiting = waiting.filter(isWaiting);
    }
    return true;
  }

  /** For the first tunable that has any: a good option that is made, or is one adder away. */
  private optionInReach(
    selection: Selection,
    tunables: readonly number[],
    tabu: number,
  ): Option | undefined {
    const { list, closure, values } = this;
    const slack = list.slack - errorSpent(selection);
    for (const tunable of tunables) {
      let chosen: Option | undefined;
      let least = Infinity;
      for (const option of list.options[tunable]) {
        if (option.error > slack + selection[tunable].error) break;
        closure.budget.spent += 3;
        const value = values[option.magnitude];
        const isMade = this.isMade(option);
        if (!isMade && !closure.isCandidate(value)) continue;
        const adders = isMade ? 0 : 1 / this.sharers(option, tunables) + Number(value === tabu);
        const noise = NOISE * this.random.fraction();
        const charge = adders + option.taps + this.price * option.error + noise;
        if (charge < least) [chosen, least] = [option, charge];
      }
      if (chosen) return chosen;
    }
    return undefined;
  }

  private sharers({ magnitude }: Option, tunables: readonly number[]): number {
    const users = this.users[magnitude];
    this.closure.budget.spent += users.length;
    return users.length === 1 ? 1 : users.filter((it) => tunables.includes(it.tunable)).length;
  }

  /** A sample of the values that would serve a waiting tunable. */
  private wantedValues(
    selection: Selection,
    waiting: readonly number[],
    movable: readonly number[],
  ): number[] {
    const slack = this.list.slack - errorSpent(selection);
    const wanted = new Set(waiting.map((tunable) => this.values[selection[tunable].magnitude]));
    for (let draw = 0; draw < MOST_WAITING && movable.length > 0; draw++) {
      const tunable = this.random.pick(movable);
      const { magnitude, error } = drawOption(this.list, tunable, this.random);
      if (error <= slack + selection[tunable].error) wanted.add(this.values[magnitude]);
    }
    return this.random.shuffled([...wanted]).slice(0, MOST_WAITING);
  }

  /** The members that the targets cannot do without. The test wants the targets in the first ids. */
  private neededBeside(targets: readonly number[]): number[] {
    const { closure } = this;
    const values = [...new Set([1, ...targets, ...closure.values])];
    const ids = values.map((value) => closure.idOf(value));
    const renumbered = new Int32Array(ids.length);
    ids.forEach((id, at) => (renumbered[id] = at));
    const places = ids.map((id) => closure.places[id]);
    const triples = closure.triples.map((id) => renumbered[id]);
    const { budget } = closure;
    return neededIntermediates({ values, places, triples, budget }, targets.length, Infinity)!;
  }
}
