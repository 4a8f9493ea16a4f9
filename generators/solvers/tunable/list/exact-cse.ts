// Section 3 of Aksoy, Costa, Flores and Monteiro, "Multiple Tunable Constant Multiplications" (2012).
import { adderCount } from '../../../cost/model.ts';
import { InputError } from '../../../errors.ts';
import { asColumn } from '../../../numbers/vectors.ts';
import type { Context } from '../../algorithm.ts';
import { buildNetwork, describeSize } from '../../cse/build-network.ts';
import { CAPACITY } from '../../cse/exact-cse.ts';
import { Terms } from '../../cse/terms.ts';
import { choiceCost, type Network } from '../../ilp/network.ts';
import { dropDominated } from '../../ilp/reduce.ts';
import type { TunableProblem, TunedSolution } from '../problem.ts';
import { ChoiceProgram } from './choice-program.ts';
import { startingChoice } from './cse-start.ts';
import { fewestMagnitudes } from './magnitude-bound.ts';
import { addersFromCost, listOptions, ONE, type OptionList, solutionOf } from './options.ts';

function generateImplementations(
  { magnitudes }: OptionList,
  { digits }: Context,
): { terms: Terms; network: Network } {
  if (digits === 'general') {
    throw new InputError('exact-cse cannot tune under --digits general; use binary, csd or msd.');
  }
  // The input comes first among the terms, so magnitude m is item m - 1.
  const matrix = asColumn(magnitudes.slice(ONE));
  const terms = new Terms(matrix, digits, adderCount());
  const network = buildNetwork(terms, 'whole', CAPACITY);
  if (network) return { terms, network: network.map(dropDominated) };
  const size = describeSize(matrix.slice(1), digits);
  throw new InputError(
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
