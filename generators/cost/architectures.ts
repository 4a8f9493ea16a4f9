// What a whole graph costs in each architecture.
import { costlyRows } from '../graph/bounds.ts';
import { nodeVectors } from '../graph/evaluate.ts';
import type { AdderGraph, GraphNode } from '../graph/graph.ts';
import { nodesKeepingZeros } from '../graph/right-shifts.ts';
import { registerChains, type Schedule } from '../graph/schedule.ts';
import { sum } from '../numbers/integers.ts';
import { formatOfRange, rangeOfFormat, rangeOfVector } from '../numbers/range.ts';
import { digitCount, type Matrix } from '../numbers/vectors.ts';
import type { MultiplierBudget } from './dsp.ts';
import { type CostModel, inputsOf } from './model.ts';
import { graphCost, productWidth, sumWidth } from './price.ts';

/** The adders and the registers, as Aksoy, Costa, Flores and Monteiro (2011) count them. */
export function pipelinedCost(model: CostModel, graph: AdderGraph, schedule: Schedule): number {
  const vectors = model.countsAdders ? [] : nodeVectors(graph);
  const registers = registerChains(graph, schedule).map((length, node) => {
    if (length === 0) return 0;
    const width = sumWidth(model, vectors[node] ?? []);
    return (
      model.register(width, node >= graph.inputs) + (length - 1) * model.register(width, false)
    );
  });
  return graphCost(model, graph) + sum(registers);
}

/** A digit of full adders and a carry flip-flop, with inverters for a subtrahend. */
export function serialAdderCost(
  { cells }: CostModel,
  digitSize: number,
  subtracts: boolean,
): number {
  return digitSize * (cells.fullAdder + (subtracts ? cells.inverter : 0)) + cells.flipFlop;
}

/** The left shifts of one value share a chain of flip-flops, as long as the greatest of them. */
export function shiftFlipFlops(graph: AdderGraph): number {
  const chains = new Map<number, number>();
  for (const { node, shift } of nodesKeepingZeros(graph).flatMap(({ terms }) => terms)) {
    chains.set(node, Math.max(chains.get(node) ?? 0, shift));
  }
  return sum([...chains.values()]);
}

/** By the prices of the model's cells, even where the model only counts adders. */
export function serialArea(model: CostModel, graph: AdderGraph, digitSize: number): number {
  const operators = graph.nodes.map(({ op, terms }) =>
    op === 'add'
      ? serialAdderCost(
          model,
          digitSize,
          terms.some(({ negate }) => negate),
        )
      : 0,
  );
  return sum(operators) + shiftFlipFlops(graph) * model.cells.flipFlop;
}

/** An input is one row and a sum two, and each 3:2 block takes one row away. */
function blocksOf(graph: AdderGraph, { op, terms }: GraphNode): number {
  return op === 'add'
    ? terms.filter(({ node }) => graph.nodes[node - graph.inputs]?.op === 'add').length
    : 0;
}

export function carrySaveBlocks(graph: AdderGraph): number {
  return sum(graph.nodes.map((node) => blocksOf(graph, node)));
}

/** One block of a sum whose coefficients have that magnitude: a full adder for each bit. */
export function carrySaveBlockCost(model: CostModel, magnitude: number | bigint): number {
  return model.countsAdders ? 1 : model.cells.fullAdder * productWidth(model, magnitude);
}

export function carrySaveCost(model: CostModel, graph: AdderGraph): number {
  if (model.countsAdders) return carrySaveBlocks(graph);
  const vectors = nodeVectors(graph).slice(graph.inputs);
  const bits = graph.nodes.map((node, at) => blocksOf(graph, node) * sumWidth(model, vectors[at]));
  return sum(bits.map((count) => count * model.cells.fullAdder));
}

/** A row of more than two digits ends in a block of its own. */
export function leastCarrySaveCost(model: CostModel, matrix: Matrix): number {
  const rows = costlyRows(matrix).filter((row) => digitCount(row) > 2);
  if (model.countsAdders) return rows.length;
  return sum(rows.map((row) => model.cells.fullAdder * sumWidth(model, row)));
}

/** How much of the budget the graph's multipliers take. */
export function multiplierBlocks(
  model: CostModel,
  graph: AdderGraph,
  budget: MultiplierBudget,
): number {
  const multipliers = graph.nodes.filter((node) => node.op === 'mul');
  const vectors = multipliers.length > 0 ? nodeVectors(graph) : [];
  const inputs = inputsOf(model, graph.inputs).map(rangeOfFormat);
  return sum(
    multipliers.map(({ terms: [{ node }], constant }) =>
      budget.blocksFor(formatOfRange(rangeOfVector(vectors[node], inputs)), constant),
    ),
  );
}
