// Multiples of one signal by factors of one sign all have the same sign bit.
import type { Dataflow, FlowNode } from '../dataflow/dataflow.ts';

/** A node's value is a positive multiple of its base, or a negative one. */
interface Multiple {
  readonly base: number;
  readonly factor: bigint;
}

function multipleOf(node: FlowNode, index: number, earlier: readonly Multiple[]): Multiple {
  const operands = node.terms.map((term) => earlier[term.node]);
  // An adder reads only its own stage, so a pipeline register may count as what it holds.
  if (node.op === 'register') return operands[0];
  if (node.op !== 'add' || operands[0].base !== operands[1].base) {
    return { base: index, factor: 1n };
  }
  const [a, b] = node.terms.map(
    ({ shift, negate }, at) => (operands[at].factor << BigInt(shift)) * (negate ? -1n : 1n),
  );
  return { base: operands[0].base, factor: (a + b) >> BigInt(node.rightShift) };
}

export function shareSignBits(flow: Dataflow): Dataflow {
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
