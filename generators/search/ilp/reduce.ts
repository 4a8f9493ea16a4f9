// The network simplifications of Aksoy, "Optimization Algorithms for the Multiple Constant
// Multiplications Problem" (2009), section 4.1.1.4, for ways of any cost.
import { bottomUp, type Network, type Way } from './network.ts';

/** A way without the needs that every cover makes anyway. */
export interface ReducedWay extends Way {
  readonly original: Way;
}

export interface Reduced {
  readonly network: readonly (readonly ReducedWay[])[];
  /** The required items, and those that they cannot do without. */
  readonly required: readonly number[];
}

/** Drops each way for which another is no dearer and needs no more. */
export function dropDominated<W extends Way>(ways: readonly W[]): W[] {
  const kept: W[] = [];
  const byFirstNeed = new Map<number, W[]>();
  const cheapestFirst = ways.toSorted((a, b) => a.cost - b.cost || a.needs.length - b.needs.length);
  for (const way of cheapestFirst) {
    const dominates = (other: Way): boolean => other.needs.every((it) => way.needs.includes(it));
    if (way.needs.some((need) => byFirstNeed.get(need)?.some(dominates))) continue;
    kept.push(way);
    if (way.needs.length === 0) break;
    const group = byFirstNeed.get(way.needs[0]) ?? [];
    group.push(way);
    byFirstNeed.set(way.needs[0], group);
  }
  return kept;
}

function withoutNeeds(way: ReducedWay, made: ReadonlySet<number>): ReducedWay {
  if (!way.needs.some((need) => made.has(need))) return way;
  return { ...way, needs: way.needs.filter((need) => !made.has(need)) };
}

function unavoidableNeeds(ways: readonly Way[]): number[] {
  return ways[0].needs.filter((need) => ways.every((way) => way.needs.includes(need)));
}

/**
 * A smaller network with the same least cost, and each item's ways sorted, the cheapest first.
 * Every item that a way needs must have a way.
 */
export function reduce(whole: Network, wanted: readonly number[]): Reduced {
  const network = whole.map((ways) =>
    ways.map((way) => ({ item: way.item, needs: way.needs, cost: way.cost, original: way })),
  ) as ReducedWay[][];
  const required = new Set(wanted);
  for (let known = 0; known < required.size;) {
    known = required.size;
    for (const item of bottomUp(network, required)) {
      network[item] = dropDominated(network[item].map((way) => withoutNeeds(way, required)));
    }
    for (const item of required) {
      for (const need of unavoidableNeeds(network[item])) required.add(need);
    }
  }
  return { network, required: [...required] };
}
