import { largest, sum } from '../../../../numbers/integers.ts';
import type { Candidate, Ties } from './choices.ts';
import { PairTable } from './pair-table.ts';
import type { TermStore } from './term-store.ts';

/** A pair that occurs once saves nothing. */
const LEAST_USEFUL = 2;
/** More saves updates of the table, and costs recounts. */
const RARE_USES = 12;

type PairVisitor = (first: number, relation: number, count: number) => void;

/** Counts the pairs of one variable at a time, in a dense array and so without hashing. */
class PairTally {
  private readonly store: TermStore;
  /** A row of relations for each variable; all zero between calls. */
  private counts = new Int32Array(0);
  private readonly touched: number[] = [];

  constructor(store: TermStore) {
    this.store = store;
  }

  /** Visits the pairs that end in `second` and occur at least `least` times, overlaps included. */
  visit(second: number, least: number, visitor: PairVisitor): void {
    const { store, touched } = this;
    if (store.uses[second].length < least) return;
    const middle = 2 * store.reach;
    const rowLength = 2 * middle + 2;
    if (this.counts.length <= second * rowLength) {
      this.counts = new Int32Array(2 * store.uses.length * rowLength);
    }
    const { counts } = this;
    let found = 0;
    for (const term of store.uses[second]) {
      for (const other of store.members[store.expressionOf[term]]) {
        if (!store.precedes(other, term)) continue;
        const cell = store.variableOf[other] * rowLength + middle + store.relationOf(other, term);
        if (counts[cell]++ === 0) touched[found++] = cell;
      }
    }
    for (let index = 0; index < found; index++) {
      const cell = touched[index];
      if (counts[cell] >= least) {
        visitor(Math.floor(cell / rowLength), (cell % rowLength) - middle, counts[cell]);
      }
      counts[cell] = 0;
    }
  }
}

/**
 * Keeps the pairs in buckets by count, and gives those of the highest.
 *
 * A pair only ever loses occurrences, and a new one has no more than the pair that was just
 * replaced. So the level only falls, and a pair may wait in too high a bucket until its turn comes.
 * The table's counts are upper bounds, blind to overlaps and depth limits; `take` finds the true one.
 */
export class Ranking implements Ties {
  private readonly store: TermStore;
  private readonly tally: PairTally;
  private readonly capacity: number;
  private table = new PairTable();
  private buckets: number[][] = [];
  /** No pair can be replaced more often. */
  private level: number;
  /** Rarer pairs are left out until the level falls to them. */
  private floor = LEAST_USEFUL;

  /** `capacity` is the number of pairs beyond which the rarer ones are left out. */
  constructor(store: TermStore, capacity: number) {
    this.store = store;
    this.tally = new PairTally(store);
    this.capacity = capacity;
    this.level = largest(store.uses.map((terms) => terms.length));
    this.countAll();
  }

  get size(): number {
    return this.buckets[this.level]?.length ?? 0;
  }

  take(): Candidate | null {
    const entry = this.buckets[this.level].pop()!;
    let count = this.table.countOf(entry);
    if (count >= this.level) {
      const pair = this.table.pairOf(entry);
      const occurrences = this.store.occurrencesOf(pair);
      count = occurrences.length / 2;
      if (count >= this.level) return { entry, pair, occurrences };
    }
    this.file(entry, count);
    return null;
  }

  putBack({ entry }: Candidate): void {
    this.file(entry, this.level);
  }

  stillTied({ pair }: Candidate): boolean {
    return this.store.occurrencesOf(pair).length / 2 >= this.level;
  }

  /** Moves on to the next count that may have pairs; false if none is left. */
  descend(): boolean {
    while (this.level >= LEAST_USEFUL && this.size === 0) {
      this.level--;
      if (this.level >= LEAST_USEFUL && this.level < this.floor) this.countAll();
    }
    return this.level >= LEAST_USEFUL;
  }

  /** Makes the candidate a variable, and updates the counts of the pairs that this touches. */
  replace({ pair, occurrences }: Candidate): void {
    for (const term of occurrences) {
      this.store.detach(term);
      if (!this.isRare(term)) this.forgetPairsOf(term);
    }
    this.countPairsOf(this.store.substitute(pair, occurrences));
  }

  /** A rare variable's few pairs are cheaper to recount in their turn than to keep up to date. */
  private isRare(term: number): boolean {
    const { uses, variableOf } = this.store;
    return uses[variableOf[term]].length <= RARE_USES;
  }

  private forgetPairsOf(term: number): void {
    const { store, table } = this;
    const { variableOf } = store;
    for (const other of store.members[store.expressionOf[term]]) {
      const first = store.precedes(term, other) ? term : other;
      const second = first === term ? other : term;
      table.decrement(variableOf[first], variableOf[second], store.relationOf(first, second));
    }
  }

  private countPairsOf(second: number): void {
    this.tally.visit(second, this.floor, (first, relation, count) => {
      this.file(this.table.add(first, second, relation, count), count);
    });
  }

  private file(entry: number, count: number): void {
    if (count >= this.floor) (this.buckets[Math.min(count, this.level)] ??= []).push(entry);
  }

  private countAll(): void {
    this.floor = this.affordableFloor();
    this.table = new PairTable();
    this.buckets = [];
    this.store.uses.forEach((_, variable) => this.countPairsOf(variable));
  }

  /** The least count down to which the pairs fit the capacity; the most common always get in. */
  private affordableFloor(): number {
    const { members, uses } = this.store;
    const termPairs = sum(members.map(({ length }) => (length * (length - 1)) / 2));
    if (termPairs <= LEAST_USEFUL * this.capacity) return LEAST_USEFUL;
    const pairsByCount = new Float64Array(this.level + 1);
    uses.forEach((_, variable) => {
      this.tally.visit(variable, LEAST_USEFUL, (_first, _relation, count) => {
        pairsByCount[Math.min(count, this.level)]++;
      });
    });
    let admitted = 0;
    for (let count = this.level; count >= LEAST_USEFUL; count--) {
      if (admitted > 0 && admitted + pairsByCount[count] > this.capacity) return count + 1;
      admitted += pairsByCount[count];
    }
    return LEAST_USEFUL;
  }
}
