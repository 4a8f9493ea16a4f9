import { byEffort } from '../../../../search/effort.ts';
import { type Algorithm, type Context, targetsOf } from '../../../algorithm.ts';
import { realise } from '../../../fundamentals.ts';
import { minimalChain } from '../../scm/minimal-chain.ts';
import { withClaims } from './any-width.ts';
import { approximateSearch } from './approx-gb.ts';
import { searchMinimum } from './search-minimum.ts';

/** A-operations tried. More proves more minima. */
const STEPS = byEffort(5e8, { high: 1e10 });

interface Bracket {
  readonly fundamentals: readonly number[];
  readonly leastAdders: number;
}

function bracketMinimum(targets: readonly number[], { effort, expired }: Context): Bracket {
  const chain = targets.length === 1 ? minimalChain(targets[0]) : null;
  if (chain?.proven) {
    return { fundamentals: chain.fundamentals, leastAdders: chain.fundamentals.length };
  }
  const known = chain?.fundamentals ?? approximateSearch(targets, expired);
  const minimum = searchMinimum(targets, known.length, STEPS.at(effort), expired);
  return { fundamentals: minimum.fundamentals ?? known, leastAdders: minimum.leastAdders };
}

export const exactGb: Algorithm = {
  name: 'exact-gb',
  summary: 'The fewest adders, by a search of every set of intermediates',
  source: 'Aksoy, Optimization Algorithms for the Multiple Constant Multiplications Problem (2009)',
  matrices: false,
  limitsDepth: false,
  widestConstant: 24,
  solve(problem, context) {
    const targets = targetsOf(problem);
    const { fundamentals, leastAdders } = bracketMinimum(targets, context);
    const graph = realise(targets, fundamentals, context.cost);
    return withClaims(graph, targets, leastAdders, STEPS.at(context.effort), context);
  },
};
