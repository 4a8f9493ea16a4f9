import type { Algorithm } from '../../algorithm.ts';
import { leastConflicting } from './two-term/choices.ts';
import { solveByElimination } from './two-term/eliminate.ts';

export const h2mc: Algorithm = {
  name: 'h2mc',
  summary: 'Shares the most common pair of terms that conflicts least with the others',
  source:
    'Aksoy, Costa, Flores and Monteiro, Optimization Algorithms for the Multiplierless Realization of Linear Transforms (2012)',
  matrices: true,
  limitsDepth: true,
  digits: ['csd', 'binary'],
  solve: (problem, context) => solveByElimination(problem, context, leastConflicting()),
};
