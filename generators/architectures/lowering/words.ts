import {
  buildAdder,
  buildConstantAdder,
  buildConstantWiring,
  buildMultiplier,
  buildNegation,
  type Word,
} from '../../circuit/arithmetic.ts';
import { type Signal, slice } from '../../circuit/expression.ts';
import {
  type Dataflow,
  type FlowNode,
  HEADINGS,
  multipliedBy,
  nameOf,
} from '../../dataflow/dataflow.ts';
import { idleValues } from '../../dataflow/idle.ts';
import type { Term } from '../../graph/graph.ts';
import type { CoreOutputs, Surroundings } from '../../interfaces/core.ts';
import { formatOfRange } from '../../numbers/range.ts';
import { DelayLines } from './delay-lines.ts';
import { SlotLowering } from './multiplexed.ts';
import { Selectors } from './selectors.ts';
import { lowerTapLine } from './tap-line.ts';

/** Bit-parallel: one operator or register for each node. */
export function lowerToWords(flow: Dataflow, surroundings: Surroundings): CoreOutputs {
  const { builder, inputs, delayControls } = surroundings;
  const signals: Signal[] = [];
  const idle = idleValues(flow);
  const delayLines = new DelayLines(builder);
  const selectors = new Map<Signal, Selectors>();
  const word = ({ node, shift }: Term): Word => ({ signal: signals[node], shift });

  /** All operators that read one slot number share its decoders. */
  function selectorsOf({ terms }: FlowNode): Selectors {
    const slot = signals[terms.at(-1)!.node];
    if (!selectors.has(slot)) selectors.set(slot, new Selectors(builder, slot));
    return selectors.get(slot)!;
  }

  function lowerNode(node: FlowNode): Signal {
    if (node.op === 'input') return inputs[signals.length];
    const name = nameOf(node);
    const { format = formatOfRange(node.range), offset, fills = [] } = node;
    const words = node.terms.map((term, at): Word => ({ ...word(term), fill: fills[at] }));
    const operand = words[0].signal;
    // Yosys can put the register behind a product into two iCE40 DSP blocks, and lose a multiplier.
    const keep = multipliedBy(flow.nodes[node.terms[0].node]).length > 0 ? 'wire' : undefined;
    builder.heading(HEADINGS[node.role]);
    switch (node.op) {
      case 'delay': {
        const resetValue = idle[signals.length] + (offset ?? 0n);
        const controls = { ...delayControls(node.stage!, node.phase), resetValue };
        return delayLines.build(name, operand, node, controls, keep);
      }
      case 'register':
        return builder.register(name, operand, {}, keep);
      case 'negate':
        return buildNegation(builder, name, format, operand, node.flipsCarry);
      case 'mul':
        return buildMultiplier(builder, name, format, words[0], node.constant);
      case 'part':
        return builder.wire(name, format, slice(operand, node.low, format.width));
      case 'addConstant': {
        const build = node.isWired ? buildConstantWiring : buildConstantAdder;
        return build(builder, name, format, words[0], node.constant);
      }
      case 'multiplexed': {
        const operands = words.map(({ signal }) => signal);
        const lowering = new SlotLowering(builder, selectorsOf(node), operands);
        return lowering.lower(name, format, node, inputs[0]);
      }
      case 'mac':
        throw new TypeError('Multiply-accumulate units have a lowering of their own.');
      case 'tap line':
        return lowerTapLine(node, words, selectorsOf(node), surroundings);
      case 'add': {
        const [first, second] = node.terms[0].negate ? words.toReversed() : words;
        return buildAdder(builder, name, format, {
          first,
          second,
          subtracts: node.terms.some((term) => term.negate),
          rightShift: node.rightShift,
          signFrom: node.signFrom === undefined ? undefined : signals[node.signFrom],
          sameSigns: node.sameSigns,
          flipsCarry: node.flipsCarry,
          cutBits: node.cutBits,
          offset,
        });
      }
    }
  }

  for (const node of flow.nodes) signals.push(lowerNode(node));
  return { words: flow.outputs.map(({ term }) => term && word(term)), latency: flow.latency! };
}
