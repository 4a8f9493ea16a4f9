// `best` for a matrix: many quick graphs, of which the most promising are annealed. The starts come
// from differences of rows and columns and then common subexpressions, with random ties, on the
// matrix and on its transpose. The sums are finally balanced, where that costs nothing.
import { adderCount } from '../../../../cost/model.ts';
import { graphCost } from '../../../../cost/price.ts';
import { leastAdders, leastDepth } from '../../../../graph/bounds.ts';
import { GraphBuilder } from '../../../../graph/builder.ts';
import { type AdderGraph, graphDepth, plainTerm } from '../../../../graph/graph.ts';
import { graphFromOperations } from '../../../../graph/operations.ts';
import { transposeGraph } from '../../../../graph/transpose.ts';
import { oddPart } from '../../../../numbers/integers.ts';
import {
  asColumn,
  digitCount,
  type Matrix,
  transposeMatrix,
  type Vector,
} from '../../../../numbers/vectors.ts';
import { Budget } from '../../../../search/budget.ts';
import { byEffort } from '../../../../search/effort.ts';
import type { Context, Problem, Solution } from '../../../algorithm.ts';
import { fitsList, fundamentalsOf, shallowestOperations } from '../../../fundamentals.ts';
import { bestForList } from '../../mcm/best/best-list.ts';
import { regroup } from './regroup.ts';
import { shallowRowOperations } from './shallow-row.ts';
import { findStarts } from './starts.ts';

/** Of the whole search, by the number of digits. */
const WORK = byEffort(2e8, { fast: 1.5e7, fullSize: 80 });
/** More gives better starts, and leaves less to anneal them. */
const STARTS_SHARE = 0.2;
/** One annealing run needs about this much work for each pair of adders. */
const WORK_PER_ADDER_PAIR = 2e4;
/** More runs try more starts, each for less long. */
const MOST_RUNS = 32;

// A single row is the transpose of a list of constants, for which the searches are stronger.

/** From some starts the annealing never gets within the depth limit. More runs are each shorter. */
const SHALLOW_RUNS = 2;

export interface RowResult {
  /** Null where none within the depth limit was found. */
  readonly graph: AdderGraph | null;
  readonly leastAdders: number;
}

/** The list that the row is the transpose of, without its repeats. */
export function listOfRow(row: Vector): Matrix {
  return asColumn([...new Set(row.map(oddPart))].filter((part) => part > 1n));
}

export function rowFromList(row: Vector, list: AdderGraph): AdderGraph {
  const builder = new GraphBuilder(1);
  builder.include(list, [plainTerm(0)]);
  return transposeGraph(builder.finishRows(transposeMatrix([row])));
}

/** No entry is zero, and each fits the searches over fundamentals. */
function solveRow(row: Vector, maxDepth: number, work: number, context: Context): RowResult {
  const oddParts = row.map((entry) => Number(oddPart(entry)));
  const targets = [...new Set(oddParts)].filter((part) => part > 1);
  const effort = maxDepth === Infinity ? context.effort : 'fast';
  const counting: Context = { ...context, cost: adderCount(), effort };
  const list = bestForList(targets, Infinity, counting);
  const leastAdders = (list.leastAdders ?? 0) + row.length - 1;
  const graph = rowFromList(row, list.graph);
  if (graphDepth(graph) <= maxDepth) return { graph, leastAdders };

  const graphs = Array.from({ length: SHALLOW_RUNS }).flatMap(() => {
    const shallow = bestForList(targets, leastDepth(transposeMatrix([row])), counting);
    const start = shallowestOperations(fundamentalsOf(shallow.graph));
    const budget = new Budget(work / SHALLOW_RUNS, context.expired);
    const operations = shallowRowOperations(oddParts, start, maxDepth, budget, context.random);
    return operations ? [rowFromList(row, graphFromOperations(targets, operations))] : [];
  });
  return { graph: graphs.sort((a, b) => a.nodes.length - b.nodes.length)[0] ?? null, leastAdders };
}

/** Transposing twice rebuilds every sum as a balanced tree, at no cost in adders. */
function balanced(graph: AdderGraph): AdderGraph {
  return transposeGraph(transposeGraph(graph));
}

export function bestForMatrix(problem: Problem, context: Context): Solution {
  const { matrix, maxDepth } = problem;
  const { cost: model, effort, expired } = context;
  const work = WORK.at(effort, digitCount(matrix.flat()));
  const runsFor = (adders: number): number =>
    Math.min(MOST_RUNS, Math.ceil(work / (WORK_PER_ADDER_PAIR * adders ** 2)));

  const isRow = matrix.length === 1 && fitsList(matrix[0]);
  const row = isRow ? solveRow(matrix[0], maxDepth, work, context) : null;
  const least = Math.max(leastAdders(matrix), row?.leastAdders ?? 0);
  const starts = row?.graph ? [row.graph] : [];
  if (starts.length === 0 || maxDepth < Infinity) {
    const count = runsFor(digitCount(matrix.flat()) / 2);
    starts.push(...findStarts(problem, count, new Budget(work * STARTS_SHARE, expired), context));
    starts.sort((a, b) => a.nodes.length - b.nodes.length);
  }

  const runs = runsFor(starts[0].nodes.length);
  const graphs = [starts[0]];
  const isProven = (): boolean =>
    model.countsAdders && graphs.some((graph) => graph.nodes.length === least);
  for (let run = 0; run < runs && !isProven() && !expired(); run++) {
    const budget = new Budget((work * (1 - STARTS_SHARE)) / runs, expired);
    graphs.push(regroup(starts[run % starts.length], { maxDepth, model }, budget, context.random));
  }
  const ranked = graphs
    .flatMap((graph) => (expired() ? [graph] : [graph, balanced(graph)]))
    .map((graph) => ({ graph, cost: graphCost(model, graph), depth: graphDepth(graph) }))
    .filter(({ depth }) => depth <= maxDepth)
    .sort((a, b) => a.cost - b.cost || a.depth - b.depth);
  return { graph: ranked[0].graph, leastAdders: least };
}
