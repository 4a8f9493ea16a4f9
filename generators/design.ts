// Carries out a plan: constants, graphs, dataflow, circuit.
import { maxErrorOf } from './accuracy.ts';
import { type Behaviour, behaviourOf } from './behaviour.ts';
import { estimateOf } from './bits/whole-estimate.ts';
import { buildChallenged, type SmallerPipeline } from './challengers.ts';
import { memoryBits, registerBits } from './circuit/circuit.ts';
import { addersIn, type Dataflow } from './dataflow/dataflow.ts';
import { roundingConstant } from './datapath/precision.ts';
import { requireNameFreeIn } from './hdl/names.ts';
import type { Hardware } from './interfaces/ports.ts';
import type { ResetPort } from './interfaces/reset.ts';
import { NO_SHAPING, type Shaping } from './interfaces/shaping.ts';
import { largest, sum } from './numbers/integers.ts';
import type { Matrix } from './numbers/vectors.ts';
import { buildPorts } from './passes.ts';
import { checkConstants, isFilter, type Plan } from './plan.ts';
import { buildSmallest, type Candidate, multipliersIn, type Selected } from './selection.ts';
import { solve } from './solvers/registry.ts';
import type { SolveResult } from './solvers/solve.ts';
import { solveSlots } from './solvers/time-multiplexed/registry.ts';
import type { SlotResult } from './solvers/time-multiplexed/solve.ts';
import type { Search, SolvedFlow } from './structures.ts';
import { type Clock, requireClock } from './timing/clock.ts';
import { type Choice, chooseConstants, type GivenConstants, hasSlots } from './tuning/choose.ts';
import type { Variant } from './ways.ts';

export interface GraphResult extends SolveResult {
  readonly architecture: string;
  /** Of a digit-serial one. */
  readonly digitSize?: number;
  /** What else that architecture counts in a graph. */
  readonly counts: Readonly<Record<string, number>>;
  readonly choice?: Choice;
}

export type Solved = GraphResult | SlotResult;

export interface ClockTiming {
  readonly freqMhz: number;
  /** By the delay model. */
  readonly estimatedMhz: number;
  /** The percentage by which that had to exceed the clock. */
  readonly margin: number;
}

/** It is plain data, so that it can go to another process. */
export interface Design extends Hardware, Pick<SolvedFlow, 'graphs' | 'multiplexed'> {
  readonly behaviour: Behaviour;
  /** Where the constants were tuned. */
  readonly choice?: Choice;
  readonly architecture: string;
  readonly algorithm: string;
  /** Where it was built for a clock. */
  readonly timing?: ClockTiming;
  /** The proven bound on an output's distance from the exact result, in its LSBs, before saturation. */
  readonly maxError: number;
  /** What an output's LSB is worth, in an input's LSBs times the constants as they were given. */
  readonly outputScale: number;
  /** Null for a bare circuit. */
  readonly reset: ResetPort | null;
  /** Of the multiplier blocks alone. */
  readonly adders: number;
  readonly depth: number;
  /** With pre-adders, tap adders, negations and rounding. */
  readonly totalAdders: number;
  readonly multipliers: number;
  /** The DSP blocks that the multipliers take; one each on a target that has none. */
  readonly dsps: number;
  readonly registerBits: number;
  readonly memoryBits: number;
  /** Where there were several ways to build it, or a rate to keep up with. The chosen one is first. */
  readonly candidates?: readonly Candidate[];
  readonly smallerPipeline?: SmallerPipeline;
  /** Where low bits are cut, and so the behaviour alone does not tell the results. */
  readonly truncated?: Dataflow;
  /** What a sum gains before its bits are dropped, where it is exact. */
  readonly roundingConstant: bigint;
}

/** The constants that are built, and the search for them. */
interface Chosen {
  readonly matrix: Matrix;
  readonly choice?: Choice;
  /** What the user's numbers were multiplied by. */
  readonly scale: number;
  readonly search: Search;
}

/** True once the caller's time limit has passed. */
type Expired = () => boolean;

async function choose(plan: Plan, expired?: Expired): Promise<Chosen> {
  const { specification } = plan;
  const { constants, freedom } = specification;
  const search = { ...plan.search, expired };
  const choice = await chooseConstants(
    constants,
    { ...search, ...freedom, filterCost: plan.filterCost },
    isFilter(specification),
  );
  const { scale: given = 1 } = constants;
  if (!choice) return { matrix: (constants as GivenConstants).matrix, scale: given, search };
  const scale = choice.scale ?? (choice.fracBits === undefined ? given : 2 ** choice.fracBits);
  checkConstants(plan, choice.matrix, scale);
  return { matrix: choice.matrix, choice, scale, search: { ...search, known: choice } };
}

/** What is proven for the chosen constants says nothing of those that might have been chosen. */
function overAllCandidates(result: SolveResult, { restrictedBound = null }: Choice): SolveResult {
  const bound = result.unit === 'adders' && result.multipliers === 0 ? restrictedBound : null;
  const optimal = result.cost === 0 ? 'global' : bound === result.cost ? 'restricted' : null;
  return { ...result, lowerBound: 0, leastAdders: 0, restrictedBound: bound, optimal };
}

/** For `solve`, and for `taps`, whose graph is that of a transposed form. */
export async function buildGraph(plan: Plan, expired?: Expired): Promise<Solved> {
  const { matrix, choice, search } = await choose(plan, expired);
  const request = { ...search, cost: search.costOf(search.input) };
  if (hasSlots(plan.specification.constants)) return solveSlots(matrix, request);
  const result = await solve(matrix, request);
  const { architecture } = plan.circuit;
  return {
    architecture: architecture.name,
    ...(architecture.digitSize && { digitSize: architecture.digitSize }),
    ...(choice?.graph ? overAllCandidates(result, choice) : result),
    counts: architecture.figuresOf?.(result.graph) ?? {},
    choice,
  };
}

function timingOf({ closure }: Hardware, { mhz, model }: Clock): ClockTiming {
  const estimatedMhz = Math.round(10_000 / closure!.estimatedNs) / 10;
  return { freqMhz: mhz, estimatedMhz, margin: model.margin };
}

/** The plan's one way, or the smallest of its variants. */
async function buildOneWay(
  plan: Plan,
  { matrix, search }: Chosen,
  shaping?: Shaping,
): Promise<Omit<Selected, 'candidates'> & Partial<Selected>> {
  const shaped = (way: Variant): Variant => ({ ...way, circuit: { ...way.circuit, shaping } });
  if (plan.variantsFor) {
    const { expired, known } = search;
    return buildSmallest(plan.variantsFor(matrix).map(shaped), matrix, (own) => ({
      ...own,
      expired,
      known,
    }));
  }
  const variant = shaped({ ...plan, label: '' });
  const solveFlow = (given: Search): Promise<SolvedFlow> => plan.structure.solve(matrix, given);
  const entry = await buildChallenged(solveFlow, search, variant.circuit);
  requireClock(entry.built.hardware, variant.circuit.clock);
  return { ...entry, variant };
}

/** For `fir` and `block`. */
export async function buildDesign(plan: Plan, expired?: Expired): Promise<Design> {
  const { specification, ports } = plan;
  const chosen = await choose(plan, expired);
  const { matrix, choice, scale } = chosen;
  const behaviour = behaviourOf(specification, matrix, scale);
  const selected = await buildOneWay(plan, chosen, behaviour.shaping);
  const { solved, built, variant, candidates, smallerPipeline } = selected;
  const { circuit, search } = variant;
  const hardware = buildPorts(built.hardware, ports);
  requireNameFreeIn(hardware.circuit, specification.language);
  const { blocks, graphs, multiplexed } = solved;
  return {
    ...hardware,
    ...(hardware.estimatedArea &&
      (ports.interface === 'axis' || built.hardware.cadence) && {
        estimatedArea: estimateOf(hardware.circuit, circuit.prices!),
      }),
    ...(circuit.clock && { timing: timingOf(hardware, circuit.clock) }),
    behaviour,
    maxError: maxErrorOf(behaviour, built, circuit.architecture),
    outputScale: 2 ** (behaviour.shaping?.dropBits ?? 0) / scale,
    choice,
    architecture: circuit.architecture.name,
    algorithm: blocks[0].algorithm,
    reset: ports.reset,
    graphs: graphs.map(({ graph, schedule }) => ({ graph, schedule })),
    multiplexed,
    adders: sum(blocks.map((block) => block.adders)),
    depth: largest(blocks.map((block) => block.depth)),
    totalAdders: sum(built.flow.nodes.map(addersIn)) + (hardware.roundingAdders ?? 0),
    multipliers: sum(blocks.map((block) => block.multipliers)),
    dsps: sum(multipliersIn(built.flow, search.multipliers).map(({ dsps }) => dsps)),
    registerBits: registerBits(hardware.circuit),
    memoryBits: memoryBits(hardware.circuit),
    candidates,
    ...(smallerPipeline && { smallerPipeline }),
    ...(built.flow.isTruncated && { truncated: built.flow }),
    roundingConstant: roundingConstant(behaviour.shaping ?? NO_SHAPING, circuit.architecture),
  };
}
