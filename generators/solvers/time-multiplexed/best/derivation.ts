// The backward half of the router, by branch and bound: one operand of a node is chosen, and the
// other must be a candidate, or becomes the goal of an idle node in turn.
import { lowZeros } from '../../../numbers/a-operation.ts';
import { csdWeight } from '../../../numbers/digits.ts';
import type { Candidate } from './candidates.ts';
import { Goal, type Workspace } from './goal.ts';
import { linkTo, NO_SHIFT, nodeOf, shiftOf, SPARE_NODE, ZERO_LINK } from './network.ts';
import { portOf } from './pricing.ts';

/** Nodes in one route. More finds longer routes, and needs more room in the network. */
const DEEPEST = 12;
/** Idle candidates guessed at, beside every live node. More finds more, in slower routes. */
const IDLE_GUESSES = 3;
/** New links to idle nodes are many and seldom pay, so only this share of the routes tries them. */
const IDLE_LINK_CHANCE = 0.15;
/** No new link is expected under this share of the usual price. More prunes good routes too. */
const CHEAPEST_LINK = 0.8;

export class Derivation {
  /** Whether a guess was affordable but not allowed. */
  wantsGuesses = false;
  private readonly space: Workspace;
  private readonly goals: Goal[];
  private depth = 0;
  private lastStep = 0;
  private linksIdleNodes = false;
  /** Whether a new adder gives the odd part of its value, or the value itself. */
  private shiftsSpares = false;

  constructor(space: Workspace) {
    this.space = space;
    this.goals = Array.from({ length: DEEPEST }, () => new Goal(space));
  }

  /** Starts a route, with a new allowance of steps. */
  begin(): void {
    const { steps, limits, random } = this.space;
    this.lastStep = steps + limits.steps;
    this.linksIdleNodes = random.chance(IDLE_LINK_CHANCE);
    this.shiftsSpares = random.chance(0.5);
  }

  /** The cheapest way found under `bound` for the node to give the value. */
  derive(
    node: number,
    value: number,
    rank: number,
    bound: number,
    guesses: number,
  ): Candidate | null {
    const { network, pricing, candidates, largest } = this.space;
    if (this.depth === DEEPEST || bound <= 0 || this.isSpent || candidates.isFull) return null;
    if (Math.abs(value) > largest >> network.rightShifts[node]) return null;
    const goal = this.goals[this.depth++];
    goal.start(node, value, rank, bound, guesses);
    this.space.steps += 4;
    if (node !== SPARE_NODE) this.tryPassing(goal);
    if (!network.isOutput(node) && goal.least < goal.bound) {
      // The side with the larger shifts goes first: the other can take any remainder.
      const { leastShifts } = pricing;
      const side = leastShifts[portOf(node, 0)] > leastShifts[portOf(node, 1)] ? 0 : 1;
      this.tryLinks(goal, side);
      this.tryLinks(goal, 1 - side);
      this.tryGuesses(goal);
    }
    this.depth--;
    return goal.best;
  }

  private get isSpent(): boolean {
    return this.space.steps > this.lastStep;
  }

  /** The first operand alone. */
  private tryPassing(goal: Goal): void {
    const { pricing, candidates } = this.space;
    const port = portOf(goal.node, 1);
    if (goal.isBanned(port, ZERO_LINK)) return;
    const mux = pricing.portIncrease(port, !pricing.hasLink(port, ZERO_LINK), NO_SHIFT, 0);
    goal.choose(1, candidates.zero, ZERO_LINK, mux);
    goal.subtracts = false;
    this.complete(goal, goal.sum, mux, goal.guesses);
  }

  /** What the links that a port has already can bring. */
  private tryLinks(goal: Goal, side: number): void {
    const { pricing, candidates } = this.space;
    const port = portOf(goal.node, side);
    for (let index = 0; index < pricing.inputs[port] && goal.least < goal.bound; index++) {
      const link = pricing.linkAt(port, index);
      if ((link === ZERO_LINK && side === 1) || goal.isBanned(port, link)) continue;
      const source = nodeOf(link);
      for (let at = candidates.countOf(source) - 1; at >= 0 && !this.isSpent; at--) {
        this.tryOperand(goal, side, candidates.candidateOf(source, at), link, false);
      }
      if (candidates.heldAt(link) === null) this.tryFactors(goal, side, link);
    }
  }

  /** Both operands from the same idle node, which makes the goal a multiple of its value. */
  private tryFactors(goal: Goal, side: number, link: number): void {
    const { pricing } = this.space;
    const port = portOf(goal.node, 1 - side);
    const bits = 32 - Math.clz32(Math.abs(goal.sum));
    for (let shift = 0; shift <= bits; shift++) {
      const other = linkTo(nodeOf(link), shift);
      const isDue = pricing.hasLink(port, other) ? side === 0 : goal.guesses > 0;
      if (!isDue || goal.isBanned(port, other)) continue;
      this.tryFactor(goal, side === 0 ? link : other, side === 0 ? other : link, false);
      this.tryFactor(goal, side === 0 ? link : other, side === 0 ? other : link, true);
    }
  }

  private tryFactor(goal: Goal, first: number, second: number, subtracts: boolean): void {
    const { network, largest } = this.space;
    const a = 1 << shiftOf(first);
    const b = 1 << shiftOf(second);
    const factor = subtracts ? a - b : a + b;
    this.space.steps++;
    if (factor === 0 || goal.sum % factor !== 0) return;
    const value = (goal.sum / factor) | 0;
    if (Math.abs(value) * Math.max(a, b) > largest) return;
    const muxes =
      this.linkIncrease(portOf(goal.node, 0), first, value) +
      this.linkIncrease(portOf(goal.node, 1), second, value);
    const left = goal.bound - muxes - (subtracts ? goal.leastToSubtract : goal.leastToAdd);
    const source = nodeOf(first);
    const found = this.derive(source, value, network.ranks[source], left, goal.guesses);
    if (found === null) return;
    goal.choose(0, found, first, muxes + found.price);
    goal.subtracts = subtracts;
    goal.consider(found, second, 0);
  }

  private linkIncrease(port: number, link: number, value: number): number {
    const { pricing } = this.space;
    const shift = shiftOf(link);
    return pricing.portIncrease(port, !pricing.hasLink(port, link), shift, value << shift);
  }

  /** A new link for the chosen operand too. */
  private tryGuesses(goal: Goal): void {
    const { pricing, candidates, random } = this.space;
    const link = Math.min(
      pricing.leastLinkIncrease(portOf(goal.node, 0)),
      pricing.leastLinkIncrease(portOf(goal.node, 1)),
    );
    if (goal.least + link >= goal.bound || !this.mayGuess(goal.guesses)) return;
    if (goal.node !== SPARE_NODE || goal.sum < 0)
      this.tryNewLink(goal, 0, candidates.zero, ZERO_LINK);
    const { live } = candidates;
    const start = random.below(live.length);
    const looksUpOnly = goal.guesses === 1 && !candidates.readsIdle(goal.node);
    for (let tried = 0; tried < live.length && !this.isSpent; tried++) {
      this.tryShifts(goal, live[(start + tried) % live.length], looksUpOnly);
    }
    for (let tried = 0; tried < IDLE_GUESSES && !this.isSpent; tried++) {
      const candidate = candidates.randomCandidate();
      if (candidate.first !== null) this.tryShifts(goal, candidate, looksUpOnly);
    }
  }

  private mayGuess(guesses: number): boolean {
    this.wantsGuesses ||= guesses === 0;
    return guesses > 0;
  }

  private tryShifts(goal: Goal, candidate: Candidate, looksUpOnly: boolean): void {
    const { network, candidates, largest } = this.space;
    if (network.ranks[candidate.node] >= goal.rank) return;
    const reach = Math.min(2 * Math.abs(goal.sum) + 2, largest);
    for (let shift = 0; Math.abs(candidate.value << shift) <= reach; shift++) {
      this.space.steps++;
      if (looksUpOnly && !candidates.mayComplete(goal.sum, candidate.value << shift)) continue;
      this.tryNewLink(goal, 0, candidate, linkTo(candidate.node, shift));
      this.tryNewLink(goal, 1, candidate, linkTo(candidate.node, shift));
    }
  }

  private tryNewLink(goal: Goal, side: number, candidate: Candidate, link: number): void {
    const port = portOf(goal.node, side);
    if (this.space.pricing.hasLink(port, link) || goal.isBanned(port, link)) return;
    this.tryOperand(goal, side, candidate, link, true);
  }

  private tryOperand(
    goal: Goal,
    side: number,
    candidate: Candidate,
    link: number,
    isNew: boolean,
  ): void {
    const { pricing, candidates, largest } = this.space;
    const shift = shiftOf(link);
    this.space.steps += 2;
    if (Math.abs(candidate.value) > largest >> shift) return;
    const term = candidate.value << shift;
    const mux = pricing.portIncrease(portOf(goal.node, side), isNew, shift, term);
    const spent = candidates.priceOf(candidate) + mux;
    if (spent + goal.least >= goal.bound) return;
    const { mark } = candidates;
    if (candidates.hold(candidate)) {
      goal.choose(side, candidate, link, spent);
      this.trySign(goal, false, goal.sum - term, isNew);
      this.trySign(goal, true, side === 0 ? term - goal.sum : goal.sum + term, isNew);
    }
    candidates.release(mark);
  }

  private trySign(goal: Goal, subtracts: boolean, rest: number, isGuess: boolean): void {
    // An operand beside zero is found from zero's side.
    if (rest === 0 && goal.sum !== 0) return;
    let guesses = isGuess ? goal.guesses - 1 : goal.guesses;
    // One guess may follow another only where the value has become simpler.
    if (isGuess && guesses > 0 && csdWeight(Math.abs(rest)) >= csdWeight(Math.abs(goal.sum))) {
      guesses = 0;
    }
    goal.subtracts = subtracts;
    const least = goal.spent + (subtracts ? goal.leastToSubtract : goal.leastToAdd);
    this.complete(goal, rest, least, guesses);
  }

  /** Finds the other operand, which must be `rest`. The goal costs `least` without it. */
  private complete(goal: Goal, rest: number, least: number, guesses: number): void {
    const { pricing, candidates, largest } = this.space;
    if (least >= goal.bound || Math.abs(rest) > largest) return;
    const port = goal.openPort;
    this.space.steps += 2;
    goal.lookUp(rest);
    for (let index = 0; index < pricing.inputs[port]; index++) {
      const link = pricing.linkAt(port, index);
      if (candidates.heldAt(link) === null) this.descend(goal, link, false, rest, least, guesses);
    }
    if (rest === 0 || least + pricing.leastLinkIncrease(port) >= goal.bound) return;
    if (this.mayGuess(guesses)) this.tryOtherNodes(goal, rest, least, guesses);
  }

  /** A new link to an idle node, or to a new adder. */
  private tryOtherNodes(goal: Goal, rest: number, least: number, guesses: number): void {
    const { network, pricing, candidates, limits } = this.space;
    const zeros = lowZeros(rest);
    for (const node of candidates.idleNodes) {
      if (!this.linksIdleNodes || network.ranks[node] >= goal.rank || this.isSpent) break;
      for (let shift = zeros; shift >= 0; shift--) {
        const link = linkTo(node, shift);
        if (candidates.heldAt(link) !== null || pricing.hasLink(goal.openPort, link)) continue;
        this.descend(goal, link, true, rest, least, guesses - 1);
      }
    }
    if (!limits.mayAddAdders || network.room < DEEPEST) return;
    const link = linkTo(SPARE_NODE, this.shiftsSpares ? zeros : 0);
    this.descend(goal, link, true, rest, least, guesses);
  }

  private descend(
    goal: Goal,
    link: number,
    isNew: boolean,
    rest: number,
    least: number,
    guesses: number,
  ): void {
    const { network, pricing, candidates } = this.space;
    const node = nodeOf(link);
    const shift = shiftOf(link);
    this.space.steps++;
    if ((rest >> shift) << shift !== rest || goal.isBanned(goal.openPort, link)) return;
    const mux = pricing.portIncrease(goal.openPort, isNew, shift, rest);
    const left = goal.bound - least - mux;
    // Without a new link, such a node gives only what has been looked up.
    if (left < CHEAPEST_LINK * pricing.linkPrice && candidates.hasAll[node] === 1) return;
    const rank = node === SPARE_NODE ? goal.rank : network.ranks[node];
    const found = this.derive(node, rest >> shift, rank, left, guesses);
    if (found !== null) goal.consider(found, link, mux + found.price);
  }
}
