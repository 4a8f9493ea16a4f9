import { multiplierBlocks } from '../cost/architectures.ts';
import { type Costing, PARALLEL } from '../cost/costing.ts';
import { type MultiplierBudget, plainMultipliers } from '../cost/dsp.ts';
import { adderCount, type CostModel, withInputs } from '../cost/model.ts';
import { graphCost } from '../cost/price.ts';
import { CheckError, ConstantsError } from '../errors.ts';
import { flag } from '../flag.ts';
import { leastDepth } from '../graph/bounds.ts';
import { checkGraph } from '../graph/evaluate.ts';
import {
  type AdderGraph,
  countAdders,
  countMultipliers,
  graphDepth,
  type Term,
} from '../graph/graph.ts';
import { checkSchedule, earliestSchedule, type Schedule } from '../graph/schedule.ts';
import type { DigitSystem } from '../numbers/digits.ts';
import { Random } from '../numbers/random.ts';
import {
  addRanges,
  formatOfRange,
  type Range,
  rangeOfFormat,
  scaleRange,
} from '../numbers/range.ts';
import { equalVectors, type Matrix } from '../numbers/vectors.ts';
import type { Effort } from '../search/effort.ts';
import type { Algorithm, Context, Solution } from './algorithm.ts';
import { EMPTY_GRAPH, normalise, type Normalised } from './normalise.ts';
import { type Proofs, proofsOf } from './proofs.ts';

export interface SolveOptions {
  readonly cost?: CostModel;
  readonly architecture?: Costing;
  readonly multipliers?: MultiplierBudget;
  readonly digits?: DigitSystem;
  readonly variants?: readonly string[];
  readonly maxDepth?: number | 'min';
  readonly effort?: Effort;
  readonly seed?: number;
  readonly expired?: () => boolean;
  /** A graph to beat, such as that for which tuned constants were chosen. It counts only for that very matrix. */
  readonly known?: { readonly matrix: Matrix; readonly graph?: AdderGraph };
}

/** A checked graph, and what is proven about it. */
export interface SolveResult extends Proofs {
  readonly algorithm: string;
  readonly matrix: Matrix;
  readonly graph: AdderGraph;
  /** Null unless the architecture is pipelined. */
  readonly schedule: Schedule | null;
  readonly adders: number;
  readonly multipliers: number;
  /** The DSP blocks that the multipliers take; one each on a target that has none. */
  readonly dsps: number;
  readonly depth: number;
  readonly cost: number;
  readonly unit: string;
  readonly leastDepth: number;
}

export function contextFor(algorithm: Algorithm, options: SolveOptions): Context {
  const asked = options.variants ?? [];
  return {
    cost: options.cost ?? adderCount(),
    architecture: options.architecture ?? PARALLEL,
    multipliers: options.multipliers ?? plainMultipliers(0),
    digits: options.digits ?? algorithm.digits?.[0] ?? 'csd',
    variants: (algorithm.variants ?? []).map(
      (group) => group.find((variant) => asked.includes(variant)) ?? group[0],
    ),
    effort: options.effort ?? 'normal',
    seed: options.seed ?? 1,
    random: new Random(options.seed ?? 1),
    expired: options.expired ?? (() => false),
  };
}

/** A multiplier is no adder, so only the sum of the products counts towards the depth. */
function withoutProducts(matrix: Matrix): Matrix {
  return matrix.map((row) => row.map((entry) => (entry === 0n ? 0n : 1n)));
}

/** Infinity where none is asked for. Refuses one that no graph can meet. */
export function depthLimitOf(algorithm: Algorithm, matrix: Matrix, options: SolveOptions): number {
  const { maxDepth: asked } = options;
  if (asked === undefined) return Infinity;
  const summed = algorithm.multiplies ? withoutProducts(matrix) : matrix;
  const least = leastDepth(summed, contextFor(algorithm, options).digits);
  if (asked === 'min') return least;
  if (asked >= least) return asked;
  throw new ConstantsError(
    `Adders alone need a depth of ${least} for these constants, so ${flag('maxDepth', asked)} is too low; use ${least} or more, or "min".`,
  );
}

function scheduleOf(
  graph: AdderGraph,
  { schedule }: Solution,
  { architecture: { addersPerStage } }: Context,
): Schedule | null {
  if (addersPerStage === undefined) return null;
  if (schedule) checkSchedule(graph, schedule, addersPerStage);
  return schedule ?? earliestSchedule(graph, addersPerStage);
}

/** Null unless it suits the request as it stands. */
function knownGraph(
  matrix: Matrix,
  { known }: SolveOptions,
  { architecture, multipliers }: Context,
  maxDepth: number,
): AdderGraph | null {
  if (!known?.graph || !architecture.pricesAddersAlone || multipliers.count > 0) return null;
  const isSame =
    known.matrix.length === matrix.length &&
    matrix.every((row, at) => equalVectors(row, known.matrix[at]));
  return isSame && graphDepth(known.graph) <= maxDepth ? known.graph : null;
}

/** Where the inputs differ, the core's have the formats of their sums. */
function forCore(context: Context, coreInputs: Normalised['coreInputs']): Context {
  const { inputs } = context.cost;
  if (!inputs) return context;
  const rangeOf = ({ node, shift, negate }: Term): Range =>
    scaleRange(rangeOfFormat(inputs[node]), (negate ? -1n : 1n) << BigInt(shift));
  const formats = coreInputs.map((terms) => formatOfRange(terms.map(rangeOf).reduce(addRanges)));
  return { ...context, cost: withInputs(context.cost, formats) };
}

type Found = [solution: Solution, whole: AdderGraph];

/** Tuning has already minimised the adders, so a known graph is only challenged on area. */
async function knownOrSearched(
  known: AdderGraph | null,
  model: CostModel,
  search: () => Promise<Found>,
): Promise<Found> {
  if (known === null) return search();
  const kept: Found = [{ graph: known }, known];
  if (model.countsAdders) return kept;
  const searched = await search();
  return graphCost(model, known) < graphCost(model, searched[1]) ? kept : searched;
}

/** Normalises, runs the algorithm, and checks its graph: no solver is trusted. */
export async function solveWith(
  algorithm: Algorithm,
  matrix: Matrix,
  options: SolveOptions = {},
): Promise<SolveResult> {
  const context = contextFor(algorithm, options);
  const { cost: model, architecture, multipliers: budget } = context;
  const maxDepth = depthLimitOf(algorithm, matrix, options);
  // A merged input is later, wider and in two rows, which only the plainest searches may ignore.
  const isPlain = !!architecture.pricesAddersAlone && budget.count === 0 && maxDepth === Infinity;
  const { core, coreInputs, inputAdders, restore } = normalise(
    matrix,
    isPlain && !algorithm.unshared,
  );

  async function search(): Promise<Found> {
    const stored = algorithm.lookUp?.({ matrix, maxDepth });
    if (stored) return [stored, stored.graph];
    const found: Solution =
      core.length === 0
        ? { graph: EMPTY_GRAPH }
        : await algorithm.solve({ matrix: core, maxDepth }, forCore(context, coreInputs));
    const shares = !algorithm.unshared && algorithm.architecture === undefined && !found.schedule;
    return [found, restore(found.graph, shares)];
  }

  const known = knownGraph(matrix, options, context, maxDepth);
  const [solution, graph] = await knownOrSearched(known, model, search);
  checkGraph(graph, matrix, maxDepth);
  const schedule = scheduleOf(graph, solution, context);
  const dsps = multiplierBlocks(model, graph, budget);
  if (dsps > budget.count && !algorithm.multiplies) {
    throw new CheckError(`${algorithm.name} took ${dsps} multipliers, of ${budget.count} allowed.`);
  }

  const cost = architecture.costOf(model, graph, schedule);
  return {
    algorithm: solution.name ?? algorithm.name,
    matrix,
    graph,
    schedule,
    adders: countAdders(graph),
    multipliers: countMultipliers(graph),
    dsps,
    depth: graphDepth(graph),
    leastDepth: leastDepth(
      budget.count > 0 || algorithm.multiplies ? withoutProducts(matrix) : matrix,
    ),
    cost,
    unit: model.countsAdders ? architecture.counted : model.unit,
    ...proofsOf(algorithm, solution, context, { matrix, inputAdders, cost }),
  };
}
