import { designDocument, solveDocument, tapsDocument } from '../../flow/documents.ts';
import type { Choice, Constants, Move } from '../../generators/choice.ts';
import type { BlockGraph, Design } from '../../generators/design.ts';
import { graphToJson } from '../../generators/graph/serialise.ts';
import { sum, toJsonInteger } from '../../generators/numbers/integers.ts';
import type { Matrix } from '../../generators/numbers/vectors.ts';
import { makeBlock, makeFilter, makeGraph, makeTaps } from '../../generators/products.ts';
import { sourcesOf } from '../../generators/sources.ts';
import type { Run } from '../experiment/expand.ts';
import { generatorOptionsOf } from '../experiment/request.ts';
import type { JsonInteger } from '../record.ts';

export interface Order extends Pick<Run, 'product' | 'options' | 'target'> {
  readonly constants: Constants;
}

/** What the tools need. */
export interface Hdl {
  /** Without its statements and graphs, for which the sources stand. */
  readonly design: Design;
  readonly sources: Record<string, string>;
  /** For Yosys, where the sources are VHDL. */
  readonly verilog?: Record<string, string>;
}

export interface Generated {
  readonly document: Readonly<Record<string, unknown>>;
  /** Where they are not the instance's. */
  readonly taps?: readonly JsonInteger[];
  readonly graphs: readonly unknown[];
  /** Null for a graph alone. */
  readonly hdl: Hdl | null;
}

/** A larger graph is no use as a drawing, and would be most of its record. */
const MOST_KEPT_NODES = 64;
const NOT_FIGURES = ['format', 'files', 'graph', 'matrix', 'taps', 'slots', 'operators'];

function figuresOf(document: Record<string, unknown>): Record<string, unknown> {
  const kept = Object.entries(document).filter(([key]) => !NOT_FIGURES.includes(key));
  // A suite's constants must stay out of records, so a move keeps only its place and its size.
  const moves = (document.moves as (Move & { by: bigint })[] | undefined)?.map(
    ({ row, column, by }) => ({ row, column, by: toJsonInteger(by) }),
  );
  return { ...Object.fromEntries(kept), ...(moves && { moves }) };
}

function smallGraphs(blocks: readonly BlockGraph[]): unknown[] {
  if (sum(blocks.map(({ graph }) => graph.nodes.length)) > MOST_KEPT_NODES) return [];
  return blocks.map(({ graph, schedule }) => graphToJson(graph, schedule?.stages));
}

function chosenTaps(choice?: Choice): JsonInteger[] | undefined {
  return choice?.matrix.flat().map(toJsonInteger);
}

/** Only what decides this run, so that runs which differ in nothing else share their design. */
export function orderOf({ product, options, target, instance }: Run, matrix: Matrix): Order {
  const { origin } = instance;
  const needsOrigin = origin && ('mask' in origin || options.errorBound !== undefined);
  const constants = needsOrigin ? origin : { matrix, asSlots: options.asSlots };
  return { product, options, target, constants };
}

export async function generate(order: Order): Promise<Generated> {
  const { product, constants } = order;
  const options = generatorOptionsOf(order);
  if (product === 'taps') {
    const solved = await makeTaps(constants, options);
    const document = figuresOf(tapsDocument(solved));
    return { document, taps: chosenTaps(solved.choice), graphs: [], hdl: null };
  }
  if (product === 'solve') {
    const solved = await makeGraph(constants, options);
    const document = figuresOf(solveDocument(solved, order.options.architecture));
    return { document, graphs: smallGraphs('slots' in solved ? [] : [solved]), hdl: null };
  }
  const design = await (product === 'fir' ? makeFilter : makeBlock)(constants, options);
  const { language = 'verilog' } = options;
  const bare = { graphs: [], multiplexed: undefined, choice: undefined };
  return {
    document: figuresOf(designDocument(design, [])),
    taps: product === 'fir' ? chosenTaps(design.choice) : undefined,
    graphs: smallGraphs(design.graphs),
    hdl: {
      design: { ...design, ...bare, circuit: { ...design.circuit, statements: [] } },
      sources: sourcesOf(design, undefined, language),
      ...(language !== 'verilog' && { verilog: sourcesOf(design) }),
    },
  };
}
