// Multiples of one signal by factors of one sign all have the same sign bit.
import { type Dataflow, type FlowNode, formatOf } from '../dataflow/dataflow.ts';
import { operandWidth } from './truncation/formats.ts';

/** A node's value is a positive multiple of its base, or a negative one. */
interface Multiple {
  readonly base: number;
  readonly factor: bigint;
}

function multipleOf(node: FlowNode, index: number, earlier: readonly Multiple[]): Multiple {
  const operands = node.terms.map((term) => earlier[term.node]);
  // An adder reads only its own stage, so a pipeline register may count as what it holds.
  if (node.op === 'register') return operands[0];
  if (node.op !== 'add' || node.flipsCarry || operands[0].base !== operands[1].base) {
    return { base: index, factor: 1n };
  }
  const [a, b] = node.terms.map(
    ({ shift, negate }, at) => (operands[at].factor << BigInt(shift)) * (negate ? -1n : 1n),
  );
  return { base: operands[0].base, factor: (a + b) >> BigInt(node.rightShift) };
}

/** A cut keeps a word's sign, and so does a sum of two words with one sign bit. A difference may not. */
function shareTruncatedSignBits(flow: Dataflow): Dataflow {
  const sources: number[] = [];
  const nodes = flow.nodes.map((node, index): FlowNode => {
    const [first, second] = node.terms.map((term) => sources[term.node]);
    const formats = node.terms.map((term) => formatOf(flow.nodes[term.node]));
    const isShared =
      node.op === 'add' &&
      first === second &&
      [...formats, formatOf(node)].every(({ signed }) => signed) &&
      node.terms.every(({ negate }) => !negate) &&
      formatOf(node).width > operandWidth(node, formats);
    sources.push(isShared || node.op === 'part' || node.op === 'register' ? first : index);
    return isShared ? { ...node, signFrom: node.terms[0].node, sameSigns: true } : node;
  });
  return { ...flow, nodes };
}

/** Words that are held with offsets have no sign bits. */
export function shareSignBits(flow: Dataflow): Dataflow {
  if (flow.nodes.some(({ fills }) => fills)) return flow;
  if (flow.isTruncated) return shareTruncatedSignBits(flow);
  const multiples: Multiple[] = [];
  const nodes = flow.nodes.map((node, index): FlowNode => {
    const { base, factor } = multipleOf(node, index, multiples);
    multiples.push({ base, factor });
    const { min, max } = flow.nodes[base].range;
    if (node.op !== 'add' || base === index || min >= 0n || max <= 0n) return node;
    const operands = node.terms.map((term) => term.node);
    const [a, b] = operands.map((operand) => multiples[operand].factor * factor > 0n);
    return { ...node, signFrom: a ? operands[0] : b ? operands[1] : undefined, sameSigns: a === b };
  });
  return { ...flow, nodes };
}
