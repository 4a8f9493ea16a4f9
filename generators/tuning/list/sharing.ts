// Which constants to choose so that they share few magnitudes, however those are then made.
import type { Random } from '../../numbers/random.ts';
import { anneal, geometricCooling, type Move } from '../../search/annealing.ts';
import { Budget } from '../../search/budget.ts';
import { byEffort } from '../../search/effort.ts';
import type { Context } from '../../solvers/algorithm.ts';
import {
  isAllowed,
  nearestSelection,
  ONE,
  type Option,
  type OptionList,
  type Selection,
} from './options.ts';

/** Of the annealing, by the number of options. */
const WORK = byEffort(1e8, { fullSize: 3000, exponent: 1 });
/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_MOVE = 20;
/** In adders. Higher roams further, and settles less. */
const TEMPERATURES = { initial: 0.25, final: 0.03 };
/** The price of error moves by this after each sweep. More reacts sooner, and overshoots. */
const PRICE_STEP = 1.02;
/** Keeps the price from falling so far that it cannot come back. */
const LEAST_PRICE = 1e-9;

/** For each magnitude, the options that have it. */
export function usersOf({ magnitudes, options }: OptionList): Option[][] {
  const users = magnitudes.map((): Option[] => []);
  for (const option of options.flat()) users[option.magnitude].push(option);
  return users;
}

/** Far options are seldom worth their error, so they are drawn less often. */
export function drawOption(
  { options, slack }: OptionList,
  tunable: number,
  random: Random,
): Option {
  const fraction = random.fraction();
  const reach = slack === Infinity ? fraction : fraction * fraction * fraction;
  return options[tunable][Math.floor(reach * options[tunable].length)];
}

/** Simulated annealing in which the allowance is a price, not a wall. */
class Sharing implements Move {
  /** Of the move that was last made. */
  increase = 0;
  private readonly list: OptionList;
  private readonly costs: readonly number[];
  private readonly budget: Budget;
  private readonly random: Random;
  private readonly users: readonly Option[][];
  private readonly selection: Option[];
  private readonly uses: Int32Array;
  /** The options that the present move has replaced. */
  private readonly replaced: Option[] = [];
  /** Counted from the start. */
  private cost = 0;
  private error = 0;
  private price = 1;
  private costBefore = 0;
  private errorBefore = 0;
  private best: Selection;
  private leastCost = 0;

  constructor(list: OptionList, costs: readonly number[], budget: Budget, random: Random) {
    this.list = list;
    this.costs = costs;
    this.budget = budget;
    this.random = random;
    this.users = usersOf(list);
    this.selection = [...nearestSelection(list)];
    this.best = [...this.selection];
    this.uses = new Int32Array(list.magnitudes.length);
    for (const { magnitude, error } of this.selection) {
      this.uses[magnitude]++;
      this.error += error;
    }
  }

  run(): Selection {
    const { list, selection, budget, random } = this;
    const afterStep = (): void => {
      const step = this.error > list.slack ? PRICE_STEP : 1 / PRICE_STEP;
      this.price = Math.max(this.price * step, LEAST_PRICE);
    };
    const cooling = geometricCooling(TEMPERATURES);
    anneal({ budget, random, cooling, sweep: selection.length, afterStep }, (at) => this.move(at));
    return this.best;
  }

  accept(): void {
    const { list, selection, cost, error } = this;
    if (cost < this.leastCost && error <= list.slack && isAllowed(list, selection)) {
      [this.best, this.leastCost] = [[...selection], cost];
    }
    this.replaced.length = 0;
  }

  reject(): void {
    while (this.replaced.length > 0) this.put(this.replaced.pop()!);
    this.cost = this.costBefore;
    this.error = this.errorBefore;
  }

  private move(tunable: number): Move {
    const { random } = this;
    this.costBefore = this.cost;
    this.errorBefore = this.error;
    this.budget.spent += WORK_PER_MOVE;
    const left = this.selection[tunable].magnitude;
    const closes = left > ONE && random.chance(0.5);
    if (!closes || random.chance(0.5)) this.open(drawOption(this.list, tunable, random));
    if (closes) this.close(left);
    this.increase = this.cost - this.costBefore + this.price * (this.error - this.errorBefore);
    return this;
  }

  /** Takes the option; if its magnitude is new, so does every tunable that gains by it. */
  private open(option: Option): void {
    const isNew = option.magnitude > ONE && this.uses[option.magnitude] === 0;
    this.replaced.push(this.put(option));
    if (!isNew) return;
    this.budget.spent += this.users[option.magnitude].length;
    for (const user of this.users[option.magnitude]) {
      const held = this.selection[user.tunable];
      const freed = this.uses[held.magnitude] === 1 ? this.costs[held.magnitude] : 0;
      if (held !== user && this.charge(user) < this.charge(held) + freed) {
        this.replaced.push(this.put(user));
      }
    }
  }

  /** Moves the users of the magnitude to others that are there already, as far as they can. */
  private close(magnitude: number): void {
    for (const user of this.users[magnitude]) {
      this.budget.spent++;
      if (this.selection[user.tunable] !== user) continue;
      const other = this.nearestShared(user);
      if (!other) return;
      this.replaced.push(this.put(other));
    }
  }

  private nearestShared(held: Option): Option | undefined {
    for (const option of this.list.options[held.tunable]) {
      this.budget.spent++;
      const isThere = option.magnitude <= ONE || this.uses[option.magnitude] > 0;
      if (isThere && option !== held) return option;
    }
    return undefined;
  }

  private charge({ taps, error }: Option): number {
    return taps + this.price * error;
  }

  /** Returns the option that it replaces. */
  private put(option: Option): Option {
    const { uses, costs } = this;
    const old = this.selection[option.tunable];
    this.selection[option.tunable] = option;
    if (--uses[old.magnitude] === 0) this.cost -= costs[old.magnitude];
    if (uses[option.magnitude]++ === 0) this.cost += costs[option.magnitude];
    this.cost += option.taps - old.taps;
    this.error += option.error - old.error;
    return old;
  }
}

/** An allowed selection of few taps and magnitudes. Each of those above 1 costs `addersFor` it. */
export function shareMagnitudes(
  list: OptionList,
  context: Context,
  addersFor: (magnitude: bigint) => number = () => 1,
): Selection {
  const costs = list.magnitudes.map((value, magnitude) => (magnitude > ONE ? addersFor(value) : 0));
  const budget = WORK.budget(context, { size: list.options.flat().length });
  return new Sharing(list, costs, budget, context.random).run();
}
