// Graphs as JSON: those that `solve` prints, and those that a user's algorithm returns.
import { z } from 'zod';
import { ARCHITECTURE_NAMES } from '../../generators/architectures/catalogue.ts';
import { CheckError, InputError } from '../../generators/errors.ts';
import { checkGraph, graphMatrix } from '../../generators/graph/evaluate.ts';
import { GRAPH_FORMAT } from '../../generators/graph/serialise.ts';
import { checkSlotGraph, slotMatrix } from '../../generators/graph/slots/evaluate.ts';
import {
  addersPerStageOf,
  inCanonicalForm,
  type Purpose,
  type ScheduledGraph,
  type StoredGraph,
} from '../../generators/graph/stored.ts';
import { LIMITS } from '../../generators/limits.ts';
import { largest } from '../../generators/numbers/integers.ts';
import type { Matrix } from '../../generators/numbers/vectors.ts';
import { integerList } from '../../generators/options/value-types.ts';
import type { Place } from '../validation.ts';

const constants = integerList.schema.transform((list) => list.map(BigInt));
const constant = z
  .union([z.int(), z.bigint(), z.string().regex(/^-?\d{1,150}$/)], 'give a whole number')
  .transform((value) => BigInt(value));
const shift = z.int().min(0).max(LIMITS.graphShift).default(0);
const stage = z.int().min(1).max(LIMITS.length).optional();
const source = { node: z.int().min(0), shift };

// A misspelt key must not pass for a default.
const term = z.strictObject({ ...source, negate: z.boolean().default(false) });
const node = z.discriminatedUnion(
  'op',
  [
    z.strictObject({
      op: z.literal('add'),
      terms: z.tuple([term, term], 'give two terms'),
      rightShift: shift,
      stage,
    }),
    z.strictObject({
      op: z.literal('mul'),
      terms: z.tuple([term], 'give one term'),
      constant,
      stage,
    }),
  ],
  'give "op": "add" or "mul"',
);
const graphSchema = z.object({
  inputs: z.int().min(1).max(LIMITS.length),
  nodes: z.array(node).max(LIMITS.graphNodes),
  outputs: z.array(term.nullable()).min(1).max(LIMITS.length),
});

const operand = z.strictObject(source).nullable();
const slotNode = z.discriminatedUnion(
  'op',
  [
    z.object({ op: z.literal('mux'), choices: z.array(operand) }),
    z.object({
      op: z.literal('add'),
      first: operand,
      second: operand.unwrap(),
      subtracts: z.array(z.boolean()),
      rightShift: shift,
    }),
    z.object({ op: z.literal('mul'), constants }),
  ],
  'give "op": "add", "mux" or "mul"',
);
const slotGraphSchema = z
  .object({
    slots: z.int().min(1).max(LIMITS.slots),
    nodes: z.array(slotNode).max(LIMITS.graphNodes),
    outputs: z.array(operand).min(1).max(LIMITS.length),
  })
  .refine(
    ({ slots, nodes }) =>
      nodes.flatMap(Object.values).every((each) => !Array.isArray(each) || each.length === slots),
    'give each node a setting for each slot',
  );

const documentSchema = z.object({
  format: z.int().optional(),
  architecture: z.enum([...ARCHITECTURE_NAMES, 'time-multiplexed']).optional(),
  digitSize: z.int().min(1).max(LIMITS.length).optional(),
  matrix: z.array(constants).optional(),
  slots: z.array(constants).optional(),
  stages: z.int().min(0).max(LIMITS.length).optional(),
  graph: z.looseObject({}),
});

/** Of the right shape; what it computes is yet to be checked. */
export function parseGraph(given: unknown, place: Place): ScheduledGraph {
  const { nodes: staged, ...ports } = place.parse(graphSchema, given);
  const stages = staged.flatMap((each) => each.stage ?? []);
  const graph = { ...ports, nodes: staged };
  if (stages.length === 0) return { graph };
  if (stages.length === staged.length)
    return { graph, schedule: { stages, length: largest(stages) } };
  throw place.refuse('Only some nodes have a stage; give one to each, or to none.');
}

/** With what it computes. */
export interface ReadGraph {
  readonly stored: StoredGraph;
  readonly matrix: Matrix;
}

/** A stored graph that is wrong is the user's input, and no fault of shiftadd. */
function checking<Result>(place: Place, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof CheckError ? place.refuse(error.message) : error;
  }
}

export function readScheduled(
  given: ScheduledGraph,
  place: Place,
  { matrix: stated, ...purpose }: Purpose & { matrix?: Matrix } = {},
): ReadGraph {
  const matrix = checking(place, () => {
    if (stated) checkGraph(given.graph, stated);
    return stated ?? graphMatrix(given.graph);
  });
  const { graph, schedule } = inCanonicalForm(given);
  if (schedule && addersPerStageOf(graph, schedule) === null) {
    throw place.refuse("A node's stage comes before its operand is ready; correct the stages.");
  }
  return {
    matrix,
    stored: { graph, ...(schedule && { schedule }), ...purpose },
  };
}

/** What `solve --json` prints, or only its `graph`. */
export function readGraphDocument(given: unknown, place: Place): ReadGraph {
  const isBare =
    typeof given === 'object' && given !== null && 'nodes' in given && !('graph' in given);
  const document = place.parse(documentSchema, isBare ? { graph: given } : given);
  const { format = GRAPH_FORMAT, architecture, digitSize, matrix, slots, stages = 0 } = document;
  if (format > GRAPH_FORMAT) {
    throw place.refuse(
      `This is in format ${format}, and this shiftadd reads graphs up to format ${GRAPH_FORMAT}; install a newer shiftadd.`,
    );
  }
  const inner = isBare ? place : place.at('graph');
  if ('slots' in document.graph) {
    const slotGraph = inner.parse(slotGraphSchema, document.graph);
    return checking(inner, () => {
      if (slots) checkSlotGraph(slotGraph, slots);
      return { stored: { slotGraph }, matrix: slotMatrix(slotGraph) };
    });
  }
  if (architecture === 'time-multiplexed')
    throw new InputError('The graph has no "slots"; add them.');
  const { graph, schedule } = parseGraph(document.graph, inner);
  const whole = schedule && { ...schedule, length: Math.max(schedule.length, stages) };
  return readScheduled({ graph, schedule: whole }, inner, { matrix, architecture, digitSize });
}
