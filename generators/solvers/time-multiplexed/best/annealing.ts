// Anneals several starts briefly, and then the better half of them for longer, until one is left.
import type { SlotGraph } from '../../../graph/slots/graph.ts';
import { ceilLog2 } from '../../../numbers/integers.ts';
import type { Random } from '../../../numbers/random.ts';
import { acceptanceThreshold, anneal, type Move } from '../../../search/annealing.ts';
import { Budget } from '../../../search/budget.ts';
import type { SlotContext } from '../algorithm.ts';
import { graphOf, networkOf } from './convert.ts';
import { Moves } from './moves.ts';
import { LARGEST_VALUE, Network, nodeOf } from './network.ts';
import { portOf, Pricing } from './pricing.ts';
import { tidyNetwork } from './reshape.ts';

/** In prices of a link, for one slot. With more slots there are more ways to waste a link. */
const FIRST_TEMPERATURE = 1.6;
/** Nearer to 1 keeps later rounds exploring, and lower lets them refine what they have. */
const COOLING_BETWEEN_ROUNDS = 0.85;
/** Within a round the temperature sinks by this share, and at the very end to almost nothing. */
const COOLING_IN_A_ROUND = 0.6;
const QUENCH = { share: 0.15, floor: 0.05 };

/** Left free, many outputs come to read one another, in chains that set the clock. */
const SPARE_LEVELS = 1;

/** Keeps a network of several outputs about as shallow as it started. */
class DepthGuard {
  /** The links looked at, for the budget. */
  steps = 0;
  private readonly network: Network;
  private readonly pricing: Pricing;
  private readonly depths: Int32Array;
  private readonly limit: number;

  constructor(network: Network, pricing: Pricing) {
    this.network = network;
    this.pricing = pricing;
    this.depths = new Int32Array(network.capacity);
    this.limit = network.outputs > 1 ? this.depth() + SPARE_LEVELS : Infinity;
  }

  /** The pricing must be up to date. */
  allows(): boolean {
    return this.limit === Infinity || this.depth() <= this.limit;
  }

  private depth(): number {
    const { network, pricing, depths } = this;
    let deepest = 0;
    for (const node of network.order) {
      let before = 0;
      for (let port = portOf(node, 0); port <= portOf(node, 1); port++) {
        for (let at = 0; at < pricing.inputs[port]; at++) {
          before = Math.max(before, depths[nodeOf(pricing.linkAt(port, at))]);
        }
      }
      depths[node] = before + Number(pricing.isAdder(node));
      deepest = Math.max(deepest, depths[node]);
    }
    this.steps += network.order.length;
    return deepest;
  }
}

function coolingAt(progress: number): number {
  const quench = Math.min((1 - progress) / QUENCH.share + QUENCH.floor, 1);
  return (1 - COOLING_IN_A_ROUND * progress) * quench;
}

class Annealer {
  readonly best: Network;
  bestPrice: number;
  private readonly network: Network;
  private readonly pricing: Pricing;
  private readonly moves: Moves;
  private readonly depth: DepthGuard;
  private readonly random: Random;

  constructor(network: Network, bits: number, context: SlotContext) {
    this.network = network;
    this.random = context.random;
    this.pricing = new Pricing(network, bits, context);
    this.moves = new Moves(network, this.pricing, 1 << (bits + 1), context.random);
    this.depth = new DepthGuard(network, this.pricing);
    this.best = new Network(network.slots, network.outputs, network.capacity);
    this.best.copy(network);
    this.bestPrice = this.pricing.total;
  }

  run(budget: Budget, initial: number): void {
    const { network, pricing, random } = this;
    const temperature = (initial * pricing.linkPrice) / Math.sqrt(network.slots);
    const cooling = (progress: number): number => temperature * coolingAt(progress);
    const start = this.steps;
    let nextCopy = 0;
    const afterStep = (): void => {
      network.keep();
      pricing.update();
      network.sweep(pricing.wiredSlots);
      budget.spent = this.steps - start;
      // A large network improves at almost every step, and would spend its time on copies.
      if (budget.spent >= nextCopy && this.keepIfBest()) {
        nextCopy = budget.spent + network.capacity * network.slots;
      }
    };
    anneal({ budget, random, cooling, afterStep }, () => this.move(cooling(budget.progress)));
    this.keepIfBest();
  }

  private get steps(): number {
    return this.moves.steps + this.pricing.steps + this.depth.steps;
  }

  private keepIfBest(): boolean {
    if (this.pricing.total >= this.bestPrice) return false;
    this.best.copy(this.network);
    this.bestPrice = this.pricing.total;
    return true;
  }

  private move(temperature: number): Move {
    const { pricing, accept, reject } = this;
    const before = pricing.total;
    const threshold = acceptanceThreshold(temperature, this.random);
    const isComplete = this.moves.make(before + threshold, temperature);
    pricing.update();
    return { increase: isComplete ? pricing.total - before : Infinity, threshold, accept, reject };
  }

  private readonly accept = (): void => {
    if (this.depth.allows()) tidyNetwork(this.network, this.pricing);
    else this.reject();
  };

  private readonly reject = (): void => this.network.undo();
}

/**
 * The cheapest graph that `work` steps find for constants of `bits` bits; none where no start fits
 * a network.
 */
export function annealStarts(
  starts: readonly SlotGraph[],
  bits: number,
  work: number,
  context: SlotContext,
): SlotGraph[] {
  if (2 ** (bits + 1) > LARGEST_VALUE || context.expired()) return [];
  let runs = starts
    .map(networkOf)
    .filter((network) => network !== null)
    .map((network) => new Annealer(network, bits, context));
  const rounds = 1 + ceilLog2(runs.length);
  for (let round = 0; round < rounds; round++) {
    const initial = FIRST_TEMPERATURE * COOLING_BETWEEN_ROUNDS ** round;
    for (const annealer of runs) {
      annealer.run(new Budget(work / rounds / runs.length, context.expired), initial);
    }
    runs.sort((a, b) => a.bestPrice - b.bestPrice);
    runs = runs.slice(0, Math.ceil(runs.length / 2));
  }
  return runs.map(({ best }) => graphOf(best));
}
