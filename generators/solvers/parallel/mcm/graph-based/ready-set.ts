import { GraphBuilder } from '../../../../graph/builder.ts';
import { combinationBuffer, combine, soleOperands } from '../../../../numbers/a-operation.ts';
import { fundamentalsOf } from '../../../fundamentals.ts';

const REACHED = 1;
const READY = 2;
const TARGET = 4;

/** A state to come back to. */
export interface Checkpoint {
  readonly values: number;
  readonly reached: number;
  readonly pending: number;
}

/**
 * The papers' ready set: the fundamentals made so far, with the successors that one more adder
 * makes of them. A target joins it as soon as it is a successor, which is their Synthesize.
 */
export class ReadySet {
  readonly limit: number;
  /** 1, then each fundamental after its operands. */
  readonly values: number[] = [];
  /** The A-operations tried so far: a measure of time that is the same on every machine. */
  steps = 0;
  protected readonly results = combinationBuffer();
  private readonly states: Uint8Array;
  private readonly partners = combinationBuffer();
  private targets: readonly number[] = [];
  private pendingCount = 0;
  /** Every value that has become a successor, oldest first. */
  private reached = new Int32Array(1024);
  private reachedCount = 0;

  constructor(limit: number) {
    this.limit = limit;
    this.states = new Uint8Array((limit + 1) / 2);
  }

  /** Begins afresh from 1, and makes the targets that need no intermediate. */
  start(targets: readonly number[]): this {
    this.restore({ values: 0, reached: 0, pending: targets.length });
    for (const target of this.targets) this.states[target >> 1] &= ~TARGET;
    for (const target of targets) this.states[target >> 1] |= TARGET;
    this.targets = targets;
    this.add(1);
    return this;
  }

  isComplete(): boolean {
    return this.pendingCount === 0;
  }

  has(value: number): boolean {
    return (this.states[value >> 1] & READY) !== 0;
  }

  /** Not ready, but one adder away. */
  isSuccessor(value: number): boolean {
    return this.states[value >> 1] === REACHED;
  }

  isPending(value: number): boolean {
    return this.states[value >> 1] === TARGET;
  }

  isReadyOrPending(value: number): boolean {
    return this.states[value >> 1] > REACHED;
  }

  pending(): number[] {
    return this.targets.filter((target) => this.isPending(target));
  }

  /** The ready values that have an adder. */
  fundamentals(): number[] {
    return this.values.slice(1);
  }

  /** The successors, with those that have become ready; only the newer ones after a checkpoint. */
  reachedSince(checkpoint?: Checkpoint): Int32Array {
    return this.reached.subarray(checkpoint?.reached ?? 0, this.reachedCount);
  }

  /** Makes a successor ready, and then every target that follows. */
  add(value: number): void {
    if (this.has(value)) return;
    const { values } = this;
    let newer = values.length;
    for (this.admit(value); newer < values.length; newer++) {
      for (let older = 0; older <= newer; older++) this.pair(values[newer], values[older]);
    }
  }

  checkpoint(): Checkpoint {
    return { values: this.values.length, reached: this.reachedCount, pending: this.pendingCount };
  }

  restore(checkpoint: Checkpoint): void {
    const { states, reached, values } = this;
    for (let index = checkpoint.reached; index < this.reachedCount; index++) {
      states[reached[index] >> 1] &= ~REACHED;
    }
    while (values.length > checkpoint.values) states[values.pop()! >> 1] &= ~READY;
    this.reachedCount = checkpoint.reached;
    this.pendingCount = checkpoint.pending;
  }

  /** Visits each value that makes the target with one of the operands, or alone; some repeat. */
  forEachPartner(
    target: number,
    operands: readonly number[],
    visit: (partner: number, operand: number) => void,
  ): void {
    for (const partner of soleOperands(target)) visit(partner, partner);
    for (const operand of operands) {
      if (operand === target) continue;
      const count = this.combine(target, operand, this.partners);
      for (let index = 0; index < count; index++) visit(this.partners[index], operand);
    }
  }

  /** The A-operation within the limit, counted in `steps`. */
  combine(u: number, v: number, results: Int32Array): number {
    const count = combine(u, v, this.limit, results);
    this.steps += count;
    return count;
  }

  /** Writes to `results` what the admitted operations make of two values, and returns how many. */
  protected successorsOf(u: number, v: number): number {
    return this.combine(u, v, this.results);
  }

  /** Records the successors of two ready values; they are left in `results`. */
  protected pair(u: number, v: number): number {
    const { states, results } = this;
    const count = this.successorsOf(u, v);
    if (this.reachedCount + count > this.reached.length) this.grow();
    for (let index = 0; index < count; index++) {
      const value = results[index];
      const state = states[value >> 1];
      if (state & (REACHED | READY)) continue;
      states[value >> 1] = state | REACHED;
      this.reached[this.reachedCount++] = value;
      if (state === TARGET) this.admit(value);
    }
    return count;
  }

  private admit(value: number): void {
    if (this.states[value >> 1] & TARGET) this.pendingCount--;
    this.states[value >> 1] |= READY;
    this.values.push(value);
  }

  private grow(): void {
    const larger = new Int32Array(2 * this.reached.length);
    larger.set(this.reached);
    this.reached = larger;
  }
}

/** The fundamentals of a balanced tree over the target's CSD digits, each after its operands. */
export function recodedFundamentals(target: number): number[] {
  const builder = new GraphBuilder(1);
  return fundamentalsOf(builder.finish([builder.recode([BigInt(target)])])).slice(1);
}

/** The ready fundamentals, and a tree for each pending target: the way out once the time is up. */
export function finishByRecoding(ready: ReadySet): number[] {
  return [...new Set([...ready.fundamentals(), ...ready.pending().flatMap(recodedFundamentals)])];
}
