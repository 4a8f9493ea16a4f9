import { GraphBuilder } from '../../../graph/builder.ts';
import { plainTerm } from '../../../graph/graph.ts';
import type { Algorithm } from '../../algorithm.ts';

export const generic: Algorithm = {
  name: 'generic',
  summary: 'The * operator for each distinct product, summed in a balanced tree',
  matrices: true,
  limitsDepth: true,
  unshared: true,
  multiplies: true,
  solve({ matrix }) {
    const builder = new GraphBuilder(matrix[0].length, false);
    const outputs = matrix.map((row) =>
      builder.sum(row.map((constant, input) => builder.multiply(plainTerm(input), constant))),
    );
    return { graph: builder.finish(outputs) };
  },
};
