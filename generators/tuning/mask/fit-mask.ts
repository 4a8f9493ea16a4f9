// Integer taps that keep a ripple mask itself, with few adders in the whole transposed filter.
import type { CostModel } from '../../cost/model.ts';
import { CheckError, InputError } from '../../errors.ts';
import { flag } from '../../flag.ts';
import { leastDepth } from '../../graph/bounds.ts';
import { checkGraph } from '../../graph/evaluate.ts';
import { type AdderGraph, countAdders, graphDepth } from '../../graph/graph.ts';
import { FUNDAMENTAL_BITS } from '../../numbers/a-operation.ts';
import { Random } from '../../numbers/random.ts';
import {
  asColumn,
  commonShift,
  type Matrix,
  scaleVector,
  type Vector,
} from '../../numbers/vectors.ts';
import { type Effort, lesserEffort } from '../../search/effort.ts';
import { realise } from '../../solvers/fundamentals.ts';
import { normalise } from '../../solvers/normalise.ts';
import { best } from '../../solvers/parallel/best.ts';
import { solveWith } from '../../solvers/solve.ts';
import { GREATEST_FRAC_BITS, roundAt } from '../error-bound.ts';
import { filterArea } from './filter-area.ts';
import { designIdeal } from './ideal.ts';
import { GREATEST_LENGTH, lengthFor, shortestOfEachParity } from './lengths.ts';
import { type Mask, maskBands, maskMargin, passBandGain } from './mask.ts';
import { exploreTaps } from './search/explore.ts';
import { longestOfUse, searchTaps } from './search/search-taps.ts';
import type { Fitted } from './search/walk.ts';
import { mirrored } from './symmetric.ts';

export interface FitOptions {
  /** Left out, the least that can keep the mask. Taps at the ends may become zero, or under `auto` go. */
  readonly length?: number | 'auto';
  /** The gain that the taps must have, in place of any power of two. */
  readonly scale?: number;
  /** Where the gain or the length is free, it chooses among the filters that are found. */
  readonly cost?: CostModel;
  /** Left out, the search chooses it. */
  readonly fracBits?: number;
  readonly maxDepth?: number | 'min';
  readonly effort?: Effort;
  readonly seed?: number;
  readonly expired?: () => boolean;
}

export interface MaskFit {
  /** Symmetric. */
  readonly taps: Vector;
  /** Their gain in the pass band. */
  readonly scale: number;
  /** Where that is a power of two that the search chose. */
  readonly fracBits?: number;
  /** The real taps that the search started from. */
  readonly ideal: readonly number[];
  /** Those at the same gain, which need not keep the mask. */
  readonly rounded: Vector;
  /** For the column of the taps. */
  readonly graph: AdderGraph;
}

/** Up to four signed digits a tap, which is the least that serves most masks. */
const SHALLOW_DEPTH = 2;
const DEEPEST = Math.ceil(Math.log2(FUNDAMENTAL_BITS / 2 + 1));

function checkFracBits({ fracBits }: FitOptions): void {
  if (fracBits === undefined) return;
  if (Number.isInteger(fracBits) && fracBits >= 1 && fracBits <= GREATEST_FRAC_BITS) return;
  throw new InputError(
    `${flag('fracBits', fracBits)} is out of range under ${flag('ripple')}; give a whole number from 1 to ${GREATEST_FRAC_BITS}.`,
  );
}

function refusal({ ripple }: Mask, length: number, { fracBits, maxDepth }: FitOptions): InputError {
  const limits = [flag('length', length)];
  if (fracBits !== undefined) limits.push(flag('fracBits', fracBits));
  if (typeof maxDepth === 'number') limits.push(flag('maxDepth', maxDepth));
  const cure = limits.length > 1 ? 'raise one of them' : 'raise it';
  return new InputError(
    `No taps of up to ${FUNDAMENTAL_BITS} bits were found that keep ${flag('ripple')} ${ripple.join(',')} at ${limits.join(' and ')}; ${cure}, or allow more ripple.`,
  );
}

function ownGraph(column: Matrix, { ready }: Fitted): AdderGraph {
  const { core, restore } = normalise(column, false);
  const targets = core.map(([target]) => Number(target));
  return restore(realise(targets, ready.fundamentals), true);
}

function withoutEndZeros(taps: Vector): Vector {
  const first = taps.findIndex((tap) => tap !== 0n);
  return taps.slice(first, taps.length - first);
}

function areaBy(cost: CostModel, keepsLength: boolean): (fitted: Fitted) => number {
  return (fitted) => {
    const whole = mirrored(fitted.values, fitted.length).map(BigInt);
    const taps = scaleVector(
      keepsLength ? whole : withoutEndZeros(whole),
      -commonShift(whole),
      false,
    );
    return filterArea(cost, taps, ownGraph(asColumn(taps), fitted));
  };
}

function lengthsOfUse(mask: Mask): number[] {
  return shortestOfEachParity(mask).map((shortest) =>
    Math.min(longestOfUse(shortest), GREATEST_LENGTH - (shortest % 2)),
  );
}

function search(mask: Mask, length: number, options: FitOptions): Fitted {
  const {
    fracBits = Infinity,
    maxDepth = Infinity,
    effort = 'normal',
    seed = 1,
    scale,
    cost,
  } = options;
  const isAuto = options.length === 'auto';
  const mostBits = scale === undefined ? fracBits : Math.floor(Math.log2(scale));
  const shared = {
    effort,
    mostBits,
    gain: scale && scale / 2 ** mostBits,
    expired: options.expired ?? (() => false),
    isGainFree: mask.freeGain,
    areaOf: cost && !cost.countsAdders ? areaBy(cost, !isAuto) : undefined,
  };
  const bands = maskBands(mask);
  const [least, most] = maxDepth === 'min' ? [SHALLOW_DEPTH, DEEPEST] : [maxDepth, maxDepth];
  for (let depth = least; ; depth++) {
    const limits = { ...shared, random: new Random(seed), maxDepth: depth };
    const fitted =
      isAuto || mask.freeGain
        ? exploreTaps(bands, isAuto ? lengthsOfUse(mask) : [length], limits)
        : searchTaps(bands, length, limits);
    if (fitted) return fitted;
    if (depth >= most) throw refusal(mask, length, options);
  }
}

/** The search's own graph, unless `best` finds a smaller one or it is too deep for "min". */
async function graphFor(column: Matrix, fitted: Fitted, options: FitOptions): Promise<AdderGraph> {
  const { maxDepth = Infinity, effort = 'normal', seed, expired } = options;
  const depth = maxDepth === 'min' ? leastDepth(column) : maxDepth;
  const own = ownGraph(column, fitted);
  // The search leaves few intermediates, so the solver that follows it has little to do.
  const solverOptions = {
    maxDepth: options.maxDepth,
    effort: lesserEffort({ effort }),
    seed,
    expired,
  };
  const { graph: solved } = await solveWith(best, column, solverOptions);
  const graph = graphDepth(own) <= depth && countAdders(own) < countAdders(solved) ? own : solved;
  checkGraph(graph, column, depth);
  return graph;
}

/** The taps at the scale that was asked for, or else without a common power of two. */
function scaled(
  found: Vector,
  fitted: Fitted,
  mask: Mask,
  options: FitOptions,
): Pick<MaskFit, 'taps' | 'scale' | 'fracBits'> {
  const shifted = (bits: number): Vector =>
    found.map((tap) => tap << BigInt(bits - fitted.fracBits));
  const fewestBits = fitted.fracBits - commonShift(found);
  if (mask.freeGain) {
    const taps = shifted(fewestBits);
    const own = fitted.gain * 2 ** fewestBits;
    const scale = [passBandGain(taps, mask), own].find(
      (each) => maskMargin(taps, each, mask).margin >= 0,
    );
    return { taps, scale: scale ?? own };
  }
  if (options.scale)
    return { taps: shifted(Math.floor(Math.log2(options.scale))), scale: options.scale };
  const fracBits = options.fracBits ?? Math.max(0, fewestBits);
  return { taps: shifted(fracBits), scale: 2 ** fracBits, fracBits };
}

export async function fitMask(mask: Mask, options: FitOptions = {}): Promise<MaskFit> {
  checkFracBits(options);
  const isAuto = options.length === 'auto';
  const length = lengthFor(mask, options.length === 'auto' ? undefined : options.length);
  const fitted = search(mask, length, options);
  const whole = mirrored(fitted.values, isAuto ? fitted.length : length).map(BigInt);
  const { taps, scale, fracBits } = scaled(
    isAuto ? withoutEndZeros(whole) : whole,
    fitted,
    mask,
    options,
  );
  const { margin } = maskMargin(taps, scale, mask);
  if (!(margin >= 0))
    throw new CheckError(`The fitted taps miss their mask, by a margin of ${margin}.`);

  const ideal = await designIdeal(mask, taps.length);
  const graph = await graphFor(asColumn(taps), fitted, options);
  return { taps, scale, fracBits, ideal, rounded: roundAt(ideal, Math.log2(scale)), graph };
}
