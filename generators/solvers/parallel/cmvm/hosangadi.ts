import type { Algorithm } from '../../algorithm.ts';
import { firstFound } from './two-term/choices.ts';
import { solveByElimination } from './two-term/eliminate.ts';

export const hosangadi: Algorithm = {
  name: 'hosangadi',
  summary: 'Shares the most common pair of terms, again and again',
  source: 'Hosangadi, Fallah and Kastner (2005), as Aksoy et al. (2012) describe it',
  matrices: true,
  limitsDepth: true,
  digits: ['csd', 'binary'],
  solve: (problem, context) => solveByElimination(problem, context, firstFound),
};
