// The forward half of the router: what the nodes can give in one slot without a new link.
import { lowZeros } from '../../../numbers/a-operation.ts';
import type { Random } from '../../../numbers/random.ts';
import { hashOf } from '../../../search/hash-sets.ts';
import { INPUT_NODE, type Network, nodeOf, shiftOf, ZERO_NODE } from './network.ts';
import { portOf, type Pricing } from './pricing.ts';

/** Pairs of operands tried for an idle node. The backward search finds most of the others. */
const PAIRS_PER_NODE = 16;
/** More of these finds more routes, but takes longer to list and misses the cache. */
const MOST_IDLE_CANDIDATES = 2048;
const MOST_DERIVED_CANDIDATES = 4096;
const TABLE_BITS = 14;

export const NONE = -1;

/** A value of a node. That of an idle node comes with the candidates that it is made of. */
export class Candidate {
  node = 0;
  value = 0;
  /** What it adds to the network's price, with its operands. */
  price = 0;
  first: Candidate | null = null;
  second: Candidate | null = null;
  firstLink = 0;
  secondLink = 0;
  subtracts = false;
  /** In the table's bucket. */
  next = NONE;

  madeOf(
    first: Candidate,
    firstLink: number,
    second: Candidate,
    secondLink: number,
    subtracts: boolean,
  ): void {
    this.first = first;
    this.firstLink = firstLink;
    this.second = second;
    this.secondLink = secondLink;
    this.subtracts = subtracts;
  }
}

/** Values that differ only by a shift share a bucket. */
function bucketOf(value: number): number {
  return hashOf(value >> lowZeros(value), TABLE_BITS);
}

export class Candidates {
  steps = 0;
  /** Reused from one slot to the next. */
  readonly all: Candidate[] = [];
  /** The candidate that each node is bound to: by its readers, or by the route being tried. */
  private readonly held: (Candidate | null)[];
  /** Where a node's candidates lie in `all`. */
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  /** Whether those are all that it has, or a sample. */
  readonly hasAll: Uint8Array;
  /** The candidates of live nodes that are worth a new link. */
  readonly live: Candidate[] = [];
  readonly idleNodes: number[] = [];
  readonly zero = new Candidate();
  private count = 0;
  private listed = 0;
  private readonly table = new Int32Array(2 ** TABLE_BITS).fill(NONE);
  private readonly trail: number[] = [];
  private readonly network: Network;
  private readonly pricing: Pricing;
  private readonly random: Random;
  private readonly largest: number;

  constructor(network: Network, pricing: Pricing, largest: number, random: Random) {
    this.network = network;
    this.pricing = pricing;
    this.largest = largest;
    this.random = random;
    this.zero.node = ZERO_NODE;
    this.held = new Array<Candidate | null>(network.capacity).fill(null);
    this.held[ZERO_NODE] = this.zero;
    this.starts = new Int32Array(network.capacity);
    this.hasAll = new Uint8Array(network.capacity).fill(1, INPUT_NODE, ZERO_NODE + 1);
    this.ends = new Int32Array(network.capacity);
  }

  get isFull(): boolean {
    return this.count > this.listed + MOST_DERIVED_CANDIDATES;
  }

  /** Lists the candidates under `bound` of the nodes before `rank`. */
  collect(slot: number, rank: number, bound: number): void {
    const { network, pricing } = this;
    this.clear();
    this.listLive(INPUT_NODE, 1);
    for (let at = 0; at < rank; at++) {
      const node = network.order[at];
      this.held[node] = null;
      this.starts[node] = this.count;
      this.hasAll[node] = 1;
      if (network.isLive(node, slot)) this.listLive(node, network.value(node, slot));
      else if (pricing.wiredSlots[node] > 0) this.listIdle(node, bound);
      this.ends[node] = this.count;
    }
    this.listed = this.count;
    this.steps += 2 * rank;
  }

  /** The first of a chain that holds every candidate that a shift makes into the value. */
  firstLike(value: number): number {
    return this.table[bucketOf(value)];
  }

  /** False only where no candidate makes the sum together with the term. */
  mayComplete(sum: number, term: number): boolean {
    return (
      this.firstLike(sum - term) !== NONE ||
      this.firstLike(term - sum) !== NONE ||
      this.firstLike(sum + term) !== NONE
    );
  }

  heldAt(link: number): Candidate | null {
    return this.held[nodeOf(link)];
  }

  readsIdle(node: number): boolean {
    const { pricing } = this;
    for (let port = portOf(node, 0); port <= portOf(node, 1); port++) {
      for (let index = 0; index < pricing.inputs[port]; index++) {
        if (this.heldAt(pricing.linkAt(port, index)) === null) return true;
      }
    }
    return false;
  }

  randomCandidate(): Candidate {
    return this.all[this.random.below(this.listed)];
  }

  create(node: number, value: number, price: number): Candidate {
    if (this.count === this.all.length) this.all.push(new Candidate());
    const candidate = this.all[this.count++];
    candidate.node = node;
    candidate.value = value;
    candidate.price = price;
    candidate.first = null;
    return candidate;
  }

  /** What taking the candidate adds, given those that are held. */
  priceOf(candidate: Candidate): number {
    return this.held[candidate.node] === candidate ? 0 : candidate.price;
  }

  /** To give to `release`. */
  get mark(): number {
    return this.trail.length;
  }

  /** Binds the candidate's node and those behind it. False where one is bound to something else. */
  hold(candidate: Candidate): boolean {
    const held = this.held[candidate.node];
    if (held !== null) return held === candidate;
    this.held[candidate.node] = candidate;
    this.trail.push(candidate.node);
    return this.hold(candidate.first!) && this.hold(candidate.second!);
  }

  release(mark: number): void {
    while (this.trail.length > mark) this.held[this.trail.pop()!] = null;
  }

  canHold(candidate: Candidate): boolean {
    const { mark } = this;
    const fits = this.hold(candidate);
    this.release(mark);
    return fits;
  }

  /** With `candidateOf`: a node that is held has that one candidate only. */
  countOf(node: number): number {
    return this.held[node] === null ? this.ends[node] - this.starts[node] : 1;
  }

  candidateOf(node: number, index: number): Candidate {
    return this.held[node] ?? this.all[this.starts[node] + index];
  }

  private clear(): void {
    for (let at = 0; at < this.listed; at++) this.table[bucketOf(this.all[at].value)] = NONE;
    this.count = 0;
    this.live.length = 0;
    this.idleNodes.length = 0;
  }

  /** Puts the latest candidate into the table. */
  private enter(candidate: Candidate): void {
    const bucket = bucketOf(candidate.value);
    candidate.next = this.table[bucket];
    this.table[bucket] = this.count - 1;
  }

  private listLive(node: number, value: number): void {
    const candidate = this.create(node, value, 0);
    this.held[node] = candidate;
    const isCopy = this.network.isOutput(node) && this.pricing.inputs[portOf(node, 0)] < 2;
    if (isCopy || value === 0) return;
    this.live.push(candidate);
    this.enter(candidate);
  }

  private listIdle(node: number, bound: number): void {
    const { pricing, random } = this;
    this.idleNodes.push(node);
    const firsts = pricing.inputs[portOf(node, 0)];
    const seconds = pricing.inputs[portOf(node, 1)];
    const pairs = firsts * seconds;
    const isFull = this.count > this.live.length + MOST_IDLE_CANDIDATES;
    if (isFull || pairs > PAIRS_PER_NODE) this.hasAll[node] = 0;
    if (isFull) return;
    // Each pair of links gets a like share of the tries.
    const share = Math.ceil(PAIRS_PER_NODE / pairs);
    const start = random.below(pairs);
    for (let tried = Math.min(pairs, PAIRS_PER_NODE); tried > 0; tried--) {
      const pair = (start + tried) % pairs;
      const first = pricing.linkAt(portOf(node, 0), pair % firsts);
      const second = pricing.linkAt(portOf(node, 1), Math.floor(pair / firsts));
      this.listOverLinks(node, first, second, share, bound);
    }
  }

  private listOverLinks(
    node: number,
    firstLink: number,
    secondLink: number,
    share: number,
    bound: number,
  ): void {
    const firstNode = nodeOf(firstLink);
    const secondNode = nodeOf(secondLink);
    const firsts = this.countOf(firstNode);
    const choices = firsts * (firstNode === secondNode ? 1 : this.countOf(secondNode));
    this.hasAll[node] &=
      this.hasAll[firstNode] & this.hasAll[secondNode] & Number(choices <= share);
    const start = choices > share ? this.random.below(choices) : 0;
    for (let tried = Math.min(choices, share); tried > 0; tried--) {
      const choice = (start + tried) % choices;
      const first = this.candidateOf(firstNode, choice % firsts);
      const { mark } = this;
      this.hold(first);
      const second = this.candidateOf(secondNode, (choice / firsts) | 0);
      const price = first.price + this.priceOf(second);
      const fits = price < bound && this.hold(second);
      this.release(mark);
      if (fits) this.listSums(node, first, firstLink, second, secondLink, price, bound);
      this.steps += 8;
    }
  }

  private listSums(
    node: number,
    first: Candidate,
    firstLink: number,
    second: Candidate,
    secondLink: number,
    spent: number,
    bound: number,
  ): void {
    const { pricing, largest } = this;
    const firstShift = shiftOf(firstLink);
    const secondShift = shiftOf(secondLink);
    if (Math.abs(first.value) > largest >> firstShift) return;
    if (Math.abs(second.value) > largest >> secondShift) return;
    const a = first.value << firstShift;
    const b = second.value << secondShift;
    const muxes =
      pricing.portIncrease(portOf(node, 0), false, firstShift, a) +
      pricing.portIncrease(portOf(node, 1), false, secondShift, b);
    const rightShift = this.network.rightShifts[node];
    for (let sign = b === 0 ? 0 : 1; sign >= 0; sign--) {
      const subtracts = sign === 1;
      const total = subtracts ? a - b : a + b;
      const value = total >> rightShift;
      if (value === 0 || value << rightShift !== total || Math.abs(total) > largest) continue;
      const price =
        spent + muxes + pricing.adderIncrease(node, value, firstLink, secondLink, subtracts);
      if (price >= bound) continue;
      const candidate = this.create(node, value, price);
      candidate.madeOf(first, firstLink, second, secondLink, subtracts);
      this.enter(candidate);
    }
  }
}
