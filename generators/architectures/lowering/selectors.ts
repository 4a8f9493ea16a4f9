// The control of a time-multiplexed circuit: from the number of the slot to its multiplexers.
import { bitsOf, type Word } from '../../circuit/arithmetic.ts';
import type { CircuitBuilder } from '../../circuit/circuit.ts';
import {
  binary,
  BIT,
  constant,
  equals,
  type Expression,
  not,
  select,
  type Signal,
  slice,
} from '../../circuit/expression.ts';
import { ceilLog2 } from '../../numbers/integers.ts';
import type { WordFormat } from '../../numbers/range.ts';

/** What a multiplexer passes on in some slots. A word of null is zero. */
export interface MuxInput {
  readonly word: Word | null;
  readonly slots: readonly number[];
}

/** A larger multiplexer is written in parts, to keep its lines short. */
const MOST_INPUTS_ON_A_LINE = 4;

function anyOf(conditions: readonly Expression[]): Expression {
  if (conditions.length === 1) return conditions[0];
  const half = Math.ceil(conditions.length / 2);
  return binary('or', anyOf(conditions.slice(0, half)), anyOf(conditions.slice(half)));
}

export class Selectors {
  private readonly builder: CircuitBuilder;
  private readonly slot: Signal;
  private readonly decoded = new Map<string, Signal>();

  constructor(builder: CircuitBuilder, slot: Signal) {
    this.builder = builder;
    this.slot = slot;
  }

  /** A bit that is high in the first slots and low in the second. In any other it may be either. */
  tell(high: readonly number[], low: readonly number[]): Expression {
    for (let bit = 0; bit < this.slot.width; bit++) {
      const isSet = (slot: number): boolean => ((slot >> bit) & 1) === 1;
      if (high.every(isSet) && !low.some(isSet)) return slice(this.slot, bit, 1);
      if (low.every(isSet) && !high.some(isSet)) return not(slice(this.slot, bit, 1));
    }
    return high.length <= low.length ? this.isAmong(high) : not(this.isAmong(low));
  }

  /** A tree of two-way choices with one control bit for each level, as look-up tables like it. */
  multiplex(
    name: string,
    format: WordFormat,
    inputs: readonly MuxInput[],
    comment?: string,
  ): Signal {
    const slotsWith = (level: number, bit: number): number[] =>
      inputs.flatMap(({ slots }, index) => (((index >> level) & 1) === bit ? slots : []));
    const controls = Array.from({ length: ceilLog2(inputs.length) }, (_, level) =>
      this.tell(slotsWith(level, 1), slotsWith(level, 0)),
    );
    let parts = 0;
    const treeOf = (leaves: readonly Expression[]): Expression => {
      if (leaves.length === 1) return leaves[0];
      const level = ceilLog2(leaves.length) - 1;
      const [low, high] = [leaves.slice(0, 2 ** level), leaves.slice(2 ** level)].map((half) => {
        const isPart = leaves.length > MOST_INPUTS_ON_A_LINE && half.length > 1;
        const tree = treeOf(half);
        return isPart ? slice(this.builder.wire(`${name}_part${++parts}`, format, tree)) : tree;
      });
      return select(controls[level], high, low);
    };
    const leaves = inputs.map(({ word }) =>
      word ? bitsOf(word, 0, format.width) : constant(0n, format.width),
    );
    return this.builder.wire(name, format, treeOf(leaves), comment);
  }

  private isAmong(slots: readonly number[]): Expression {
    const listed = slots.toSorted((a, b) => a - b).join(', ');
    if (!this.decoded.has(listed)) {
      const matches = slots.map((slot) =>
        equals(slice(this.slot), constant(BigInt(slot), this.slot.width)),
      );
      const name = `phase${this.decoded.size + 1}`;
      const comment = `High in ${slots.length > 1 ? 'slots' : 'slot'} ${listed}`;
      this.decoded.set(listed, this.builder.wire(name, BIT, anyOf(matches), comment));
    }
    return slice(this.decoded.get(listed)!);
  }
}
