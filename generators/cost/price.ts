import { costlyRows } from '../graph/bounds.ts';
import { nodeVectors } from '../graph/evaluate.ts';
import type { AdderGraph, AddNode } from '../graph/graph.ts';
import type { Operation } from '../numbers/a-operation.ts';
import { abs, ceilLog2, sum } from '../numbers/integers.ts';
import { gain, type Matrix, type Vector } from '../numbers/vectors.ts';
import { type CostModel, inputsOf, narrowestOf } from './model.ts';

/** The papers' width of a product, from the sum of the magnitudes of its coefficients. */
export function productWidth(model: CostModel, magnitude: number | bigint): number {
  return model.input.width + ceilLog2(magnitude);
}

/** Likewise of a sum of the inputs, each at its own width. */
export function sumWidth(model: CostModel, vector: Vector): number {
  if (!model.inputs) return productWidth(model, gain(vector));
  const inputs = inputsOf(model, vector.length);
  return ceilLog2(
    vector.reduce((span, entry, at) => span + (abs(entry) << BigInt(inputs[at].width)), 0n),
  );
}

export function mayBeNegative(model: CostModel, vector: Vector): boolean {
  if (!model.inputs) return model.input.signed || vector.some((entry) => entry < 0n);
  const inputs = inputsOf(model, vector.length);
  return vector.some((entry, at) => entry < 0n || (entry > 0n && inputs[at].signed));
}

export function operationCost(model: CostModel, operation: Operation): number {
  if (model.countsAdders) return 1;
  return model.adder({
    subtracts: operation.subtracts,
    signed: model.input.signed,
    firstWidth: productWidth(model, operation.first),
    firstShift: operation.firstShift,
    secondWidth: productWidth(model, operation.second),
    secondShift: operation.secondShift,
    rightShift: operation.rightShift,
    resultWidth: productWidth(model, operation.value),
  });
}

/** What an adder costs in a graph of canonical nodes, as `GraphBuilder` makes them. */
function adderCost(
  model: CostModel,
  { terms, rightShift }: AddNode,
  result: Vector,
  vectors: readonly Vector[],
): number {
  const [first, second] = terms[0].negate ? terms.toReversed() : terms;
  return model.adder({
    subtracts: second.negate,
    signed: terms.some((term) => mayBeNegative(model, vectors[term.node])),
    firstWidth: sumWidth(model, vectors[first.node]),
    firstShift: first.shift,
    secondWidth: sumWidth(model, vectors[second.node]),
    secondShift: second.shift,
    rightShift,
    resultWidth: sumWidth(model, result),
  });
}

/** The cost of the graph's adders. Generic multipliers are not priced. */
export function graphCost(model: CostModel, graph: AdderGraph): number {
  const vectors = model.countsAdders ? [] : nodeVectors(graph);
  return sum(
    graph.nodes.map((node, index) => {
      if (node.op !== 'add') return 0;
      if (model.countsAdders) return 1;
      return adderCost(model, node, vectors[graph.inputs + index], vectors);
    }),
  );
}

/** A bound on the cost of any graph for the matrix that has at least `adders` adders. */
export function leastCost(model: CostModel, matrix: Matrix, adders: number): number {
  if (model.countsAdders) return adders;
  // An adder spans an input word, less the bit that two's complement may save,
  // unless it is a free concatenation, which takes an unsigned word of twice that width.
  const { width, signed } = narrowestOf(model.inputs ?? [model.input]);
  const priced = signed
    ? adders
    : costlyRows(matrix).filter((row) => sumWidth(model, row) <= 2 * width - 1).length;
  return priced * (width - 1) * model.cheapestBit;
}
