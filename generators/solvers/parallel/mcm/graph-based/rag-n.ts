// RAG-n, as section 3.2.3 of Aksoy's thesis describes it. The optimal part makes every target that
// is a successor. The heuristic part takes the cheapest target that one intermediate would reach,
// with the smallest such intermediate, or else makes the cheapest target by its minimal chain.
import { fundamentalLimit } from '../../../../numbers/a-operation.ts';
import { type Algorithm, targetsOf } from '../../../algorithm.ts';
import { realise } from '../../../fundamentals.ts';
import { cheapestFirst } from '../../scm/chains.ts';
import { minimalChainWithin } from '../../scm/minimal-chain.ts';
import { finishByRecoding, ReadySet } from './ready-set.ts';

/** The smallest successor that puts the target one adder away, or Infinity. */
function smallestIntermediate(ready: ReadySet, target: number): number {
  let smallest = Infinity;
  ready.forEachPartner(target, ready.values, (partner) => {
    if (partner < smallest && ready.isSuccessor(partner)) smallest = partner;
  });
  return smallest;
}

/** One intermediate for the cheapest target that needs no more, or else the cheapest's own chain. */
function heuristicStep(ready: ReadySet): number[] {
  const pending = ready.pending();
  for (const target of pending) {
    const intermediate = smallestIntermediate(ready, target);
    if (intermediate !== Infinity) return [intermediate];
  }
  return minimalChainWithin(pending[0], fundamentalLimit([pending[0]])).fundamentals;
}

export const ragN: Algorithm = {
  name: 'rag-n',
  summary: 'Makes every target that is one adder away, and otherwise the cheapest one',
  source:
    'Dempster and Macleod, Use of Minimum-Adder Multiplier Blocks in FIR Digital Filters (1995)',
  matrices: false,
  limitsDepth: false,
  widestConstant: 24,
  solve(problem, { cost, expired }) {
    const targets = targetsOf(problem);
    const ready = new ReadySet(fundamentalLimit(targets)).start(cheapestFirst(targets));
    while (!ready.isComplete() && !expired()) {
      for (const fundamental of heuristicStep(ready)) ready.add(fundamental);
    }
    return { graph: realise(targets, finishByRecoding(ready), cost) };
  },
};
