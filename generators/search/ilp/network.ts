import { CheckError } from '../../errors.ts';
import { sum } from '../../numbers/integers.ts';

/** An AND gate: one way to make an item, at a cost, out of other items. */
export interface Way {
  readonly item: number;
  /** Distinct items; none for what is made of the inputs alone. */
  readonly needs: readonly number[];
  /** Not negative. */
  readonly cost: number;
}

/** For each item, numbered from 0, an OR gate over its ways. No item may need itself, however indirectly. */
export type Network = readonly (readonly Way[])[];

/** One way for each item that is made. */
export type Choice = Map<number, Way>;

export function choiceCost(choice: Choice): number {
  return sum([...choice.values()].map(({ cost }) => cost));
}

/** The items that the required ones can draw on, themselves included, each after its needs. */
export function bottomUp(network: Network, required: Iterable<number>): number[] {
  const order: number[] = [];
  const states = new Array<'open' | 'done' | undefined>(network.length);
  function visit(item: number): void {
    if (states[item] === 'done') return;
    if (states[item] === 'open') throw new CheckError(`Item ${item} of a cover needs itself.`);
    states[item] = 'open';
    for (const way of network[item]) for (const need of way.needs) visit(need);
    states[item] = 'done';
    order.push(item);
  }
  for (const item of required) visit(item);
  return order;
}

/** The ways in series up to and including this one, given the level of each item. */
export function wayLevel(way: Way, levels: ArrayLike<number>): number {
  return way.needs.reduce((deepest, need) => Math.max(deepest, levels[need]), 0) + 1;
}

/** The fewest and the most ways in series that make each item; `least` is Infinity where none does. */
export function levelRanges(
  network: Network,
  required: Iterable<number>,
): { least: number[]; most: number[] } {
  const least = new Array<number>(network.length).fill(Infinity);
  const most = new Array<number>(network.length).fill(0);
  for (const item of bottomUp(network, required)) {
    for (const way of network[item]) {
      least[item] = Math.min(least[item], wayLevel(way, least));
      most[item] = Math.max(most[item], wayLevel(way, most));
    }
  }
  return { least, most };
}

/** The ways that `pick` gives for the required items and for all that those need. */
export function collect(required: Iterable<number>, pick: (item: number) => Way): Choice {
  const choice: Choice = new Map();
  function visit(item: number): void {
    if (choice.has(item)) return;
    const way = pick(item);
    way.needs.forEach(visit);
    choice.set(item, way);
  }
  for (const item of required) visit(item);
  return choice;
}

/** The first way that makes each item at its least depth. */
export function shallowestChoice(network: Network, required: readonly number[]): Choice {
  const { least } = levelRanges(network, required);
  return collect(required, (item) =>
    network[item].find((way) => wayLevel(way, least) === least[item])!,
  );
}

/** The first of the cheapest ways whose needs are all available. */
export function cheapestWay<W extends Way>(
  ways: readonly W[],
  available: (item: number) => boolean,
): W {
  let best: W | undefined;
  for (const way of ways) {
    if ((!best || way.cost < best.cost) && way.needs.every(available)) best = way;
  }
  if (!best) throw new CheckError('A cover holds an item that its other items do not make.');
  return best;
}

/** A network whose covers are those of another that meet a depth limit. */
export interface Unrolled {
  readonly network: Network;
  readonly required: readonly number[];
  /** The cover of the original network that a cover of this one stands for; never dearer. */
  restore(choice: Choice): Choice;
  /** The original way that a way stands for; none for one that only waits a level. */
  originOf(timed: Way): Way | undefined;
}

/**
 * An item of the result is "this item, within so many levels". It is made by a way whose needs
 * come a level sooner, or for nothing from the same item a level sooner. Ways that cannot meet the
 * limit are left out. Every item that a way needs must have a way.
 */
export function unroll(original: Network, wanted: readonly number[], maxDepth: number): Unrolled {
  if (maxDepth === Infinity) {
    return { network: original, required: wanted, restore: (it) => it, originOf: (way) => way };
  }
  const { least, most } = levelRanges(original, wanted);
  const network: Way[][] = [];
  const origins = new Map<Way, { way: Way; level: number }>();
  const copies = original.map((): number[] => []);

  function within(item: number, limit: number): number {
    const level = Math.min(limit, most[item]);
    if (copies[item][level] !== undefined) return copies[item][level];
    const ways: Way[] = [];
    const copy = network.push(ways) - 1;
    copies[item][level] = copy;
    if (level > least[item]) ways.push({ item: copy, needs: [within(item, level - 1)], cost: 0 });
    for (const way of original[item]) {
      if (wayLevel(way, least) > level || wayLevel(way, most) < level) continue;
      const needs = way.needs.map((need) => within(need, level - 1));
      const timed = { item: copy, needs, cost: way.cost };
      origins.set(timed, { way, level });
      ways.push(timed);
    }
    return copy;
  }

  function restore(choice: Choice): Choice {
    const latestFirst = [...choice.values()]
      .flatMap((timed) => origins.get(timed) ?? [])
      .sort((a, b) => b.level - a.level);
    const soonest = new Map(latestFirst.map(({ way }) => [way.item, way]));
    return collect(wanted, (item) => soonest.get(item)!);
  }

  const required = wanted.map((item) => within(item, maxDepth));
  return { network, required, restore, originOf: (timed) => origins.get(timed)?.way };
}
