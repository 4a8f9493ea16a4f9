// From constants to a dataflow: which graphs are solved, and what stands around them.
import type { Circuit } from './circuit/circuit.ts';
import type { Freedoms } from './cost/bits.ts';
import type { DelayModel } from './cost/delays.ts';
import type { MultiplierBudget } from './cost/dsp.ts';
import { type CostModel, narrowestOf, withInputs } from './cost/model.ts';
import type { SlotPrices } from './cost/slots.ts';
import type { Dataflow } from './dataflow/dataflow.ts';
import { foldTaps, tapAddersOf } from './dataflow/folding.ts';
import type { Section } from './dataflow/forms.ts';
import { blockDataflow, filterDataflow } from './dataflow/from-graphs.ts';
import { slotDataflow, tapLineDataflow } from './dataflow/multiplexed.ts';
import type { Cadence } from './dataflow/rates.ts';
import { timedDataflow } from './dataflow/shared-delays.ts';
import { leastDepth } from './graph/bounds.ts';
import type { SlotGraph } from './graph/slots/graph.ts';
import { timedDepth } from './graph/timed.ts';
import type { WordFormat } from './numbers/range.ts';
import type { Matrix, Vector } from './numbers/vectors.ts';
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

export async function solveMultiplexed(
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
        tapLineDataflow(folding.taps, tapAddersOf(folding, input), graph, input),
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
function deepestFirst<Block extends { matrix: Matrix }>(sections: readonly Block[]): Block[] {
  const depths = new Map(sections.map((section) => [section, leastDepth(section.matrix)]));
  return sections.toSorted((a, b) => depths.get(b)! - depths.get(a)!);
}

/** A matrix, and the format of its inputs. */
export interface BlockProblem {
  readonly matrix: Matrix;
  readonly input: WordFormat;
}

/** In the order of the problems. Each gets an even share of the multipliers that are left. */
export async function solveBlocks(
  problems: readonly BlockProblem[],
  search: Search,
  freedoms: Freedoms,
): Promise<SolveResult[]> {
  const { multipliers: budget } = search;
  const blocks: SolveResult[] = [];
  let [left, waiting] = [budget.count, problems.length];
  for (const problem of deepestFirst(problems)) {
    const multipliers = { ...budget, count: Math.ceil(Math.max(left, 0) / waiting--) };
    const cost = search.costOf(problem.input, freedoms);
    const block = await solveBlock(problem.matrix, { ...search, multipliers }, cost);
    left -= block.dsps;
    blocks[problems.indexOf(problem)] = block;
  }
  return blocks;
}

/** `freedoms` are what the datapath will make of the blocks' words. */
export function filterOf(
  sectionsFor: (taps: Vector) => Section[],
  freedoms: Freedoms,
  cadence?: Cadence,
): Structure {
  return {
    check(taps, search) {
      for (const { matrix } of deepestFirst(sectionsFor(taps.flat())))
        requireSolvable(matrix, search);
    },
    async solve(taps, search) {
      const sections = sectionsFor(taps.flat());
      const problems = sections.map((section) => ({
        ...section,
        input: blockInput(section, search.input),
      }));
      const blocks = await solveBlocks(problems, search, freedoms);
      const solved = sections.map((section, at) => ({
        ...section,
        graph: blocks[at].graph,
        schedule: blocks[at].schedule,
      }));
      return { flow: filterDataflow(solved, search.input, cadence), blocks, graphs: solved };
    },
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
