/** The pattern `first ± (second << distance)`, up to a common shift and sign. */
export interface Pair {
  /** Variables, with `first <= second`. */
  readonly first: number;
  readonly second: number;
  /** Twice the distance, plus 1 for opposite signs. The distance is positive within a variable. */
  readonly relation: number;
}

// The fields of a record.
const FIRST = 0;
const SECOND = 1;
const RELATION = 2;
const COUNT = 3;
const FIELDS = 4;

const INITIAL_RECORDS = 64;
/** Most look-ups miss, and a sparse table ends them at the first bucket. */
const BUCKETS_PER_RECORD = 4;
const EMPTY = 0;

/** A hash table of how often pairs occur. Its entries are numbered from 1, and never move. */
export class PairTable {
  private records = new Int32Array(INITIAL_RECORDS * FIELDS);
  private buckets = new Int32Array(INITIAL_RECORDS * BUCKETS_PER_RECORD);
  private entries = 0;

  /** Returns the number of the new entry. The pair must not be in the table yet. */
  add(first: number, second: number, relation: number, count: number): number {
    if ((this.entries + 1) * FIELDS === this.records.length) this.grow();
    const entry = ++this.entries;
    const at = entry * FIELDS;
    this.records[at + FIRST] = first;
    this.records[at + SECOND] = second;
    this.records[at + RELATION] = relation;
    this.records[at + COUNT] = count;
    this.buckets[this.bucketOf(first, second, relation)] = entry;
    return entry;
  }

  /** Does nothing for a pair that is not in the table. */
  decrement(first: number, second: number, relation: number): void {
    const entry = this.buckets[this.bucketOf(first, second, relation)];
    if (entry !== EMPTY) this.records[entry * FIELDS + COUNT]--;
  }

  countOf(entry: number): number {
    return this.records[entry * FIELDS + COUNT];
  }

  pairOf(entry: number): Pair {
    const { records } = this;
    const at = entry * FIELDS;
    return {
      first: records[at + FIRST],
      second: records[at + SECOND],
      relation: records[at + RELATION],
    };
  }

  /** The bucket that holds the pair, or else the empty one where it belongs. */
  private bucketOf(first: number, second: number, relation: number): number {
    const { records, buckets } = this;
    const mask = buckets.length - 1;
    const mixed =
      Math.imul(first, 0x9e3779b1) ^
      Math.imul(second, 0x85ebca6b) ^
      Math.imul(relation, 0xc2b2ae35);
    let bucket = (mixed ^ (mixed >>> 15)) & mask;
    for (; buckets[bucket] !== EMPTY; bucket = (bucket + 1) & mask) {
      const at = buckets[bucket] * FIELDS;
      if (
        records[at + FIRST] === first &&
        records[at + SECOND] === second &&
        records[at + RELATION] === relation
      ) {
        break;
      }
    }
    return bucket;
  }

  private grow(): void {
    const records = new Int32Array(this.records.length * 2);
    records.set(this.records);
    this.records = records;
    this.buckets = new Int32Array(this.buckets.length * 2);
    for (let entry = 1; entry <= this.entries; entry++) {
      const at = entry * FIELDS;
      const bucket = this.bucketOf(
        records[at + FIRST],
        records[at + SECOND],
        records[at + RELATION],
      );
      this.buckets[bucket] = entry;
    }
  }
}
