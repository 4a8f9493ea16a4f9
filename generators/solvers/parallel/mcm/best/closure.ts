import { combinationBuffer, combine } from '../../../../numbers/a-operation.ts';
import type { Budget } from '../../../../search/budget.ts';

const SUCCESSOR = 1;
const MEMBER = 2;

/**
 * A set of fundamentals, of which those that 1 reaches through the others are ready.
 * One adder ties three fundamentals so that any two make the third; those triples are recorded.
 */
export class Closure {
  readonly limit: number;
  readonly budget: Budget;
  /** The members by id; id 0 holds 1. */
  readonly values: number[] = [];
  /** The ids of the ready members, in the order in which they were reached. */
  readonly ready: number[] = [];
  /** For each id, its place in `ready`, or -1. */
  readonly places: number[] = [];
  /** Three ids each, all ready. */
  readonly triples: number[] = [];
  /** The values that one adder makes of ready members. */
  successors: Int32Array = new Int32Array(1024);
  successorCount = 0;
  private expanded = 0;
  private readonly flags: Uint8Array;
  private readonly ids = new Map<number, number>();
  private readonly results = combinationBuffer();

  constructor(limit: number, budget: Budget) {
    this.limit = limit;
    this.budget = budget;
    this.flags = new Uint8Array((limit >> 1) + 1);
  }

  isMember(value: number): boolean {
    return (this.flags[value >> 1] & MEMBER) !== 0;
  }

  isReady(value: number): boolean {
    return this.isMember(value) && this.places[this.idOf(value)] >= 0;
  }

  /** Whether the value is one adder away, and no member. */
  isCandidate(value: number): boolean {
    return this.flags[value >> 1] === SUCCESSOR;
  }

  idOf(value: number): number {
    return this.ids.get(value)!;
  }

  /** Starts again from 1 and these members. */
  reset(members: readonly number[]): void {
    const { flags, successors, successorCount } = this;
    if (flags.length < successorCount * 32) flags.fill(0);
    else for (let index = 0; index < successorCount; index++) flags[successors[index] >> 1] = 0;
    for (const value of this.values) flags[value >> 1] = 0;
    this.values.length = this.ready.length = this.places.length = this.triples.length = 0;
    this.successorCount = this.expanded = 0;
    this.ids.clear();
    this.reach(this.enrol(1));
    for (const value of members) this.enrol(value);
    this.expandAll();
  }

  /** Adds a candidate, and whatever that brings within reach. */
  add(value: number): void {
    this.reach(this.enrol(value));
    this.expandAll();
  }

  private enrol(value: number): number {
    this.flags[value >> 1] |= MEMBER;
    this.ids.set(value, this.values.length);
    this.places.push(-1);
    return this.values.push(value) - 1;
  }

  private reach(id: number): void {
    this.places[id] = this.ready.push(id) - 1;
  }

  private expandAll(): void {
    for (; this.expanded < this.ready.length; this.expanded++) this.expand(this.expanded);
  }

  private reserve(count: number): void {
    if (this.successorCount + count <= this.successors.length) return;
    const larger = new Int32Array(2 * (this.successorCount + count));
    larger.set(this.successors);
    this.successors = larger;
  }

  private expand(newest: number): void {
    const { flags, results, ready, values, places, limit } = this;
    this.reserve((newest + 1) * results.length);
    const { successors } = this;
    let { successorCount } = this;
    const value = values[ready[newest]];
    for (let older = 0; older <= newest; older++) {
      const count = combine(value, values[ready[older]], limit, results);
      this.budget.spent += count;
      for (let index = 0; index < count; index++) {
        const result = results[index];
        const known = flags[result >> 1];
        if (known < MEMBER) {
          // Without a branch, which would be unpredictable.
          flags[result >> 1] = SUCCESSOR;
          successors[successorCount] = result;
          successorCount += SUCCESSOR - known;
          continue;
        }
        const id = this.idOf(result);
        if (places[id] < 0) this.reach(id);
        else if (places[id] <= older) this.triples.push(id, ready[older], ready[newest]);
      }
    }
    this.successorCount = successorCount;
  }
}

const UNREACHED = 0;
const REACHED = 1;
/** Either keeps the sum over a triple from being that of two reached ids. */
const DROPPED = 4;
const REACHED_IN_THIS_ROUND = 8;

/**
 * Whether 1 reaches the ids 1 to `targets` along the triples. Under a depth limit each round is a
 * level, so what it reaches counts only from the next.
 */
function reachesTargets(
  triples: readonly number[],
  state: Uint8Array,
  targets: number,
  maxDepth: number,
): boolean {
  const mark = maxDepth === Infinity ? REACHED : REACHED_IN_THIS_ROUND;
  let reached = 0;
  state[0] = REACHED;
  for (let round = 0, progress = true; progress && reached < targets && round < maxDepth; round++) {
    progress = false;
    for (let at = 0; at < triples.length; at += 3) {
      const a = triples[at];
      const b = triples[at + 1];
      const c = triples[at + 2];
      if (state[a] + state[b] + state[c] !== 2 * REACHED) continue;
      const third = state[c] === UNREACHED ? c : state[b] === UNREACHED ? b : a;
      state[third] = mark;
      if (third <= targets) reached++;
      progress = true;
    }
    for (let id = 0; id < state.length && mark !== REACHED; id++) {
      if (state[id] === mark) state[id] = REACHED;
    }
  }
  return reached === targets;
}

/**
 * The ready intermediates that the targets cannot do without, trying the oldest first, so that the
 * search drifts. The targets are the ids 1 to `targets`, and are ready. Null if they are too deep.
 */
export function neededIntermediates(
  closure: Pick<Closure, 'values' | 'places' | 'triples' | 'budget'>,
  targets: number,
  maxDepth: number,
): number[] | null {
  const { values, places, triples } = closure;
  const dropped = new Uint8Array(values.length);
  const state = new Uint8Array(values.length);
  function suffices(): boolean {
    state.set(dropped);
    closure.budget.spent += triples.length * (maxDepth === Infinity ? 1 : 2);
    return reachesTargets(triples, state, targets, maxDepth);
  }

  if (maxDepth < Infinity && !suffices()) return null;
  const needed: number[] = [];
  for (let id = targets + 1; id < values.length; id++) {
    if (places[id] < 0) continue;
    dropped[id] = DROPPED;
    if (suffices()) continue;
    dropped[id] = UNREACHED;
    needed.push(values[id]);
  }
  return needed;
}
