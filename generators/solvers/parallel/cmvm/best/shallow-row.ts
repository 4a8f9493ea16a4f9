// One row under a depth limit, searched as the list of constants that it is the transpose of.
// Transposed, each fundamental sums its taps and its readers. Count 2^depth as a term's load: the
// load of a sum is that of its terms, rounded up to a power of two, and the input's must fit the limit.
import {
  combinationBuffer,
  combine,
  fundamentalLimit,
  type Operation,
  operationsFor,
} from '../../../../numbers/a-operation.ts';
import { csdDigits, csdWeight, halvesOf } from '../../../../numbers/digits.ts';
import { ceilLog2 } from '../../../../numbers/integers.ts';
import type { Random } from '../../../../numbers/random.ts';
import { anneal, linearCooling } from '../../../../search/annealing.ts';
import type { Budget } from '../../../../search/budget.ts';

/** In adders. Higher roams further, and settles less. */
const TEMPERATURES = { initial: 0.3, final: 0.1 };
/** The mix of moves. New operands and splits lower the load; reusing operands saves adders. */
const NEW_OPERAND_CHANCE = 0.45;
const INPUT_OPERAND_CHANCE = 0.3;
const SPLIT_CHANCE = 0.15;
/** The factor by which the price of excess load moves. More reacts sooner, and overshoots. */
const PRICE_STEP = 1.0005;
/** In adders. A low price explores past the depth limit, and a high one comes back. */
const PRICES = { least: 0.02, greatest: 0.3 };
/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_FUNDAMENTAL = 6;

interface Fundamental {
  readonly value: number;
  /** The entries of the row that have this odd part. */
  readonly taps: number;
  operands: readonly [Fundamental, Fundamental] | null;
  load: number;
  /** Twice the number of the walk that last came by, and one more once it has left. */
  visit: number;
}

function fundamental(
  value: number,
  taps: number,
  operands: Fundamental['operands'] = null,
): Fundamental {
  return { value, taps, operands, load: 0, visit: 0 };
}

class ShallowRowSearch {
  private readonly capacity: number;
  private readonly limit: number;
  private readonly random: Random;
  private readonly input: Fundamental;
  private readonly targets: Fundamental[];
  private readonly results = combinationBuffer();
  /** The place in `used` of each value, plus one. */
  private readonly places: Uint16Array;
  /** Operands before their readers. */
  private used: Fundamental[] = [];
  private walks = 0;

  constructor(
    oddParts: readonly number[],
    start: readonly Operation[],
    maxDepth: number,
    random: Random,
  ) {
    this.capacity = 2 ** maxDepth;
    this.limit = fundamentalLimit(oddParts);
    this.random = random;
    this.places = new Uint16Array((this.limit >> 1) + 1);
    const tapsOf = (value: number): number => oddParts.filter((part) => part === value).length;
    this.input = fundamental(1, tapsOf(1));
    const byValue = new Map([[1, this.input]]);
    for (const { value, first, second } of start) {
      byValue.set(
        value,
        fundamental(value, tapsOf(value), [byValue.get(first)!, byValue.get(second)!]),
      );
    }
    this.targets = [...byValue.values()].filter(({ taps, operands }) => taps > 0 && operands);
    this.adopt(this.walk()!);
  }

  run(budget: Budget): Operation[] | null {
    const { random } = this;
    let fewest: Operation[] | null = null;
    let excess = this.excessOf(this.used);
    let price = PRICES.least;
    anneal({ budget, random, cooling: linearCooling(TEMPERATURES) }, () => {
      if (excess === 0 && this.used.length - 1 < (fewest?.length ?? Infinity)) {
        fewest = this.operations() ?? fewest;
      }
      price =
        excess > 0
          ? Math.min(price * PRICE_STEP, PRICES.greatest)
          : Math.max(price / PRICE_STEP, PRICES.least);
      budget.spent += WORK_PER_FUNDAMENTAL * this.used.length;
      const node = this.used[1 + random.below(this.used.length - 1)];
      const kept = node.operands;
      const operands = this.propose(node.value);
      if (!operands) return null;
      node.operands = operands;
      const used = this.walk();
      if (!used) {
        node.operands = kept;
        return null;
      }
      const nextExcess = this.excessOf(used);
      return {
        increase: used.length - this.used.length + price * (nextExcess - excess),
        accept: () => {
          this.adopt(used);
          excess = nextExcess;
        },
        reject: () => (node.operands = kept),
      };
    });
    return fewest;
  }

  /** Null while a split has left the same value in two nodes. */
  private operations(): Operation[] | null {
    if (new Set(this.used.map(({ value }) => value)).size < this.used.length) return null;
    return this.used.flatMap(({ value, operands }) =>
      operands ? operationsFor(value, operands[0].value, operands[1].value).slice(0, 1) : [],
    );
  }

  private adopt(used: Fundamental[]): void {
    for (const { value } of this.used) this.places[value >> 1] = 0;
    used.forEach(({ value }, place) => (this.places[value >> 1] = place + 1));
    this.used = used;
  }

  /** What the targets need, in order; null for a cycle. */
  private walk(): Fundamental[] | null {
    const entered = 2 * ++this.walks;
    const order: Fundamental[] = [];
    const visit = (node: Fundamental): boolean => {
      if (node.visit >= entered) return node.visit > entered;
      node.visit = entered;
      if (node.operands && !(visit(node.operands[0]) && visit(node.operands[1]))) return false;
      node.visit++;
      node.load = node.taps;
      order.push(node);
      return true;
    };
    return visit(this.input) && this.targets.every(visit) ? order : null;
  }

  /** Of a walk just made. */
  private excessOf(used: readonly Fundamental[]): number {
    for (let place = used.length - 1; place > 0; place--) {
      const { load, operands } = used[place];
      const rounded = load > this.capacity ? load : 1 << ceilLog2(load);
      operands![0].load += rounded;
      operands![1].load += rounded;
    }
    return Math.max(0, this.input.load - this.capacity);
  }

  private propose(value: number): Fundamental['operands'] {
    const way = this.random.fraction();
    if (way < SPLIT_CHANCE) return this.bySplitting(value);
    return way < SPLIT_CHANCE + NEW_OPERAND_CHANCE
      ? this.withNewOperand(value)
      : this.amongUsed(value);
  }

  /** Halves of the value's digits, which waste none, split in turn until they are there. */
  private bySplitting(value: number): Fundamental['operands'] {
    const halves = halvesOf(value, this.random.shuffled(csdDigits(BigInt(value))));
    const build = (half: number): Fundamental | null => {
      const place = half > this.limit ? -1 : this.places[half >> 1];
      if (place !== 0) return this.used[place - 1] ?? null;
      const operands = this.bySplitting(half);
      return operands && fundamental(half, 0, operands);
    };
    const first = build(halves[0]);
    const second = halves[1] === halves[0] ? first : build(halves[1]);
    return first && second && [first, second];
  }

  /** Two used fundamentals that make the value: the first pair found from a random place. */
  private amongUsed(value: number): Fundamental['operands'] {
    const { used, results, places, random } = this;
    const offset = random.below(used.length);
    for (let step = 0; step < used.length; step++) {
      const first = used[(offset + step) % used.length];
      const count = first.value === value ? 0 : combine(value, first.value, this.limit, results);
      for (let index = 0; index < count; index++) {
        const place = places[results[index] >> 1];
        if (place > 0 && results[index] !== value) return [first, used[place - 1]];
      }
    }
    return null;
  }

  /** A used fundamental, and a new one with fewer digits than the value. */
  private withNewOperand(value: number): Fundamental['operands'] {
    const { results, random } = this;
    const first = random.chance(INPUT_OPERAND_CHANCE) ? this.input : random.pick(this.used);
    const spareDigits = csdWeight(value) - csdWeight(first.value) + random.below(2);
    const partners = results
      .subarray(0, combine(value, first.value, this.limit, results))
      .filter((partner) => csdWeight(partner) <= spareDigits && this.places[partner >> 1] === 0);
    if (first.value === value || partners.length === 0) return null;
    const partner = random.pick(partners);
    const operands = this.amongUsed(partner);
    return operands && [first, fundamental(partner, 0, operands)];
  }
}

/**
 * The operations of a list whose transpose keeps the depth limit, or null where none is found.
 * `start` makes all the odd parts at any depth, each operation after its operands.
 */
export function shallowRowOperations(
  oddParts: readonly number[],
  start: readonly Operation[],
  maxDepth: number,
  budget: Budget,
  random: Random,
): Operation[] | null {
  return start.length === 0
    ? null
    : new ShallowRowSearch(oddParts, start, maxDepth, random).run(budget);
}
