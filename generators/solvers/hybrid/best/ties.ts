// Without a depth limit, a multiplier saves one adder wherever it stands, so only the number of
// intermediates counts. One adder ties three fundamentals so that any two make the third, and a set
// of fundamentals needs as many multipliers as it takes to reach them all along its ties.
import { combinationBuffer, combine, fundamentalLimit } from '../../../numbers/a-operation.ts';
import type { Context } from '../../algorithm.ts';
import { accepts } from '../../../numbers/annealing.ts';
import type { Budget } from '../../budget.ts';
import type { Plan } from './rebuilder.ts';

interface Arrangement {
  /** By slot: 1, the targets, and then the intermediates. */
  readonly values: readonly number[];
  /** Three slots each. A slot that comes twice makes the third alone. */
  readonly ties: readonly number[];
  /** Each slot in turn gets a multiplier, unless the earlier ones reach it. */
  readonly order: readonly number[];
}

interface Seeded extends Arrangement {
  readonly multiplied: readonly number[];
  readonly blocks: number;
}

const WORK_PER_MOVE = 150;
const SWAP_CHANCE = 0.7;
/** In blocks. */
const TEMPERATURE = 0.13;
/** The blocks counted for a value that no multiplier may make, beyond the whole budget. */
const PENALTY = 1;
const FILTER_MASK = 2 ** 14 - 1;

function spread(ties: readonly number[], reached: Uint8Array): number {
  let sweeps = 0;
  for (let progress = true; progress; sweeps++) {
    progress = false;
    for (let at = 0; at < ties.length; at += 3) {
      if (reached[ties[at]] + reached[ties[at + 1]] + reached[ties[at + 2]] !== 2) continue;
      reached[ties[at]] = reached[ties[at + 1]] = reached[ties[at + 2]] = 1;
      progress = true;
    }
  }
  return sweeps;
}

function tiesWithout(ties: readonly number[], slot: number): number[] {
  const kept: number[] = [];
  for (let at = 0; at < ties.length; at += 3) {
    if (ties[at] === slot || ties[at + 1] === slot || ties[at + 2] === slot) continue;
    kept.push(ties[at], ties[at + 1], ties[at + 2]);
  }
  return kept;
}

/** Holds one intermediate fewer than the best plan, and anneals until the multipliers suffice. */
export class TieSearch {
  private readonly fixed: readonly number[];
  private readonly limit: number;
  private readonly blocksOf: (value: number) => number;
  private readonly budget: Budget;
  private readonly context: Context;
  private readonly results = combinationBuffer();
  /** Set only while ties are listed: rules out most values that are no members. */
  private readonly filter = new Uint8Array(FILTER_MASK + 1);

  constructor(
    targets: readonly number[],
    blocksOf: (value: number) => number,
    budget: Budget,
    context: Context,
  ) {
    this.fixed = [1, ...targets];
    this.limit = fundamentalLimit(targets);
    this.blocksOf = blocksOf;
    this.budget = budget;
    this.context = context;
  }

  shrink(start: Plan): Plan {
    const { fixed, budget } = this;
    const { multipliers, random } = this.context;
    let fewest = start;
    let current = this.arrange([...start.multiplied, ...start.intermediates], start.multiplied);
    while (!budget.exhausted) {
      if (current.blocks <= multipliers.count) {
        const { multiplied, values } = current;
        fewest = { multiplied, intermediates: values.slice(fixed.length) };
        if (values.length === fixed.length) break;
        current = this.arrange(random.shuffled(fewest.intermediates).slice(1), multiplied);
        continue;
      }
      const swaps = current.values.length > fixed.length && random.chance(SWAP_CHANCE);
      const next = this.seed(swaps ? this.swap(current) : this.reorder(current));
      if (accepts(next.blocks - current.blocks, TEMPERATURE, random.fraction())) current = next;
    }
    return fewest;
  }

  private arrange(members: readonly number[], first: readonly number[]): Seeded {
    const values = [...new Set([...this.fixed, ...members])];
    const slots = [...values.keys()];
    const ties = slots.flatMap((slot) => this.tiesOf(slot, values.slice(0, slot + 1)));
    const rank = (slot: number): number => Number(!first.includes(values[slot]));
    return this.seed({ values, ties, order: slots.slice(1).sort((a, b) => rank(a) - rank(b)) });
  }

  private tiesOf(slot: number, values: readonly number[]): number[] {
    const { filter, results } = this;
    const ties: number[] = [];
    for (const value of values) filter[(value >> 1) & FILTER_MASK] = 1;
    for (let other = 0; other < values.length; other++) {
      if (other === slot) continue;
      const count = combine(values[slot], values[other], this.limit, results);
      this.budget.spent += count;
      for (let at = 0; at < count; at++) {
        if (!filter[(results[at] >> 1) & FILTER_MASK]) continue;
        const third = values.indexOf(results[at]);
        if (third >= other || third === slot) ties.push(slot, other, third);
      }
    }
    for (const value of values) filter[(value >> 1) & FILTER_MASK] = 0;
    return ties;
  }

  private seed({ values, ties, order }: Arrangement): Seeded {
    const reached = new Uint8Array(values.length);
    const multiplied: number[] = [];
    let blocks = 0;
    reached[0] = 1;
    let sweeps = spread(ties, reached);
    for (const slot of order) {
      if (reached[slot]) continue;
      reached[slot] = 1;
      multiplied.push(values[slot]);
      blocks += Math.min(this.blocksOf(values[slot]), this.context.multipliers.count + PENALTY);
      sweeps += spread(ties, reached);
    }
    this.budget.spent += WORK_PER_MOVE + (sweeps * ties.length) / 3;
    return { values, ties, order, multiplied, blocks };
  }

  /** Moves the slot to the front, where it gets a multiplier, or to any other place. */
  private reorder(
    arrangement: Arrangement,
    slot = this.context.random.pick(arrangement.order),
  ): Arrangement {
    const { random } = this.context;
    const order = arrangement.order.filter((other) => other !== slot);
    order.splice(random.chance(1 / 2) ? 0 : random.below(order.length + 1), 0, slot);
    return { values: arrangement.values, ties: arrangement.ties, order };
  }

  /** Replaces an intermediate by a value that is tied to two other members. */
  private swap(current: Arrangement): Arrangement {
    const { fixed, results } = this;
    const { random } = this.context;
    const slot = fixed.length + random.below(current.values.length - fixed.length);
    const [u, v] = [random.pick(current.values), random.pick(current.values)];
    const value = results[random.below(combine(u, v, this.limit, results))];
    if (current.values.includes(value)) return current;
    const values = current.values.with(slot, value);
    const ties = tiesWithout(current.ties, slot).concat(this.tiesOf(slot, values));
    return this.reorder({ values, ties, order: current.order }, slot);
  }
}
