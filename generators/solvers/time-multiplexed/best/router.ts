// Gives one cell its value at the least added price, by meeting in the middle.
import type { Random } from '../../../numbers/random.ts';
import { type Candidate, Candidates } from './candidates.ts';
import { Derivation } from './derivation.ts';
import type { Limits, Workspace } from './goal.ts';
import { linkTo, type Network, shiftOf, SPARE_NODE } from './network.ts';
import type { Pricing } from './pricing.ts';

/** New links tried blindly in one route. Each more reaches further, and multiplies the time. */
const MOST_GUESSES = 5;
const NO_LIMITS: Limits = { steps: 0, noise: 0, mayAddAdders: false, bannedPort: 0, bannedLink: 0 };

export class Router {
  private readonly space: Workspace;
  private readonly derivation: Derivation;

  constructor(network: Network, pricing: Pricing, largest: number, random: Random) {
    const candidates = new Candidates(network, pricing, largest, random);
    this.space = { network, pricing, candidates, random, largest, limits: NO_LIMITS, steps: 0 };
    this.derivation = new Derivation(this.space);
  }

  get steps(): number {
    return this.space.steps + this.space.candidates.steps;
  }

  /** Wires a live cell, if a way is found that adds less than `bound` to the price. */
  route(node: number, slot: number, bound: number, limits: Limits): boolean {
    const { space, derivation } = this;
    const { network, pricing, candidates } = space;
    const rank = network.ranks[node];
    const value = network.value(node, slot);
    candidates.collect(slot, rank, bound);
    space.limits = limits;
    derivation.begin();
    // Most routes need no new link, and a tight bound finds those much sooner.
    const isLoose = bound > pricing.linkPrice;
    let best = isLoose ? derivation.derive(node, value, rank, pricing.linkPrice / 2, 0) : null;
    derivation.wantsGuesses = best === null;
    for (let guesses = 0; guesses <= MOST_GUESSES && derivation.wantsGuesses; guesses++) {
      derivation.wantsGuesses = false;
      best = derivation.derive(node, value, rank, best?.price ?? bound, guesses) ?? best;
    }
    if (best !== null) this.install(best, node, slot);
    return best !== null;
  }

  private install(candidate: Candidate, node: number, slot: number): void {
    const first = linkTo(this.provide(candidate.first!, node, slot), shiftOf(candidate.firstLink));
    const second = linkTo(
      this.provide(candidate.second!, node, slot),
      shiftOf(candidate.secondLink),
    );
    this.space.network.wire(node, slot, first, second, candidate.subtracts);
  }

  /** The node that then holds the candidate's value. */
  private provide(candidate: Candidate, reader: number, slot: number): number {
    const { network } = this.space;
    const node =
      candidate.node === SPARE_NODE ? network.insert(network.ranks[reader]) : candidate.node;
    if (candidate.first !== null && !network.isWired(node, slot))
      this.install(candidate, node, slot);
    return node;
  }
}
