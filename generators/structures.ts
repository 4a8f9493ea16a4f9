// From constants to a dataflow: which graphs are solved, and what stands around them.
import type { Circuit } from './circuit/circuit.ts';
import type { Freedoms } from './cost/bits.ts';
import type { DelayModel } from './cost/delays.ts';
import type { MultiplierBudget } from './cost/dsp.ts';
import { type CostModel, narrowestOf, withInputs } from './cost/model.ts';
import type { SlotPrices } from './cost/slots.ts';
import type { Dataflow } from './dataflow/dataflow.ts';
import { foldTaps } from './dataflow/folding.ts';
import { type Form, type Section, sectionsOf } from './dataflow/forms.ts';
import { blockDataflow, filterDataflow, type SolvedSection } from './dataflow/from-graphs.ts';
import { foldedDataflow, slotDataflow } from './dataflow/multiplexed.ts';
import { timedDataflow } from './dataflow/shared-delays.ts';
import { leastDepth } from './graph/bounds.ts';
import type { SlotGraph } from './graph/slots/graph.ts';
import { timedDepth } from './graph/timed.ts';
import { sum } from './numbers/integers.ts';
import type { WordFormat } from './numbers/range.ts';
import type { Matrix } from './numbers/vectors.ts';
import { solveBalanced } from './solvers/balanced.ts';
import { graphByWidths } from './solvers/by-widths.ts';
import {
  chooseAcrossDelays,
  requireSolvable,
  solveAcrossDelays,
  type SolveRequest,
} from './solvers/registry.ts';
import type { SolveResult } from './solvers/solve.ts';
import { chooseSlotAlgorithm, solveSlots } from './solvers/time-multiplexed/registry.ts';
import type { SlotResult } from './solvers/time-multiplexed/solve.ts';
import { delayOf, plainCircuitOf, worthOf } from './speed.ts';

/** The solvers' part of a plan. */
export interface Search extends Omit<SolveRequest, 'cost'> {
  readonly input: WordFormat;
  /** Where each input of a block has its own. */
  readonly inputFormats?: readonly WordFormat[];
  readonly multipliers: MultiplierBudget;
  readonly slotPrices: SlotPrices;
  readonly delayModel: DelayModel | null;
  /** The cost model for a multiplier block with inputs of the given format. */
  readonly costOf: (input: WordFormat, freedoms?: Freedoms) => CostModel;
}

export type BlockGraph = Pick<SolveResult, 'graph' | 'schedule'>;

/** A dataflow, and the multiplier blocks in it. */
export interface SolvedFlow {
  readonly flow: Dataflow;
  readonly blocks: readonly Pick<SolveResult, 'algorithm' | 'adders' | 'depth' | 'multipliers'>[];
  /** Of each block. There is none where sums are shared across delays. */
  readonly graphs: readonly BlockGraph[];
  /** In their place, where the block is time-multiplexed. */
  readonly multiplexed?: Pick<SlotResult, 'graph' | 'operators' | 'multiplexers'>;
}

/** A filter's taps are one column. */
export interface Structure {
  /** Makes, without a search, each refusal that `solve` would. */
  check(matrix: Matrix, search: Search): void;
  solve(matrix: Matrix, search: Search): Promise<SolvedFlow>;
}

/** A larger block's delay is taken from its depth, since following each bit takes seconds. */
const MOST_TIMED_ENTRIES = 1024;

/** One multiplier block, whose inputs are those of the cost model. */
export function solveBlock(matrix: Matrix, search: Search, cost: CostModel): Promise<SolveResult> {
  const model = matrix.length * matrix[0].length <= MOST_TIMED_ENTRIES ? search.delayModel : null;
  return solveBalanced(matrix, { ...search, cost }, (result) => {
    const circuit = (): Circuit =>
      plainCircuitOf(blockDataflow(matrix, result, cost.input, cost.inputs));
    return worthOf(result.cost, delayOf(circuit, result.depth, model));
  });
}

export const MATRIX_BLOCK: Structure = {
  check: requireSolvable,
  async solve(matrix, search) {
    const { input, inputFormats, costOf } = search;
    const cost = inputFormats
      ? withInputs(costOf(narrowestOf(inputFormats)), inputFormats)
      : costOf(input);
    const graph = await graphByWidths(matrix, { ...search, cost });
    const known = graph && !search.known ? { matrix, graph } : search.known;
    const block = await solveBlock(matrix, { ...search, known }, cost);
    const flow = blockDataflow(matrix, block, input, inputFormats);
    return { flow, blocks: [block], graphs: [block] };
  },
};

async function solveMultiplexed(
  slots: Matrix,
  search: Search,
  flowOf: (graph: SlotGraph, input: WordFormat) => Dataflow,
): Promise<SolvedFlow> {
  const block = await solveSlots(slots, { ...search, cost: search.costOf(search.input) });
  const { graph, operators, multiplexers } = block;
  const multiplexed = { graph, operators, multiplexers };
  return { flow: flowOf(graph, search.input), blocks: [block], graphs: [], multiplexed };
}

export const SLOT_BLOCK: Structure = {
  check: chooseSlotAlgorithm,
  solve: (slots, search) => solveMultiplexed(slots, search, slotDataflow),
};

export function foldedFilter(fold: number): Structure {
  return {
    check: (taps, search) => chooseSlotAlgorithm(foldTaps(taps.flat(), fold).slots, search),
    solve(taps, search) {
      const folding = foldTaps(taps.flat(), fold);
      return solveMultiplexed(folding.slots, search, (graph, input) =>
        foldedDataflow(folding, graph, input),
      );
    },
  };
}

/** Pre-adders widen what the multiplier block sees. */
function blockInput({ inputs }: Section, { width, signed }: WordFormat): WordFormat {
  const mirror = inputs[0].mirror;
  return mirror ? { width: width + 1, signed: signed || mirror.negate } : { width, signed };
}

/** So that a refused depth limit names one that suits them all. */
function deepestFirst(sections: readonly Section[]): Section[] {
  const depths = new Map(sections.map((section) => [section, leastDepth(section.matrix)]));
  return sections.toSorted((a, b) => depths.get(b)! - depths.get(a)!);
}

async function solveSections(
  sections: readonly Section[],
  search: Search,
  freedoms: Freedoms,
): Promise<SolvedFlow> {
  const { input, multipliers: budget } = search;
  const blocks: SolveResult[] = [];
  const solved: (SolvedSection & BlockGraph)[] = [];
  for (const section of deepestFirst(sections)) {
    // Each section gets an even share of the multipliers that the earlier ones have left.
    const left = Math.max(0, budget.count - sum(blocks.map(({ dsps }) => dsps)));
    const multipliers = { ...budget, count: Math.ceil(left / (sections.length - blocks.length)) };
    const cost = search.costOf(blockInput(section, input), freedoms);
    const block = await solveBlock(section.matrix, { ...search, multipliers }, cost);
    blocks.push(block);
    solved[sections.indexOf(section)] = {
      ...section,
      graph: block.graph,
      schedule: block.schedule,
    };
  }
  return { flow: filterDataflow(solved, input), blocks, graphs: solved };
}

/** `freedoms` are what the datapath will make of the blocks' words. */
export function filterForm(form: Form, split: number | undefined, freedoms: Freedoms): Structure {
  return {
    check(taps, search) {
      for (const { matrix } of deepestFirst(sectionsOf(taps.flat(), form, split))) {
        requireSolvable(matrix, search);
      }
    },
    solve: (taps, search) => solveSections(sectionsOf(taps.flat(), form, split), search, freedoms),
  };
}

/** A direct form that shares sums between samples which are up to `delayLimit` apart. */
export function sharedDelays(delayLimit: number): Structure {
  return {
    check: (taps, search) => chooseAcrossDelays(taps.flat(), search),
    async solve(taps, search) {
      const { algorithm, graph } = solveAcrossDelays(taps.flat(), delayLimit, search);
      const [adders, depth] = [graph.nodes.length, timedDepth(graph)];
      const blocks = [{ algorithm, adders, depth, multipliers: 0 }];
      return { flow: timedDataflow(graph, search.input), blocks, graphs: [] };
    },
  };
}
