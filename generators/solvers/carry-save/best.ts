// `best` for carry-save blocks. It starts from recoding, from the general search with each adder
// priced as its blocks, and from exact CSE where that is quick. The cheapest starts are regrouped
// at those prices, until every output of three or more digits has just one block.
import { carrySaveCost } from '../../cost/architectures.ts';
import type { AdderGraph } from '../../graph/graph.ts';
import { bitLength } from '../../numbers/integers.ts';
import { byEffort, lesserEffort } from '../../search/effort.ts';
import type { Algorithm, Context, Problem } from '../algorithm.ts';
import { recode } from '../parallel/baselines/recode.ts';
import { best } from '../parallel/best.ts';
import { affordableDigits, refine } from '../refine.ts';
import { blockModel } from './block-model.ts';
import { carrySaveExactCse, coverBySingleBlocks } from './exact-cse.ts';

/** The widest constants whose general-number network gives a start. Wider is much slower. */
const GENERAL_BITS = byEffort(16, { fast: 0, high: 20 });
/** The largest network of exact CSE that does. More gives larger problems that start, slowly. */
const CSE_OPERATIONS = byEffort(30_000, { fast: 0, high: 150_000 });
/** As shares of the mean cost of a sum. Higher roams further, and settles less. */
const TEMPERATURES = { initial: 0.22, final: 0.1 };

async function findStarts(problem: Problem, context: Context): Promise<AdderGraph[]> {
  const { matrix } = problem;
  const quick: Context = { ...context, effort: lesserEffort(context), variants: ['exact'] };
  const isList = matrix[0].length === 1;
  const solutions = [
    await recode.solve(problem, { ...context, digits: 'csd' }),
    await best.solve(problem, { ...(isList ? quick : context), cost: blockModel(context.cost) }),
  ];
  const fitsGeneral =
    isList && matrix.every(([value]) => bitLength(value) <= GENERAL_BITS.at(context.effort));
  if (fitsGeneral && !context.expired()) {
    const general = await coverBySingleBlocks(problem, { ...quick, digits: 'general' });
    if (general) solutions.push(general);
  }
  for (const digits of affordableDigits(problem, CSE_OPERATIONS.at(context.effort))) {
    if (!context.expired())
      solutions.push(await carrySaveExactCse.solve(problem, { ...quick, digits }));
  }
  return solutions.map(({ graph }) => graph);
}

export const carrySaveBest: Algorithm = {
  name: 'best',
  summary: "This project's own search for the fewest or smallest carry-save blocks",
  architecture: 'carry-save',
  matrices: true,
  limitsDepth: true,
  async solve(problem, context) {
    const { cost, architecture } = context;
    const graph = refine(await findStarts(problem, context), problem, context, {
      model: blockModel(cost),
      temperatures: TEMPERATURES,
      rank: (each) => [carrySaveCost(cost, each)],
      leastCost: architecture.leastCost(cost, problem.matrix, 0),
    });
    return { graph };
  },
};
