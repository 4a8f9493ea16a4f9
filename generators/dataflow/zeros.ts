import { scaleTerm } from '../graph/graph.ts';
import { keepZeros } from '../graph/right-shifts.ts';
import { scaleRange } from '../numbers/range.ts';
import type { Dataflow, FlowNode } from './dataflow.ts';

/** The same dataflow with its right shifts moved to the outputs, whose shifts may be negative. */
export function withoutRightShifts(flow: Dataflow): Dataflow {
  const zeros: number[] = [];
  const nodes = flow.nodes.map((node): FlowNode => {
    const inherited = node.op === 'input' ? 0 : zeros[node.terms[0].node];
    const [addition, kept] = node.op === 'add' ? keepZeros(node, zeros) : [null, inherited];
    zeros.push(kept);
    const scale = 1n << BigInt(kept);
    const factor = node.factor && node.factor * scale;
    const scaled = { ...node, range: scaleRange(node.range, scale), factor };
    return addition ? { ...scaled, ...addition } : scaled;
  });
  const outputs = flow.outputs.map((output) => ({
    ...output,
    term: output.term && scaleTerm(output.term, -zeros[output.term.node]),
  }));
  return { ...flow, nodes, outputs };
}
