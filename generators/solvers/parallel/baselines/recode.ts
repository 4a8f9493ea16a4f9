import { GraphBuilder } from '../../../graph/builder.ts';
import type { Algorithm } from '../../algorithm.ts';

export const recode: Algorithm = {
  name: 'recode',
  summary: 'A balanced tree over the digits of each output, with no sharing',
  source: 'Ercegovac and Lang, Digital Arithmetic (2003)',
  matrices: true,
  limitsDepth: true,
  digits: ['csd', 'binary'],
  unshared: true,
  solve({ matrix }, { digits }) {
    const builder = new GraphBuilder(matrix[0].length, false);
    return { graph: builder.finish(matrix.map((row) => builder.recode(row, digits))) };
  },
};
