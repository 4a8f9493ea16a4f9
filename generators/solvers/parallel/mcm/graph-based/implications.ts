import { combinationBuffer } from '../../../../numbers/a-operation.ts';
import type { ReadySet } from './ready-set.ts';

/** One adder makes the target of some value and this operand. */
interface Use {
  readonly target: number;
  readonly operand: number;
}

/** Decides whether a pending target may be made of two operands. */
export type Admission = (target: number, u: number, v: number) => boolean;

/**
 * Which pending targets each successor would lead to. It is found backwards from the targets, so
 * successors that lead to none cost nothing. Valid until the ready set changes.
 */
export class Implications {
  private readonly ready: ReadySet;
  private readonly uses = new Map<number, Use[]>();
  private readonly results = combinationBuffer();

  constructor(ready: ReadySet) {
    this.ready = ready;
    for (const target of ready.pending()) {
      ready.forEachPartner(target, ready.values, (partner, operand) => {
        if (!ready.isSuccessor(partner) && !ready.isPending(partner)) return;
        const uses = this.uses.get(partner);
        if (uses) uses.push({ target, operand });
        else this.uses.set(partner, [{ target, operand }]);
      });
    }
  }

  /** The successors that put a target one adder away, in ascending order. */
  usefulSuccessors(): Int32Array {
    return Int32Array.from(this.uses.keys())
      .filter((value) => this.ready.isSuccessor(value))
      .sort();
  }

  /** The targets that Synthesize would make after the successor; `admits` sees each way to them. */
  targetsAfter(successor: number, admits: Admission = () => true): number[] {
    const { ready, results } = this;
    const made = [successor];
    const consider = (target: number, u: number, v: number): void => {
      if (admits(target, u, v) && !made.includes(target)) made.push(target);
    };
    for (let newer = 0; newer < made.length; newer++) {
      const value = made[newer];
      for (const use of this.uses.get(value) ?? []) consider(use.target, value, use.operand);
      for (let older = 0; older < newer; older++) {
        const count = ready.combine(value, made[older], results);
        for (let index = 0; index < count; index++) {
          if (ready.isPending(results[index])) consider(results[index], value, made[older]);
        }
      }
    }
    return made.slice(1);
  }
}
