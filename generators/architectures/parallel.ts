import {
  buildAdder,
  buildConstantAdder,
  buildMultiplier,
  buildNegation,
  type Word,
} from '../circuit/arithmetic.ts';
import { type Signal, slice } from '../circuit/expression.ts';
import type { Term } from '../graph/graph.ts';
import { formatOfRange } from '../numbers/range.ts';
import type { Core, CoreOutputs, Surroundings } from './core.ts';
import { HEADINGS, nameOf } from './dataflow.ts';
import { pipeline, withOutputRegisters } from './pipeline.ts';
import {
  countRefinedAdders,
  type RefinedFlow,
  type RefinedNode,
  type Refinement,
} from './refined.ts';

/** Bit-parallel: one operator or register for each node. */
function lower(flow: RefinedFlow, { builder, inputs, delayControls }: Surroundings): CoreOutputs {
  const signals: Signal[] = [];
  const word = ({ node, shift }: Term): Word => ({ signal: signals[node], shift });

  function lowerNode(node: RefinedNode): Signal {
    if (node.op === 'input') return inputs[signals.length];
    const name = nameOf(node);
    const { format = formatOfRange(node.range), offset, fills = [] } = node;
    const words = node.terms.map((term, at): Word => ({ ...word(term), fill: fills[at] }));
    const operand = words[0].signal;
    // Yosys can put the register behind a product into two iCE40 DSP blocks, and lose a multiplier.
    const keep = flow.nodes[node.terms[0].node].op === 'mul';
    builder.heading(HEADINGS[node.role]);
    switch (node.op) {
      case 'delay': {
        const controls = { ...delayControls(node.stage!), resetValue: offset };
        return builder.register(name, operand, controls, keep);
      }
      case 'register':
        return builder.register(name, operand, {}, keep);
      case 'negate':
        return buildNegation(builder, name, format, operand);
      case 'mul':
        return buildMultiplier(builder, name, format, words[0], node.constant);
      case 'part':
        return builder.wire(name, format, slice(operand, node.low, format.width));
      case 'addConstant':
        return buildConstantAdder(builder, name, format, words[0], node.constant);
      case 'add': {
        const [first, second] = node.terms[0].negate ? words.toReversed() : words;
        return buildAdder(builder, name, format, {
          first,
          second,
          subtracts: node.terms.some((term) => term.negate),
          rightShift: node.rightShift,
          signFrom: node.signFrom === undefined ? undefined : signals[node.signFrom],
          sameSigns: node.sameSigns,
          offset,
        });
      }
    }
  }

  for (const node of flow.nodes) signals.push(lowerNode(node));
  return {
    words: flow.outputs.map(({ term }) => term && word(term)),
    latency: flow.latency,
    builtAdders: countRefinedAdders(flow),
  };
}

export function parallelCore(refine: Refinement): Core {
  return (flow, surroundings) =>
    lower(refine(withOutputRegisters(flow, Number(surroundings.registered))), surroundings);
}

export function pipelinedCore(addersPerStage: number, refine: Refinement): Core {
  return (flow, surroundings) =>
    lower(refine(pipeline(flow, addersPerStage, Number(surroundings.registered))), surroundings);
}
