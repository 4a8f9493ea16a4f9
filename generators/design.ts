// The generator from end to end: constants, graphs, dataflow, circuit.
import { blockDataflow, filterDataflow, type SolvedSection } from './architectures/assemble.ts';
import type { Dataflow } from './architectures/dataflow.ts';
import { type Form, type Section, sectionsOf } from './architectures/forms.ts';
import { buildHardware } from './architectures/hardware.ts';
import type { Hardware, Interface } from './architectures/ports.ts';
import { timedDataflow } from './architectures/shared-delays.ts';
import { absorbSigns } from './architectures/signs.ts';
import { type Circuit, registerBits } from './circuit/circuit.ts';
import { type Freedoms, NO_FREEDOMS } from './cost/bits.ts';
import { type MultiplierBudget, plainMultipliers } from './cost/dsp.ts';
import { adderCount, type CostModel, DEFAULT_INPUT } from './cost/model.ts';
import { countParts, estimateArea } from './datapath/estimate.ts';
import { keepAddersApart } from './datapath/rewrite.ts';
import { markRipples } from './datapath/ripples.ts';
import {
  buildTuned,
  type Built,
  fitsBitLevel,
  type Frame,
  isTunable,
  type Tuning,
  usesOffsets,
} from './datapath/tune.ts';
import { InputError } from './errors.ts';
import { PARALLEL } from './graph/architecture.ts';
import { leastDepth } from './graph/bounds.ts';
import { timedDepth } from './graph/timed.ts';
import { requireModuleName, requireNameFreeIn } from './hdl/names.ts';
import { requireTaps } from './limits.ts';
import { abs, largest, sum } from './numbers/integers.ts';
import { formatOfRange, type WordFormat } from './numbers/range.ts';
import type { Matrix, Vector } from './numbers/vectors.ts';
import { solveBalanced } from './solvers/balanced.ts';
import { solveAcrossDelays, type SolveRequest } from './solvers/registry.ts';
import type { SolveResult } from './solvers/solve.ts';

export interface DesignOptions extends Omit<SolveRequest, 'cost'> {
  /** The cost model for a multiplier block with inputs of the given format. */
  readonly costOf?: (input: WordFormat, freedoms?: Freedoms) => CostModel;
  /** Left out, each adder and register is written as the papers draw it. */
  readonly tuning?: Tuning;
  readonly input?: WordFormat;
  readonly interface?: Interface;
  readonly name?: string;
}

export interface FilterOptions extends DesignOptions {
  readonly form?: Form;
  readonly split?: number;
  /** Lets a direct form share sums between samples that are this far apart. */
  readonly delayLimit?: number;
}

/** What the hardware must compute. */
export type Behaviour =
  | { readonly kind: 'filter'; readonly taps: Vector }
  | { readonly kind: 'block'; readonly matrix: Matrix };

export type BlockGraph = Pick<SolveResult, 'graph' | 'schedule'>;

export interface Design extends Hardware {
  readonly behaviour: Behaviour;
  readonly algorithm: string;
  /** Of each multiplier block, as solved. There is none where sums are shared across delays. */
  readonly graphs: readonly BlockGraph[];
  /** Of the multiplier blocks alone. */
  readonly adders: number;
  readonly depth: number;
  /** With pre-adders, tap adders and negations. */
  readonly totalAdders: number;
  readonly multipliers: number;
  /** The DSP blocks that the multipliers take; one each on a target that has none. */
  readonly dsps: number;
  readonly registerBits: number;
  /** Of a tuned circuit without multipliers. */
  readonly estimatedArea: { readonly value: number; readonly unit: string } | null;
}

type BlockFigures = Pick<SolveResult, 'algorithm' | 'adders' | 'depth' | 'multipliers'>;

/** A dataflow, and the blocks in it. */
interface Assembly {
  readonly flow: Dataflow;
  readonly blocks: readonly BlockFigures[];
  readonly graphs: readonly BlockGraph[];
}

/** From the operands as they are, since the solver took every input for a pre-added one. */
function dspsOf({ nodes }: Dataflow, budget: MultiplierBudget): number {
  return sum(
    nodes.map((node) =>
      node.op === 'mul'
        ? budget.blocksFor(formatOfRange(nodes[node.terms[0].node].range), abs(node.constant))
        : 0,
    ),
  );
}

function build(assembled: Dataflow, frame: Frame, tuning?: Tuning): Built {
  if (tuning && isTunable(frame.architecture)) return buildTuned(assembled, frame, tuning);
  const flow = absorbSigns(assembled);
  return { flow, hardware: buildHardware(flow, frame.interface, frame.name, frame.architecture) };
}

/** The same circuit, written so that a stock script makes the most of it. */
function forYosys(
  { circuit, architecture }: Hardware,
  algorithm: string,
  tuning?: Tuning,
): Circuit {
  if (!isTunable(architecture)) return circuit;
  if (tuning?.prices.unit === 'µm²' && tuning.techniques.includes('gates'))
    return markRipples(circuit);
  return algorithm === 'generic' ? circuit : keepAddersApart(circuit);
}

function estimateOf({ flow, hardware }: Built, tuning?: Tuning): Design['estimatedArea'] {
  const multiplies = flow.nodes.some(({ op }) => op === 'mul');
  if (!tuning || !isTunable(hardware.architecture) || multiplies) return null;
  const { prices } = tuning;
  const area = estimateArea(countParts(hardware.circuit, prices.freeInversion), prices);
  return { value: Math.round(area), unit: prices.unit === 'µm²' ? 'µm²' : 'LUTs' };
}

function finishDesign(
  behaviour: Behaviour,
  { flow: assembled, blocks, graphs }: Assembly,
  options: DesignOptions & { name: string; interface: Interface },
): Design {
  const { architecture = PARALLEL, multipliers = plainMultipliers(0) } = options;
  const fits = fitsBitLevel(assembled);
  const tuning = fits ? options.tuning : undefined;
  const { flow, hardware } = build(assembled, { ...options, architecture }, tuning);
  const circuit = fits ? forYosys(hardware, blocks[0].algorithm, tuning) : hardware.circuit;
  requireNameFreeIn(circuit);
  return {
    ...hardware,
    circuit,
    behaviour,
    algorithm: blocks[0].algorithm,
    graphs: graphs.map(({ graph, schedule }) => ({ graph, schedule })),
    adders: sum(blocks.map((block) => block.adders)),
    depth: largest(blocks.map((block) => block.depth)),
    totalAdders:
      hardware.builtAdders ?? flow.nodes.filter(({ op }) => op === 'add' || op === 'negate').length,
    multipliers: sum(blocks.map((block) => block.multipliers)),
    dsps: dspsOf(flow, multipliers),
    registerBits: registerBits(hardware.circuit),
    estimatedArea: estimateOf({ flow, hardware }, tuning),
  };
}

/** Pre-adders widen what the multiplier block sees. */
function blockInput({ inputs }: Section, { width, signed }: WordFormat): WordFormat {
  const mirror = inputs[0].mirror;
  return mirror ? { width: width + 1, signed: signed || mirror.negate } : { width, signed };
}

/** A filter has one output, so what is done to the words before it is undone only once. */
function freedomsInFilter({
  tuning,
  architecture = PARALLEL,
  multipliers,
}: FilterOptions): Freedoms {
  if (!tuning || !isTunable(architecture)) return NO_FREEDOMS;
  return {
    signs: tuning.techniques.includes('signs'),
    offsets: usesOffsets(tuning, architecture) && !multipliers?.count,
  };
}

async function assembleForm(taps: Vector, options: FilterOptions): Promise<Assembly> {
  const { input = DEFAULT_INPUT, costOf = adderCount } = options;
  const blocks: SolveResult[] = [];
  const solved: (SolvedSection & BlockGraph)[] = [];
  const sections = sectionsOf(taps, options.form ?? 'transposed', options.split);
  const budget = options.multipliers ?? plainMultipliers(0);
  // The deepest goes first, so that a refused depth limit names one that suits them all.
  const depths = sections.map(({ matrix }) => leastDepth(matrix));
  for (const index of [...sections.keys()].sort((a, b) => depths[b] - depths[a])) {
    const section = sections[index];
    // Each section gets an even share of the multipliers that the earlier ones have left.
    const left = Math.max(0, budget.count - sum(blocks.map(({ dsps }) => dsps)));
    const block = await solveBalanced(section.matrix, {
      ...options,
      cost: costOf(blockInput(section, input), freedomsInFilter(options)),
      multipliers: { ...budget, count: Math.ceil(left / (sections.length - blocks.length)) },
    });
    blocks.push(block);
    solved[index] = { ...section, graph: block.graph, schedule: block.schedule };
  }
  return { flow: filterDataflow(solved, input), blocks, graphs: solved };
}

function assembleAcrossDelays(taps: Vector, delayLimit: number, options: FilterOptions): Assembly {
  const { input = DEFAULT_INPUT, form = 'direct', split } = options;
  if (form !== 'direct' || split !== undefined) {
    const other = form === 'direct' ? `--split ${split}` : `--form ${form}`;
    throw new InputError(
      `--delay-limit places the delays itself, so it contradicts ${other}; give only one.`,
    );
  }
  const { algorithm, graph } = solveAcrossDelays(taps, delayLimit, options);
  const block = { algorithm, adders: graph.nodes.length, depth: timedDepth(graph), multipliers: 0 };
  return { flow: timedDataflow(graph, input), blocks: [block], graphs: [] };
}

export async function buildFilter(taps: Vector, options: FilterOptions = {}): Promise<Design> {
  const { name = 'fir', delayLimit } = options;
  requireModuleName(name);
  requireTaps(taps);
  const assembly =
    delayLimit === undefined
      ? await assembleForm(taps, options)
      : assembleAcrossDelays(taps, delayLimit, options);
  return finishDesign({ kind: 'filter', taps }, assembly, {
    ...options,
    name,
    interface: options.interface ?? 'stream',
  });
}

export async function buildBlock(matrix: Matrix, options: DesignOptions = {}): Promise<Design> {
  const { input = DEFAULT_INPUT, name = 'mult_block', costOf = adderCount } = options;
  requireModuleName(name);
  const block = await solveBalanced(matrix, { ...options, cost: costOf(input) });
  const flow = blockDataflow(matrix, block, input);
  return finishDesign(
    { kind: 'block', matrix },
    { flow, blocks: [block], graphs: [block] },
    { ...options, name, interface: options.interface ?? 'bare' },
  );
}
