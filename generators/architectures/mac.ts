import { PARALLEL } from '../cost/costing.ts';
import type { Dataflow } from '../dataflow/dataflow.ts';
import { offsetRange } from '../numbers/range.ts';
import type { Architecture } from './architecture.ts';
import { lowerToMacs } from './lowering/mac-units.ts';

/** The output's constant is what the accumulator is cleared to. */
function withInitialSum(flow: Dataflow): Dataflow {
  const [{ addend, ...output }] = flow.outputs;
  const initial = addend?.min ?? 0n;
  const nodes = flow.nodes.map((node) =>
    node.op === 'mac' ? { ...node, initial, range: offsetRange(node.range, initial) } : node,
  );
  return { ...flow, nodes, outputs: [output] };
}

export function mac(): Architecture {
  return {
    // It has no graph, so these prices are never asked for.
    ...PARALLEL,
    name: 'mac',
    summary: 'samples and taps in memories, and multipliers that take them in turn',
    isForFilters: true,
    accumulates: true,
    techniques: [],
    addsWords: true,
    prepare: withInitialSum,
    lower: lowerToMacs,
  };
}
