import { adderCount, type CostModel } from '../../cost/model.ts';
import { PAPER_SLOT_PRICES, priceOperators, type SlotPrices } from '../../cost/slots.ts';
import { leastAdders } from '../../graph/bounds.ts';
import { checkSlotGraph } from '../../graph/slots/evaluate.ts';
import { shifted, type SlotGraph, type SlotNode } from '../../graph/slots/graph.ts';
import { type Operator, operatorsOf, slotDepth } from '../../graph/slots/operators.ts';
import { tidy } from '../../graph/slots/tidy.ts';
import { largest, trailingZeros } from '../../numbers/integers.ts';
import { Random } from '../../numbers/random.ts';
import {
  asColumn,
  isZero,
  type Matrix,
  scaleVector,
  transposeMatrix,
  type Vector,
  vectorKey,
} from '../../numbers/vectors.ts';
import type { Optimality } from '../algorithm.ts';
import type { SolveOptions } from '../solve.ts';
import type { SlotAlgorithm, SlotSolution } from './algorithm.ts';

export interface SlotOptions extends Pick<SolveOptions, 'effort' | 'seed' | 'expired'> {
  /** Gives the input's format, and says whether adders are counted. */
  readonly cost?: Pick<CostModel, 'input' | 'countsAdders'>;
  readonly slotPrices?: SlotPrices;
  /** Taken as it is, for the slots as they are given. */
  readonly slotGraph?: SlotGraph;
}

/** A checked graph, and what is proven about it. */
export interface SlotResult extends Pick<SlotSolution, 'nodes'> {
  readonly algorithm: string;
  readonly slots: Matrix;
  readonly graph: SlotGraph;
  readonly operators: readonly Operator[];
  readonly adders: number;
  readonly multiplexers: number;
  readonly multipliers: number;
  readonly depth: number;
  readonly cost: number;
  readonly unit: string;
  /** On the cost of any graph without multipliers. */
  readonly lowerBound: number;
  readonly optimal: Optimality | null;
}

/** The distinct vectors, and which of them each one is. */
function distinct(vectors: Matrix): { vectors: Matrix; places: number[] } {
  const kept = new Map<string, { vector: Vector; place: number }>();
  const places = vectors.map((vector) => {
    const key = vectorKey(vector);
    if (!kept.has(key)) kept.set(key, { vector, place: kept.size });
    return kept.get(key)!.place;
  });
  return { vectors: [...kept.values()].map(({ vector }) => vector), places };
}

function withSlots(node: SlotNode, places: readonly number[]): SlotNode {
  const spread = <Setting>(settings: readonly Setting[]): Setting[] =>
    places.map((place) => settings[place]);
  if (node.op === 'mux') return { ...node, choices: spread(node.choices) };
  if (node.op === 'add') return { ...node, subtracts: spread(node.subtracts) };
  return { ...node, constants: spread(node.constants) };
}

/** The problem without zero rows, shifts, repeated rows and repeated slots, and the way back. */
function normalise(slots: Matrix): { core: Matrix; restore(graph: SlotGraph): SlotGraph } {
  const used = [...slots.keys()].filter((row) => !isZero(slots[row]));
  const shifts = used.map((row) => trailingZeros(slots[row].reduce((bits, each) => bits | each)));
  const rows = distinct(used.map((row, at) => scaleVector(slots[row], -shifts[at], false)));
  const columns = distinct(transposeMatrix(rows.vectors));
  return {
    core: transposeMatrix(columns.vectors),
    restore({ nodes, outputs }) {
      const byRow = new Map(
        used.map((row, at) => [row, shifted(outputs[rows.places[at]], shifts[at])]),
      );
      return tidy({
        slots: slots[0].length,
        nodes: nodes.map((node) => withSlots(node, columns.places)),
        outputs: slots.map((_, row) => byRow.get(row) ?? null),
      });
    },
  };
}

/** In each slot the graph is a plain one for that slot's constants. */
function leastSlotAdders(slots: Matrix): number {
  return largest(transposeMatrix(slots).map((column) => leastAdders(asColumn(column))));
}

/** Normalises, runs the algorithm, and checks its graph. */
export async function solveSlotsWith(
  algorithm: SlotAlgorithm,
  slots: Matrix,
  options: SlotOptions = {},
): Promise<SlotResult> {
  const { input, countsAdders } = options.cost ?? adderCount();
  const { slotPrices: prices = PAPER_SLOT_PRICES, effort = 'normal', seed = 1 } = options;
  const { expired = () => false } = options;
  const context = { input, countsAdders, prices, effort, expired, random: new Random(seed) };
  const { core, restore } = normalise(slots);
  const solution: SlotSolution =
    core.length === 0
      ? { graph: { slots: 0, nodes: [], outputs: [] } }
      : await algorithm.solve(core, context);
  const graph = options.slotGraph ? tidy(options.slotGraph) : restore(solution.graph);
  checkSlotGraph(graph, slots);

  const operators = operatorsOf(graph, input);
  const count = (op: SlotNode['op']): number => graph.nodes.filter((node) => node.op === op).length;
  const [adders, multipliers] = [count('add'), count('mul')];
  const cost = countsAdders ? adders : Math.round(100 * priceOperators(operators, prices)) / 100;
  const lowerBound = countsAdders && multipliers === 0 ? leastSlotAdders(slots) : 0;
  return {
    algorithm: algorithm.name,
    slots,
    graph,
    operators,
    adders,
    multiplexers: count('mux'),
    multipliers,
    depth: slotDepth(graph),
    cost,
    unit: countsAdders ? 'adders' : prices.unit,
    lowerBound,
    optimal: multipliers === 0 && cost === lowerBound ? 'global' : null,
    nodes: solution.nodes,
  };
}
