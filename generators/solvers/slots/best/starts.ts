// The graphs that the annealing starts from. For very wide constants they are all there is.
import { leastAdders } from '../../../graph/bounds.ts';
import type { SlotGraph } from '../../../graph/slots/graph.ts';
import { FUNDAMENTAL_BITS } from '../../../numbers/a-operation.ts';
import { asColumn, type Matrix, transposeMatrix, type Vector } from '../../../numbers/vectors.ts';
import type { Algorithm, Effort } from '../../algorithm.ts';
import { best } from '../../best.ts';
import { h2mc } from '../../cmvm/h2mc.ts';
import { hcub } from '../../mcm/hcub/hcub.ts';
import type { SlotContext } from '../algorithm.ts';
import { anneal } from './annealing.ts';
import { fuse, graphOfSlot } from './fuse.ts';
import { cheapestFirst } from './ranking.ts';
import { bitsOf, type Size, workFor } from './size.ts';
import { promisingWindows, windowedGraph } from './windows.ts';

const WINDOWS = 3;
/** Past this many digits, building and pricing a second window takes seconds. */
const MOST_DIGITS_FOR_CHOICE = 20_000;
/** Over more slots the multiplexers of a fused graph cost more than its few adders save. */
const MOST_FUSED_SLOTS = 4;
const QUICK_HCUB_BITS = 18;
const MOST_DIGITS_FOR_H2MC = 10_000;
const MOST_SHRUNK_CONSTANTS = 1024;
const EFFORT_PER_SLOT: Record<Effort, Effort> = { fast: 'fast', normal: 'fast', high: 'normal' };

function quickAlgorithm({ bits, digits }: Size): Algorithm | null {
  if (bits <= QUICK_HCUB_BITS) return hcub;
  return digits <= MOST_DIGITS_FOR_H2MC ? h2mc : null;
}

/** By `best`, and then by annealing away what negations it can. */
async function shrinkSlot(
  graph: SlotGraph,
  constants: Vector,
  work: number,
  context: SlotContext,
): Promise<SlotGraph> {
  if (graph.nodes.length <= leastAdders(asColumn(constants))) return graph;
  const effort = EFFORT_PER_SLOT[context.effort];
  const smaller = await graphOfSlot(constants, best, { ...context, effort });
  const [start] = cheapestFirst([graph, smaller], context);
  return cheapestFirst([start, ...anneal([start], bitsOf(constants), work, context)], context)[0];
}

/** The largest slot sets the number of adders, so only that one is worth shrinking at any time. */
async function shrinkLargest(
  graphs: SlotGraph[],
  columns: Matrix,
  size: Size,
  context: SlotContext,
): Promise<void> {
  const work = workFor(size, context.effort) / 2 / columns.length;
  let reached = 0;
  const bySize = [...graphs.keys()].sort((a, b) => graphs[b].nodes.length - graphs[a].nodes.length);
  for (const slot of bySize) {
    if (graphs[slot].nodes.length <= reached || context.expired()) return;
    graphs[slot] = await shrinkSlot(graphs[slot], columns[slot], work, context);
    reached = Math.max(reached, graphs[slot].nodes.length);
  }
}

async function fusedStarts(slots: Matrix, size: Size, context: SlotContext): Promise<SlotGraph[]> {
  const columns = transposeMatrix(slots);
  const algorithm = quickAlgorithm(size);
  if (!algorithm || (!context.countsAdders && columns.length > MOST_FUSED_SLOTS)) return [];
  const graphs: SlotGraph[] = [];
  for (const column of columns) {
    if (context.expired()) return [];
    graphs.push(await graphOfSlot(column, algorithm, context));
  }
  const isAffordable =
    size.bits <= FUNDAMENTAL_BITS && slots.length * columns.length <= MOST_SHRUNK_CONSTANTS;
  if (context.countsAdders && isAffordable) await shrinkLargest(graphs, columns, size, context);
  return [fuse(graphs)];
}

/** At least one, the cheapest first. */
export async function startingGraphs(
  slots: Matrix,
  size: Size,
  context: SlotContext,
): Promise<SlotGraph[]> {
  const hasChoice = size.digits <= MOST_DIGITS_FOR_CHOICE && !context.expired();
  const windowed = promisingWindows(slots, context)
    .slice(0, hasChoice ? WINDOWS : 1)
    .map((window) => windowedGraph(slots, window));
  return cheapestFirst([...windowed, ...(await fusedStarts(slots, size, context))], context);
}
