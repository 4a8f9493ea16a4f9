// The random changes that the annealing tries.
import type { Random } from '../../../numbers/random.ts';
import type { Limits } from './goal.ts';
import { type Network, nodeOf, shiftOf, UNWIRED, ZERO_LINK } from './network.ts';
import { portOf, type Pricing } from './pricing.ts';
import { extractMux, forEachReader, inlineMux, postpone } from './reshape.ts';
import { Router } from './router.ts';

/** The mix of moves. Larger ruins leave deeper minima, but take longer and fail more often. */
const CHANCES = {
  reshape: 0.06,
  /** Rarer than inlining, or multiplexers of their own would pile up. */
  extract: 0.3,
  /** Of a move at an output that only passes one link on. */
  wire: 0.3,
  /** Of ruining all the slots that use a link, and then of banning it. */
  link: 0.6,
  banLink: 0.7,
  /** Of ruining all that depend on a cell. Otherwise its readers, or none. */
  toOutputs: 0.35,
  addAdders: 0.8,
};
/** A move over more slots than this is made more rarely, in proportion. */
const FEW_SLOTS = 4;
/** More leaves deeper local minima, but fewer rebuilds succeed. */
const MOST_RUINED_PER_SLOT = 8;
/** A route's allowance has a long tail, so that some searches go deep. */
const ROUTE_STEPS = { least: 400, most: 16_000 };
/** More varies the routes, and makes each less greedy. */
const NOISE_PER_TEMPERATURE = 0.25;

interface Cell {
  readonly node: number;
  readonly slot: number;
}

export class Moves {
  private readonly network: Network;
  private readonly pricing: Pricing;
  private readonly router: Router;
  private readonly random: Random;
  private ownSteps = 0;
  private ruined: Cell[] = [];

  constructor(network: Network, pricing: Pricing, largest: number, random: Random) {
    this.network = network;
    this.pricing = pricing;
    this.random = random;
    this.router = new Router(network, pricing, largest, random);
  }

  get steps(): number {
    return this.ownSteps + this.router.steps;
  }

  /** False where it gave up, because the price would pass `allowed`: the network needs undoing. */
  make(allowed: number, temperature: number): boolean {
    const { network, pricing, random } = this;
    const node = random.pick(network.order);
    this.ownSteps += 60 + network.slots + 2 * network.order.length;
    if (random.chance(CHANCES.reshape)) return this.reshape(node);
    const isWire = network.isOutput(node) && pricing.inputs[portOf(node, 0)] === 1;
    if (isWire && !random.chance(CHANCES.wire)) return false;
    return this.ruinAndRecreate(node, allowed, NOISE_PER_TEMPERATURE * temperature);
  }

  private wiredSlots(node: number): number[] {
    const slots: number[] = [];
    for (let slot = 0; slot < this.network.slots; slot++) {
      if (this.network.isWired(node, slot)) slots.push(slot);
    }
    return slots;
  }

  private reshape(node: number): boolean {
    const { network, pricing, random } = this;
    if (!network.isOutput(node) && !pricing.isAdder(node)) {
      inlineMux(network, node);
      return true;
    }
    if (network.room === 0 || !random.chance(CHANCES.extract)) return false;
    const side = random.below(2);
    const slots = this.wiredSlots(node);
    const linkIn = (slot: number): number => network.link(node, slot, side);
    const sample = linkIn(random.pick(slots));
    const belongs = random.pick([
      (link: number) => nodeOf(link) === nodeOf(sample),
      (link: number) => shiftOf(link) <= shiftOf(sample) || link === ZERO_LINK,
      (link: number) => shiftOf(link) >= shiftOf(sample),
    ]);
    const chosen = slots.filter((slot) => belongs(linkIn(slot)));
    if (new Set(chosen.map(linkIn)).size < 2) return false;
    extractMux(network, node, side, chosen);
    return true;
  }

  private ruinAndRecreate(node: number, allowed: number, noise: number): boolean {
    const { network, pricing, random } = this;
    if (random.chance(0.5)) postpone(network, pricing, node);
    const side = network.isOutput(node) ? 0 : random.below(2);
    const { slots, bannedLink } = this.chooseSlots(node, side);
    const height = random.chance(CHANCES.toOutputs) ? Infinity : random.below(2);
    this.ruined = [];
    for (const slot of random.shuffled(slots)) {
      this.ruin(node, slot, height, this.ruined.length + MOST_RUINED_PER_SLOT);
    }
    return this.recreate(allowed, {
      steps: Math.min(Math.floor(ROUTE_STEPS.least / random.fraction()), ROUTE_STEPS.most),
      noise,
      mayAddAdders: random.chance(CHANCES.addAdders),
      bannedPort: portOf(node, side),
      bannedLink,
    });
  }

  /** Those that use one link of the port, or all of the node's, or one. */
  private chooseSlots(node: number, side: number): { slots: number[]; bannedLink: number } {
    const { network, pricing, random } = this;
    const wired = this.wiredSlots(node);
    const port = portOf(node, side);
    if (random.chance(CHANCES.link)) {
      const link = pricing.linkAt(port, random.below(pricing.inputs[port]));
      const slots = wired.filter((slot) => network.link(node, slot, side) === link);
      const bannedLink = random.chance(CHANCES.banLink) ? link : UNWIRED;
      if (random.chance(FEW_SLOTS / slots.length)) return { slots, bannedLink };
    } else if (random.chance(0.5) && random.chance(FEW_SLOTS / wired.length)) {
      return { slots: wired, bannedLink: UNWIRED };
    }
    const slot = random.pick(wired);
    const bannedLink = random.chance(0.5) ? network.link(node, slot, side) : UNWIRED;
    return { slots: [slot], bannedLink };
  }

  /** Unwires a cell and, up to `height`, its readers, which frees the cell of its value. */
  private ruin(node: number, slot: number, height: number, most: number): void {
    const { network } = this;
    if (this.ruined.length >= most) return;
    network.unwire(node, slot);
    this.ruined.push({ node, slot });
    if (height === 0) return;
    this.ownSteps += network.order.length - network.ranks[node];
    forEachReader(network, node, slot, (reader) => this.ruin(reader, slot, height - 1, most));
  }

  private recreate(allowed: number, limits: Limits): boolean {
    const { network, pricing, router } = this;
    for (const { node, slot } of this.ruined) {
      if (!network.isLive(node, slot) || network.isWired(node, slot)) continue;
      pricing.update();
      // A route's price has noise in it, which should not count against it.
      const bound = allowed - pricing.total + 2 * limits.noise;
      if (!router.route(node, slot, bound, limits)) return false;
    }
    return true;
  }
}
