// What the commands, the harness and the library make of constants: a graph, a block or a filter.
import {
  type Choice,
  chooseConstants,
  type Constants,
  type Freedom,
  type GivenConstants,
} from './choice.ts';
import { adderCount, DEFAULT_INPUT } from './cost/model.ts';
import {
  buildBlock,
  buildFilter,
  buildSlotBlock,
  type Design,
  type DesignOptions,
  type FilterOptions,
} from './design.ts';
import { PARALLEL, refuseFolding } from './graph/architecture.ts';
import type { Matrix } from './numbers/vectors.ts';
import { solve } from './solvers/registry.ts';
import { solveSlots } from './solvers/slots/registry.ts';
import type { SlotResult } from './solvers/slots/solve.ts';
import type { SolveResult } from './solvers/solve.ts';

export type GraphResult = SolveResult & { readonly choice?: Choice };
export type Solved = GraphResult | SlotResult;

/** The constants that are built, and how they were chosen. */
interface Chosen {
  readonly matrix: Matrix;
  readonly choice?: Choice;
}

async function choose(
  constants: Constants,
  options: DesignOptions & Freedom,
  isFilter: boolean,
): Promise<Chosen> {
  const choice = await chooseConstants(constants, options, isFilter);
  return { matrix: (choice ?? (constants as GivenConstants)).matrix, choice };
}

function hasSlots(constants: Constants): boolean {
  return 'matrix' in constants && constants.asSlots === true;
}

/** What is proven for the chosen constants says nothing of those that might have been chosen. */
function overAllCandidates(result: SolveResult, { restrictedBound = null }: Choice): SolveResult {
  const bound = result.unit === 'adders' && result.multipliers === 0 ? restrictedBound : null;
  const optimal = result.cost === 0 ? 'global' : bound === result.cost ? 'restricted' : null;
  return { ...result, lowerBound: 0, leastAdders: 0, restrictedBound: bound, optimal };
}

export async function makeGraph(
  constants: Constants,
  options: DesignOptions & Freedom,
): Promise<Solved> {
  const { costOf = adderCount, input = DEFAULT_INPUT, architecture = PARALLEL } = options;
  refuseFolding(architecture);
  const { matrix, choice } = await choose(constants, options, false);
  const request = { ...options, known: choice, cost: costOf(input) };
  if (hasSlots(constants)) return solveSlots(matrix, request);
  const result = await solve(matrix, request);
  return { ...(choice?.graph ? overAllCandidates(result, choice) : result), choice };
}

/** The taps of `makeFilter`, with the fewest adders that the algorithm finds for their block. */
export async function makeTaps(
  constants: Constants,
  options: DesignOptions & Freedom,
): Promise<GraphResult> {
  const { matrix, choice } = await choose(constants, options, true);
  return { ...(await solve(matrix, { ...options, known: choice, cost: adderCount() })), choice };
}

export async function makeBlock(
  constants: Constants,
  options: DesignOptions & Freedom,
): Promise<Design> {
  const { matrix, choice } = await choose(constants, options, false);
  const build = hasSlots(constants) ? buildSlotBlock : buildBlock;
  return { ...(await build(matrix, { ...options, known: choice })), choice };
}

export async function makeFilter(
  constants: Constants,
  options: FilterOptions & Freedom,
): Promise<Design> {
  const { matrix, choice } = await choose(constants, options, true);
  return { ...(await buildFilter(matrix.flat(), { ...options, known: choice })), choice };
}
