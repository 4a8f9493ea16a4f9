// A stored graph in the place of a search.
import { ConstantsError } from '../../errors.ts';
import { flag } from '../../flag.ts';
import { costlyRows } from '../../graph/bounds.ts';
import { graphMatrix } from '../../graph/evaluate.ts';
import {
  type AdderGraph,
  countMultipliers,
  graphDepth,
  scaleTerm,
  type Term,
} from '../../graph/graph.ts';
import { slotMatrix } from '../../graph/slots/evaluate.ts';
import type { SlotGraph } from '../../graph/slots/graph.ts';
import type { ScheduledGraph } from '../../graph/stored.ts';
import {
  canonicalise,
  equalVectors,
  type Matrix,
  unitVector,
  type Vector,
  vectorKey,
} from '../../numbers/vectors.ts';
import type { Algorithm } from '../algorithm.ts';

/** What results call the algorithm. */
export const GIVEN = 'given';
/** More shows more of a large block, in a longer message. */
const LONGEST_BLOCK_TEXT = 200;

function describeRow(row: Vector): string {
  return row.length === 1 ? String(row[0]) : `[${row.join(' ')}]`;
}

function describeBlock(matrix: Matrix): string {
  const text = matrix.map((row) => row.join(' ')).join('; ');
  return `[${text.length > LONGEST_BLOCK_TEXT ? `${text.slice(0, LONGEST_BLOCK_TEXT)}...` : text}]`;
}

/** For each canonical vector that an input or an output has, a term that makes it. */
function termsByVector(graph: AdderGraph): Map<string, Term> {
  const terms = new Map<string, Term>();
  for (let node = 0; node < graph.inputs; node++) {
    terms.set(vectorKey(unitVector(graph.inputs, node)), { node, shift: 0, negate: false });
  }
  graphMatrix(graph).forEach((row, at) => {
    const scaled = canonicalise(row);
    if (!scaled) return;
    terms.set(
      vectorKey(scaled.canonical),
      scaleTerm(graph.outputs[at]!, -scaled.shift, scaled.negate),
    );
  });
  return terms;
}

/** The same nodes with an output for each row. Order, repeats, signs and shifts are only wiring. */
function wiredFor(graph: AdderGraph, matrix: Matrix): AdderGraph {
  if (matrix[0].length !== graph.inputs) {
    throw new ConstantsError(
      `This design has a multiplier block of ${describeBlock(matrix)}, with ${matrix[0].length} inputs, and ${flag('graph')} has ${graph.inputs}; solve that block, or use another ${flag('form')}.`,
    );
  }
  const own = graphMatrix(graph);
  if (own.length === matrix.length && own.every((row, at) => equalVectors(row, matrix[at]))) {
    return graph;
  }
  const terms = termsByVector(graph);
  const outputs = matrix.map((row) => {
    const scaled = canonicalise(row);
    if (!scaled) return null;
    const term = terms.get(vectorKey(scaled.canonical));
    if (term) return scaleTerm(term, scaled.shift, scaled.negate);
    throw new ConstantsError(
      `No output of ${flag('graph')} makes ${describeRow(row)}; correct that constant, or solve again.`,
    );
  });
  const wanted = new Set(costlyRows(matrix).map(vectorKey));
  const spare = costlyRows(own).find((row) => !wanted.has(vectorKey(row)));
  if (!spare) return { ...graph, outputs };
  throw new ConstantsError(
    `${flag('graph')} also makes ${describeRow(spare)}, which the multiplier block of ${describeBlock(matrix)} does not need; solve that block.`,
  );
}

export function givenAlgorithm(
  { graph, schedule }: ScheduledGraph,
  multipliers = Infinity,
): Algorithm {
  if (countMultipliers(graph) > multipliers) {
    throw new ConstantsError(
      `${flag('graph')} has ${countMultipliers(graph)} multipliers, past ${flag('multipliers', multipliers)}; drop that.`,
    );
  }
  return {
    name: GIVEN,
    summary: 'A stored graph, as it is',
    matrices: true,
    limitsDepth: true,
    usesDsps: true,
    unshared: true,
    multiplies: countMultipliers(graph) > 0,
    solve: () => ({ graph }),
    lookUp({ matrix, maxDepth }) {
      const wired = wiredFor(graph, matrix);
      if (graphDepth(wired) <= maxDepth) return { graph: wired, schedule };
      throw new ConstantsError(
        `${flag('graph')} has a depth of ${graphDepth(wired)}, over the limit of ${maxDepth}; drop ${flag('maxDepth')}.`,
      );
    },
  };
}

/** Each output and each slot must be as the constants have it. */
export function requireSameSlots(graph: SlotGraph, slots: Matrix): void {
  const own = slotMatrix(graph);
  const at = slots.findIndex((row, output) => !equalVectors(row, own[output] ?? []));
  if (at < 0 && own.length === slots.length) return;
  const difference =
    at < 0 || at >= own.length
      ? `has ${own.length} outputs, not ${slots.length}`
      : `gives ${describeRow(own[at])} at output ${at}, not ${describeRow(slots[at])}`;
  throw new ConstantsError(
    `${flag('graph')} ${difference}; correct the constants, or solve again.`,
  );
}
