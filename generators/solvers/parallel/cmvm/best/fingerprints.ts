const NONE = -1;
const MANTISSA_HIGH_BITS = 0xfffff;

const double = new Float64Array(1);
const words = new Int32Array(double.buffer);
const HIGH = new Int32Array(Float64Array.of(1).buffer)[0] === 0 ? 1 : 0;

/**
 * Finds a node by what it computes, up to sign and shift. A node's fingerprints are its values at
 * two random inputs, as exact doubles; equal mantissas mean equal up to a power of two.
 */
export class Fingerprints {
  readonly first: Float64Array;
  readonly second: Float64Array;
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly hashShift: number;

  constructor(capacity: number) {
    this.first = new Float64Array(capacity);
    this.second = new Float64Array(capacity);
    this.next = new Int32Array(capacity);
    this.hashShift = Math.clz32(capacity) - 2;
    this.heads = new Int32Array(2 ** (32 - this.hashShift)).fill(NONE);
  }

  insert(node: number, first: number, second: number): void {
    const bucket = this.bucketOf(first);
    this.first[node] = first;
    this.second[node] = second;
    this.next[node] = this.heads[bucket];
    this.heads[bucket] = node;
  }

  delete(node: number): void {
    const { heads, next } = this;
    const bucket = this.bucketOf(this.first[node]);
    if (heads[bucket] === node) {
      heads[bucket] = next[node];
      return;
    }
    let before = heads[bucket];
    while (next[before] !== node) before = next[before];
    next[before] = next[node];
  }

  /** A node whose fingerprints are these times ±2^k, or -1. */
  find(first: number, second: number): number {
    for (let node = this.heads[this.bucketOf(first)]; node !== NONE; node = this.next[node]) {
      const ratio = first / this.first[node];
      if (isPowerOfTwo(ratio) && ratio * this.second[node] === second) return node;
    }
    return NONE;
  }

  private bucketOf(value: number): number {
    double[0] = value;
    const mixed = Math.imul(words[HIGH] & MANTISSA_HIGH_BITS, 0x85ebca6b) ^ words[1 - HIGH];
    return Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1) >>> this.hashShift;
  }
}

function isPowerOfTwo(value: number): boolean {
  double[0] = value;
  return words[1 - HIGH] === 0 && (words[HIGH] & MANTISSA_HIGH_BITS) === 0;
}

/** The k of a weight ±2^k. */
export function exponentOf(weight: number): number {
  double[0] = weight;
  return ((words[HIGH] >>> 20) & 0x7ff) - 1023;
}

/** The sum, or 0 where a double cannot hold it exactly. */
export function exactSum(a: number, b: number): number {
  const total = a + b;
  return total - a === b && total - b === a ? total : 0;
}
