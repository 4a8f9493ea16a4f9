// `best` for digit-serial hardware. It starts from the graph of fewest adders, and from the paper's
// algorithms where they are quick. A list's intermediates are annealed with their shift chains
// shared, sums are rebuilt by Horner's rule where the depth allows, and the cheapest are regrouped.
import { shiftFlipFlops } from '../../cost/architectures.ts';
import { adderCount } from '../../cost/model.ts';
import { type AdderGraph, graphDepth } from '../../graph/graph.ts';
import { bitLength } from '../../numbers/integers.ts';
import { byEffort, lesserEffort } from '../../search/effort.ts';
import type { Algorithm, Context, Problem } from '../algorithm.ts';
import { best } from '../parallel/best.ts';
import { affordableDigits, refine, type Refinement } from '../refine.ts';
import { annealedStarts } from './anneal-list.ts';
import { digitSerialExactCse } from './exact-cse.ts';
import { byHornersRule } from './horner.ts';
import { digitSerialMinas } from './minas.ts';
import { FLIP_FLOPS_PER_ADDER, operatorModel, serialPrices } from './prices.ts';
import { SerialRewiring } from './serial-rewiring.ts';

/** The largest lists for which MINAS-DS gives a start. Larger ones would take it too long. */
const MINAS_TARGETS = byEffort(64, { fast: 0, high: 200 });
const MINAS_BITS = byEffort(18, { fast: 0, high: 20 });
/** The largest network for which exact CSE does. Past it, that is slow and far behind. */
const CSE_OPERATIONS = byEffort(500, { fast: 0, high: 4000 });
/** Of the regrouping, as shares of the mean cost of an adder with its shifts. */
const TEMPERATURES = { initial: 0.15, final: 0.04 };

function fitsMinas({ matrix }: Problem, { effort }: Context): boolean {
  const [targets, bits] = [MINAS_TARGETS.at(effort), MINAS_BITS.at(effort)];
  return (
    matrix.length <= targets && matrix.every((row) => row.length === 1 && bitLength(row[0]) <= bits)
  );
}

/** The graphs of the paper's algorithms, where they are quick. */
async function paperStarts(problem: Problem, context: Context): Promise<AdderGraph[]> {
  const quick: Context = { ...context, effort: lesserEffort(context), variants: ['model1'] };
  const solutions = fitsMinas(problem, context)
    ? [await digitSerialMinas.solve(problem, quick)]
    : [];
  for (const digits of affordableDigits(problem, CSE_OPERATIONS.at(context.effort))) {
    if (context.expired()) break;
    solutions.push(await digitSerialExactCse.solve(problem, { ...quick, digits }));
  }
  return solutions.map(({ graph }) => graph);
}

function refinementFor({ maxDepth }: Problem, context: Context): Refinement {
  const { cost, architecture } = context;
  const prices = serialPrices(context, FLIP_FLOPS_PER_ADDER);
  const flipFlop = cost.countsAdders ? 1 / FLIP_FLOPS_PER_ADDER : prices.flipFlop;
  return {
    model: cost.countsAdders ? cost : operatorModel(cost, prices, 0),
    temperatures: TEMPERATURES,
    rewiringFor: (network, widths) => new SerialRewiring(network, widths, maxDepth, flipFlop),
    rank: (graph) =>
      cost.countsAdders
        ? [graph.nodes.length, shiftFlipFlops(graph)]
        : [architecture.costOf(cost, graph, null), graph.nodes.length],
  };
}

export const digitSerialBest: Algorithm = {
  name: 'best',
  summary: "This project's own search for digit-serial operators and shared shift flip-flops",
  architecture: 'digit-serial',
  matrices: true,
  limitsDepth: true,
  async solve(problem, context) {
    const fewest = await best.solve(problem, { ...context, cost: adderCount(context.cost.input) });
    const found = [
      fewest.graph,
      ...annealedStarts(fewest.graph, problem, context),
      ...(await paperStarts(problem, context)),
    ];
    const starts = found
      .flatMap((graph) => [graph, byHornersRule(graph, problem.matrix)])
      .filter((graph) => graphDepth(graph) <= problem.maxDepth);
    const graph = refine(starts, problem, context, refinementFor(problem, context));
    return { graph, leastAdders: fewest.leastAdders };
  },
};
