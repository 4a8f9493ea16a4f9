import type highsPackage from 'highs';
import type { Highs, Model, ModelData } from 'highs';
import { sum } from '../../numbers/integers.ts';
import { byEffort, type Effort, type SearchContext } from '../effort.ts';
import type { IntegerProgram } from './program.ts';

export type Limits = Pick<SearchContext, 'effort' | 'expired'>;

export interface ProgramResult {
  /** The best solution found, or else the start; null where there is neither. */
  readonly values: ArrayLike<number> | null;
  /** No solution costs less. Infinity where there is none at all. */
  readonly bound: number;
  /** Whether the search ended: `values` is then optimal, or null for an infeasible program. */
  readonly proven: boolean;
}

export interface Hints {
  /** A feasible solution, with a value for each variable. */
  readonly start?: readonly number[];
  /** For a program that is already reduced and has a good start: spend the effort on branching. */
  readonly branchesEarly?: boolean;
}

const EARLY_BRANCHING = {
  presolve: 'off',
  mip_allow_restart: false,
  mip_detect_symmetry: false,
  mip_heuristic_effort: 0,
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_pscost_minreliable: 0,
  mip_allow_cut_separation_at_nodes: false,
  mip_pool_soft_limit: 1,
  mip_pool_age_limit: 0,
  mip_lp_age_limit: 0,
};

/** Simplex iterations times the size of the program, and nodes. More proves more, and is slower. */
const WORK = byEffort(2.4e9, { fast: 1.5e8, high: 5e10 });
const NODES = byEffort(10_000, { fast: 500, high: 200_000 });
/** What an iteration costs in a program of no size, in rows and columns. */
const ITERATION_OVERHEAD = 2000;
/** A search whose effort pays for fewer first linear programs than this would get nowhere. */
const LEAST_RELAXATIONS = 4;
/**
 * Where the first bound closes less than half of the gap to the start, a proof is seldom in reach.
 * Such a search gets this share of the effort.
 */
const WEAK_BOUND_SHARE = 1 / 6;
/** Above HiGHS's own rounding, and far under any difference between two costs. */
const TOLERANCE = 1e-4;
/** A linear program that takes more has stalled. */
const ITERATIONS_PER_ROW = 20;

let loading: Promise<Highs> | undefined;

/** Hidden from bundlers: the package imports from Node, and finds its WebAssembly beside itself. */
function importAtRunTime(name: 'highs'): Promise<{ default: typeof highsPackage.default }> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ name);
}

/** The WebAssembly module takes 0.2 s to load, so only a program that needs it pays. */
function loadHighs(): Promise<Highs> {
  const silence = (): void => undefined;
  loading ??= importAtRunTime('highs').then((module) =>
    module.default({ print: silence, printErr: silence }),
  );
  return loading;
}

function relaxedModel(program: IntegerProgram): ModelData {
  const { variables, rowLower, rowUpper } = program;
  const size = { numCols: variables.length, numRows: rowLower.length };
  return {
    ...size,
    colCost: variables.map(({ cost }) => cost),
    colLower: variables.map(({ lower }) => lower),
    colUpper: variables.map(({ upper }) => upper),
    rowLower,
    rowUpper,
    matrix: {
      ...size,
      format: 'csr',
      starts: program.rowStarts,
      indices: program.entryVariables,
      values: program.entryCoefficients,
    },
  };
}

function iterationLimit(program: IntegerProgram, effort: Effort): number {
  const size = program.rowLower.length + program.variables.length;
  return Math.ceil(WORK.at(effort) / (size + ITERATION_OVERHEAD));
}

/** The least cost that the variables' own ranges allow. */
function trivialBound({ variables }: IntegerProgram): number {
  return sum(variables.map(({ cost, lower, upper }) => cost && cost * (cost > 0 ? lower : upper)));
}

interface Relaxation {
  readonly cost: number;
  readonly reducedCosts: Float64Array;
  readonly iterations: number;
}

/**
 * HiGHS cannot be stopped within the first linear program of its own search, so that one is tried
 * here under the limits. Null where it does not end in an optimum.
 */
function relax(highs: Highs, program: IntegerProgram, limits: Limits): Relaxation | null {
  const { callbackType, modelStatus } = highs.constants;
  return highs.withModel(relaxedModel(program), (model) => {
    model.options.set({
      output_flag: false,
      simplex_iteration_limit: iterationLimit(program, limits.effort),
    });
    const run = model.run({
      [callbackType.simplexInterrupt](event) {
        if (limits.expired()) event.interrupt();
      },
    });
    const iterations = Number(model.info.get('simplex_iteration_count'));
    if (run.modelStatus === modelStatus.infeasible) {
      return { cost: Infinity, reducedCosts: new Float64Array(), iterations };
    }
    if (run.modelStatus !== modelStatus.optimal) return null;
    return {
      cost: model.getObjectiveValue(),
      reducedCosts: model.getSolution().colDual,
      iterations,
    };
  });
}

/** The model, less the variables that no solution of at most `ceiling` can raise. */
function integerModel(program: IntegerProgram, relaxation: Relaxation, ceiling: number): ModelData {
  const slack = ceiling - relaxation.cost + TOLERANCE;
  return {
    ...relaxedModel(program),
    colUpper: program.variables.map(({ kind, lower, upper }, index) =>
      kind !== 'continuous' && relaxation.reducedCosts[index] > slack ? lower : upper,
    ),
    integrality: program.variables.map(({ kind }) => (kind === 'integer' ? 1 : 0)),
  };
}

function branchAndCut(
  highs: Highs,
  model: Model,
  iterations: number,
  expired: Limits['expired'],
): Omit<ProgramResult, 'proven'> {
  const { callbackType, modelStatus, solutionStatus } = highs.constants;
  const { modelStatus: status } = model.run({
    [callbackType.mipInterrupt](event) {
      const spent = Number(event.data.mip_total_lp_iterations);
      if (spent > iterations || expired()) event.interrupt();
    },
  });
  if (status === modelStatus.infeasible) return { values: null, bound: Infinity };
  const stopped = [modelStatus.optimal, modelStatus.interrupted, modelStatus.solutionLimit];
  // After a numerical failure, neither the solution nor the bound can be trusted.
  if (!stopped.some((expected) => expected === status)) return { values: null, bound: -Infinity };
  const found = model.info.get('primal_solution_status') === solutionStatus.feasible;
  return {
    values: found ? model.getSolution().colValue : null,
    bound: Number(model.info.get('mip_dual_bound')),
  };
}

/** Minimises a bounded program. The same program and effort give the same result on any machine. */
export async function minimise(
  program: IntegerProgram,
  limits: Limits,
  { start, branchesEarly }: Hints = {},
): Promise<ProgramResult> {
  const whole = program.hasWholeCosts();
  const startCost = start ? program.costOf(start) : Infinity;
  const conclude = (values: ArrayLike<number> | null, least: number): ProgramResult => {
    const cost = values ? program.costOf(values) : Infinity;
    const bound = whole ? Math.ceil(least - TOLERANCE) : least;
    return { values, bound, proven: bound >= cost - 2 * TOLERANCE };
  };

  const unsearched = conclude(start ?? null, trivialBound(program));
  if (unsearched.proven || limits.expired()) return unsearched;
  const highs = await loadHighs();
  const relaxation = relax(highs, program, limits);
  if (!relaxation) return unsearched;
  const relaxed = conclude(start ?? null, relaxation.cost);
  const isWeak = start && startCost - relaxed.bound > relaxed.bound - unsearched.bound;
  const iterations = iterationLimit(program, limits.effort) * (isWeak ? WEAK_BOUND_SHARE : 1);
  const hopeless = start && relaxation.iterations * LEAST_RELAXATIONS > iterations;
  if (relaxed.proven || hopeless || limits.expired()) return relaxed;

  return highs.withModel(integerModel(program, relaxation, startCost), (model) => {
    model.options.set({
      output_flag: false,
      mip_rel_gap: 0,
      mip_abs_gap: whole ? 1 - 10 * TOLERANCE : TOLERANCE,
      mip_max_nodes: NODES.at(limits.effort),
      ...(branchesEarly ? EARLY_BRANCHING : {}),
    });
    if (start) model.setSolution({ colValue: start });
    const { values, bound } = branchAndCut(highs, model, iterations, limits.expired);
    return conclude(values ?? start ?? null, Math.max(bound, relaxation.cost));
  });
}

/** The optimum of a program with every variable continuous. Null where HiGHS finds none. */
export async function minimiseLinear(program: IntegerProgram): Promise<Float64Array | null> {
  const highs = await loadHighs();
  return highs.withModel(relaxedModel(program), (model) => {
    model.options.set({
      output_flag: false,
      presolve: 'off',
      simplex_iteration_limit: ITERATIONS_PER_ROW * program.rowLower.length,
    });
    const { modelStatus } = model.run();
    return modelStatus === highs.constants.modelStatus.optimal
      ? model.getSolution().colValue
      : null;
  });
}
