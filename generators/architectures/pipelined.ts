import { pipelinedCost } from '../cost/architectures.ts';
import { leastCost } from '../cost/price.ts';
import { pipeline } from '../dataflow/registers.ts';
import { withWordPorts } from '../interfaces/words.ts';
import type { Architecture } from './architecture.ts';
import { lowerToWords } from './lowering/words.ts';

export function pipelined({ addersPerStage }: { addersPerStage: number }): Architecture {
  return {
    name: 'pipelined',
    summary: 'parallel, with registers between the adders',
    addersPerStage,
    // Offsets and split taps would put a second adder into a stage.
    techniques: ['signs', 'sign-bits', 'polarity', 'gates'],
    addsWords: true,
    costOf: (model, graph, schedule) => pipelinedCost(model, graph, schedule!),
    leastCost,
    counted: 'adders and balancing registers',
    prepare: (flow, areRegistered) => pipeline(flow, addersPerStage, Number(areRegistered)),
    lower: withWordPorts(lowerToWords),
  };
}
