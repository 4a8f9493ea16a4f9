import { leastDepth } from '../../graph/bounds.ts';
import { earliestSchedule } from '../../graph/schedule.ts';
import { asColumn } from '../../numbers/vectors.ts';
import type { Algorithm } from '../algorithm.ts';
import { generic } from '../parallel/baselines/generic.ts';
import { addersPerStageOf } from './cheapest-schedule.ts';
import { HIGH_THROUGHPUT_PAPER } from './hcub-ilp.ts';

export const pipelinedGeneric: Algorithm = {
  ...generic,
  summary: 'The * operator, with registers behind it for the synthesis tool to retime',
  source: HIGH_THROUGHPUT_PAPER,
  architecture: 'pipelined',
  async solve(problem, context) {
    const { graph } = await generic.solve(problem, context);
    const addersPerStage = addersPerStageOf(context);
    const constants = asColumn(problem.matrix.flat());
    const productStages = Math.ceil(leastDepth(constants) / addersPerStage);
    const notBefore = graph.nodes.map(({ op }) => (op === 'mul' ? 1 : productStages + 1));
    const { stages, length } = earliestSchedule(graph, addersPerStage, notBefore);
    return { graph, schedule: { stages, length: Math.max(length, productStages) } };
  },
};
