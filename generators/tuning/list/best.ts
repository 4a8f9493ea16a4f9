// `best` for a list: few distinct magnitudes first, then few intermediates between them. Each odd
// magnitude above 1 needs an adder in any graph, so the 0-1 program for the fewest also gives a
// lower bound. Ruin and recreate then changes constants and intermediates together, down to that
// bound, and each constant finally moves back as far as costs no adder.
import { adderCount } from '../../cost/model.ts';
import { fundamentalLimit } from '../../numbers/a-operation.ts';
import { digitCount } from '../../numbers/vectors.ts';
import { Budget } from '../../search/budget.ts';
import { byEffort } from '../../search/effort.ts';
import type { Context } from '../../solvers/algorithm.ts';
import { fitsList, intermediatesOf, realise } from '../../solvers/fundamentals.ts';
import { normalise } from '../../solvers/normalise.ts';
import { best } from '../../solvers/parallel/best.ts';
import { startingFundamentals } from '../../solvers/parallel/mcm/best/best-list.ts';
import { Closure } from '../../solvers/parallel/mcm/best/closure.ts';
import { RuinAndRecreate } from '../../solvers/parallel/mcm/best/ruin.ts';
import { chosenMatrix, type TunableProblem, type TunedSolution } from '../problem.ts';
import { fewestMagnitudes } from './choice-program.ts';
import {
  addersFromCost,
  costOf,
  type Design,
  listOptions,
  nearestSelection,
  type OptionList,
  type Selection,
  solutionOf,
  tapsLeft,
  targetsFor,
} from './options.ts';
import { type Plan, Retuning } from './retuning.ts';
import { shareMagnitudes } from './sharing.ts';

/** Of the joint search, by the number of adders. */
const WORK = byEffort(3e8, { fullSize: 16 });
/** Further work once constants are chosen. More saves intermediates, or moves them less. */
const SHRINKING_SHARE = 0.3;
const MOVING_BACK_SHARE = 0.5;

/** The searches move constants freely. This takes each back as far as costs no adder. */
function moveBack(list: OptionList, plan: Plan, budget: Budget): Plan {
  const closure = new Closure(fundamentalLimit(list.magnitudes.map(Number)), budget);
  const membersFor = (selection: Selection): number[] => [
    ...new Set([...targetsFor(list, selection), ...plan.intermediates]),
  ];
  const adders = membersFor(plan.selection).length;

  function isAsCheap(selection: Selection): boolean {
    const members = membersFor(selection);
    budget.spent += 10 * selection.length;
    if (members.length > adders) return false;
    closure.reset(members);
    return members.every((value) => closure.isReady(value));
  }

  let { selection } = plan;
  for (const { tunable, choice, taps } of plan.selection) {
    for (const option of list.options[tunable]) {
      if (option.choice === choice || budget.exhausted) break;
      const nearer = selection.with(tunable, option);
      if (option.taps !== taps || !isAsCheap(nearer)) continue;
      selection = nearer;
      break;
    }
  }
  return { ...plan, selection };
}

function cheaper(first: Design, second: Design): Design {
  return costOf(second) < costOf(first) ? second : first;
}

/** What `best` makes of these constants when they are fixed. */
async function solveFixed(
  { problem }: OptionList,
  selection: Selection,
  context: Context,
): Promise<Design> {
  const choices = selection.map(({ choice }) => choice);
  const { core } = normalise(chosenMatrix(problem, choices), false);
  if (core.length === 0) return { selection, graph: realise([], []) };
  const { graph } = await best.solve({ matrix: core, maxDepth: Infinity }, context);
  return { selection, graph };
}

function planOf(list: OptionList, { selection, graph }: Design): Plan {
  return { selection, intermediates: intermediatesOf(graph, targetsFor(list, selection)) };
}

function designOf(list: OptionList, { selection, intermediates }: Plan): Design {
  return { selection, graph: realise(targetsFor(list, selection), intermediates) };
}

function solveQuickly(list: OptionList, selection: Selection, context: Context): Design {
  const targets = targetsFor(list, selection);
  return { selection, graph: realise(targets, startingFundamentals(targets, Infinity, context)) };
}

/** Each of the searches stops once the cost is down to `bound`. */
function retune(list: OptionList, start: Design, bound: number, context: Context): Design {
  const { random } = context;
  const budget = (share: number): Budget =>
    WORK.budget(context, { size: start.graph.nodes.length + 1, share });
  const retuning = new Retuning(list, budget(1), random);
  const { selection, intermediates } = retuning.improve(planOf(list, start), bound);

  const targets = targetsFor(list, selection);
  const enough = Math.max(0, bound - targets.length - tapsLeft(selection));
  const shrinking = new RuinAndRecreate({
    targets,
    maxDepth: Infinity,
    budget: budget(SHRINKING_SHARE),
    random,
  });
  const shrunk = { selection, intermediates: shrinking.shrink(intermediates, enough) };
  return designOf(list, moveBack(list, shrunk, budget(MOVING_BACK_SHARE)));
}

/** Past the machine integers, constants are chosen for their digits, of which sharing saves half. */
function selectByDigits(list: OptionList, context: Context): Selection {
  return shareMagnitudes(list, context, (magnitude) => digitCount([magnitude]) / 2);
}

export async function bestListTuner(
  problem: TunableProblem,
  asked: Context,
): Promise<TunedSolution> {
  const context = { ...asked, cost: adderCount() };
  const list = listOptions(problem);
  // First, so that it draws the same random numbers as `best` does without tuning.
  const untuned = await solveFixed(list, nearestSelection(list), context);
  const { selection, bound } = await fewestMagnitudes(list, context);
  let design = untuned;
  if (costOf(untuned) > bound && fitsList(list.magnitudes)) {
    const start = cheaper(untuned, solveQuickly(list, selection, context));
    design = cheaper(untuned, retune(list, start, bound, context));
  } else if (costOf(untuned) > bound) {
    design = cheaper(untuned, await solveFixed(list, selectByDigits(list, context), context));
  }
  return { ...solutionOf(list, design), restrictedBound: addersFromCost(list, bound) };
}
