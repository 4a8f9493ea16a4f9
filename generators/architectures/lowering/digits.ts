// Digit-serial operators. A word passes in a fixed number of digits, least significant first, and
// all arithmetic is modulo that length. Carries and shifts start afresh with every word.
import { bitsOf } from '../../circuit/arithmetic.ts';
import type { CircuitBuilder, RegisterControls } from '../../circuit/circuit.ts';
import {
  binary,
  BIT,
  concat,
  constant,
  type Expression,
  not,
  product,
  type Signal,
  slice,
  unsigned,
} from '../../circuit/expression.ts';
import {
  type Dataflow,
  type DelayTiming,
  equationOf,
  type FlowNode,
  HEADINGS,
  nameOf,
  orderedTerms,
} from '../../dataflow/dataflow.ts';
import type { Term } from '../../graph/graph.ts';
import { formatOfRange, scaleRange } from '../../numbers/range.ts';

export interface Framing {
  readonly digitSize: number;
  /** The digits of a word. */
  readonly digits: number;
  /** High in the cycle before a word's first digit. */
  readonly wordEnds: Expression;
  readonly delayControls: (phase?: number) => RegisterControls;
}

/** Feeds a register whose bits move down by a digit in each cycle, as `digit` enters at the top. */
export function shiftIn(
  builder: CircuitBuilder,
  register: Signal,
  digit: Signal,
  controls?: RegisterControls,
): void {
  const entering = Math.min(digit.width, register.width);
  const next = concat(slice(digit, digit.width - entering), slice(register, entering));
  builder.load(register, next, controls);
}

/**
 * Yosys gives a carry chain the operand of fewer pieces directly, and on a Xilinx device an inverse
 * there takes a LUT for each bit. The other operand has two pieces at most, so this gets three.
 */
function inverseOf(digit: Expression): Expression {
  const pieces = (digit.kind === 'concat' ? digit.parts : [digit]).flatMap((part) => {
    if (part.kind !== 'slice') return part;
    const { signal, low, width } = part;
    const single = Array.from({ length: Math.min(width, 2) }, (_, at) =>
      slice(signal, low + at, 1),
    );
    return [slice(signal, low + single.length, width - single.length), ...single.reverse()];
  });
  return concat(...pieces.map(not));
}

export class SerialCircuit {
  /** Each node's present digit. */
  readonly digits: Signal[] = [];
  private readonly builder: CircuitBuilder;
  private readonly flow: Dataflow;
  private readonly framing: Framing;
  /** Each node's latest bits, as many as its greatest shift. */
  private readonly histories: (Signal | null)[] = [];

  /** The dataflow has no right shifts. `laterReads` are the terms that the caller will `read`. */
  constructor(
    builder: CircuitBuilder,
    flow: Dataflow,
    inputs: readonly Signal[],
    framing: Framing,
    laterReads: readonly Term[] = [],
  ) {
    this.builder = builder;
    this.flow = flow;
    this.framing = framing;
    const greatestShifts = flow.nodes.map(() => 0);
    for (const { node, shift } of [
      ...flow.nodes.flatMap<Term>(({ terms }) => terms),
      ...laterReads,
    ]) {
      greatestShifts[node] = Math.max(greatestShifts[node], shift);
    }
    flow.nodes.forEach((node, index) => {
      builder.heading(HEADINGS[node.role]);
      const digit = node.op === 'input' ? inputs[index] : this.lower(node);
      this.digits.push(digit);
      this.histories.push(this.remember(nameOf(node), digit, greatestShifts[index]));
    });
  }

  /** The present digit of a node shifted left: the end of its history, and the start of its digit. */
  read({ node, shift }: Term): Expression {
    const history = this.histories[node];
    const earlier = Math.min(shift, this.framing.digitSize);
    const fresh = slice(this.digits[node], 0, this.framing.digitSize - earlier);
    return history ? concat(fresh, slice(history, history.width - shift, earlier)) : fresh;
  }

  private remember(name: string, digit: Signal, length: number): Signal | null {
    if (length === 0) return null;
    const comment = `The latest bits of ${name}, for its shifts`;
    const history = this.builder.declareRegister(`${name}_past`, unsigned(length), comment);
    shiftIn(this.builder, history, digit, { reset: this.framing.wordEnds });
    return history;
  }

  private lower(node: Exclude<FlowNode, { op: 'input' }>): Signal {
    const name = nameOf(node);
    const operand = this.digits[node.terms[0].node];
    const equation = equationOf(this.flow, node);
    switch (node.op) {
      case 'delay':
        return this.delay(name, operand, node);
      case 'negate':
        return this.add(name, constant(0n, operand.width), slice(operand), true, equation);
      case 'mul':
        return this.multiply(name, operand, node.constant, equation);
      case 'add': {
        const [first, second] = orderedTerms(node);
        return this.add(name, this.read(first), this.read(second), second.negate, equation);
      }
      default:
        throw new TypeError(`A ${node.op} node has no digit-serial form.`);
    }
  }

  private delay(name: string, digit: Signal, { length = 1, phase }: DelayTiming): Signal {
    const { digitSize, digits, delayControls } = this.framing;
    const word = this.builder.declareRegister(
      `${name}_word`,
      unsigned(length * digits * digitSize),
    );
    shiftIn(this.builder, word, digit, delayControls(phase));
    return this.builder.wire(name, digit, slice(word, 0, digitSize));
  }

  /** A subtractor adds the inverse, and its carry starts at 1. */
  private add(
    name: string,
    first: Expression,
    second: Expression,
    subtracts: boolean,
    equation: string,
  ): Signal {
    const { width } = first;
    const carry = this.builder.declareRegister(`${name}_carry`, BIT, equation);
    const total = [first, subtracts ? inverseOf(second) : second, slice(carry)]
      .map((operand) => concat(constant(0n, width + 1 - operand.width), operand))
      .reduce((a, b) => binary('add', a, b));
    return this.splitTotal(name, total, carry, BigInt(subtracts));
  }

  /** Each digit is multiplied by the whole constant, and what passes a digit waits for the next. */
  private multiply(name: string, digit: Signal, factor: bigint, equation: string): Signal {
    const format = formatOfRange(scaleRange({ min: 0n, max: 1n }, factor));
    const carry = this.builder.declareRegister(`${name}_carry`, format, equation);
    const width = digit.width + format.width;
    const [operand, carried] = [digit, carry].map((signal) =>
      bitsOf({ signal, shift: 0 }, 0, width),
    );
    return this.splitTotal(
      name,
      binary('add', product(operand, factor, format.signed), carried),
      carry,
      0n,
    );
  }

  private splitTotal(name: string, total: Expression, carry: Signal, resetValue: bigint): Signal {
    const { digitSize, wordEnds } = this.framing;
    const signal = this.builder.wire(`${name}_total`, unsigned(total.width), total);
    this.builder.load(carry, slice(signal, digitSize), { reset: wordEnds, resetValue });
    return this.builder.wire(name, unsigned(digitSize), slice(signal, 0, digitSize));
  }
}
