// A bound that holds for intermediates of any width. Every graph is also one modulo a prime, so a
// number of intermediates that is too few there is too few for the integers. The converse may fail.
import type { AdderGraph } from '../../../../graph/graph.ts';
import { Budget } from '../../../../search/budget.ts';
import { HashSet } from '../../../../search/hash-sets.ts';
import type { Context, Solution } from '../../../algorithm.ts';
import { classOf, combineResidues, RESULTS_OF_AN_ADDER, soleMakers } from './residues.ts';

/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_ADDER = 4 * RESULTS_OF_AN_ADDER;
/** More targets than this would take too much memory, and overfill the table of successors. */
const MOST_TARGETS = 128;
const TABLE_BITS = 21;

interface Target {
  readonly value: number;
  /** The classes that make it alone, with 1, or with another target. */
  readonly partners: ReadonlySet<number>;
}

class ResidueSearch {
  private readonly budget: Budget;
  private readonly targets: readonly Target[];
  /** The targets that only an intermediate can make. */
  private readonly isolated: readonly Target[];
  private readonly ready: number[] = [];
  private readonly intermediates: number[] = [];
  private readonly successors = new HashSet(TABLE_BITS);
  private readonly results = new Int32Array(RESULTS_OF_AN_ADDER);

  constructor(constants: readonly number[], budget: Budget) {
    this.budget = budget;
    const one = classOf(1);
    const values = [...new Set([one, ...constants.map(classOf)])];
    this.targets = values.slice(1).map((value) => {
      const others = values.filter((other) => other !== value);
      return {
        value,
        partners: new Set([...soleMakers(value), ...this.partnersWith(value, others)]),
      };
    });
    this.isolated = this.targets.filter(({ value, partners }) =>
      values.every((other) => other === value || !partners.has(other)),
    );
    this.makeReady(one);
  }

  /** False only where every set of that many further intermediates has been ruled out. */
  maySucceedWith(count: number, isolated = this.isolated, firstSuccessor = 0): boolean {
    if (this.ready.length - this.intermediates.length > this.targets.length) return true;
    if (count === 0) return false;
    if (count === 1)
      return this.lastCandidates(isolated).some((value) => this.tryWith(value, 0, [], 0));
    // Earlier successors have been tried before this branch's own, so no set comes in two orders.
    const { used, values } = this.successors;
    const candidates = used.slice(firstSuccessor).map((bucket) => values[bucket]);
    return candidates.some((value, index) =>
      this.tryWith(value, count - 1, isolated, firstSuccessor + index + 1),
    );
  }

  private tryWith(
    value: number,
    count: number,
    isolated: readonly Target[],
    firstSuccessor: number,
  ): boolean {
    if (this.budget.exhausted) return true;
    const { ready, intermediates, successors } = this;
    if (ready.includes(value)) return false;
    const [readyCount, successorCount] = [ready.length, successors.used.length];
    const stillIsolated = isolated.filter((target) => !this.serves(value, target));
    intermediates.push(value);
    this.makeReady(value);
    const succeeds = this.maySucceedWith(count, stillIsolated, firstSuccessor);
    intermediates.pop();
    ready.length = readyCount;
    successors.truncate(successorCount);
    return succeeds;
  }

  /** The last intermediate serves every isolated target, and some pending one if none is isolated. */
  private lastCandidates(isolated: readonly Target[]): number[] {
    const served =
      isolated.length > 0
        ? [isolated[0]]
        : this.targets.filter(({ value }) => !this.ready.includes(value));
    const candidates = new Set<number>();
    for (const { value, partners } of served) {
      this.budget.spent += 2 * partners.size;
      for (const partner of partners) if (this.successors.has(partner)) candidates.add(partner);
      for (const partner of this.partnersWith(value, this.intermediates)) {
        if (this.successors.has(partner)) candidates.add(partner);
      }
    }
    let left = [...candidates];
    for (const { value, partners } of isolated.slice(1)) {
      if (left.length === 0) break;
      const further = this.partnersWith(value, this.intermediates);
      left = left.filter((candidate) => partners.has(candidate) || further.includes(candidate));
    }
    return left;
  }

  private serves(value: number, target: Target): boolean {
    return (
      target.partners.has(value) ||
      this.partnersWith(target.value, this.intermediates).includes(value)
    );
  }

  private partnersWith(value: number, operands: readonly number[]): number[] {
    const partners: number[] = [];
    for (const operand of operands) {
      this.combine(value, operand);
      for (let index = 0; index < RESULTS_OF_AN_ADDER; index++) partners.push(this.results[index]);
    }
    return partners;
  }

  private combine(u: number, v: number): void {
    this.budget.spent += WORK_PER_ADDER;
    combineResidues(u, v, this.results);
  }

  /** Takes the value, and every target that then comes within reach. */
  private makeReady(value: number): void {
    const { ready, successors, results } = this;
    ready.push(value);
    for (const other of ready) {
      this.combine(value, other);
      for (let index = 0; index < RESULTS_OF_AN_ADDER; index++) successors.add(results[index]);
    }
    const next = this.targets.find(
      (target) => successors.has(target.value) && !ready.includes(target.value),
    );
    if (next) this.makeReady(next.value);
  }
}

/** A bound of at most `hoped` on the adders for distinct odd targets above 1 and below 2^30. */
export function leastAddersAtAnyWidth(
  targets: readonly number[],
  hoped: number,
  budget: Budget,
): number {
  if (hoped <= targets.length || targets.length > MOST_TARGETS) return targets.length;
  const search = new ResidueSearch(targets, budget);
  let intermediates = 0;
  while (targets.length + intermediates < hoped && !search.maySucceedWith(intermediates))
    intermediates++;
  return targets.length + intermediates;
}

/**
 * The searches over fundamentals only know those within `fundamentalLimit`, and a wider one can save
 * an adder. So their bound is a restricted one, unless `work` suffices to prove it at any width.
 */
export function withClaims(
  graph: AdderGraph,
  targets: readonly number[],
  boundWithinLimit: number,
  work: number,
  { cost, expired }: Context,
): Solution {
  const leastAdders = leastAddersAtAnyWidth(targets, boundWithinLimit, new Budget(work, expired));
  if (!cost.countsAdders) return { graph, leastAdders };
  const optimal = graph.nodes.length === boundWithinLimit ? 'restricted' : undefined;
  return { graph, leastAdders, restrictedBound: boundWithinLimit, optimal };
}
