// Wherever one node of a graph is a multiple of another, a multiplier can take its adders' place.
import { multiplierBlocks } from '../../../cost/architectures.ts';
import { inputsOf } from '../../../cost/model.ts';
import { nodeVectors } from '../../../graph/evaluate.ts';
import {
  type AdderGraph,
  type MulNode,
  nodeDepths,
  plainTerm,
  prune,
} from '../../../graph/graph.ts';
import { gcd } from '../../../numbers/integers.ts';
import {
  formatOfRange,
  rangeOfFormat,
  rangeOfVector,
  type WordFormat,
} from '../../../numbers/range.ts';
import { type Vector, vectorKey } from '../../../numbers/vectors.ts';
import type { Context } from '../../algorithm.ts';
import { blocksOf } from '../products.ts';

interface Replacement {
  readonly node: number;
  readonly multiplier: MulNode;
  readonly blocks: number;
}

function formatOf(vector: Vector, { cost }: Context): WordFormat {
  const inputs = inputsOf(cost, vector.length).map(rangeOfFormat);
  return formatOfRange(rangeOfVector(vector, inputs));
}

/** Whether the budget admits each of the graph's multipliers, and holds them all. */
export function isWithinBudget(graph: AdderGraph, context: Context): boolean {
  const vectors = nodeVectors(graph);
  let left = context.multipliers.count;
  for (const node of graph.nodes) {
    if (node.op === 'add') continue;
    left -= blocksOf(context, node.constant, formatOf(vectors[node.terms[0].node], context));
  }
  return left >= 0;
}

/** For each adder whose result is a multiple of an earlier node's, the first such node. */
function replacementsIn(graph: AdderGraph, context: Context): Replacement[] {
  const depths = nodeDepths(graph);
  const vectors = nodeVectors(graph);
  const multiples = new Map<string, { operand: number; divisor: bigint }[]>();
  const copies = new Map<string, number>();
  for (const key of vectors.map(vectorKey)) copies.set(key, (copies.get(key) ?? 0) + 1);
  return vectors.flatMap((vector, node) => {
    const factor = vector.reduce(gcd, 0n);
    const key = vectorKey(vector.map((entry) => entry / factor));
    const earlier = multiples.get(key) ?? [];
    const source = earlier.find(
      ({ operand, divisor }) => factor % divisor === 0n && depths[operand] <= depths[node],
    );
    earlier.push({ operand: node, divisor: factor });
    multiples.set(key, earlier);
    if (!source || graph.nodes[node - graph.inputs].op === 'mul') return [];
    // A graph holds a product only once.
    if (copies.get(vectorKey(vector))! > 1) return [];
    const constant = factor / source.divisor;
    const blocks = blocksOf(context, constant, formatOf(vectors[source.operand], context));
    const multiplier: MulNode = { op: 'mul', terms: [plainTerm(source.operand)], constant };
    return [{ node, multiplier, blocks }];
  });
}

function countReaders(graph: AdderGraph): number[] {
  const readers = new Array<number>(graph.inputs + graph.nodes.length).fill(0);
  for (const term of [...graph.nodes.flatMap(({ terms }) => terms), ...graph.outputs]) {
    if (term) readers[term.node]++;
  }
  return readers;
}

/** The replaced adder, and those that only it needed. */
function addersFreed(
  graph: AdderGraph,
  readers: readonly number[],
  { node, multiplier }: Replacement,
): number {
  const lost = new Map([[multiplier.terms[0].node, -1]]);
  const freed = [node];
  for (const dead of freed) {
    for (const { node: operand } of graph.nodes[dead - graph.inputs].terms) {
      lost.set(operand, (lost.get(operand) ?? 0) + 1);
      const isAdder = graph.nodes[operand - graph.inputs]?.op === 'add';
      if (isAdder && lost.get(operand) === readers[operand]) freed.push(operand);
    }
  }
  return freed.length;
}

/** Spends what is left of the budget, each time where a block frees most adders; never deepens. */
export function collapseAdders(start: AdderGraph, context: Context): AdderGraph {
  for (let graph = start; ;) {
    const left =
      context.multipliers.count - multiplierBlocks(context.cost, graph, context.multipliers);
    if (left === 0) return graph;
    const readers = countReaders(graph);
    const [best] = replacementsIn(graph, context)
      .filter(({ blocks }) => blocks <= left)
      .map((it) => ({ ...it, merit: addersFreed(graph, readers, it) / it.blocks }))
      .sort((a, b) => b.merit - a.merit || b.node - a.node);
    if (!best) return graph;
    graph = prune({ ...graph, nodes: graph.nodes.with(best.node - graph.inputs, best.multiplier) });
  }
}
