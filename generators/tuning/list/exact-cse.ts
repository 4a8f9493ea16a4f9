// Section 3 of Aksoy, Costa, Flores and Monteiro, "Multiple Tunable Constant Multiplications" (2012).
import { leastBy } from '../../collections.ts';
import { adderCount } from '../../cost/model.ts';
import { ConstantsError } from '../../errors.ts';
import { asColumn } from '../../numbers/vectors.ts';
import { byEffort } from '../../search/effort.ts';
import { heuristicCover } from '../../search/ilp/improve.ts';
import { type Choice, choiceCost, type Network } from '../../search/ilp/network.ts';
import { dropDominated } from '../../search/ilp/reduce.ts';
import type { Context } from '../../solvers/algorithm.ts';
import { CAPACITY } from '../../solvers/parallel/mcm/cse/exact-cse.ts';
import { buildNetwork, describeSize, Terms } from '../../solvers/parallel/mcm/cse/terms.ts';
import type { TunableProblem, TunedSolution } from '../problem.ts';
import { ChoiceProgram, fewestMagnitudes, type OptionWay } from './choice-program.ts';
import {
  addersFromCost,
  errorSpent,
  isAllowed,
  listOptions,
  nearestSelection,
  ONE,
  type OptionList,
  type Selection,
  solutionOf,
} from './options.ts';

// A good first solution for the 0-1 program, which is also the answer where its effort runs out.

/** Each halves the step in the price of error, and takes one more cover. */
const PRICE_ROUNDS = byEffort(8, { fast: 4, high: 12 });

function coverWith(program: ChoiceProgram, gates: OptionWay[][], context: Context): Choice {
  const cover = heuristicCover([...program.terms, ...gates], program.required, context);
  return program.choiceOf(program.selectionOf(cover), (item) => cover.get(item)!);
}

function coverOf(program: ChoiceProgram, selection: Selection, context: Context): Choice {
  const gates = program.gates.map((ways, tunable) =>
    ways.filter(({ option }) => option === selection[tunable]),
  );
  return coverWith(program, gates, context);
}

/** Ignores the allowance, and charges `price` adders for each unit of error instead. */
function coverAtPrice(program: ChoiceProgram, price: number, context: Context): Choice {
  const gates = program.gates.map((ways) =>
    ways
      .map((way) => ({ ...way, cost: way.cost - ways[0].cost + price * way.option.error }))
      .sort((a, b) => a.cost - b.cost),
  );
  return coverWith(program, gates, context);
}

/** Closes in on the least price at which the allowance is kept. */
function coversByPrice(program: ChoiceProgram, context: Context): Choice[] {
  const { slack } = program.list;
  if (slack === Infinity) return [coverAtPrice(program, 0, context)];
  const covers: Choice[] = [];
  const rounds = PRICE_ROUNDS.at(context.effort);
  for (let round = 0, exponent = -2; round < rounds && !context.expired(); round++) {
    const cover = coverAtPrice(program, 2 ** exponent, { ...context, effort: 'fast' });
    covers.push(cover);
    const step = 4 / 2 ** round;
    exponent += errorSpent(program.selectionOf(cover)) > slack ? step : -step;
  }
  return covers;
}

/** `shared` is an allowed selection of few magnitudes. */
function startingChoice(program: ChoiceProgram, shared: Selection, context: Context): Choice {
  const { list } = program;
  const quick: Context = { ...context, effort: 'fast' };
  const covers = [
    coverOf(program, nearestSelection(list), quick),
    coverOf(program, shared, quick),
    ...coversByPrice(program, context),
  ];
  const allowed = covers.filter((cover) => isAllowed(list, program.selectionOf(cover)));
  return leastBy(allowed, choiceCost)!;
}

function generateImplementations(
  { magnitudes }: OptionList,
  { digits }: Context,
): { terms: Terms; network: Network } {
  // The input comes first among the terms, so magnitude m is item m - 1.
  const matrix = asColumn(magnitudes.slice(ONE));
  const terms = new Terms(matrix, digits, adderCount());
  const network = buildNetwork(terms, 'whole', CAPACITY);
  if (network) return { terms, network: network.map(dropDominated) };
  const size = describeSize(matrix.slice(1), digits);
  throw new ConstantsError(
    `exact-cse holds at most ${CAPACITY} operations, too few to choose among ${size}; use best or ls-mtcm.`,
  );
}

export async function exactCseTuner(
  problem: TunableProblem,
  context: Context,
): Promise<TunedSolution> {
  const list = listOptions(problem);
  const { terms, network } = generateImplementations(list, context);
  const program = new ChoiceProgram(list, network, (magnitude) => terms.rows[magnitude - ONE]);
  const fewest = await fewestMagnitudes(list, context);
  const start = startingChoice(program, fewest.selection, context);
  const { choice, bound } =
    choiceCost(start) > fewest.bound
      ? await program.solve(start, context)
      : { choice: start, bound: fewest.bound };
  const made = new Map([...choice].filter(([item]) => item < network.length));
  const graph = terms.synthesise(made, [...made.keys()]);
  return {
    ...solutionOf(list, { selection: program.selectionOf(choice), graph }),
    restrictedBound: addersFromCost(list, Math.max(bound, fewest.bound)),
  };
}
