// Which integers are built, where the user leaves some freedom: a tolerance, an error bound, a mask.
import type { CostModel } from '../cost/model.ts';
import { ConstantsError, InputError } from '../errors.ts';
import { flag, flagOf } from '../flag.ts';
import type { AdderGraph } from '../graph/graph.ts';
import type { StoredGraph } from '../graph/stored.ts';
import { sum } from '../numbers/integers.ts';
import { asColumn, equalVectors, type Matrix, type Vector } from '../numbers/vectors.ts';
import { best } from '../solvers/parallel/best.ts';
import type { SolveRequest } from '../solvers/registry.ts';
import { solveWith } from '../solvers/solve.ts';
import { quantiseWithin } from './error-bound.ts';
import { fitMask, type FitOptions } from './mask/fit-mask.ts';
import { gainOfGiven, nudgeWithin } from './mask/given-taps.ts';
import { designIdeal } from './mask/ideal.ts';
import { type Mask, maskBands, maskMargin } from './mask/mask.ts';
import { chooseTuner, onlyTunes, tune } from './registry.ts';
import type { Tolerance } from './tolerance.ts';

/** A row for each output; a filter's taps are one column. */
export interface GivenConstants {
  readonly matrix: Matrix;
  /** The columns are time slots, not inputs. */
  readonly asSlots?: boolean;
  /** The taps before they were scaled and rounded, for an error bound. */
  readonly reals?: readonly number[];
  /** A mask that the taps are to keep. */
  readonly heldTo?: Mask;
  /** It is built for them, and no other is sought. */
  readonly graph?: StoredGraph;
}

/** A filter that is yet to be designed. */
export interface MaskedFilter {
  readonly mask: Mask;
  /** Under `auto`, the cheapest. Left out, the least. */
  readonly length?: number | 'auto';
}

export type Constants = (GivenConstants | MaskedFilter) & {
  /** The scale that the user insists on. */
  readonly fracBits?: number;
  /** What the user's numbers were multiplied by; 1 if left out. */
  readonly scale?: number;
  /** For each output, where it came with the constants. */
  readonly bias?: Vector;
};

export interface Freedom {
  readonly tolerance?: Tolerance;
  /** On the 1-norm of the difference between the real taps and those that are built. */
  readonly errorBound?: number;
  /** Given taps may move as far as the mask that they are held to allows. */
  readonly withinMask?: boolean;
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
  /** Where the scale was chosen too, as a power of two. */
  readonly fracBits?: number;
  /** Under a mask, the gain in the pass band about which it holds. */
  readonly scale?: number;
  /** The real taps that the integers stand for, under a mask or an error bound. */
  readonly ideal?: readonly number[];
  /** What an error bound limits. */
  readonly error?: number;
  readonly mask?: ReturnType<typeof maskMargin>;
}

/** `filterCost` chooses among the filters that keep a mask. */
type Request = SolveRequest & Freedom & { readonly filterCost?: CostModel };

export function hasSlots(constants: Constants): boolean {
  return 'matrix' in constants && constants.asSlots === true;
}

export function mayMove({ tolerance, errorBound, withinMask }: Freedom): boolean {
  return tolerance !== undefined || errorBound !== undefined || withinMask === true;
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

async function fitted(mask: Mask, shape: FitOptions, request: Request): Promise<Choice> {
  const { algorithm = 'best', maxDepth, effort, seed, expired, filterCost: cost } = request;
  const fit = await fitMask(mask, { ...shape, maxDepth, effort, seed, expired, cost });
  const { scale, fracBits, ideal } = fit;
  const matrix = asColumn(fit.taps);
  const moves = movesBetween(asColumn(fit.rounded), matrix);
  return {
    matrix,
    moves,
    graph: algorithm === 'best' ? fit.graph : undefined,
    fracBits,
    scale,
    ideal,
  };
}

async function designedFor(
  { mask, length, fracBits }: MaskedFilter & Constants,
  request: Request,
): Promise<Choice> {
  if (request.errorBound === undefined) return fitted(mask, { length, fracBits }, request);
  const choice = await withinBound(await designIdeal(mask, length as number), fracBits, request);
  return { ...choice, scale: 2 ** choice.fracBits! };
}

/** The given taps stay where they keep the mask in no more adders. */
async function movedWithin(
  given: Matrix,
  scale: number,
  mask: Mask,
  request: Request,
): Promise<Choice> {
  const taps = given.flat();
  const isSymmetric = equalVectors(taps, taps.toReversed());
  const shape = { length: taps.length, scale: mask.freeGain ? undefined : scale };
  const found: Choice = isSymmetric
    ? await fitted(mask, shape, request)
    : { matrix: asColumn(nudgeWithin(taps, scale, mask)), moves: [], scale };
  const addersFor = async (matrix: Matrix, graph?: AdderGraph): Promise<number> => {
    const { maxDepth, seed, expired } = request;
    const block =
      graph ?? (await solveWith(best, matrix, { maxDepth, seed, expired, effort: 'fast' })).graph;
    return block.nodes.length + matrix.flat().filter(Boolean).length;
  };
  const isKept = maskMargin(taps, scale, mask).margin >= 0;
  if (isKept && (await addersFor(given)) <= (await addersFor(found.matrix, found.graph))) {
    return { matrix: given, moves: [], scale };
  }
  return { ...found, ideal: undefined, moves: movesBetween(given, found.matrix) };
}

async function fromGiven(
  constants: GivenConstants & Constants,
  request: Request,
): Promise<Choice | undefined> {
  const { matrix, heldTo, fracBits, scale = 1 } = constants;
  const { tolerance, errorBound, withinMask } = request;
  if (withinMask)
    return movedWithin(matrix, gainOfGiven(matrix.flat(), scale, heldTo!), heldTo!, request);
  const choice = await (errorBound !== undefined
    ? withinBound(realsOf(constants), fracBits, request)
    : tolerance && withinTolerance(matrix, tolerance, request, true));
  if (!heldTo) return choice;
  const held = choice ?? { matrix, moves: [] };
  const own = scale === 1 || held.fracBits === undefined ? scale : 2 ** held.fracBits;
  return { ...held, scale: gainOfGiven(held.matrix.flat(), own, heldTo) };
}

function requireMaskFreedom(constants: Constants, request: Request): void {
  const { tolerance, errorBound, withinMask } = request;
  const isFree = 'mask' in constants && (constants.mask.freeGain || constants.length === 'auto');
  if (isFree && errorBound !== undefined) {
    throw new InputError(
      `${flag('errorBound')} keeps near one ideal filter, so its gain and length are not free; drop it, or drop ${flag('freeGain')} and ${flag('length', 'auto')}.`,
    );
  }
  if ('heldTo' in constants && constants.heldTo) maskBands(constants.heldTo);
  if (!withinMask) return;
  if (!('heldTo' in constants && constants.heldTo)) {
    throw new InputError(
      `${flag('tuneMask')} moves given taps within a mask; give taps, band edges and ${flag('ripple')}, or drop it.`,
    );
  }
  if (!tolerance && errorBound === undefined) return refuseBesideMask(request);
  throw new InputError(
    `${flag('tuneMask')} already says how far the taps may move; drop ${flag('errorBound')} and the other ${flagOf('tune')} options.`,
  );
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
  requireMaskFreedom(constants, request);
  if (request.withinMask) return;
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
  const { tolerance } = request;
  if (!isFilter) {
    return (
      tolerance && withinTolerance((constants as GivenConstants).matrix, tolerance, request, false)
    );
  }
  const isDesigned = 'mask' in constants;
  const choice = await (isDesigned
    ? designedFor(constants, request)
    : fromGiven(constants, request));
  const mask = isDesigned ? constants.mask : constants.heldTo;
  if (!choice || !mask) return choice;
  return { ...choice, mask: maskMargin(choice.matrix.flat(), choice.scale!, mask) };
}
