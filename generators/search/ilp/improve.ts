import type { Random } from '../../numbers/random.ts';
import { acceptanceThreshold, anneal } from '../annealing.ts';
import { Budget } from '../budget.ts';
import { byEffort, type SearchContext } from '../effort.ts';
import {
  bottomUp,
  cheapestWay,
  type Choice,
  choiceCost,
  collect,
  type Network,
  type Way,
} from './network.ts';

/** Ways looked at. */
const STEPS = byEffort(2e7, { fast: 3e6 });
/** Rounds without a gain, for each item with a choice, after which the search has settled. */
const PATIENCE = 100;
/** The share of a price that chance may add. More varies the rebuilds, and worsens each. */
const NOISE = 0.5;
/** As a share of a way's mean cost. Higher roams further, and settles less. */
const TEMPERATURE = 0.08;
/** More leaves deeper local minima, but fewer rebuilds succeed. */
const MOST_DROPPED = 3;

/** Completes partial covers greedily, and counts its steps. */
class Rebuilder {
  steps = 0;
  private readonly network: Network;
  private readonly required: readonly number[];
  private readonly random: Random;
  /** The items that are in the cover, or must be. */
  private readonly held: Uint8Array;
  private readonly prices: Float64Array;
  /** A price counts only while its stamp is the current one. */
  private readonly stamps: Int32Array;
  private readonly bestWays: Way[] = [];
  private stamp = 0;

  constructor(network: Network, required: readonly number[], random: Random) {
    this.network = network;
    this.required = required;
    this.random = random;
    this.held = new Uint8Array(network.length);
    this.prices = new Float64Array(network.length);
    this.stamps = new Int32Array(network.length);
  }

  /**
   * A whole cover that keeps the ways of `kept`, whose needs are kept or in `unmade`.
   * Whatever in `unmade` ends up unneeded is left out.
   */
  complete(kept: Choice, unmade: readonly number[]): Choice {
    const choice = new Map(kept);
    for (const item of [...kept.keys(), ...unmade]) this.held[item] = 1;
    for (const item of this.random.shuffled(unmade)) {
      this.stamp++;
      this.price(item);
      this.adopt(item, choice);
    }
    // The new items may give the old ones a cheaper way.
    const isHeld = (item: number): boolean => this.held[item] === 1;
    const tidy = collect(this.required, (item) => {
      const current = choice.get(item)!;
      if (this.network[item][0].cost >= current.cost) return current;
      this.steps += this.network[item].length;
      const cheapest = cheapestWay(this.network[item], isHeld);
      return cheapest.cost < current.cost ? cheapest : current;
    });
    for (const item of choice.keys()) this.held[item] = 0;
    this.steps += choice.size;
    return tidy;
  }

  /** What the item adds to the cover, if nothing that it needs were shared. */
  private price(item: number): number {
    if (this.stamps[item] === this.stamp) return this.prices[item];
    let best = Infinity;
    for (const way of this.network[item]) {
      if (way.cost >= best) break;
      this.steps++;
      let total = way.cost * (1 + NOISE * this.random.fraction());
      for (const need of way.needs) {
        if (!this.held[need] && total < best) total += this.price(need);
      }
      if (total >= best) continue;
      best = total;
      this.bestWays[item] = way;
    }
    this.stamps[item] = this.stamp;
    this.prices[item] = best;
    return best;
  }

  private adopt(item: number, choice: Choice): void {
    const way = this.bestWays[item];
    choice.set(item, way);
    this.held[item] = 1;
    for (const need of way.needs) if (!this.held[need]) this.adopt(need, choice);
  }
}

/** Takes the ways from a few items and from all that use them; returns what still is needed. */
function ruin(
  choice: Choice,
  required: readonly number[],
  dropped: ReadonlySet<number>,
): { kept: Choice; unmade: number[] } {
  const kept: Choice = new Map();
  const unmade = new Set<number>();
  function visit(item: number): void {
    if (kept.has(item)) return;
    const way = choice.get(item)!;
    if (dropped.has(item) || way.needs.some((need) => dropped.has(need))) {
      unmade.add(item);
    } else {
      kept.set(item, way);
      way.needs.forEach(visit);
    }
  }
  required.forEach(visit);
  return { kept, unmade: [...unmade] };
}

/** For each item, the items with a way that needs it. */
function findUsers(network: Network, required: readonly number[]): number[][] {
  const users = network.map((): number[] => []);
  for (const item of bottomUp(network, required)) {
    const needs = new Set(network[item].flatMap((way) => way.needs));
    for (const need of needs) users[need].push(item);
  }
  return users;
}

/** A good cover, by ruin and recreate. Each item's ways must be sorted, the cheapest first. */
export function heuristicCover(
  network: Network,
  required: readonly number[],
  { effort, random, expired }: SearchContext,
): Choice {
  const rebuilder = new Rebuilder(network, required, random);
  const users = findUsers(network, required);
  const openItems = (choice: Choice): number[] =>
    [...choice.keys()].filter((item) => network[item].some(({ needs }) => needs.length > 0));

  function dropAtRandom(choice: Choice): Choice {
    const dropped = random.shuffled([...choice.keys()]).slice(0, 1 + random.below(MOST_DROPPED));
    const { kept, unmade } = ruin(choice, required, new Set(dropped));
    return rebuilder.complete(kept, unmade);
  }

  /** Finds the items that pay only when shared, which no greedy step does. */
  function insertNewItem(choice: Choice, user: number): Choice {
    const inserted = random.pick(network[user]).needs.filter((need) => !choice.has(need));
    const readers = inserted.flatMap((item) => users[item].filter((reader) => choice.has(reader)));
    const dropped = [user, ...random.shuffled(readers).slice(0, MOST_DROPPED)];
    const { kept, unmade } = ruin(choice, required, new Set(dropped));
    return rebuilder.complete(kept, [...unmade, ...inserted]);
  }

  let best = rebuilder.complete(new Map(), required);
  let current = best;
  const patience = PATIENCE * openItems(best).length;
  const temperature = (TEMPERATURE * choiceCost(best)) / best.size;
  const budget = new Budget(STEPS.at(effort), expired, 0);
  let idle = 0;
  const afterStep = (): void => {
    budget.spent = rebuilder.steps;
    idle++;
  };
  const isDone = (): boolean => idle >= patience;
  budget.spent = rebuilder.steps;
  anneal({ budget, random, cooling: () => temperature, afterStep, isDone }, () => {
    const open = openItems(current);
    const rebuilt = random.chance(0.5)
      ? dropAtRandom(current)
      : insertNewItem(current, random.pick(open));
    const accept = (): void => {
      current = rebuilt;
      if (choiceCost(current) < choiceCost(best)) [best, idle] = [current, 0];
    };
    const threshold = acceptanceThreshold(temperature, random);
    return { increase: choiceCost(rebuilt) - choiceCost(current), threshold, accept };
  });
  return best;
}
