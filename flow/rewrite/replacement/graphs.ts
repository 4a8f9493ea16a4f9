// An adder graph for each block of a problem.
import type { CostModel } from '../../../generators/cost/model.ts';
import {
  type AdderGraph,
  type GraphNode,
  prune,
  scaleTerm,
} from '../../../generators/graph/graph.ts';
import { keepZeros } from '../../../generators/graph/right-shifts.ts';
import { largest, sum } from '../../../generators/numbers/integers.ts';
import type { WordFormat } from '../../../generators/numbers/range.ts';
import { digitCount, type Matrix } from '../../../generators/numbers/vectors.ts';
import { solve } from '../../../generators/solvers/registry.ts';
import { costModelOf, multiplierBudgetOf } from '../../target-costs.ts';
import { type Block, inputsOf, matrixOf, type Problem } from './problem.ts';
import type { Settings } from './settings.ts';

export interface Search extends Settings {
  readonly multipliers: number;
  /** Prefers subtractors, each of which can give its result either sign. */
  readonly subtracts: boolean;
}

export interface SolvedBlock {
  readonly block: Block;
  readonly graph: AdderGraph;
  readonly dsps: number;
}

/** Enough to settle ties. Solvers add up quarters exactly. */
const ADDER_SURCHARGE = 0.25;

/** Holds the values of them all. */
function commonFormat(formats: readonly WordFormat[]): WordFormat {
  const signed = formats.some((format) => format.signed);
  return { width: largest(formats.map((each) => each.width + +(signed && !each.signed))), signed };
}

/** No adder is built above `width`. */
function truncated(model: CostModel, width: number): CostModel {
  const adder: CostModel['adder'] = (shape) =>
    model.adder({
      ...shape,
      secondWidth: Math.min(shape.secondWidth, width),
      // The models take the top bit for a sign, which costs nothing.
      resultWidth: Math.min(shape.resultWidth, width + 1),
    });
  return { ...model, adder, cheapestBit: 0 };
}

/** A subtractor costs what an adder would, and an adder a little more. */
function preferringSubtractors(model: CostModel): CostModel {
  const adder: CostModel['adder'] = (shape) =>
    model.adder({ ...shape, subtracts: false }) + (shape.subtracts ? 0 : ADDER_SURCHARGE);
  return { ...model, adder };
}

function costOf(problem: Problem, block: Block, { target, subtracts }: Search): CostModel {
  const input = commonFormat(inputsOf(block).map((index) => problem.inputs[index]));
  const width = largest(block.map(({ row }) => problem.rows[row].width));
  // An adder behind the block takes a product of either sign.
  const signs = block.every(
    ({ row, products }) => problem.rows[row].products.length > products.length,
  );
  const model = truncated(costModelOf(target, input, { signs, offsets: false }), width);
  return subtracts ? preferringSubtractors(model) : model;
}

/** The rows that read an input and cancel it again, which would pass on its x or close a loop. */
function rowsWithCancelledInputs(
  { inputs, nodes, outputs }: AdderGraph,
  matrix: Matrix,
): Set<number> {
  const reached = Array.from({ length: inputs }, (_, input) => 1n << BigInt(input));
  for (const { terms } of nodes) {
    reached.push(terms.reduce((all, { node }) => all | reached[node], 0n));
  }
  const cancelsInput = (row: number): boolean =>
    matrix[row].some(
      (entry, input) => entry === 0n && reached[outputs[row]!.node] & reached[input],
    );
  return new Set([...matrix.keys()].filter(cancelsInput));
}

export function withoutRightShifts(graph: AdderGraph): AdderGraph {
  const zeros = new Array<number>(graph.inputs).fill(0);
  const nodes = graph.nodes.map((node): GraphNode => {
    const [changed, kept] =
      node.op === 'add' ? keepZeros(node, zeros) : [node, zeros[node.terms[0].node]];
    zeros.push(kept);
    return changed;
  });
  const outputs = graph.outputs.map((term) => term && scaleTerm(term, -zeros[term.node]));
  return { ...graph, nodes, outputs };
}

async function solveBlock(problem: Problem, block: Block, search: Search): Promise<SolvedBlock[]> {
  const matrix = matrixOf(block);
  const { graph, dsps } = await solve(matrix, {
    ...search,
    cost: costOf(problem, block, search),
    multipliers: multiplierBudgetOf(search.target, search.multipliers),
  });
  const cancelling = rowsWithCancelledInputs(graph, matrix);
  const outputs = graph.outputs.map((term, row) => (cancelling.has(row) ? null : term));
  const solved = [{ block, graph: prune({ ...graph, outputs }), dsps }];
  for (const row of cancelling)
    solved.push(...(await solveBlock(problem, [block[row]], { ...search, multipliers: 0 })));
  return solved;
}

/** Each block gets a share, by its digits, of the multipliers that the larger ones have left. */
export async function solveBlocks(
  problem: Problem,
  blocks: readonly Block[],
  search: Search,
): Promise<SolvedBlock[]> {
  const weighed = blocks.map((block) => ({ block, digits: digitCount(matrixOf(block).flat()) }));
  let digitsLeft = sum(weighed.map(({ digits }) => digits));
  let left = search.multipliers;
  const solved: SolvedBlock[] = [];
  for (const { block, digits } of weighed.sort((a, b) => b.digits - a.digits)) {
    const share = Math.ceil((left * digits) / digitsLeft);
    const graphs = await solveBlock(problem, block, { ...search, multipliers: share });
    solved.push(...graphs);
    left -= graphs[0].dsps;
    digitsLeft -= digits;
  }
  return solved;
}
