// The graphs that the annealing starts from. For very wide constants they are all there is.
import { leastBy } from '../../../collections.ts';
import { leastAdders } from '../../../graph/bounds.ts';
import type { AdderGraph, Term } from '../../../graph/graph.ts';
import { SlotBuilder } from '../../../graph/slots/builder.ts';
import {
  INPUT,
  type Operand,
  shifted,
  type SlotAddNode,
  type SlotGraph,
} from '../../../graph/slots/graph.ts';
import { FUNDAMENTAL_BITS } from '../../../numbers/a-operation.ts';
import { largest } from '../../../numbers/integers.ts';
import type { Random } from '../../../numbers/random.ts';
import {
  asColumn,
  type Matrix,
  transposeMatrix,
  type Vector,
  widestBits,
} from '../../../numbers/vectors.ts';
import { lesserEffort } from '../../../search/effort.ts';
import type { Algorithm } from '../../algorithm.ts';
import { best } from '../../parallel/best.ts';
import { h2mc } from '../../parallel/cmvm/h2mc.ts';
import { hcub } from '../../parallel/mcm/hcub/hcub.ts';
import type { SlotContext } from '../algorithm.ts';
import { fixedGraph } from '../baselines.ts';
import { annealStarts } from './annealing.ts';
import { cheapestFirst } from './pricing.ts';
import { type Size, workFor } from './size.ts';
import { promisingWindows, windowedGraph } from './windows.ts';

/** More gives more varied starts, each of which must be built and priced. */
const WINDOWS = 3;
/** Past this many digits, building and pricing a second window takes seconds. */
const MOST_DIGITS_FOR_CHOICE = 20_000;
/** Over more slots the multiplexers of a fused graph cost more than its few adders save. */
const MOST_FUSED_SLOTS = 4;
/** The sizes up to which Hcub, H2MC and `best` serve a slot. More saves adders, slowly. */
const QUICK_HCUB_BITS = 18;
const MOST_DIGITS_FOR_H2MC = 10_000;
const MOST_SHRUNK_CONSTANTS = 1024;

// A start with few adders: a graph for each slot alone, and all of them laid over one another.

/** More saves negations, and builds more graphs. */
const SIGN_TRIES = 8;

/** An adder may hold its value's negative, unless it would have to subtract both operands. */
function withExactSigns({ nodes, outputs }: AdderGraph, random: Random): SlotGraph {
  const builder = new SlotBuilder(1);
  const wanted = new Map(outputs.map((term) => [term?.node, term?.negate]));
  const [images, negated] = [[INPUT], [false]];
  const isOpposite = ({ node, negate }: Term): boolean => negate !== negated[node];
  for (const node of nodes) {
    if (node.op !== 'add') throw new TypeError('Only adders can be fused.');
    let negates = wanted.get(images.length) ?? random.chance(0.5);
    if (node.terms.every((term) => isOpposite(term) !== negates)) negates = !negates;
    const [first, second] =
      isOpposite(node.terms[0]) === negates ? node.terms : node.terms.toReversed();
    const [a, b] = [first, second].map(({ node, shift }) => shifted(images[node], shift));
    images.push(builder.add(a, b, isOpposite(second) !== negates, node.rightShift));
    negated.push(negates);
  }
  // `finish` drops the negations that no output takes.
  const opposites = images.map((image) => builder.add(null, image, true));
  return builder.finish(
    outputs.map(
      (term) => term && shifted((isOpposite(term) ? opposites : images)[term.node], term.shift),
    ),
  );
}

/** A graph of one slot, and so of adders only. */
async function graphOfSlot(
  constants: Vector,
  algorithm: Algorithm,
  context: SlotContext,
): Promise<SlotGraph> {
  const graph = await fixedGraph(constants, algorithm, context);
  const tries = Array.from({ length: SIGN_TRIES }, () => withExactSigns(graph, context.random));
  return leastBy(tries, ({ nodes }) => nodes.length)!;
}

/** Takes graphs of one slot each. Their last adders become one, and so on backwards. */
function fuse(graphs: readonly SlotGraph[]): SlotGraph {
  const builder = new SlotBuilder(graphs.length);
  const count = largest(graphs.map(({ nodes }) => nodes.length));
  const images = graphs.map(() => [INPUT]);
  const imageOf = (operand: Operand, slot: number): Operand =>
    operand && shifted(images[slot][operand.node], operand.shift);
  for (let left = count; left > 0; left--) {
    const adders = graphs.map(({ nodes }) => nodes[nodes.length - left] as SlotAddNode | undefined);
    const rightShift = largest(adders.map((adder) => adder?.rightShift ?? 0));
    const [first, second] = (['first', 'second'] as const).map((side) =>
      builder.mux(
        adders.map((adder, slot) =>
          adder ? shifted(imageOf(adder[side], slot), rightShift - adder.rightShift) : null,
        ),
      ),
    );
    const subtracts = adders.map((adder) => adder?.subtracts[0] ?? false);
    const image = builder.add(first, second, subtracts, rightShift);
    adders.forEach((adder, slot) => adder && images[slot].push(image));
  }
  return builder.finish(
    graphs[0].outputs.map((_, row) =>
      builder.mux(graphs.map(({ outputs }, slot) => imageOf(outputs[row], slot))),
    ),
  );
}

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
  const effort = lesserEffort(context);
  const smaller = await graphOfSlot(constants, best, { ...context, effort });
  const [start] = cheapestFirst([graph, smaller], context);
  return cheapestFirst(
    [start, ...annealStarts([start], widestBits(constants), work, context)],
    context,
  )[0];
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
