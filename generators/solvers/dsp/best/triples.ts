// Without a depth limit, a multiplier saves one adder wherever it stands, so only the number of
// intermediates counts. One adder joins three fundamentals so that any two make the third, and a set
// of fundamentals needs as many multipliers as it takes to reach them all along its triples.
import { combinationBuffer, combine, fundamentalLimit } from '../../../numbers/a-operation.ts';
import { anneal } from '../../../search/annealing.ts';
import type { Budget } from '../../../search/budget.ts';
import type { Context } from '../../algorithm.ts';
import type { Plan } from './rebuilder.ts';

interface Arrangement {
  /** By id: 1, the targets, and then the intermediates. */
  readonly values: readonly number[];
  /** Three ids each. An id that comes twice makes the third alone. */
  readonly triples: readonly number[];
  /** Each id in turn gets a multiplier, unless the earlier ones reach it. */
  readonly order: readonly number[];
}

interface PricedArrangement extends Arrangement {
  readonly multiplied: readonly number[];
  readonly blocks: number;
}

/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_MOVE = 150;
/** More tries new intermediates, less tries new places for the multipliers. */
const SWAP_CHANCE = 0.7;
/** In blocks. More roams further, and meets the budget less often. */
const TEMPERATURE = 0.13;
/** The blocks counted for a value that no multiplier may make, beyond the whole budget. */
const PENALTY = 1;
/** A larger filter rules out more, but leaves the cache. */
const FILTER_MASK = 2 ** 14 - 1;

function spread(triples: readonly number[], reached: Uint8Array): number {
  let sweeps = 0;
  for (let progress = true; progress; sweeps++) {
    progress = false;
    for (let at = 0; at < triples.length; at += 3) {
      if (reached[triples[at]] + reached[triples[at + 1]] + reached[triples[at + 2]] !== 2)
        continue;
      reached[triples[at]] = reached[triples[at + 1]] = reached[triples[at + 2]] = 1;
      progress = true;
    }
  }
  return sweeps;
}

function triplesWithout(triples: readonly number[], id: number): number[] {
  const kept: number[] = [];
  for (let at = 0; at < triples.length; at += 3) {
    if (triples[at] === id || triples[at + 1] === id || triples[at + 2] === id) continue;
    kept.push(triples[at], triples[at + 1], triples[at + 2]);
  }
  return kept;
}

/** Holds one intermediate fewer than the best plan, and anneals until the multipliers suffice. */
export function shrinkByTriples(
  start: Plan,
  targets: readonly number[],
  blocksOf: (value: number) => number,
  budget: Budget,
  { multipliers, random }: Context,
): Plan {
  const fixed = [1, ...targets];
  const limit = fundamentalLimit(targets);
  const results = combinationBuffer();
  // Set only while triples are listed: rules out most values that are no members.
  const filter = new Uint8Array(FILTER_MASK + 1);

  function arrange(members: readonly number[], first: readonly number[]): PricedArrangement {
    const values = [...new Set([...fixed, ...members])];
    const ids = [...values.keys()];
    const triples = ids.flatMap((id) => triplesOf(id, values.slice(0, id + 1)));
    const rank = (id: number): number => Number(!first.includes(values[id]));
    return price({ values, triples, order: ids.slice(1).sort((a, b) => rank(a) - rank(b)) });
  }

  function triplesOf(id: number, values: readonly number[]): number[] {
    const triples: number[] = [];
    for (const value of values) filter[(value >> 1) & FILTER_MASK] = 1;
    for (let other = 0; other < values.length; other++) {
      if (other === id) continue;
      const count = combine(values[id], values[other], limit, results);
      budget.spent += count;
      for (let at = 0; at < count; at++) {
        if (!filter[(results[at] >> 1) & FILTER_MASK]) continue;
        const third = values.indexOf(results[at]);
        if (third >= other || third === id) triples.push(id, other, third);
      }
    }
    for (const value of values) filter[(value >> 1) & FILTER_MASK] = 0;
    return triples;
  }

  function price({ values, triples, order }: Arrangement): PricedArrangement {
    const reached = new Uint8Array(values.length);
    const multiplied: number[] = [];
    let blocks = 0;
    reached[0] = 1;
    let sweeps = spread(triples, reached);
    for (const id of order) {
      if (reached[id]) continue;
      reached[id] = 1;
      multiplied.push(values[id]);
      blocks += Math.min(blocksOf(values[id]), multipliers.count + PENALTY);
      sweeps += spread(triples, reached);
    }
    budget.spent += WORK_PER_MOVE + (sweeps * triples.length) / 3;
    return { values, triples, order, multiplied, blocks };
  }

  /** Moves the id to the front, where it gets a multiplier, or to any other place. */
  function reorder(arrangement: Arrangement, id = random.pick(arrangement.order)): Arrangement {
    const order = arrangement.order.filter((other) => other !== id);
    order.splice(random.chance(1 / 2) ? 0 : random.below(order.length + 1), 0, id);
    return { values: arrangement.values, triples: arrangement.triples, order };
  }

  /** Replaces an intermediate by a value that forms a triple with two other members. */
  function swap(current: Arrangement): Arrangement {
    const id = fixed.length + random.below(current.values.length - fixed.length);
    const [u, v] = [random.pick(current.values), random.pick(current.values)];
    const value = results[random.below(combine(u, v, limit, results))];
    if (current.values.includes(value)) return current;
    const values = current.values.with(id, value);
    const triples = triplesWithout(current.triples, id).concat(triplesOf(id, values));
    return reorder({ values, triples, order: current.order }, id);
  }

  let fewest = start;
  let current = arrange([...start.multiplied, ...start.intermediates], start.multiplied);
  let isDone = false;
  anneal({ budget, random, cooling: () => TEMPERATURE, isDone: () => isDone }, () => {
    const { multiplied, values, blocks } = current;
    if (blocks <= multipliers.count) {
      fewest = { multiplied, intermediates: values.slice(fixed.length) };
      isDone = values.length === fixed.length;
      if (!isDone) current = arrange(random.shuffled(fewest.intermediates).slice(1), multiplied);
      return null;
    }
    const swaps = values.length > fixed.length && random.chance(SWAP_CHANCE);
    const next = price(swaps ? swap(current) : reorder(current));
    return { increase: next.blocks - blocks, accept: () => (current = next) };
  });
  return fewest;
}
