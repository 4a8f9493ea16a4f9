// Every sum stays in two rows, sum and carry, until one merging adder at each output.
import { buildMultiplier } from '../../circuit/arithmetic.ts';
import type { RegisterControls } from '../../circuit/circuit.ts';
import type { Signal } from '../../circuit/expression.ts';
import { RowArithmetic, type Rows } from '../../circuit/rows.ts';
import {
  type Dataflow,
  equationOf,
  type FlowNode,
  HEADINGS,
  lengthOf,
  nameOf,
  outputNodes,
} from '../../dataflow/dataflow.ts';
import type { Term } from '../../graph/graph.ts';
import type { Core, Surroundings } from '../../interfaces/core.ts';
import { formatOfRange } from '../../numbers/range.ts';

/** A node's value. Each form is made from the other when it is first needed. */
interface Value {
  word?: Signal;
  rows?: Rows;
}

class CarrySaveLowering {
  readonly arithmetic: RowArithmetic;
  private readonly flow: Dataflow;
  private readonly surroundings: Surroundings;
  private readonly values: Value[] = [];

  constructor(flow: Dataflow, surroundings: Surroundings) {
    this.flow = flow;
    this.surroundings = surroundings;
    this.arithmetic = new RowArithmetic(surroundings.builder);
    for (const node of flow.nodes) this.values.push(this.lower(node));
  }

  wordOf(index: number): Signal {
    const node = this.flow.nodes[index];
    const value = this.values[index];
    return (value.word ??= this.arithmetic.merge(nameOf(node), value.rows!, node.range));
  }

  /** Registers on both sides of the merging adder give its long carry a cycle of its own. */
  registeredWordOf(index: number): Signal {
    const name = nameOf(this.flow.nodes[index]);
    this.values[index] = this.store(`${name}_r1`, this.values[index]);
    return this.surroundings.builder.register(`${name}_r2`, this.wordOf(index));
  }

  private rowsOf({ node, shift, negate }: Term): Rows {
    const value = this.values[node];
    value.rows ??= [this.arithmetic.rowOf(value.word!)];
    return this.arithmetic.scale(value.rows, shift, negate);
  }

  private store(name: string, { word, rows }: Value, controls?: RegisterControls): Value {
    const { builder } = this.surroundings;
    if (word) return { word: builder.register(name, word, controls) };
    const stored = rows!.map((row, index) => {
      const rowControls = { ...controls, resetValue: row.idle };
      return {
        ...row,
        signal: builder.register(`${name}_${'sc'[index]}`, row.signal, rowControls),
      };
    });
    return { rows: stored };
  }

  private lower(node: FlowNode): Value {
    const { builder, inputs, delayControls } = this.surroundings;
    if (node.op === 'input') return { word: inputs[this.values.length] };
    const name = nameOf(node);
    const [operand] = node.terms;
    builder.heading(HEADINGS[node.role]);
    switch (node.op) {
      case 'delay': {
        const controls = delayControls(1, node.phase);
        let value = this.values[operand.node];
        for (let at = 1; at < lengthOf(node); at++)
          value = this.store(`${name}_w${at}`, value, controls);
        return this.store(name, value, controls);
      }
      case 'register':
        return this.store(name, this.values[operand.node]);
      case 'negate':
        return { rows: this.rowsOf({ ...operand, negate: true }) };
      case 'mul': {
        const word = { signal: this.wordOf(operand.node), shift: 0 };
        return {
          word: buildMultiplier(builder, name, formatOfRange(node.range), word, node.constant),
        };
      }
      case 'add': {
        const rows = node.terms.flatMap((term) => this.rowsOf(term));
        const remark = rows.length === 2 ? ', left as those two rows' : '';
        builder.note(`${equationOf(this.flow, node)}${remark}`);
        return { rows: this.arithmetic.compress(name, rows, node.range.max) };
      }
      default:
        throw new TypeError(`A ${node.op} node has no carry-save form.`);
    }
  }
}

/** The dataflow has no right shifts. */
export const lowerToRows: Core = (flow, surroundings) => {
  const { builder, registered } = surroundings;
  const lowering = new CarrySaveLowering(flow, surroundings);
  builder.heading('Merging adders');
  const signals = new Map(
    outputNodes(flow).map((node) => [
      node,
      registered ? lowering.registeredWordOf(node) : lowering.wordOf(node),
    ]),
  );
  const words = flow.outputs.map(
    ({ term }) => term && { signal: signals.get(term.node)!, shift: term.shift },
  );
  const { blocks, mergingAdders } = lowering.arithmetic;
  return { words, latency: registered ? 2 : 0, carrySave: { blocks, mergingAdders } };
};
