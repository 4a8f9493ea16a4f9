import { digitCount } from '../../numbers/vectors.ts';
import { lesserEffort } from '../../search/effort.ts';
import type { Algorithm, Context, Problem, Solution } from '../algorithm.ts';
import { CAPACITY, exactCse, tooLarge } from '../parallel/mcm/cse/exact-cse.ts';
import { buildNetwork, Terms } from '../parallel/mcm/cse/terms.ts';
import {
  coverWithShifts,
  type SerialProblem,
  type SerialWay,
  type ShiftModel,
} from './shift-cover.ts';

export const DIGIT_SERIAL_SOURCE =
  'Yagneswar and Naresh, Optimizing the Gate Level Area in Digit Serial FIR Filter Design with an MCM Blocks';

/** Partial terms whose operations keep their shifts and signs. */
class SerialTerms extends Terms {
  override waysOf(item: number): SerialWay[] {
    return Array.from(this.splitter.splits(this.vectors[item]), (split) => {
      const terms = split.map(({ canonical, shift, negate }) => ({
        node: this.intern(canonical),
        shift,
        negate,
      }));
      const needs = [...new Set(terms.map(({ node }) => node))].filter(
        (node) => node >= this.inputs,
      );
      return { item, needs, cost: 0, terms };
    });
  }
}

async function coverPartialTerms(
  { matrix, maxDepth }: Problem,
  context: Context,
): Promise<Solution> {
  const { digits, cost, variants } = context;
  const terms = new SerialTerms(matrix, digits, cost);
  const network = buildNetwork(terms, 'whole', CAPACITY) as SerialProblem['network'] | null;
  if (!network) throw tooLarge(matrix, context);
  const mostAdders = digitCount(matrix.flat(), digits) - matrix.length;
  const { graph, bound, proven } = await coverWithShifts(
    { inputs: terms.inputs, network, required: terms.rows, maxDepth, mostAdders },
    variants[0] as ShiftModel,
    // With the shifts, a step of the ILP solver takes many times longer.
    { ...context, effort: lesserEffort(context) },
  );
  return { graph, optimal: proven ? 'restricted' : undefined, restrictedBound: bound };
}

export const digitSerialExactCse: Algorithm = {
  name: 'exact-cse',
  summary: 'The best sharing of digit patterns and of shift flip-flops, by 0-1 ILP',
  source: DIGIT_SERIAL_SOURCE,
  architecture: 'digit-serial',
  matrices: true,
  limitsDepth: true,
  digits: ['csd', 'msd', 'binary'],
  variants: [['model2', 'model1']],
  async solve(problem, context) {
    const solution = await coverPartialTerms(problem, context);
    if (solution.optimal || !context.cost.countsAdders) return solution;
    // The adders come first, and without the shifts their minimum is far easier to find and prove.
    const plain = await exactCse.solve(problem, context);
    const hasFewer = plain.graph.nodes.length < solution.graph.nodes.length;
    return hasFewer ? plain : { ...plain, graph: solution.graph };
  },
};
