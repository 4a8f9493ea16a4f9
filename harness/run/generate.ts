import { designDocument, solveDocument } from '../../flow/documents.ts';
import { type BlockGraph, buildBlock, buildFilter, type Design } from '../../generators/design.ts';
import { graphToJson } from '../../generators/graph/serialise.ts';
import { sum } from '../../generators/numbers/integers.ts';
import type { Matrix } from '../../generators/numbers/vectors.ts';
import { solve } from '../../generators/solvers/registry.ts';
import { sourcesOf } from '../../generators/sources.ts';
import type { Run } from '../experiment/expand.ts';
import { generatorOptionsOf } from '../experiment/request.ts';

export interface Order extends Pick<Run, 'product' | 'options' | 'target'> {
  readonly matrix: Matrix;
}

/** What the tools need. */
export interface Hdl {
  /** Without its statements and graphs, for which the sources stand. */
  readonly design: Design;
  readonly sources: Record<string, string>;
}

export interface Generated {
  readonly document: Readonly<Record<string, unknown>>;
  readonly graphs: readonly unknown[];
  /** Null for a graph alone. */
  readonly hdl: Hdl | null;
}

/** A larger graph is no use as a drawing, and would be most of its record. */
const MOST_KEPT_NODES = 64;
const NOT_FIGURES = ['format', 'files', 'graph', 'matrix', 'taps'];

function figuresOf(document: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(document).filter(([key]) => !NOT_FIGURES.includes(key)));
}

function smallGraphs(blocks: readonly BlockGraph[]): unknown[] {
  if (sum(blocks.map(({ graph }) => graph.nodes.length)) > MOST_KEPT_NODES) return [];
  return blocks.map(({ graph, schedule }) => graphToJson(graph, schedule?.stages));
}

export async function generate(order: Order): Promise<Generated> {
  const { product, matrix } = order;
  const options = generatorOptionsOf(order);
  if (product === 'solve') {
    const result = await solve(matrix, { ...options, cost: options.costOf(options.input) });
    const document = figuresOf(solveDocument(result, order.options.architecture));
    return { document, graphs: smallGraphs([result]), hdl: null };
  }
  const design =
    product === 'fir'
      ? await buildFilter(matrix.flat(), options)
      : await buildBlock(matrix, options);
  return {
    document: figuresOf(designDocument(design, [])),
    graphs: smallGraphs(design.graphs),
    hdl: {
      design: { ...design, graphs: [], circuit: { ...design.circuit, statements: [] } },
      sources: sourcesOf(design),
    },
  };
}
