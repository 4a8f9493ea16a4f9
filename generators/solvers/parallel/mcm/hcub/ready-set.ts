import { combinationBuffer, combine } from '../../../../numbers/a-operation.ts';

/** The depth of a value that one more adder cannot make. */
export const FAR = 255;

/** Hcub's R and S: the fundamentals made so far, and those one adder away, with their depths. */
export class ReadySet {
  readonly limit: number;
  readonly maxDepth: number;
  /** Each ready fundamental with its least depth. */
  readonly ready = new Map<number, number>();
  /** In order of discovery; those that became ready stay listed. */
  readonly successors: number[] = [];
  private readonly depths: Uint8Array;
  private readonly results = combinationBuffer();

  constructor(limit: number, maxDepth: number) {
    this.limit = limit;
    this.maxDepth = maxDepth;
    this.depths = new Uint8Array((limit >> 1) + 1);
    this.ready.set(1, 0);
    this.expand(1);
  }

  /** The least depth at which one adder makes the value, or FAR. */
  successorDepth(value: number): number {
    return this.depths[value >> 1] || FAR;
  }

  synthesize(value: number): void {
    this.ready.set(value, this.successorDepth(value));
    this.expand(value);
  }

  /** Makes a value ready with no adder, as a multiplier does. */
  grant(value: number, depth: number): void {
    if (this.depths[value >> 1] === 0) this.successors.push(value);
    // No adder is shallower, so none takes the value over.
    this.depths[value >> 1] = 1;
    this.ready.set(value, depth);
    this.expand(value);
  }

  /** Starts again from 1, with the same table. */
  clear(): void {
    for (const value of this.successors) this.depths[value >> 1] = 0;
    this.successors.length = 0;
    this.ready.clear();
    this.ready.set(1, 0);
    this.expand(1);
  }

  /** A new fundamental may also give an older one a shorter path, which is then expanded again. */
  private expand(first: number): void {
    const { depths, results, ready } = this;
    const changed = [first];
    for (let value = changed.pop(); value !== undefined; value = changed.pop()) {
      for (const [other, otherDepth] of ready) {
        // Without a limit depths do not matter, and must not outgrow their bytes.
        const depth = this.maxDepth >= FAR ? 1 : Math.max(ready.get(value)!, otherDepth) + 1;
        if (depth > this.maxDepth) continue;
        const count = combine(value, other, this.limit, results);
        for (let index = 0; index < count; index++) {
          const result = results[index];
          const known = depths[result >> 1];
          if (result === 1 || (known !== 0 && known <= depth)) continue;
          depths[result >> 1] = depth;
          if (known === 0) this.successors.push(result);
          else if (ready.has(result)) {
            ready.set(result, depth);
            changed.push(result);
          }
        }
      }
    }
  }
}
