// Figure 6 of Aksoy, Costa, Flores and Monteiro, "Multiple Tunable Constant Multiplications" (2012).
import { ConstantsError } from '../../errors.ts';
import { leastAdders } from '../../graph/bounds.ts';
import { FUNDAMENTAL_BITS } from '../../numbers/a-operation.ts';
import { widestBits } from '../../numbers/vectors.ts';
import { byEffort } from '../../search/effort.ts';
import type { Context } from '../../solvers/algorithm.ts';
import { realise } from '../../solvers/fundamentals.ts';
import { hcubFundamentals } from '../../solvers/parallel/mcm/hcub/hcub.ts';
import { rankingCosts } from '../../solvers/parallel/scm/chains.ts';
import type { TunableProblem, TunedSolution } from '../problem.ts';
import {
  costlyMagnitudes,
  costOf,
  type Design,
  isAllowed,
  listOptions,
  nearestSelection,
  type Option,
  type OptionList,
  type Selection,
  solutionOf,
  tapsLeft,
  targetsFor,
} from './options.ts';

/** The most iterations, and the most runs of Hcub for each constant. The paper's is 30. */
const PATIENCE = byEffort(30);

/** The constant of fewest adders from each set. Each set may spend an equal share of the slack. */
function fixConstants(list: OptionList): Selection {
  const { magnitudes, options, slack } = list;
  const singleCost = rankingCosts(magnitudes.map(Number));
  const adders = ({ magnitude, taps }: Option): number =>
    singleCost(Number(magnitudes[magnitude])) + taps;
  let point = nearestSelection(list);
  for (const option of options.flat()) {
    if (option.error > slack / options.length) continue;
    if (adders(option) >= adders(point[option.tunable])) continue;
    const next = point.with(option.tunable, option);
    if (isAllowed(list, next)) point = next;
  }
  return point;
}

function searchLocally(list: OptionList, { effort, random, expired }: Context): Design {
  let hcubRuns = 0;
  let point = fixConstants(list);
  let best = implement(point);

  function isSpent(): boolean {
    return hcubRuns >= PATIENCE.at(effort) * list.problem.rows || expired();
  }

  /** Tries each constant of each set in place of the present one; true if any was better. */
  function traverse(order: OptionList['options']): boolean {
    let improved = false;
    for (const option of order.flat()) {
      if (isSpent()) return false;
      if (option === point[option.tunable]) continue;
      const next = point.with(option.tunable, option);
      if (isAllowed(list, next) && boundIsLower(next) && improvesBest(next)) {
        point = next;
        improved = true;
      }
    }
    return improved;
  }

  /** Gustafsson's bound is never under the count of magnitudes, which is far quicker to test. */
  function boundIsLower(next: Selection): boolean {
    const toBeat = costOf(best) - tapsLeft(next);
    const costly = costlyMagnitudes(next);
    if (costly.length >= toBeat) return false;
    return leastAdders(costly.map((magnitude) => [list.magnitudes[magnitude]])) < toBeat;
  }

  function improvesBest(next: Selection): boolean {
    const design = implement(next);
    if (costOf(design) >= costOf(best)) return false;
    best = design;
    return true;
  }

  function implement(selection: Selection): Design {
    const targets = targetsFor(list, selection);
    hcubRuns++;
    const graph = realise(targets, hcubFundamentals(targets, Infinity, random, expired));
    return { selection, graph };
  }

  /** Each set in turn takes a random constant, of those that keep the error constraint. */
  function randomFix(): void {
    for (const options of random.shuffled(list.options)) {
      const keeps = (option: Option): boolean =>
        isAllowed(list, point.with(option.tunable, option));
      const drawn = random.shuffled(options).find(keeps)!;
      point = point.with(drawn.tunable, drawn);
    }
  }

  for (let iteration = 1; ; iteration++) {
    const order = random.shuffled(list.options);
    for (let improved = true; improved;) improved = traverse(order);
    if (iteration === PATIENCE.at(effort) || isSpent()) return best;
    randomFix();
    improvesBest(point);
  }
}

export function lsMtcmTuner(problem: TunableProblem, context: Context): TunedSolution {
  const list = listOptions(problem);
  const bits = widestBits(list.magnitudes);
  if (bits > FUNDAMENTAL_BITS) {
    throw new ConstantsError(
      `ls-mtcm takes candidates of up to ${FUNDAMENTAL_BITS} bits, not ${bits}; use best.`,
    );
  }
  return solutionOf(list, searchLocally(list, context));
}
