// `best` with multipliers: several ways to spend them, of which the cheapest graph wins.
import { adderCount } from '../../../cost/model.ts';
import { leastDepth } from '../../../graph/bounds.ts';
import { GraphBuilder } from '../../../graph/builder.ts';
import { nodeVectors } from '../../../graph/evaluate.ts';
import { type AdderGraph, graphDepth, plainTerm } from '../../../graph/graph.ts';
import { transposeGraph } from '../../../graph/transpose.ts';
import { fundamentalLimit } from '../../../numbers/a-operation.ts';
import { oddPart } from '../../../numbers/integers.ts';
import { asColumn, type Matrix, transposeMatrix, type Vector } from '../../../numbers/vectors.ts';
import { type Algorithm, type Context, type Effort, targetsOf } from '../../algorithm.ts';
import { best } from '../../best.ts';
import { Budget } from '../../budget.ts';
import { fitsList } from '../../cmvm/best/best-matrix.ts';
import { pipelinedBest } from '../../pipelined/best.ts';
import { solveWith } from '../../solve.ts';
import { cheapestOf } from '../products.ts';
import { collapseAdders, isWithinBudget } from './collapse.ts';
import { HybridListSearch } from './list-search.ts';
import { peelProducts } from './peel.ts';
import type { Plan } from './rebuilder.ts';

/** The work of the annealing, for a list long enough to need it all. */
const WORK: Record<Effort, number> = { fast: 1e7, normal: 2e8, high: 2e9 };
const FULL_WORK_TARGETS = 12;
/** Past this, the work would pay for too few rounds. */
const MOST_ANNEALED = 300;
/** With a multiplier for every so many targets, little is left of a graph made without them. */
const TARGETS_PER_MULTIPLIER = 8;

/** In a pipeline, the adders in series that fill the fewest stages. */
function depthLimit(matrix: Matrix, maxDepth: number, { architecture }: Context): number {
  if (architecture.kind !== 'pipelined') return maxDepth;
  const { addersPerStage } = architecture;
  return Math.min(maxDepth, Math.ceil(leastDepth(matrix) / addersPerStage) * addersPerStage);
}

async function withAddersAlone(
  matrix: Matrix,
  maxDepth: number,
  context: Context,
): Promise<AdderGraph> {
  const { cost, architecture, effort, random, expired } = context;
  const search = architecture.kind === 'pipelined' ? pipelinedBest : best;
  const options = { cost, architecture, maxDepth, effort, seed: random.below(2 ** 30), expired };
  return (await solveWith(search, matrix, options)).graph;
}

/** None where regrouping has left a value that is too wide for the tables of the search. */
function plansOf(graph: AdderGraph, targets: readonly number[]): Plan[] {
  const values = nodeVectors(graph).slice(1);
  const limit = fundamentalLimit(targets);
  if (values.some(([value]) => value > limit)) return [];
  const madeBy = (op: string): number[] =>
    values.filter((_, at) => graph.nodes[at].op === op).map(([value]) => Number(value));
  return [{ multiplied: madeBy('mul'), intermediates: madeBy('add') }];
}

/** A pipeline is also tried a stage shorter, and so on, for as long as the multipliers allow it. */
async function listGraphs(
  matrix: Matrix,
  maxDepth: number,
  context: Context,
): Promise<AdderGraph[]> {
  const { architecture, multipliers, expired } = context;
  const targets = targetsOf({ matrix, maxDepth });
  const isRich = multipliers.count * TARGETS_PER_MULTIPLIER >= targets.length;
  const effort = isRich ? 'fast' : context.effort;
  const plain = await withAddersAlone(matrix, maxDepth, { ...context, effort });
  const graphs = [plain, collapseAdders(plain, context)];
  const stage = architecture.kind === 'pipelined' ? architecture.addersPerStage : 0;
  const deepest = depthLimit(matrix, maxDepth, context);
  const size = Math.min(1, targets.length / FULL_WORK_TARGETS);
  const work = WORK[context.effort] * size ** 2;
  for (let limit = deepest; limit > 0; limit = stage > 0 ? limit - stage : 0) {
    const budget = new Budget(work / 2, expired);
    const depths = { limit, ofProduct: Math.min(stage, limit) };
    const search = new HybridListSearch(targets, depths, budget, context);
    const starts = limit === deepest ? [...plansOf(graphs[1], targets), search.planByHcub()] : [];
    if (limit === Infinity) starts.push(search.planByTies(starts, new Budget(work, expired)));
    const graph = search.solve(starts);
    if (!graph) break;
    graphs.push(graph);
  }
  return graphs;
}

function isAnnealable(constants: Vector): boolean {
  return constants.length <= MOST_ANNEALED && fitsList(constants);
}

/** A row as the transpose of a list. Its multipliers then take sums, which may be too wide. */
async function transposedRows(row: Vector, context: Context): Promise<AdderGraph[]> {
  const list = asColumn([...new Set(row.map(oddPart))].filter((part) => part > 1n));
  if (list.length === 0) return [];
  const counting = { ...context, cost: adderCount(context.cost.input) };
  const { graph } = cheapestOf(await listGraphs(list, Infinity, counting), counting);
  const builder = new GraphBuilder(1);
  builder.include(graph, [plainTerm(0)]);
  return [transposeGraph(builder.finishRows(transposeMatrix([row])))];
}

async function matrixGraphs(
  matrix: Matrix,
  maxDepth: number,
  context: Context,
): Promise<AdderGraph[]> {
  const { rest, restore } = peelProducts(matrix, context);
  const graphs = [await withAddersAlone(matrix, maxDepth, context)];
  const inputs = matrix[0].length;
  const isParallel = context.architecture.kind === 'parallel';
  if (rest[0].length > inputs) {
    // The search would price a product as a narrow input, and widen many adders with it.
    const addsLast = isParallel && maxDepth === Infinity && !context.cost.countsAdders;
    const searched = addsLast ? rest.map((row) => row.slice(0, inputs)) : rest;
    graphs.push(restore(await withAddersAlone(searched, maxDepth, context)));
  }
  if (matrix.length === 1 && isAnnealable(matrix[0]) && isParallel) {
    graphs.push(...(await transposedRows(matrix[0], context)));
  }
  return graphs
    .filter((graph) => graphDepth(graph) <= maxDepth && isWithinBudget(graph, context))
    .flatMap((graph) => [graph, collapseAdders(graph, context)]);
}

export const bestHybrid: Algorithm = {
  name: 'best',
  summary: "This project's own search, spending multipliers where they save most",
  hybrid: true,
  matrices: true,
  limitsDepth: true,
  async solve({ matrix, maxDepth }, context) {
    if (context.multipliers.count === 0) {
      return cheapestOf([await withAddersAlone(matrix, maxDepth, context)], context);
    }
    const isList = matrix[0].length === 1 && isAnnealable(matrix.flat());
    const graphs = await (isList ? listGraphs : matrixGraphs)(matrix, maxDepth, context);
    return cheapestOf(graphs, context);
  },
};
