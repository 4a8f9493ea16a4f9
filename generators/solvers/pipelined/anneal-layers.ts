// Simulated annealing on layers. A move drops a few values and refills the layers from the top down.
import { combinationBuffer, combine, fundamentalLimit } from '../../numbers/a-operation.ts';
import { sum } from '../../numbers/integers.ts';
import type { Random } from '../../numbers/random.ts';
import { accepts } from '../../numbers/annealing.ts';
import type { Budget } from '../budget.ts';
import { type Layer, type LayerPrices, type Layers, operandsOf, type Step } from './layers.ts';
import { type Ground, Refill } from './refill.ts';
import { ValueFilter } from './value-filter.ts';

/** Temperatures, as shares of the mean cost of a step. */
const HOT = 0.45;
const COLD = 0.18;
const PARTNER_CHANCE = 0.4;
const STRANGER_CHANCE = 0.2;
const READERS_CHANCE = 0.15;
const OFFER_CHANCE = 0.2;
const SHUN_CHANCE = 0.7;
const DARE_CHANCE = 0.1;
/** About what one adder makes of two values. */
const RESULTS_PER_PAIR = 40;
/** The search works this many times longer with its grounds than it took to survey them. */
const WORK_PER_SURVEY = 8;
const WORK_PER_MOVE = 1000;
const WORK_PER_VALUE = 25;

interface Ruin {
  /** The level of the values that are dropped first. */
  readonly level: number;
  /** By level. */
  readonly dropped: readonly (readonly number[] | undefined)[];
  readonly shunned: number;
  readonly offered: readonly number[];
}

class LayerSearch {
  private readonly prices: LayerPrices;
  private readonly budget: Budget;
  private readonly random: Random;
  private readonly limit: number;
  private readonly refill: Refill;
  private readonly results = combinationBuffer();
  private layers: Layers;
  private grounds: Ground[] = [];
  private nextSurvey = 0;

  constructor(start: Layers, prices: LayerPrices, budget: Budget, random: Random) {
    this.layers = start;
    this.prices = prices;
    this.budget = budget;
    this.random = random;
    this.limit = fundamentalLimit([...start[prices.top].keys()]);
    this.refill = new Refill(this.limit, 2 * this.size, prices, budget, random);
  }

  run(): Layers {
    const { prices, budget, random } = this;
    let cost = prices.total(this.layers);
    let cheapest = { layers: this.layers, cost };
    const stepCost = cost / this.size;
    while (!budget.exhausted) {
      if (budget.spent >= this.nextSurvey) this.survey();
      budget.spent += WORK_PER_MOVE + WORK_PER_VALUE * this.size;
      const next = this.recreate(this.ruin());
      const nextCost = prices.total(next);
      const temperature = stepCost * HOT * (COLD / HOT) ** budget.progress;
      if (!accepts(nextCost - cost, temperature, random.fraction())) continue;
      [this.layers, cost] = [next, nextCost];
      if (cost < cheapest.cost) cheapest = { layers: next, cost };
    }
    return cheapest.layers;
  }

  private get size(): number {
    return sum(this.layers.map(({ size }) => size));
  }

  private survey(): void {
    const before = this.budget.spent;
    this.grounds = this.layers.slice(0, -2).map((layer, level) => {
      const known = this.grounds.at(level);
      const isSame =
        known?.layer.size === layer.size && [...layer.keys()].every((it) => known.layer.has(it));
      return isSame ? known : { layer, reach: this.reachOf(layer) };
    });
    this.nextSurvey = this.budget.spent + WORK_PER_SURVEY * (this.budget.spent - before);
  }

  private reachOf(layer: Layer): ValueFilter {
    const { results, limit } = this;
    const values = [...layer.keys()];
    const reach = new ValueFilter((RESULTS_PER_PAIR * values.length * (values.length + 1)) / 2);
    values.forEach((value, newer) => {
      reach.add(value);
      for (let older = 0; older <= newer; older++) {
        const count = combine(value, values[older], limit, results);
        for (let index = 0; index < count; index++) reach.add(results[index]);
        this.budget.spent += 2 * count;
      }
    });
    return reach;
  }

  private randomValue(level: number): number {
    return this.random.pick([...this.layers[level].keys()]);
  }

  /** Every intermediate is as likely to name its level. */
  private randomInnerLevel(): number {
    const inner = this.layers.slice(1, -1);
    let place = this.random.below(sum(inner.map(({ size }) => size)));
    return 1 + inner.findIndex(({ size }) => (place -= size) < 0);
  }

  private randomSuccessor(level: number): number {
    const [u, v] = [this.randomValue(level), this.randomValue(level)];
    return this.results[this.random.below(combine(u, v, this.limit, this.results))];
  }

  private ruin(): Ruin {
    const { random, layers } = this;
    const level = this.randomInnerLevel();
    const value = this.randomValue(level);
    const readers = [...layers[level + 1]].filter(
      ([, { first, second }]) => first === value || second === value,
    );
    const values = [value];
    if (random.chance(PARTNER_CHANCE)) {
      const [, { first, second }] = random.pick(readers);
      values.push(first === value ? second : first);
    }
    if (random.chance(STRANGER_CHANCE)) values.push(this.randomValue(level));
    const dropped: number[][] = [];
    dropped[level] = values;
    if (random.chance(READERS_CHANCE)) dropped[level + 1] = readers.map(([reader]) => reader);
    return {
      level,
      dropped,
      shunned: random.chance(SHUN_CHANCE) ? value : 0,
      offered: random.chance(OFFER_CHANCE) ? [this.randomSuccessor(level - 1)] : [],
    };
  }

  private recreate(ruin: Ruin): Layers {
    const layers = [...this.layers];
    const dares = this.random.chance(DARE_CHANCE);
    const highest = Math.min(ruin.dropped.length, this.prices.top);
    for (let level = highest; level > 0; level--) {
      const required = level === highest ? layers[level].keys() : operandsOf(layers[level + 1]);
      const { kept, unmade } = sift(required, layers[level], ruin.dropped[level - 1] ?? []);
      layers[level] = kept;
      if (level === 1) {
        for (const value of unmade) kept.set(value, this.stepFromInput(value));
      } else if (unmade.length > 0) {
        const { offered, shunned } = level - 1 === ruin.level ? ruin : { offered: [], shunned: 0 };
        const ground = this.grounds[level - 2];
        this.refill.complete({ level, kept, unmade, offered, shunned, dares, ground });
      }
    }
    return layers;
  }

  private stepFromInput(value: number): Step {
    return value === 1 ? this.prices.carry(1, 1) : this.prices.adder(1, value, 1, 1);
  }
}

/** The required values that keep their steps in the layer, and those that need new ones. */
function sift(
  required: Iterable<number>,
  layer: Layer,
  dropped: readonly number[],
): { kept: Map<number, Step>; unmade: number[] } {
  const kept = new Map<number, Step>();
  const unmade: number[] = [];
  for (const value of required) {
    const step = layer.get(value);
    if (!step || dropped.includes(step.first) || dropped.includes(step.second)) unmade.push(value);
    else kept.set(value, step);
  }
  return { kept, unmade };
}

/** Layers for the same targets that cost no more. There must be a layer between them and the input. */
export function annealLayers(
  start: Layers,
  prices: LayerPrices,
  budget: Budget,
  random: Random,
): Layers {
  return new LayerSearch(start, prices, budget, random).run();
}
