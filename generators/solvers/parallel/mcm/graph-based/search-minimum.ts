// Algorithm 4.1 of Aksoy's thesis, depth-first within each number of intermediates. A successor
// that has failed is barred from its siblings' subtrees, so no set is tried in two orders. The last
// two intermediates are found backwards, from a target that needs one as an operand.
import { combinationBuffer, fundamentalLimit } from '../../../../numbers/a-operation.ts';
import { Budget } from '../../../../search/budget.ts';
import { type Checkpoint, ReadySet } from './ready-set.ts';

/** Every set that holds this value and the intermediates chosen so far has been tried. */
const EXHAUSTED = 1;
/** The value meets the current demand. */
const WANTED = 2;

export interface Minimum {
  /** The targets and intermediates of a minimum graph, if it has fewer adders than were known. */
  readonly fundamentals: number[] | null;
  /** No graph whose fundamentals stay within `fundamentalLimit` has fewer. */
  readonly leastAdders: number;
}

/** Some intermediate must yet make one of the targets: with an operand, or with an intermediate. */
interface Demand {
  readonly targets: readonly number[];
  readonly operands: readonly number[];
}

/**
 * A depth-first search over sets of intermediates. Throughout, `isolated` lists the pending targets
 * that no two ready or pending values make, and so need an intermediate to come as an operand.
 */
class IntermediateSearch {
  readonly ready: ReadySet;
  /** Set once the steps or the time have run out; a failure then proves nothing. */
  stopped = false;
  private readonly marks: Uint8Array;
  private readonly isolatedAtStart: readonly number[];
  private readonly budget: Budget;
  private readonly results = combinationBuffer();

  constructor(targets: readonly number[], budget: Budget) {
    const limit = fundamentalLimit(targets);
    this.ready = new ReadySet(limit).start(targets);
    this.marks = new Uint8Array((limit + 1) / 2);
    this.budget = budget;
    const operands = [1, ...targets];
    this.isolatedAtStart = this.ready
      .pending()
      .filter(
        (target) => !operands.some((value) => value !== target && this.serves(value, target)),
      );
  }

  /** Whether that many intermediates are enough. If so, they are left in the ready set. */
  succeedsWith(count: number): boolean {
    return this.extend(count, this.isolatedAtStart);
  }

  private extend(count: number, isolated: readonly number[]): boolean {
    if (this.ready.isComplete()) return true;
    if (count === 0 || this.mustStop()) return false;
    const demand = this.demandOf(isolated);
    const wanted = this.partnersFor(demand, count === 2);
    if (count === 1) return wanted.some((value) => this.tryLast(value, isolated));

    if (count === 2) this.mark(wanted, WANTED);
    const tried: number[] = [];
    const tryEach = (values: Iterable<number>, finish: typeof this.tryLast): boolean => {
      for (const value of values) {
        if (!this.isOpen(value)) continue;
        if (finish(value, isolated)) return true;
        if (this.mustStop()) return false;
        this.marks[value >> 1] |= EXHAUSTED;
        tried.push(value);
      }
      return false;
    };
    const descend = (value: number): boolean =>
      this.tryWith(value, () => this.extend(count - 1, this.stillIsolated(isolated, value)));
    const meetDemand = (value: number): boolean =>
      this.tryWith(value, (before) => this.finishAfter(value, before, demand, isolated));
    const found =
      tryEach(wanted, descend) ||
      tryEach(this.ready.reachedSince(), count === 2 ? meetDemand : descend);
    this.unmark(tried, EXHAUSTED);
    if (count === 2) this.unmark(wanted, WANTED);
    return found;
  }

  /** Adds the value, and takes it back unless `finish` succeeds. */
  private tryWith(value: number, finish: (before: Checkpoint) => boolean): boolean {
    const before = this.ready.checkpoint();
    this.ready.add(value);
    if (finish(before)) return true;
    this.ready.restore(before);
    return false;
  }

  /**
   * The last intermediate, after one that did not meet the demand. The older successors that meet
   * it are exhausted, so it is a wanted new successor, or meets the demand together with `previous`.
   */
  private finishAfter(
    previous: number,
    before: Checkpoint,
    demand: Demand,
    isolated: readonly number[],
  ): boolean {
    const { ready, results, marks } = this;
    const candidates: number[] = [];
    const fresh = ready.reachedSince(before);
    for (let index = 0; index < fresh.length; index++) {
      if (marks[fresh[index] >> 1] === WANTED) candidates.push(fresh[index]);
    }
    for (const target of demand.targets) {
      const count = ready.combine(target, previous, results);
      for (let index = 0; index < count; index++) {
        if (this.isOpen(results[index])) candidates.push(results[index]);
      }
    }
    if (candidates.length === 0) return false;
    const unserved = this.stillIsolated(isolated, previous);
    return candidates.some((value) => this.tryLast(value, unserved));
  }

  private tryLast(value: number, isolated: readonly number[]): boolean {
    if (!this.isOpen(value)) return false;
    // Candidates were chosen for the first isolated target, so the last ones reject them soonest.
    for (let index = isolated.length - 1; index >= 0; index--) {
      if (!this.serves(value, isolated[index])) return false;
    }
    return this.tryWith(value, () => this.ready.isComplete());
  }

  private demandOf(isolated: readonly number[]): Demand {
    const { ready } = this;
    if (isolated.length === 0) return { targets: ready.pending(), operands: [...ready.values] };
    return { targets: [isolated[0]], operands: [...ready.values, ...ready.pending()] };
  }

  /** The open successors that meet the demand, and on request the values further off as well. */
  private partnersFor({ targets, operands }: Demand, includesFar: boolean): number[] {
    const partners: number[] = [];
    for (const target of targets) {
      this.ready.forEachPartner(target, operands, (partner) => {
        if (includesFar || this.isOpen(partner)) partners.push(partner);
      });
    }
    return partners;
  }

  private stillIsolated(isolated: readonly number[], added: number): number[] {
    return isolated.filter((target) => !this.serves(added, target));
  }

  /** Whether the value makes the target: alone, or with another ready or pending value. */
  private serves(value: number, target: number): boolean {
    const { ready, results } = this;
    const count = ready.combine(target, value, results);
    for (let index = 0; index < count; index++) {
      const operand = results[index];
      if (operand === value || (operand !== target && ready.isReadyOrPending(operand))) return true;
    }
    return false;
  }

  private isOpen(value: number): boolean {
    return this.ready.isSuccessor(value) && (this.marks[value >> 1] & EXHAUSTED) === 0;
  }

  private mark(values: readonly number[], flag: number): void {
    for (const value of values) this.marks[value >> 1] |= flag;
  }

  private unmark(values: readonly number[], flag: number): void {
    for (const value of values) this.marks[value >> 1] &= ~flag;
  }

  private mustStop(): boolean {
    this.budget.spent = this.ready.steps;
    this.stopped ||= this.budget.exhausted;
    return this.stopped;
  }
}

/**
 * Looks for a graph of fewer than `knownAdders` for distinct odd targets above 1, with no
 * intermediate, then one, and so on. Each count that fails in full raises the bound.
 */
export function searchMinimum(
  targets: readonly number[],
  knownAdders: number,
  steps: number,
  expired: () => boolean,
): Minimum {
  let leastAdders = targets.length;
  if (leastAdders >= knownAdders) return { fundamentals: null, leastAdders };
  // A search that takes just that many steps is still whole.
  const search = new IntermediateSearch(targets, new Budget(Math.floor(steps) + 1, expired));
  for (; leastAdders < knownAdders; leastAdders++) {
    if (search.succeedsWith(leastAdders - targets.length)) {
      return { fundamentals: search.ready.fundamentals(), leastAdders };
    }
    if (search.stopped) break;
  }
  return { fundamentals: null, leastAdders };
}
