import { nodeVectors } from '../../graph/evaluate.ts';
import type { AdderGraph } from '../../graph/graph.ts';
import { graphFromOperations } from '../../graph/operations.ts';
import { transposeGraph } from '../../graph/transpose.ts';
import { fundamentalLimit } from '../../numbers/a-operation.ts';
import { oddPart } from '../../numbers/integers.ts';
import { asColumn } from '../../numbers/vectors.ts';
import { type Context, type Effort, type Problem, targetsOf } from '../algorithm.ts';
import { Budget } from '../budget.ts';
import { fitsList } from '../cmvm/best/best-matrix.ts';
import { rowFromList } from '../cmvm/best/row.ts';
import { annealIntermediates } from '../mcm/best/anneal.ts';
import { RuinAndRecreate } from '../mcm/best/ruin.ts';
import { WeightedSearch } from '../mcm/best/weighting.ts';
import { FLIP_FLOPS_PER_ADDER, serialPrices } from './prices.ts';
import { SerialPricing } from './serial-pricing.ts';

/** The work of all runs, for a list large enough to need it all. */
const WORK: Record<Effort, number> = { fast: 5e6, normal: 1.5e8, high: 1.5e9 };
const FULL_WORK_ADDERS = 16;
/** Pricing one set takes work of up to the cube of its size. */
const MOST_PRICED = 300;
/** A list's cost only roughly tells that of its transpose, so a row gets several to choose from. */
const RUNS_FOR_A_ROW: Record<Effort, number> = { fast: 2, normal: 12, high: 40 };

/** A graph from each run. Where adders are counted, none has more than the start. */
function annealList(
  start: AdderGraph,
  list: Problem,
  runs: number,
  context: Context,
): AdderGraph[] {
  const { maxDepth } = list;
  const { cost, effort, expired, random } = context;
  const targets = targetsOf(list);
  const adders = start.nodes.length;
  const values = new Set(nodeVectors(start).map(([value]) => Number(value)));
  const intermediates = [...values].filter((value) => value > 1 && !targets.includes(value));
  const limit = fundamentalLimit(targets);
  if (adders > MOST_PRICED || intermediates.some((value) => value > limit)) return [];

  const work = WORK[effort] * Math.min(1, adders / FULL_WORK_ADDERS) ** 2;
  const limits = { maxDepth, maxAdders: cost.countsAdders ? adders : Infinity };
  const prices = serialPrices(context, FLIP_FLOPS_PER_ADDER);
  return Array.from({ length: runs }, () => {
    const budget = new Budget(work / runs, expired);
    const pricing = new SerialPricing(targets, prices, limits, budget, context);
    const neighbourhood =
      maxDepth === Infinity
        ? new RuinAndRecreate(targets, budget, random)
        : new WeightedSearch(targets, maxDepth, budget, random);
    const cheapest = annealIntermediates(intermediates, neighbourhood, pricing, budget, random);
    return graphFromOperations(targets, cheapest.operations);
  });
}

/**
 * Graphs from annealing the intermediates of a list, or of a row as the transpose of one: there a
 * shared chain turns into Horner's rule. None for other problems.
 */
export function annealedStarts(
  start: AdderGraph,
  problem: Problem,
  context: Context,
): AdderGraph[] {
  const { matrix, maxDepth } = problem;
  const [row] = matrix;
  if (!fitsList(matrix.flat())) return [];
  if (row.length === 1) return annealList(start, problem, 1, context);
  const oddParts = [...new Set(row.map(oddPart))].filter((part) => part > 1n);
  if (matrix.length > 1 || oddParts.length === 0 || maxDepth < Infinity) return [];
  const list = { matrix: asColumn(oddParts), maxDepth };
  const graphs = annealList(transposeGraph(start), list, RUNS_FOR_A_ROW[context.effort], context);
  return graphs.map((graph) => rowFromList(row, graph));
}
