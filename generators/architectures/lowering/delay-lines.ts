// A delay that holds a word for each channel. Shift registers and memories have no reset, so after
// one, the last register takes the idle value until a true word has come through.
import type { CircuitBuilder, Keep, RegisterControls } from '../../circuit/circuit.ts';
import {
  BIT,
  constant,
  type Expression,
  ram,
  select,
  shiftLine,
  type Signal,
  slice,
  unsigned,
} from '../../circuit/expression.ts';
import { getOrInsert } from '../../collections.ts';
import type { DelayTiming } from '../../dataflow/dataflow.ts';
import { isAt, plus } from '../../interfaces/counters.ts';
import { ceilLog2 } from '../../numbers/integers.ts';

/** Shared by the lines that move on together. */
interface Filling {
  readonly isFilling: Expression;
  readonly writing: Signal;
  reading?: Signal;
}

export class DelayLines {
  private readonly builder: CircuitBuilder;
  private readonly fillings = new Map<Expression | undefined, Filling>();

  constructor(builder: CircuitBuilder) {
    this.builder = builder;
  }

  build(
    name: string,
    source: Signal,
    timing: DelayTiming,
    controls: RegisterControls,
    keep?: Keep,
  ): Signal {
    const { builder } = this;
    const { length = 1, heldIn } = timing;
    const each = { ...controls, steady: controls.steady && { cycles: 1 } };
    let word = source;
    if (heldIn === 'memory') word = this.inMemory(name, source, length, controls);
    if (heldIn === 'shift registers') {
      const access = shiftLine(slice(source), length - 2);
      word = this.line(name, source, access, length, controls);
    }
    for (let at = 1; at < length && !heldIn; at++) {
      word = builder.register(`${name}_w${at}`, word, each, at === 1 ? keep : undefined);
    }
    if (heldIn) {
      const idle = constant(controls.resetValue ?? 0n, source.width);
      word = builder.wire(
        `${name}_known`,
        source,
        select(this.fillingOf(length, controls).isFilling, idle, slice(word)),
      );
    }
    return builder.register(name, word, controls, length === 1 ? keep : undefined);
  }

  private inMemory(
    name: string,
    source: Signal,
    length: number,
    controls: RegisterControls,
  ): Signal {
    const filling = this.fillingOf(length, controls);
    const { writing } = filling;
    filling.reading ??= this.builder.wire('line_reading', writing, plus(writing, 2 - length));
    const access = ram(slice(filling.reading), {
      address: slice(writing),
      data: slice(source),
      enable: constant(1n, 1),
    });
    return this.line(name, source, access, length, controls);
  }

  /** All but the last word of the delay. */
  private line(
    name: string,
    source: Signal,
    access: Expression,
    length: number,
    { enable }: RegisterControls,
  ): Signal {
    return this.builder.store(`${name}_line`, source, access, {
      enable,
      steady: { cycles: length - 1 },
    });
  }

  private fillingOf(length: number, { enable, reset }: RegisterControls): Filling {
    const { builder } = this;
    return getOrInsert(this.fillings, enable, () => {
      const writing = builder.declareRegister('line_writing', unsigned(ceilLog2(length - 1)));
      builder.feed(writing, plus(writing, 1), { enable, reset });
      const filling = builder.declareRegister('line_filling', BIT);
      const stays = select(isAt(writing, length - 2), constant(0n, 1), slice(filling));
      builder.feed(filling, stays, { enable, reset, resetValue: 1n, steady: { value: 0n } });
      return { isFilling: slice(filling), writing };
    });
  }
}
