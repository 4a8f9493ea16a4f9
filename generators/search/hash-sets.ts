// Sets of machine integers for hot loops.
import { ceilLog2 } from '../numbers/integers.ts';

/** Knuth's multiplicative hash, to so many bits. */
export function hashOf(value: number, bits: number): number {
  return Math.imul(value, 0x9e3779b1) >>> (32 - bits);
}

/** An open hash set of non-zero values. Its users may keep their data in arrays indexed by bucket. */
export class HashSet {
  readonly values: Int32Array;
  /** The buckets in use, the oldest first. */
  readonly used: number[] = [];
  private readonly bits: number;

  constructor(bits: number) {
    this.bits = bits;
    this.values = new Int32Array(2 ** bits);
  }

  /** Past this, look-ups get slow. */
  get isFull(): boolean {
    return 2 * this.used.length >= this.values.length;
  }

  /** Where the value is, or else the empty bucket where it would go. */
  bucketOf(value: number): number {
    const { values } = this;
    const mask = values.length - 1;
    let bucket = hashOf(value, this.bits);
    while (values[bucket] !== 0 && values[bucket] !== value) bucket = (bucket + 1) & mask;
    return bucket;
  }

  claim(bucket: number, value: number): void {
    this.values[bucket] = value;
    this.used.push(bucket);
  }

  has(value: number): boolean {
    return this.values[this.bucketOf(value)] !== 0;
  }

  add(value: number): void {
    const bucket = this.bucketOf(value);
    if (value !== 0 && this.values[bucket] === 0) this.claim(bucket, value);
  }

  /** Takes back all but the first `size` values. */
  truncate(size: number): void {
    const { used, values } = this;
    for (let at = size; at < used.length; at++) values[used[at]] = 0;
    used.length = size;
  }
}

/** More room gives fewer false answers, but misses the cache and takes longer to clear. */
const ROOM_PER_VALUE = 32;
const MOST_BITS = 22;

/** A Bloom filter of one hash: it never misses a member, and seldom invents one. */
export class ValueFilter {
  private readonly marks: Uint8Array;
  private readonly bits: number;

  constructor(values: number) {
    this.bits = Math.min(ceilLog2(ROOM_PER_VALUE * values), MOST_BITS);
    this.marks = new Uint8Array(2 ** this.bits);
  }

  clear(): void {
    this.marks.fill(0);
  }

  add(value: number): void {
    this.marks[hashOf(value, this.bits)] = 1;
  }

  mayHold(value: number): boolean {
    return this.marks[hashOf(value, this.bits)] === 1;
  }
}
