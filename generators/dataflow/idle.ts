// What a dataflow holds while its inputs are zero. A reset must leave that in the delays.
import type { Term } from '../graph/graph.ts';
import { carryOf, type Dataflow, type FlowNode } from './dataflow.ts';

function valueOf({ node, shift, negate }: Term, values: readonly bigint[]): bigint {
  return (negate ? -values[node] : values[node]) << BigInt(shift);
}

function idleValue({ nodes }: Dataflow, node: FlowNode, values: readonly bigint[]): bigint {
  const total = node.terms.reduce((all, term) => all + valueOf(term, values), 0n);
  switch (node.op) {
    case 'add':
      return (total + carryOf(node)) >> BigInt(node.rightShift);
    case 'negate':
      return carryOf(node) - total;
    case 'mul':
      return total * node.constant;
    case 'mac':
      return node.initial;
    case 'part':
      return total >> BigInt(node.low);
    case 'addConstant':
      // As much of the constant as takes an offset away leaves the value as it is.
      return total + node.constant + (nodes[node.terms[0].node].offset ?? 0n);
    default:
      return total;
  }
}

export function idleValues(flow: Dataflow): bigint[] {
  const values: bigint[] = [];
  for (const node of flow.nodes) values.push(idleValue(flow, node, values));
  return values;
}

export function idleOutputs(flow: Dataflow): bigint[] {
  const values = idleValues(flow);
  return flow.outputs.map(({ term }) => (term ? valueOf(term, values) : 0n));
}
