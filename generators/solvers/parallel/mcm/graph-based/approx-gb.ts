import { combinationBuffer, combine, fundamentalLimit } from '../../../../numbers/a-operation.ts';
import { sum } from '../../../../numbers/integers.ts';
import { type Algorithm, targetsOf } from '../../../algorithm.ts';
import { realise } from '../../../fundamentals.ts';
import { rankingCosts } from '../../scm/chains.ts';
import { Implications } from './implications.ts';
import { finishByRecoding, ReadySet } from './ready-set.ts';

function smallestSuccessor(ready: ReadySet): number {
  let value = 3;
  while (!ready.isSuccessor(value)) value += 2;
  return value;
}

/** The successor that leaves the least single-constant cost unmade; the smallest among equals. */
function bestIntermediate(ready: ReadySet, costOf: (target: number) => number): number {
  const implications = new Implications(ready);
  const pendingCost = sum(ready.pending().map(costOf));
  let best = smallestSuccessor(ready);
  let leastLeft = pendingCost;
  for (const successor of implications.usefulSuccessors()) {
    const left = pendingCost - sum(implications.targetsAfter(successor).map(costOf));
    if (left === 0) return successor;
    if (left < leastLeft) [best, leastLeft] = [successor, left];
  }
  return best;
}

/** Whether some other value has no operands without it: far quicker to tell than redundancy. */
function isSoleSupport(intermediate: number, others: readonly number[], limit: number): boolean {
  const operands = [1, ...others];
  const isOperand = new Set(operands);
  const results = combinationBuffer();
  const combined = (u: number, v: number): number[] =>
    [...results.subarray(0, combine(u, v, limit, results))].filter((w) => isOperand.has(w));
  const hasOperands = (value: number): boolean =>
    operands.some((u) => u !== value && combined(value, u).some((v) => v !== value));
  return [intermediate, ...operands].some((operand) =>
    combined(intermediate, operand).some((user) => user !== 1 && !hasOperands(user)),
  );
}

/** Drops, oldest first, each intermediate without which all the others can still be made. */
export function removeRedundant(
  targets: readonly number[],
  fundamentals: readonly number[],
  expired: () => boolean,
): number[] {
  const trial = new ReadySet(fundamentalLimit(fundamentals));
  let kept = [...fundamentals];
  for (const intermediate of fundamentals.filter((value) => !targets.includes(value))) {
    if (expired()) break;
    const others = kept.filter((value) => value !== intermediate);
    if (isSoleSupport(intermediate, others, trial.limit)) continue;
    if (trial.start(others).isComplete()) kept = others;
  }
  return kept;
}

/** The targets and intermediates that the thesis's ApproximateSearch ends with. */
export function approximateSearch(targets: readonly number[], expired: () => boolean): number[] {
  const ready = new ReadySet(fundamentalLimit(targets)).start(targets);
  if (ready.isComplete()) return ready.fundamentals();
  const costOf = rankingCosts(targets);
  while (!ready.isComplete() && !expired()) ready.add(bestIntermediate(ready, costOf));
  return removeRedundant(targets, finishByRecoding(ready), expired);
}

export const approxGb: Algorithm = {
  name: 'approx-gb',
  summary: 'Adds the intermediate that leaves the cheapest targets, then drops redundant ones',
  source: 'Aksoy, Optimization Algorithms for the Multiple Constant Multiplications Problem (2009)',
  matrices: false,
  limitsDepth: false,
  widestConstant: 24,
  solve(problem, { cost, expired }) {
    const targets = targetsOf(problem);
    return { graph: realise(targets, approximateSearch(targets, expired), cost) };
  },
};
