// Simulated annealing on layers. A move drops a few values and refills the layers from the top down.
import { combinationBuffer, combine, fundamentalLimit } from '../../numbers/a-operation.ts';
import { sum } from '../../numbers/integers.ts';
import type { Random } from '../../numbers/random.ts';
import { annealStates, geometricCooling } from '../../search/annealing.ts';
import type { Budget } from '../../search/budget.ts';
import { ValueFilter } from '../../search/hash-sets.ts';
import { type Layer, type LayerPrices, type Layers, operandsOf, type Step } from './layers.ts';
import { type BaseLayer, Refill } from './refill.ts';

/** As shares of the mean cost of a step. Higher roams further, and settles less. */
const TEMPERATURES = { initial: 0.45, final: 0.18 };
/** Of dropping more than one value. Larger ruins leave deeper minima, but fail more often. */
const PARTNER_CHANCE = 0.4;
const UNRELATED_CHANCE = 0.2;
const READERS_CHANCE = 0.15;
/** Of steering the rebuild off the greedy one. More finds new operands, and fails more often. */
const INSERTION_CHANCE = 0.2;
const TABU_CHANCE = 0.7;
const FAR_CHANCE = 0.1;
/** About what one adder makes of two values. */
const RESULTS_PER_PAIR = 40;
/** Work between refreshes of the bases, over that of one. More is quicker, and staler. */
const WORK_PER_REFRESH = 8;
const WORK_PER_MOVE = 1000;
const WORK_PER_VALUE = 25;

interface Ruin {
  /** The level of the values that are dropped first. */
  readonly level: number;
  /** By level. */
  readonly dropped: readonly (readonly number[] | undefined)[];
  readonly tabu: number;
  readonly inserted: readonly number[];
}

/** Layers for the same targets that cost no more. There must be a layer between them and the input. */
export function annealLayers(
  start: Layers,
  prices: LayerPrices,
  budget: Budget,
  random: Random,
): Layers {
  let layers = start;
  let bases: BaseLayer[] = [];
  let nextRefresh = 0;
  const limit = fundamentalLimit([...start[prices.top].keys()]);
  const refill = new Refill(limit, 2 * countValues(), prices, budget, random);
  const results = combinationBuffer();

  function countValues(): number {
    return sum(layers.map(({ size }) => size));
  }

  function refreshBases(): void {
    const before = budget.spent;
    bases = layers.slice(0, -2).map((layer, level) => {
      const known = bases.at(level);
      const isSame =
        known?.layer.size === layer.size && [...layer.keys()].every((it) => known.layer.has(it));
      return isSame ? known : { layer, reach: reachOf(layer) };
    });
    nextRefresh = budget.spent + WORK_PER_REFRESH * (budget.spent - before);
  }

  function reachOf(layer: Layer): ValueFilter {
    const values = [...layer.keys()];
    const reach = new ValueFilter((RESULTS_PER_PAIR * values.length * (values.length + 1)) / 2);
    values.forEach((value, newer) => {
      reach.add(value);
      for (let older = 0; older <= newer; older++) {
        const count = combine(value, values[older], limit, results);
        for (let index = 0; index < count; index++) reach.add(results[index]);
        budget.spent += 2 * count;
      }
    });
    return reach;
  }

  function randomValue(level: number): number {
    return random.pick([...layers[level].keys()]);
  }

  /** Every intermediate is as likely to name its level. */
  function randomInnerLevel(): number {
    const inner = layers.slice(1, -1);
    let place = random.below(sum(inner.map(({ size }) => size)));
    return 1 + inner.findIndex(({ size }) => (place -= size) < 0);
  }

  function randomSuccessor(level: number): number {
    const [u, v] = [randomValue(level), randomValue(level)];
    return results[random.below(combine(u, v, limit, results))];
  }

  function ruin(): Ruin {
    const level = randomInnerLevel();
    const value = randomValue(level);
    const readers = [...layers[level + 1]].filter(
      ([, { first, second }]) => first === value || second === value,
    );
    const values = [value];
    if (random.chance(PARTNER_CHANCE)) {
      const [, { first, second }] = random.pick(readers);
      values.push(first === value ? second : first);
    }
    if (random.chance(UNRELATED_CHANCE)) values.push(randomValue(level));
    const dropped: number[][] = [];
    dropped[level] = values;
    if (random.chance(READERS_CHANCE)) dropped[level + 1] = readers.map(([reader]) => reader);
    return {
      level,
      dropped,
      tabu: random.chance(TABU_CHANCE) ? value : 0,
      inserted: random.chance(INSERTION_CHANCE) ? [randomSuccessor(level - 1)] : [],
    };
  }

  function recreate(ruined: Ruin): Layers {
    const next = [...layers];
    const allowsFar = random.chance(FAR_CHANCE);
    const highest = Math.min(ruined.dropped.length, prices.top);
    for (let level = highest; level > 0; level--) {
      const required = level === highest ? next[level].keys() : operandsOf(next[level + 1]);
      const { kept, unmade } = sift(required, next[level], ruined.dropped[level - 1] ?? []);
      next[level] = kept;
      if (level === 1) {
        for (const value of unmade) kept.set(value, stepFromInput(value));
      } else if (unmade.length > 0) {
        const { inserted, tabu } = level - 1 === ruined.level ? ruined : { inserted: [], tabu: 0 };
        const base = bases[level - 2];
        refill.complete({ level, kept, unmade, inserted, tabu, allowsFar, base });
      }
    }
    return next;
  }

  function stepFromInput(value: number): Step {
    return value === 1 ? prices.carry(1, 1) : prices.adder(1, value, 1, 1);
  }

  const first = { layers, cost: prices.total(layers) };
  const cooling = geometricCooling(TEMPERATURES, first.cost / countValues());
  return annealStates(first, { budget, random, cooling }, (current) => {
    layers = current.layers;
    if (budget.spent >= nextRefresh) refreshBases();
    budget.spent += WORK_PER_MOVE + WORK_PER_VALUE * countValues();
    const next = recreate(ruin());
    return { layers: next, cost: prices.total(next) };
  }).layers;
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
