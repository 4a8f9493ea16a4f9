import { sum } from '../../numbers/integers.ts';
import { byEffort, type SearchContext } from '../effort.ts';
import { type Choice, choiceCost, type Network, type Way } from './network.ts';

/** Ways looked at. More proves more covers. */
const STEPS = byEffort(1.2e8, { fast: 1e7, high: 3e9 });
/** What a node of the search costs besides. */
const STEPS_PER_NODE = 100;
/** With more required items that have a choice, a search ends soon or never, so it gets a share. */
const FEW_OPEN_ITEMS = 4;
const CROWDED_SHARE = 1 / 20;
const ROUNDING = 1e-9;

const UNDECIDED = 0;
const HELD = 1;
const BANNED = 2;

/**
 * The items of the best cover that a depth-first search finds, and whether it saw them all.
 * It branches on the way of one held item after another. An item pays its cheapest way once held.
 * Each item's ways must be sorted, the cheapest first.
 */
export function enumerateCovers(
  network: Network,
  required: readonly number[],
  start: Choice,
  search: SearchContext,
): { items: ReadonlySet<number>; proven: boolean } {
  const isCrowded = required.filter((item) => network[item].length > 1).length > FEW_OPEN_ITEMS;
  const budget = STEPS.budget(search, { share: isCrowded ? CROWDED_SHARE : 1 });
  const held = [...required];
  const states = new Uint8Array(network.length);
  for (const item of required) states[item] = HELD;
  const baseCosts = Float64Array.from(network, (ways) => ways[0]?.cost ?? Infinity);
  const chainCosts = new Float64Array(network.length);
  // A chain cost counts only while its stamp is the current one.
  const stamps = new Int32Array(network.length);
  let stamp = 0;
  let best = new Set(start.keys());
  let bestCost = choiceCost(start);

  /** `open` are the held items that have no way yet. */
  function extend(open: readonly number[], spent: number): void {
    const room = bestCost - ROUNDING - spent;
    if (room <= 0 || budget.exhausted) return;
    budget.spent += STEPS_PER_NODE;
    stamp++;
    const unsettled: number[] = [];
    let hardest: number | undefined;
    for (const item of open) {
      const extra = chainCost(item) - baseCosts[item];
      if (extra >= room) return;
      if (extra === 0 && network[item].some((way) => isFree(way))) continue;
      unsettled.push(item);
      if (hardest === undefined || extra > chainCosts[hardest] - baseCosts[hardest]) {
        hardest = item;
      }
    }
    if (hardest === undefined) {
      best = new Set(held);
      bestCost = spent;
    } else {
      const others = unsettled.filter((item) => item !== hardest);
      branch(hardest, others, spent);
    }
  }

  function branch(item: number, others: readonly number[], spent: number): void {
    const room = bestCost - spent + baseCosts[item];
    const options = network[item]
      .filter((way) => wayChainCost(way) < room)
      .map((way) => ({ way, added: way.needs.filter((need) => states[need] !== HELD) }))
      .sort((a, b) => a.added.length - b.added.length);
    const banned: number[] = [];
    for (const { way, added } of options) {
      if (added.some((need) => states[need] === BANNED)) continue;
      const surplus = way.cost - baseCosts[item];
      for (const need of added) states[need] = HELD;
      held.push(...added);
      extend([...others, ...added], spent + surplus + sum(added.map((it) => baseCosts[it])));
      held.length -= added.length;
      for (const need of added) states[need] = UNDECIDED;
      // Every cover that holds this one need could take this way, so all of them have been seen.
      if (added.length === 1 && surplus === 0) {
        states[added[0]] = BANNED;
        banned.push(added[0]);
      }
    }
    for (const need of banned) states[need] = UNDECIDED;
  }

  function isFree({ item, needs, cost }: Way): boolean {
    return cost === baseCosts[item] && needs.every((need) => states[need] === HELD);
  }

  /** A lower bound on making the item of held ones: its dearest chain of new items, at best. */
  function chainCost(item: number): number {
    if (stamps[item] === stamp) return chainCosts[item];
    let least = Infinity;
    for (const way of network[item]) {
      if (way.cost >= least) break;
      least = Math.min(least, wayChainCost(way));
    }
    stamps[item] = stamp;
    chainCosts[item] = least;
    return least;
  }

  function wayChainCost({ needs, cost }: Way): number {
    budget.spent++;
    let dearest = 0;
    for (const need of needs) {
      if (states[need] === BANNED) return Infinity;
      if (states[need] === UNDECIDED) dearest = Math.max(dearest, chainCost(need));
    }
    return cost + dearest;
  }

  extend(required, sum(required.map((item) => baseCosts[item])));
  return { items: best, proven: !budget.exhausted };
}
