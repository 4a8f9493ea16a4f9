// Which integers are built, where the user leaves some freedom: a tolerance, an error bound, a mask.
import { ConstantsError, InputError } from '../errors.ts';
import { flag, flagOf } from '../flag.ts';
import type { AdderGraph } from '../graph/graph.ts';
import { sum } from '../numbers/integers.ts';
import { asColumn, type Matrix } from '../numbers/vectors.ts';
import type { SolveRequest } from '../solvers/registry.ts';
import { quantiseWithin } from './error-bound.ts';
import { fitMask } from './mask/fit-mask.ts';
import { designIdeal } from './mask/ideal.ts';
import { type Mask, maskMargin } from './mask/mask.ts';
import { chooseTuner, onlyTunes, tune } from './registry.ts';
import type { Tolerance } from './tolerance.ts';

/** A row for each output; a filter's taps are one column. */
export interface GivenConstants {
  readonly matrix: Matrix;
  /** The columns are time slots, not inputs. */
  readonly asSlots?: boolean;
  /** The taps before they were scaled and rounded, for an error bound. */
  readonly reals?: readonly number[];
}

/** A filter that is yet to be designed. */
export interface MaskedFilter {
  readonly mask: Mask;
  readonly length?: number;
}

/** `fracBits` is the scale that the user insists on. */
export type Constants = (GivenConstants | MaskedFilter) & { readonly fracBits?: number };

export interface Freedom {
  readonly tolerance?: Tolerance;
  /** On the 1-norm of the difference between the real taps and those that are built. */
  readonly errorBound?: number;
}

export interface Move {
  readonly row: number;
  readonly column: number;
  readonly from: bigint;
  readonly to: bigint;
}

export interface Choice {
  readonly matrix: Matrix;
  /** From the given constants, or from the ideal filter as it rounds. */
  readonly moves: readonly Move[];
  /** The graph for which the constants were chosen; none where they had no room to move. */
  readonly graph?: AdderGraph;
  readonly restrictedBound?: number | null;
  /** Where the scale was chosen too. */
  readonly fracBits?: number;
  /** The real taps that the integers stand for, under a mask or an error bound. */
  readonly ideal?: readonly number[];
  /** What an error bound limits. */
  readonly error?: number;
  readonly mask?: ReturnType<typeof maskMargin>;
}

type Request = SolveRequest & Freedom;

export function hasSlots(constants: Constants): boolean {
  return 'matrix' in constants && constants.asSlots === true;
}

export function mayMove({ tolerance, errorBound }: Freedom): boolean {
  return tolerance !== undefined || errorBound !== undefined;
}

function movesBetween(before: Matrix, after: Matrix): Move[] {
  return before.flatMap((entries, row) =>
    entries.flatMap((from, column) => {
      const to = after[row][column];
      return from === to ? [] : [{ row, column, from, to }];
    }),
  );
}

async function withinTolerance(
  matrix: Matrix,
  tolerance: Tolerance,
  request: Request,
  isFilter: boolean,
): Promise<Choice> {
  if (tolerance.range === 0) return { matrix, moves: [] };
  const tuned = await tune(matrix, tolerance, request, isFilter);
  return { ...tuned, moves: movesBetween(matrix, tuned.matrix) };
}

async function withinBound(
  ideal: readonly number[],
  fixedBits: number | undefined,
  request: Request,
): Promise<Choice> {
  const { range, together } = request.tolerance ?? {};
  const { taps, fracBits, tolerance } = quantiseWithin(ideal, request.errorBound!, fixedBits);
  const narrowed = { ...tolerance, range: range ?? tolerance.range, together };
  const choice = await withinTolerance(asColumn(taps), narrowed, request, true);
  const errors = choice.matrix.map(([tap], at) => Number(tap) / 2 ** fracBits - ideal[at]);
  return { ...choice, fracBits, ideal, error: sum(errors.map(Math.abs)) };
}

async function withinMask(
  { mask, length, fracBits }: MaskedFilter & Constants,
  request: Request,
): Promise<Choice> {
  if (request.errorBound !== undefined) {
    return withinBound(await designIdeal(mask, length), fracBits, request);
  }
  const { algorithm = 'best', maxDepth, effort = 'normal', seed = 1, expired } = request;
  const fitted = await fitMask(mask, { length, fracBits, maxDepth, effort, seed, expired });
  const matrix = asColumn(fitted.taps);
  return {
    matrix,
    moves: movesBetween(asColumn(fitted.rounded), matrix),
    graph: algorithm === 'best' ? fitted.graph : undefined,
    fracBits: fitted.fracBits,
    ideal: fitted.ideal,
  };
}

function refuseBesideMask({ tolerance, algorithm = 'best' }: Request): void {
  if (tolerance) {
    throw new InputError(
      `${flag('ripple')} already says how far the taps may move; drop the ${flagOf('tune')} options, or add ${flag('errorBound')}.`,
    );
  }
  if (!onlyTunes(algorithm)) return;
  throw new InputError(
    `${flag('algorithm', algorithm)} cannot tune under a mask; add ${flag('errorBound')}, or use ${flag('algorithm')} best.`,
  );
}

/** Refuses, without a search, a freedom that does not go with the other options. */
export function requireServedFreedom(
  constants: Constants,
  request: Request,
  isFilter: boolean,
): void {
  const { tolerance, errorBound } = request;
  const [isMasked, isBounded] = ['mask' in constants, errorBound !== undefined];
  if (!isFilter && (isMasked || isBounded)) {
    throw new InputError(
      `${flag('ripple')} and ${flag('errorBound')} are for filters; use ${flag('tuneError')} for a block.`,
    );
  }
  if (isMasked && !isBounded) return refuseBesideMask(request);
  if (isBounded && tolerance?.error !== undefined) {
    throw new InputError(
      `${flag('errorBound')} and ${flag('tuneError')} contradict each other; give only one.`,
    );
  }
  if (tolerance && hasSlots(constants)) {
    throw new InputError(`${flag('slots')} cannot be tuned; drop the ${flagOf('tune')} options.`);
  }
  if (isBounded && 'matrix' in constants)
    quantiseWithin(realsOf(constants), errorBound!, constants.fracBits);
  // An error bound makes its own integers, so only their being a list is known.
  const matrix = isBounded ? [[1n]] : (constants as GivenConstants).matrix;
  if (mayMove(request) && tolerance?.range !== 0) chooseTuner(matrix, request);
}

/** An error bound works in doubles, which would round larger taps unseen. */
function realsOf({ matrix, reals = matrix.flat().map(Number) }: GivenConstants): readonly number[] {
  const large = reals.find((real) => Math.abs(real) > Number.MAX_SAFE_INTEGER);
  if (large === undefined) return reals;
  throw new ConstantsError(
    `${flag('errorBound')} takes taps up to 2^53, not ${large}; use ${flag('tuneError')}.`,
  );
}

/** Nothing where the constants are built as they are given. */
export async function chooseConstants(
  constants: Constants,
  request: Request,
  isFilter: boolean,
): Promise<Choice | undefined> {
  if ('mask' in constants) {
    const choice = await withinMask(constants, request);
    const mask = maskMargin(choice.matrix.flat(), 2 ** choice.fracBits!, constants.mask);
    return { ...choice, mask };
  }
  const { tolerance, errorBound } = request;
  if (errorBound !== undefined) return withinBound(realsOf(constants), constants.fracBits, request);
  return tolerance ? withinTolerance(constants.matrix, tolerance, request, isFilter) : undefined;
}
