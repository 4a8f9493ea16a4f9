import { lowZeros } from '../../../numbers/a-operation.ts';
import type { Random } from '../../../numbers/random.ts';
import { type Candidate, type Candidates, NONE } from './candidates.ts';
import { linkTo, type Network, shiftOf, ZERO_LINK } from './network.ts';
import { portOf, type Pricing } from './pricing.ts';

/** What one move allows its routes. */
export interface Limits {
  readonly steps: number;
  /** The most that chance adds to the price of a cell. */
  readonly noise: number;
  readonly mayAddAdders: boolean;
  /** That port must not use that link. */
  readonly bannedPort: number;
  readonly bannedLink: number;
}

/** What the parts of a router have in common. */
export interface Workspace {
  readonly network: Network;
  readonly pricing: Pricing;
  readonly candidates: Candidates;
  readonly random: Random;
  /** No value or operand of a route is larger in magnitude. */
  readonly largest: number;
  limits: Limits;
  steps: number;
}

/** A value that a node is asked for, the operand being tried, and the cheapest way so far. */
export class Goal {
  node = 0;
  /** What the operands must come to. */
  sum = 0;
  /** Operands must come before this place in the order. */
  rank = 0;
  /** How many more new links may be tried blindly. The last link of a route is looked up. */
  guesses = 0;
  bound = 0;
  best: Candidate | null = null;
  /** The least that the adder costs more if it adds, if it subtracts, and either way. */
  leastToAdd = 0;
  leastToSubtract = 0;
  least = 0;
  subtracts = false;
  /** The port that waits for the other operand. */
  openPort = 0;
  /** For the chosen operand and its port. */
  spent = 0;
  private value = 0;
  private operand: Candidate | null = null;
  private link = 0;
  private readonly space: Workspace;

  constructor(space: Workspace) {
    this.space = space;
  }

  start(node: number, value: number, rank: number, bound: number, guesses: number): void {
    const { network, pricing } = this.space;
    this.node = node;
    this.value = value;
    this.sum = value << network.rightShifts[node];
    this.rank = rank;
    this.bound = bound;
    this.guesses = guesses;
    this.best = null;
    this.leastToAdd = pricing.leastAdderIncrease(node, value, false);
    this.leastToSubtract = pricing.leastAdderIncrease(node, value, true);
    this.least = Math.min(this.leastToAdd, this.leastToSubtract);
  }

  choose(side: number, operand: Candidate, link: number, spent: number): void {
    this.openPort = portOf(this.node, 1 - side);
    this.operand = operand;
    this.link = link;
    this.spent = spent;
  }

  isBanned(port: number, link: number): boolean {
    const { limits } = this.space;
    return port === limits.bannedPort && link === limits.bannedLink;
  }

  /** Tries every candidate that gives `rest` to the open port. */
  lookUp(rest: number): void {
    if (rest === 0) return this.lookUpZero();
    const { candidates, network } = this.space;
    const zeros = lowZeros(rest);
    for (let at = candidates.firstLike(rest); at !== NONE; at = candidates.all[at].next) {
      const candidate = candidates.all[at];
      const shift = zeros - lowZeros(candidate.value);
      this.space.steps++;
      if (shift < 0 || candidate.value !== rest >> shift) continue;
      if (network.ranks[candidate.node] < this.rank)
        this.take(candidate, linkTo(candidate.node, shift));
    }
  }

  /** Keeps the chosen operand and this other one, if they are the cheapest pair so far. */
  consider(other: Candidate, otherLink: number, otherPrice: number): void {
    const { pricing, candidates, limits, random } = this.space;
    const { node, value, subtracts } = this;
    const isFirst = this.openPort === portOf(node, 0);
    const firstLink = isFirst ? otherLink : this.link;
    const secondLink = isFirst ? this.link : otherLink;
    const adder = pricing.adderIncrease(node, value, firstLink, secondLink, subtracts);
    const price = this.spent + otherPrice + adder + limits.noise * random.fraction();
    this.space.steps += 2;
    if (price >= this.bound) return;
    this.bound = price;
    this.best = candidates.create(node, value, price);
    const first = isFirst ? other : this.operand!;
    const second = isFirst ? this.operand! : other;
    this.best.madeOf(first, firstLink, second, secondLink, subtracts);
  }

  /** Zero itself, or a link to a node that is zero in this slot. */
  private lookUpZero(): void {
    const { candidates, pricing } = this.space;
    this.take(candidates.zero, ZERO_LINK);
    for (let index = 0; index < pricing.inputs[this.openPort]; index++) {
      const link = pricing.linkAt(this.openPort, index);
      const held = candidates.heldAt(link);
      if (held?.value === 0) this.take(held, link);
    }
  }

  private take(candidate: Candidate, link: number): void {
    const { pricing, candidates } = this.space;
    const isNew = !pricing.hasLink(this.openPort, link);
    const shift = shiftOf(link);
    const mux = pricing.portIncrease(this.openPort, isNew, shift, candidate.value << shift);
    const price = mux + candidates.priceOf(candidate);
    this.space.steps += 2;
    if (this.spent + price >= this.bound || this.isBanned(this.openPort, link)) return;
    if (candidates.canHold(candidate)) this.consider(candidate, link, price);
  }
}
