// Records hold graphs as `solve --json` writes them, and the reader of results leaves them unchecked.
import { z } from 'zod';
import { CheckError } from '../../generators/errors.ts';
import { graphMatrix } from '../../generators/graph/evaluate.ts';
import type { AdderGraph } from '../../generators/graph/graph.ts';
import { LIMITS } from '../../generators/limits.ts';
import { sum } from '../../generators/numbers/integers.ts';

const shift = z
  .int()
  .min(0)
  .max(2 * LIMITS.constantBits)
  .default(0);
const term = z.object({ node: z.int().min(0), shift, negate: z.boolean().default(false) });
const constant = z.union([z.int(), z.string().regex(/^-?\d{1,100}$/)]).transform(BigInt);

const node = z.discriminatedUnion('op', [
  z.object({ op: z.literal('add'), terms: z.tuple([term, term]), rightShift: shift }),
  z.object({ op: z.literal('mul'), terms: z.tuple([term]), constant }),
]);

const graphSchema = z.object({
  inputs: z.int().min(1),
  nodes: z.array(node),
  outputs: z.array(term.nullable()),
});

/** Null for what are no such graphs, or have more than `mostVertices` inputs, nodes and outputs. */
export function readGraphs(stored: unknown, mostVertices: number): AdderGraph[] | null {
  const { data: graphs } = z.array(graphSchema).safeParse(stored);
  if (graphs === undefined) return null;
  const sizes = graphs.map(({ inputs, nodes, outputs }) => inputs + nodes.length + outputs.length);
  if (sum(sizes) > mostVertices) return null;
  try {
    for (const graph of graphs) graphMatrix(graph);
    return graphs;
  } catch (error) {
    if (error instanceof CheckError) return null;
    throw error;
  }
}
