// A time-multiplexed operator as a circuit, at the width at which it was priced.
import { bitsOf, type Word } from '../../circuit/arithmetic.ts';
import { CircuitBuilder } from '../../circuit/circuit.ts';
import {
  binary,
  concat,
  constant,
  type Expression,
  multiply,
  repeat,
  select,
  type Signal,
  slice,
  unsigned,
} from '../../circuit/expression.ts';
import type { Multiplexed } from '../../dataflow/dataflow.ts';
import { describeSlotNode } from '../../graph/slots/describe.ts';
import {
  muxInputs,
  type MuxNode,
  type Operand,
  sameOperand,
  type SlotAddNode,
  type SlotMulNode,
} from '../../graph/slots/graph.ts';
import { formatOfRange, hullOf, type WordFormat } from '../../numbers/range.ts';
import { Selectors } from './selectors.ts';

/** One operator, with all that is known of it. */
interface Placed extends Pick<Multiplexed, 'operator' | 'slots'> {
  readonly name: string;
  readonly format: WordFormat;
  readonly comment: string;
}

export class SlotLowering {
  private readonly builder: CircuitBuilder;
  private readonly selectors: Selectors;
  /** The operator's terms. */
  private readonly signals: readonly Signal[];

  constructor(builder: CircuitBuilder, selectors: Selectors, signals: readonly Signal[]) {
    this.builder = builder;
    this.selectors = selectors;
    this.signals = signals;
  }

  /** `input` is the block's, which the comment names. */
  lower(name: string, format: WordFormat, multiplexed: Multiplexed, input: Signal): Signal {
    const names = this.signals.map((signal) => signal.name);
    const comment = `${name} = ${describeSlotNode(multiplexed, names, input.name)}`;
    const { node, operator, slots } = multiplexed;
    const placed = { name, format, operator, slots, comment };
    if (node.op === 'mux') return this.multiplex(node, placed);
    return node.op === 'add' ? this.add(node, placed) : this.multiply(node, placed);
  }

  private wordOf(operand: Operand): Word | null {
    return operand && { signal: this.signals[operand.node], shift: operand.shift };
  }

  private multiplex(node: MuxNode, { name, format, slots, comment }: Placed): Signal {
    const inputs = muxInputs(node, slots).map((input) => ({
      word: this.wordOf(input),
      slots: slots.filter((slot) => sameOperand(node.choices[slot], input)),
    }));
    return this.selectors.multiplex(name, format, inputs, comment);
  }

  private add(node: SlotAddNode, placed: Placed): Signal {
    const { name, format, operator, comment } = placed;
    const width = format.width + node.rightShift;
    const passing = width - operator.width;
    const bits = (operand: Operand, low: number, count: number): Expression =>
      operand ? bitsOf(this.wordOf(operand)!, low, count) : constant(0n, count);
    const [first, second] = [node.first, node.second].map((operand) =>
      bits(operand, passing, operator.width),
    );
    const lower = node.second.shift < passing ? node.second : node.first;
    const high =
      operator.kind === 'addsub'
        ? this.addOrSubtract(first, second, node, placed)
        : binary(operator.kind === 'sub' ? 'subtract' : 'add', first, second);
    const total = concat(high, bits(lower, 0, passing));
    if (node.rightShift === 0) return this.builder.wire(name, format, total, comment);
    const whole = this.builder.wire(`${name}_sum`, unsigned(width), total);
    return this.builder.wire(name, format, slice(whole, node.rightShift), comment);
  }

  /** One adder of the inverse where it subtracts. An extra low bit feeds in the carry. */
  private addOrSubtract(
    first: Expression,
    second: Expression,
    { subtracts }: SlotAddNode,
    { name, slots }: Placed,
  ): Expression {
    const minus = this.selectors.tell(
      slots.filter((slot) => subtracts[slot]),
      slots.filter((slot) => !subtracts[slot]),
    );
    const addend = binary('xor', second, repeat(minus, second.width));
    const total = binary('add', concat(first, constant(1n, 1)), concat(addend, minus));
    return slice(this.builder.wire(`${name}_total`, unsigned(total.width), total), 1);
  }

  private multiply({ constants }: SlotMulNode, { name, format, slots, comment }: Placed): Signal {
    const values = [...new Set(slots.map((slot) => constants[slot]))];
    const held = formatOfRange(hullOf(values.map((value) => ({ min: value, max: value }))));
    const factor = this.builder.wire(
      `${name}_factor`,
      held,
      this.lookUp(values, slots, constants, held),
    );
    const operands = [this.signals[0], factor];
    const [left, right] = operands.map((signal) => bitsOf({ signal, shift: 0 }, 0, format.width));
    const signed = operands.some((signal) => signal.signed);
    return this.builder.wire(name, format, multiply(left, right, signed), comment);
  }

  private lookUp(
    values: readonly bigint[],
    slots: readonly number[],
    constants: readonly bigint[],
    format: WordFormat,
  ): Expression {
    if (values.length === 1) return constant(values[0], format.width);
    const half = Math.ceil(values.length / 2);
    const [low, high] = [values.slice(0, half), values.slice(half)].map((part) => {
      const own = slots.filter((slot) => part.includes(constants[slot]));
      return { own, value: this.lookUp(part, own, constants, format) };
    });
    return select(this.selectors.tell(high.own, low.own), high.value, low.value);
  }
}
