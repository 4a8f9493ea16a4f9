// The functions that both entries offer, on their own targets and algorithms.
import { designDocument } from '../flow/documents.ts';
import { handOffFiles, handOffs, handOffsIn, testBenchOf } from '../flow/hand-off.ts';
import { generateGraph, generateHdl, type Hdl as Generated, type Order } from '../flow/run.ts';
import { Place } from '../flow/validation.ts';
import type { GraphResult } from '../generators/design.ts';
import { InputError } from '../generators/errors.ts';
import { OPTIONS } from '../generators/options/table.ts';
import type { SlotResult } from '../generators/solvers/time-multiplexed/solve.ts';
import { specificationOf } from '../generators/specification.ts';
import { mayMove } from '../generators/tuning/choose.ts';
import { type Call, callOf, type Environment } from './orders.ts';
import type { HandOff, Hdl, Products, SlotSolution, Solution, Taps } from './types.ts';

export interface Origin {
  readonly order: Order;
  readonly generated: Generated;
}

/** All that an `Hdl` shows is promised, so what the tools need of it is kept apart. */
const origins = new WeakMap<object, Origin>();

export function originOf(hdl: Hdl): Origin {
  const origin = origins.get(hdl);
  if (origin) return origin;
  throw new InputError(
    'This is no design of this process; give the very object that fir or block returned.',
  );
}

async function hdlOf({ order, outside }: Call): Promise<Hdl> {
  const generated = await generateHdl(order, undefined, outside);
  const { design, sources } = generated;
  const { circuit, choice, dataOutputs, latency, interval, adders, depth, totalAdders } = design;
  const { timing, maxError, outputScale, meanError, rmsError, multipliers, registerBits } = design;
  const { taps, matrix, slots, estimatedArea } = designDocument(design, []) as Partial<Hdl>;
  const hdl = {
    top: circuit.name,
    files: { ...sources },
    moves: choice?.moves ?? [],
    outputWidths: dataOutputs.map(({ width }) => width),
    architecture: design.architecture,
    latency,
    interval,
    adders,
    depth,
    totalAdders,
    multipliers,
    registerBits,
    estimatedArea: estimatedArea ?? null,
    maxError,
    outputScale,
    ...(taps ? { taps } : matrix ? { matrix } : { slots }),
    ...(meanError !== undefined && { meanError, rmsError }),
    ...(timing && { timing: { freqMhz: timing.freqMhz, estimatedMhz: timing.estimatedMhz } }),
  };
  origins.set(hdl, { order, generated });
  return hdl;
}

async function solutionOf({ order, outside }: Call): Promise<Solution> {
  const solved = (await generateGraph(order, outside)) as GraphResult;
  const { matrix, choice, graph, schedule, adders, depth, cost, lowerBound, optimal } = solved;
  const { architecture, digitSize } = solved;
  const figures = {
    architecture,
    ...(digitSize && { digitSize }),
    adders,
    depth,
    cost,
    lowerBound,
    optimal,
  };
  if (!schedule) return { matrix, moves: choice?.moves ?? [], graph, ...figures };
  const nodes = graph.nodes.map((node, at) => ({ ...node, stage: schedule.stages[at] }));
  return { matrix, moves: choice?.moves ?? [], graph: { ...graph, nodes }, ...figures };
}

async function slotSolutionOf({ order }: Call): Promise<SlotSolution> {
  const { slots, graph, adders, multiplexers, depth, cost } = (await generateGraph(
    order,
  )) as SlotResult;
  return { slots, graph, adders, multiplexers, depth, cost };
}

/** A search is run only where the taps may move. */
async function tapsOf({ order, outside }: Call): Promise<Taps> {
  const { constants, options } = order;
  const { freedom } = specificationOf('taps', constants, options);
  if ('matrix' in constants && !constants.heldTo && !mayMove(freedom)) {
    return { taps: constants.matrix.flat(), scale: constants.scale ?? 1, moves: [] };
  }
  const { matrix, choice } = (await generateGraph(order, outside)) as GraphResult;
  const { moves, fracBits, scale, mask } = choice!;
  const own = fracBits === undefined ? (constants.scale ?? 1) : 2 ** fracBits;
  return { taps: matrix.flat(), scale: scale ?? own, moves, ...(mask && { margin: mask.margin }) };
}

export function productsFor(environment: Environment): Products {
  return {
    solve: async (source, options = {}) =>
      solutionOf(callOf('solve', source, options, environment)),
    async solveSlots(source, options = {}) {
      const { order } = callOf(
        'block',
        source,
        { objective: 'adders', ...options, asSlots: true },
        environment,
      );
      return slotSolutionOf({ order: { ...order, product: 'solve' } });
    },
    block: async (source, options = {}) => hdlOf(callOf('block', source, options, environment)),
    fir: async (source, options = {}) => hdlOf(callOf('fir', source, options, environment)),
    taps: async (source, options = {}) => tapsOf(callOf('taps', source, options, environment)),
  };
}

/** A self-checking bench and its vectors, by their paths from the design's folder. */
export function testBench(hdl: Hdl): Record<string, string> {
  const { order, generated } = originOf(hdl);
  return testBenchOf(generated, order.options.seed ?? OPTIONS.seed.default);
}

/** The files of `--hand-off`, by name. A core comes with the test bench that it names. */
export function handOff(
  hdl: Hdl,
  kinds: 'all' | readonly HandOff[] = 'all',
): Record<string, string> {
  const { order, generated } = originOf(hdl);
  const asked = handOffsIn(
    new Place('The kinds').parse(handOffs.schema, kinds),
    hdl.timing !== undefined,
  );
  const bench = asked.includes('core') ? testBench(hdl) : {};
  return { ...handOffFiles(generated, asked, order.target, Object.keys(bench)), ...bench };
}
