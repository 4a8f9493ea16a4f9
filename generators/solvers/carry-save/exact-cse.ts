import { adderCount } from '../../cost/model.ts';
import { ConstantsError } from '../../errors.ts';
import { flag } from '../../flag.ts';
import { fundamentalLimit, oddMagnitude } from '../../numbers/a-operation.ts';
import { csdWeight, type DigitSystem } from '../../numbers/digits.ts';
import { ceilLog2, largest } from '../../numbers/integers.ts';
import {
  addVectors,
  canonicalise,
  digitCount,
  type Matrix,
  scaleVector,
  unitVector,
} from '../../numbers/vectors.ts';
import type { Algorithm, Context, Problem, Solution } from '../algorithm.ts';
import { checkGeneral, exactCse, solveNetwork, tooLarge } from '../parallel/mcm/cse/exact-cse.ts';
import {
  countForms,
  decompositions,
  isSimpler,
  part,
  type Split,
  type Splitter,
} from '../parallel/mcm/cse/splits.ts';
import { blockModel } from './block-model.ts';

// The operations of at most one block, which add a shifted input to a partial term: section 7.3 of
// Aksoy, "Optimization Algorithms for the Multiple Constant Multiplications Problem" (2009).

/** Takes one digit at a time out of each form of the term. */
function digitSplitter(system: DigitSystem): Splitter {
  return {
    count: (term) => digitCount(term, system) * countForms(term, system),
    *splits(term) {
      for (const digits of decompositions(term, system)) {
        for (const { column, shift, negate } of digits) {
          const input = unitVector(term.length, column);
          const rest = addVectors(term, scaleVector(input, shift, !negate));
          yield [canonicalise(rest)!, { canonical: input, shift, negate }];
        }
      }
    },
  };
}

function* generalSplits(value: number, limit: number): Generator<Split> {
  const isFree = csdWeight(value) === 2;
  for (let power = 1; power <= limit; power *= 2) {
    for (const input of [power, -power]) {
      const operand = oddMagnitude(value - input);
      const isValid = isFree ? operand === 1 : operand <= limit && isSimpler(operand, value);
      if (isValid) yield [part(value - input), part(input)];
    }
  }
}

/** All the operations of a term take the same number of blocks: none for two digits, else one. */
function singleBlockSplitter(matrix: Matrix, system: DigitSystem): Splitter {
  if (system !== 'general') return digitSplitter(system);
  const limit = fundamentalLimit(matrix.map(([value]) => Number(value)));
  return {
    count: () => 2 * ceilLog2(limit),
    splits: ([value]) => generalSplits(Number(value), limit),
  };
}

/** Operations of one block take in a digit each, one after another. */
function singleBlockDepth({ matrix }: Problem, { digits }: Context): number {
  return largest(matrix.map((row) => digitCount(row, digits))) - 1;
}

/** The approximate algorithm. Null where the network is too large, or the depth limit too tight. */
export function coverBySingleBlocks(problem: Problem, context: Context): Promise<Solution | null> {
  const { cost, digits } = context;
  const extent = cost.countsAdders && problem.maxDepth === Infinity ? 'reduced' : 'whole';
  const splitter = singleBlockSplitter(problem.matrix, digits);
  return solveNetwork(problem, extent, { ...context, cost: blockModel(cost) }, splitter);
}

async function solveApproximately(problem: Problem, context: Context): Promise<Solution> {
  const isGeneral = context.digits === 'general';
  if (isGeneral) checkGeneral(problem.matrix, context);
  const depth = singleBlockDepth(problem, context);
  if (depth > problem.maxDepth) {
    throw new ConstantsError(
      `${isGeneral ? flag('digits', 'general') : flag('variant', 'approximate')} adds one carry-save row at a time, so these constants need a depth of ${depth}, not ${problem.maxDepth}; raise ${flag('maxDepth')}, or use ${flag('variant')} exact with binary, csd or msd.`,
    );
  }
  const solution = await coverBySingleBlocks(problem, context);
  if (!solution) throw tooLarge(problem.matrix, context);
  return solution;
}

/** The fewest two-input adders. What is proven of those says nothing of the blocks. */
async function convertAdders(problem: Problem, context: Context): Promise<Solution> {
  const { graph } = await exactCse.solve(problem, {
    ...context,
    cost: adderCount(context.cost.input),
  });
  return { graph };
}

export const carrySaveExactCse: Algorithm = {
  name: 'exact-cse',
  summary: 'The sharing of digit patterns with the fewest carry-save blocks, by 0-1 ILP',
  source:
    'Aksoy, Optimization Algorithms for the Multiple Constant Multiplications Problem (2009), chapter 7',
  architecture: 'carry-save',
  matrices: true,
  limitsDepth: true,
  digits: ['csd', 'msd', 'binary', 'general'],
  variants: [['exact', 'approximate', 'converted']],
  solve(problem, context) {
    const [variant] = context.variants;
    if (variant === 'converted') return convertAdders(problem, context);
    if (variant === 'approximate' || context.digits === 'general') {
      return solveApproximately(problem, context);
    }
    return exactCse.solve(problem, { ...context, cost: blockModel(context.cost) });
  },
};
