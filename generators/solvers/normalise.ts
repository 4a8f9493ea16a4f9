import { costlyRows } from '../graph/bounds.ts';
import { GraphBuilder } from '../graph/builder.ts';
import { type AdderGraph, type Term } from '../graph/graph.ts';
import {
  canonicalise,
  type Matrix,
  scaleVector,
  transposeMatrix,
  type Vector,
  vectorKey,
} from '../numbers/vectors.ts';

/** A matrix without its zeros, signs, shifts and repeats, and the way back. */
export interface Normalised {
  readonly core: Matrix;
  /** The adders that sum the inputs of repeated columns ahead of the core. */
  readonly inputAdders: number;
  /** For each input of the core, the original ones that it sums. */
  readonly coreInputs: readonly (readonly Term[])[];
  /** Turns a graph for the core into one for the matrix. Without `shares`, node for node. */
  restore(coreGraph: AdderGraph, shares: boolean): AdderGraph;
}

/** An input of the core: a sum of original inputs, and the column that it is multiplied by. */
interface CoreInput {
  readonly terms: readonly Term[];
  readonly column: Vector;
}

function coreInputs(matrix: Matrix, mergesColumns: boolean): CoreInput[] {
  const groups = new Map<string | number, { canonical: Vector; members: Term[] }>();
  transposeMatrix(matrix).forEach((column, node) => {
    const scaled = canonicalise(column);
    if (!scaled) return;
    const key = mergesColumns ? vectorKey(scaled.canonical) : node;
    const group = groups.get(key) ?? { canonical: scaled.canonical, members: [] };
    group.members.push({ node, shift: scaled.shift, negate: scaled.negate });
    groups.set(key, group);
  });
  return [...groups.values()].map(({ canonical, members }) => {
    const shift = members.reduce((least, member) => Math.min(least, member.shift), Infinity);
    const { negate } = members[0];
    return {
      column: scaleVector(canonical, shift, negate),
      terms: members.map((member) => ({
        node: member.node,
        shift: member.shift - shift,
        negate: member.negate !== negate,
      })),
    };
  });
}

/** Merging columns never costs an adder, but it adds to the depth of the graph. */
export function normalise(matrix: Matrix, mergesColumns: boolean): Normalised {
  const merged = coreInputs(matrix, mergesColumns);
  const reduced = matrix.map((_, row) => merged.map(({ column }) => column[row]));
  const rows = costlyRows(reduced);
  // An input that only feeds outputs directly is no concern of the solver's.
  const used = merged.flatMap((_, at) => (rows.some((row) => row[at] !== 0n) ? [at] : []));

  function restore(coreGraph: AdderGraph, shares: boolean): AdderGraph {
    const builder = new GraphBuilder(matrix[0].length, shares);
    const inputs = merged.map(({ terms }) => builder.sum(terms));
    const outputs = builder.include(
      coreGraph,
      used.map((at) => inputs[at]),
    );
    for (const output of outputs) if (output) builder.prefer(output);
    return builder.finishRows(matrix);
  }

  return {
    core: rows.map((row) => used.map((at) => row[at])),
    inputAdders: merged.reduce((count, { terms }) => count + terms.length - 1, 0),
    coreInputs: used.map((at) => merged[at].terms),
    restore,
  };
}

/** The graph of an empty core. */
export const EMPTY_GRAPH: AdderGraph = { inputs: 0, nodes: [], outputs: [] };
