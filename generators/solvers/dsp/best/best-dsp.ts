// `best` with multipliers: several ways to spend them, of which the cheapest graph wins.
// - In the graph without multipliers, they replace the nodes that free most adders.
// - A list is annealed together with the choice of what they make.
// - In a matrix, or a long or wide list, the products that remove most digits become further
//   inputs.
// - A row is also tried as the transpose of its list.
import { adderCount } from '../../../cost/model.ts';
import { leastDepth } from '../../../graph/bounds.ts';
import { GraphBuilder } from '../../../graph/builder.ts';
import { type AdderGraph, graphDepth, plainTerm } from '../../../graph/graph.ts';
import { fundamentalLimit } from '../../../numbers/a-operation.ts';
import { csdDigits, digitValue } from '../../../numbers/digits.ts';
import { oddPart, sum } from '../../../numbers/integers.ts';
import { type Matrix, transposeMatrix, type Vector } from '../../../numbers/vectors.ts';
import { byEffort } from '../../../search/effort.ts';
import { type Algorithm, type Context, targetsOf } from '../../algorithm.ts';
import { fitsList, fundamentalsOf } from '../../fundamentals.ts';
import { best } from '../../parallel/best.ts';
import { listOfRow, rowFromList } from '../../parallel/cmvm/best/best-matrix.ts';
import { pipelinedBest } from '../../pipelined/best.ts';
import { solveWith } from '../../solve.ts';
import { blocksOf, cheapestOf } from '../products.ts';
import { collapseAdders, isWithinBudget } from './collapse.ts';
import { DspListSearch } from './list-search.ts';
import type { Plan } from './rebuilder.ts';

/** Of the annealing, by the number of targets. */
const WORK = byEffort(2e8, { fast: 1e7, fullSize: 12 });
/** Past this, the work would pay for too few rounds. */
const MOST_ANNEALED = 300;
/** With a multiplier for every so many targets, little is left of a graph made without them. */
const TARGETS_PER_MULTIPLIER = 8;

// Products of single inputs become further inputs of a matrix, which then has fewer digits.

export interface Peeled {
  /** Has a column for each input, and then one for each product. */
  readonly rest: Matrix;
  /** The matrix's graph, from one for `rest`, or for its inputs alone: products are then added last. */
  restore(graph: AdderGraph): AdderGraph;
}

/** One constant, and the part of each entry of an input's column that is a shift of it. */
interface Product {
  readonly input: number;
  readonly constant: bigint;
  readonly parts: Vector;
  readonly blocks: number;
  readonly digitsSaved: number;
}

/** The entry, or else its longest run of leading digits, that a multiplier can take; 0 for none. */
function partOf(entry: bigint, context: Context): bigint {
  let part = entry;
  for (const digit of csdDigits(entry)) {
    if (blocksOf(context, oddPart(part)) < Infinity) break;
    part -= digitValue(digit);
  }
  return part;
}

function productsOf(column: Vector, input: number, context: Context): Product[] {
  const parts = column.map((entry) => partOf(entry, context));
  const constants = parts.map(oddPart);
  return [...new Set(constants)]
    .filter((constant) => constant > 1n)
    .map((constant) => {
      const uses = constants.map((other) => Number(other === constant));
      return {
        input,
        constant,
        parts: parts.map((part, row) => (uses[row] ? part : 0n)),
        blocks: blocksOf(context, constant),
        digitsSaved: sum(uses) * (csdDigits(constant).length - 1),
      };
    });
}

function compareProducts(a: Product, b: Product): number {
  const merit = b.digitsSaved / b.blocks - a.digitsSaved / a.blocks;
  return merit || Number(b.constant - a.constant);
}

/** Spends the budget on the products that take most digits out of the matrix for each block. */
function peelProducts(matrix: Matrix, context: Context): Peeled {
  const columns = transposeMatrix(matrix);
  const candidates = columns.map((column, input) => productsOf(column, input, context));
  const inputs = columns.length;
  const taken: Product[] = [];
  for (let left = context.multipliers.count; ;) {
    const open = candidates.flat().filter(({ blocks }) => blocks <= left);
    if (open.length === 0) break;
    const product = open.reduce((a, b) => (compareProducts(b, a) < 0 ? b : a));
    const { input, constant, parts, blocks } = product;
    columns[input] = columns[input].map((entry, row) => entry - parts[row]);
    columns.push(parts.map((part) => part / constant));
    candidates[input] = productsOf(columns[input], input, context);
    taken.push(product);
    left -= blocks;
  }
  const rest = transposeMatrix(columns);
  return {
    rest,
    restore(graph) {
      const builder = new GraphBuilder(inputs);
      const own = Array.from({ length: inputs }, (_, input) => plainTerm(input));
      const products = taken.map(({ input, constant }) => builder.multiply(own[input], constant));
      const sources = [...own, ...products];
      const outputs = builder.include(graph, sources.slice(0, graph.inputs)).map((output, row) => {
        const left = rest[row]
          .slice(graph.inputs)
          .map((power, at) => builder.multiply(sources[graph.inputs + at], power));
        return builder.add(output, builder.sum(left));
      });
      return builder.finish(outputs);
    },
  };
}

/** In a pipeline, the adders in series that fill the fewest stages. */
function depthLimit(matrix: Matrix, maxDepth: number, { architecture }: Context): number {
  if (architecture.addersPerStage === undefined) return maxDepth;
  const { addersPerStage } = architecture;
  return Math.min(maxDepth, Math.ceil(leastDepth(matrix) / addersPerStage) * addersPerStage);
}

async function withAddersAlone(
  matrix: Matrix,
  maxDepth: number,
  context: Context,
): Promise<AdderGraph> {
  const { cost, architecture, effort, random, expired } = context;
  const search = architecture.addersPerStage !== undefined ? pipelinedBest : best;
  const options = { cost, architecture, maxDepth, effort, seed: random.below(2 ** 30), expired };
  return (await solveWith(search, matrix, options)).graph;
}

/** None where regrouping has left a value that is too wide for the tables of the search. */
function plansOf(graph: AdderGraph, targets: readonly number[]): Plan[] {
  const values = fundamentalsOf(graph).slice(1);
  const limit = fundamentalLimit(targets);
  if (values.some((value) => value > limit)) return [];
  const madeBy = (op: string): number[] => values.filter((_, at) => graph.nodes[at].op === op);
  return [{ multiplied: madeBy('mul'), intermediates: madeBy('add') }];
}

/** A pipeline is also tried a stage shorter, and so on, for as long as the multipliers allow it. */
async function listGraphs(
  matrix: Matrix,
  maxDepth: number,
  context: Context,
): Promise<AdderGraph[]> {
  const { architecture, multipliers } = context;
  const targets = targetsOf({ matrix, maxDepth });
  const isRich = multipliers.count * TARGETS_PER_MULTIPLIER >= targets.length;
  const effort = isRich ? 'fast' : context.effort;
  const plain = await withAddersAlone(matrix, maxDepth, { ...context, effort });
  const graphs = [plain, collapseAdders(plain, context)];
  const stage = architecture.addersPerStage ?? 0;
  const deepest = depthLimit(matrix, maxDepth, context);
  for (let limit = deepest; limit > 0; limit = stage > 0 ? limit - stage : 0) {
    const budget = WORK.budget(context, { size: targets.length, share: 1 / 2 });
    const depths = { limit, ofProduct: Math.min(stage, limit) };
    const search = new DspListSearch(targets, depths, budget, context);
    const starts = limit === deepest ? [...plansOf(graphs[1], targets), search.planByHcub()] : [];
    if (limit === Infinity)
      starts.push(search.planByTriples(starts, WORK.budget(context, { size: targets.length })));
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
  const list = listOfRow(row);
  if (list.length === 0) return [];
  const counting = { ...context, cost: adderCount(context.cost.input) };
  const { graph } = cheapestOf(await listGraphs(list, Infinity, counting), counting);
  return [rowFromList(row, graph)];
}

async function matrixGraphs(
  matrix: Matrix,
  maxDepth: number,
  context: Context,
): Promise<AdderGraph[]> {
  const { rest, restore } = peelProducts(matrix, context);
  const graphs = [await withAddersAlone(matrix, maxDepth, context)];
  const inputs = matrix[0].length;
  const isParallel = context.architecture.pricesAddersAlone === true;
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

export const bestDsp: Algorithm = {
  name: 'best',
  summary: "This project's own search, spending multipliers where they save most",
  usesDsps: true,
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
