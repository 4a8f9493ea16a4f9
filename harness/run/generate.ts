import { designDocument, solveDocument, tapsDocument } from '../../flow/documents.ts';
import { generateGraph, generateHdl, type Hdl, type Order } from '../../flow/run.ts';
import type { GraphResult } from '../../generators/design.ts';
import { graphToJson } from '../../generators/graph/serialise.ts';
import { sum, toJsonInteger } from '../../generators/numbers/integers.ts';
import type { Matrix } from '../../generators/numbers/vectors.ts';
import type { Product } from '../../generators/options/entry.ts';
import type { RunOutside } from '../../generators/solvers/outside/module.ts';
import type { BlockGraph } from '../../generators/structures.ts';
import type { Choice, Move } from '../../generators/tuning/choose.ts';
import type { Run } from '../experiment/expand.ts';
import type { RunSettings } from '../experiment/options.ts';
import type { JsonInteger } from '../record.ts';

export type RunOrder = Order<RunSettings> & Pick<Run, 'module'>;

export interface Generated {
  readonly document: Readonly<Record<string, unknown>>;
  /** Where they are not the instance's. */
  readonly taps?: readonly JsonInteger[];
  readonly graphs: readonly unknown[];
  /** Null for a graph alone. The sources stand for the design's statements and graphs. */
  readonly hdl: Hdl | null;
}

/** A larger graph is no use as a drawing, and would be most of its record. */
const MOST_KEPT_NODES = 64;
const NOT_FIGURES = [
  'format',
  'files',
  'graph',
  'matrix',
  'taps',
  'slots',
  'operators',
  'bias',
  'outputSigned',
  'rates',
  'candidates',
];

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
export function orderOf(run: Run, matrix: Matrix): RunOrder {
  const { options, target, instance, module } = run;
  const { origin, scale } = instance;
  const needsOrigin =
    origin &&
    ('mask' in origin ||
      'heldTo' in origin ||
      'graph' in origin ||
      options.errorBound !== undefined);
  // Stored records are keyed by the constants, so the scale counts only where it decides the design.
  const scaled = options.gain && { scale };
  const constants = needsOrigin ? origin : { matrix, asSlots: options.asSlots, ...scaled };
  return { product: run.product as Product, options, target, constants, ...(module && { module }) };
}

export async function generate(order: Order, outside?: RunOutside): Promise<Generated> {
  const { product } = order;
  if (product === 'taps') {
    const solved = (await generateGraph(order, outside)) as GraphResult;
    const document = figuresOf(tapsDocument(solved));
    return { document, taps: chosenTaps(solved.choice), graphs: [], hdl: null };
  }
  if (product === 'solve') {
    const solved = await generateGraph(order, outside);
    const document = figuresOf(solveDocument(solved));
    return { document, graphs: smallGraphs('slots' in solved ? [] : [solved]), hdl: null };
  }
  const { design, ...texts } = await generateHdl(order, undefined, outside);
  const bare = {
    graphs: [],
    multiplexed: undefined,
    choice: undefined,
    truncated: undefined,
    outputRanges: [],
    outputAddends: [],
    idleOutputs: [],
  };
  return {
    document: {
      ...figuresOf(designDocument(design, [])),
      ...(design.candidates && { chosen: design.candidates[0].label }),
    },
    taps: product === 'fir' ? chosenTaps(design.choice) : undefined,
    graphs: smallGraphs(design.graphs),
    hdl: {
      design: { ...design, ...bare, circuit: { ...design.circuit, statements: [] } },
      ...texts,
    },
  };
}
