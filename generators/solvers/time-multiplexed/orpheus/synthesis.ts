// The paper's sets T, S, M and I, with steps 1, 2 and 4, which keep them.
import { leastBy } from '../../../collections.ts';
import { abs, oddPart } from '../../../numbers/integers.ts';
import { type Matrix, type Vector, vectorKey, widestBits } from '../../../numbers/vectors.ts';
import {
  factorShift,
  nonzeroDigits,
  type Operation,
  operationFor,
  type ShiftedArray,
  shiftsWithin,
  totalDigits,
} from './arrays.ts';
import type { Estimates } from './estimates.ts';

export interface Realised {
  readonly array: Vector;
  /** Null where it is selected from the input and the products of the MCM block. */
  readonly operation: Operation | null;
}

interface Target {
  readonly array: Vector;
  /** No single operation makes it from this many of the first synthesised arrays. */
  tried: number;
}

export class Synthesis {
  /** S and I, each array after its operands. */
  readonly realised: Realised[] = [];
  /** M */
  readonly fixedConstants = new Set([1n]);
  private readonly targets = new Map<string, Target>();
  private readonly realisedKeys = new Set<string>();
  /** S by the odd part of each array's first constant. */
  private readonly byLead = new Map<bigint, Vector[]>();
  private readonly estimates: Estimates;

  /** Step 1. */
  constructor(slots: Matrix, estimates: Estimates) {
    this.estimates = estimates;
    this.realise(
      slots[0].map(() => 1n),
      null,
    );
    for (const row of slots) this.require(factorShift(row.map(abs)).array);
  }

  /** T */
  get waiting(): Vector[] {
    return [...this.targets.values()].map(({ array }) => array);
  }

  has(array: Vector): boolean {
    return this.realisedKeys.has(vectorKey(array));
  }

  require(array: Vector): void {
    const key = vectorKey(array);
    if (!this.has(array) && !this.targets.has(key)) this.targets.set(key, { array, tried: 0 });
  }

  realiseAsMcmMux(array: Vector): void {
    for (const constant of array) if (constant !== 0n) this.fixedConstants.add(oddPart(constant));
    this.realise(array, null);
  }

  /** Step 2: the targets that are one constant, one multiplexer or one operation. */
  realiseOptimally(): void {
    const isConstant = (array: Vector): boolean => array.every((each) => each === array[0]);
    const isShifts = (array: Vector): boolean => array.every((each) => nonzeroDigits(each) <= 1);
    for (const array of this.waiting.filter(isConstant)) this.realiseAsMcmMux(array);
    for (const array of this.waiting.filter(isShifts)) this.realiseAsMcmMux(array);
    let before: number;
    do {
      before = this.targets.size;
      for (const target of this.targets.values()) this.tryOneOperation(target);
    } while (this.targets.size < before);
  }

  /** Step 4; undefined once T is empty. */
  selectTarget(): Vector | undefined {
    return leastBy(this.waiting, totalDigits);
  }

  private tryOneOperation(target: Target): void {
    const { array, tried } = target;
    const operations = this.realised
      .slice(tried)
      .flatMap((fresh) => this.operationsWith(array, fresh.array));
    target.tried = this.realised.length;
    const cheapest = leastBy(operations, (each) => this.estimates.operation(array, each));
    if (cheapest) this.realise(array, cheapest);
  }

  /** Equation 1, solved in the first slot and checked in the others, in place of all 2^n signs. */
  private operationsWith(target: Vector, operand: Vector): Operation[] {
    const secondBits = widestBits(target) + 1;
    const operations: Operation[] = [];
    const attempt = (first: ShiftedArray, second: ShiftedArray): void => {
      const operation = operationFor(target, first, second);
      if (operation && widestBits(second.array) + second.shift <= secondBits) {
        operations.push(operation);
      }
    };
    for (const one of shiftsWithin(operand, secondBits + 1)) {
      const lead = operand[0] << BigInt(one.shift);
      const otherLeads = new Set([target[0] - lead, target[0] + lead].map(oddPart));
      const arrays = [...otherLeads].flatMap((odd) => this.byLead.get(odd) ?? []);
      for (const other of arrays.flatMap((array) => shiftsWithin(array, secondBits + 1))) {
        attempt(other, one);
        attempt(one, other);
      }
    }
    return operations;
  }

  private realise(array: Vector, operation: Operation | null): void {
    const [key, lead] = [vectorKey(array), oddPart(array[0])];
    this.targets.delete(key);
    this.realisedKeys.add(key);
    this.realised.push({ array, operation });
    this.byLead.set(lead, [...(this.byLead.get(lead) ?? []), array]);
  }
}
