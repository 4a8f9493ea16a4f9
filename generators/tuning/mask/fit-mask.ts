// Integer taps that keep a ripple mask itself, with few adders in the whole transposed filter.
import { CheckError, InputError } from '../../errors.ts';
import { flag } from '../../flag.ts';
import { leastDepth } from '../../graph/bounds.ts';
import { checkGraph } from '../../graph/evaluate.ts';
import { type AdderGraph, countAdders, graphDepth } from '../../graph/graph.ts';
import { FUNDAMENTAL_BITS } from '../../numbers/a-operation.ts';
import { Random } from '../../numbers/random.ts';
import { asColumn, commonShift, type Matrix, type Vector } from '../../numbers/vectors.ts';
import { type Effort, lesserEffort } from '../../search/effort.ts';
import { realise } from '../../solvers/fundamentals.ts';
import { normalise } from '../../solvers/normalise.ts';
import { best } from '../../solvers/parallel/best.ts';
import { solveWith } from '../../solvers/solve.ts';
import { GREATEST_FRAC_BITS, roundAt } from '../error-bound.ts';
import { designIdeal } from './ideal.ts';
import { type Mask, maskBands, maskMargin } from './mask.ts';
import { searchTaps } from './search/search-taps.ts';
import type { Fitted } from './search/walk.ts';
import { mirrored } from './symmetric.ts';

export interface FitOptions {
  /** Left out, the least that can keep the mask. Taps at the ends may become zero. */
  readonly length?: number;
  /** Left out, the search chooses it. */
  readonly fracBits?: number;
  readonly maxDepth?: number | 'min';
  readonly effort?: Effort;
  readonly seed?: number;
  readonly expired?: () => boolean;
}

export interface MaskFit {
  /** Symmetric, with a gain of 2^fracBits. */
  readonly taps: Vector;
  readonly fracBits: number;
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

function search(mask: Mask, length: number, options: FitOptions): Fitted {
  const { fracBits = Infinity, maxDepth = Infinity, effort = 'normal', seed = 1 } = options;
  const limits = { effort, mostBits: fracBits, expired: options.expired ?? (() => false) };
  const [least, most] = maxDepth === 'min' ? [SHALLOW_DEPTH, DEEPEST] : [maxDepth, maxDepth];
  for (let depth = least; ; depth++) {
    const random = new Random(seed);
    const fitted = searchTaps(maskBands(mask), length, { ...limits, random, maxDepth: depth });
    if (fitted) return fitted;
    if (depth >= most) throw refusal(mask, length, options);
  }
}

/** The search's own graph, unless `best` finds a smaller one or it is too deep for "min". */
async function graphFor(column: Matrix, fitted: Fitted, options: FitOptions): Promise<AdderGraph> {
  const { maxDepth = Infinity, effort = 'normal', seed, expired } = options;
  const depth = maxDepth === 'min' ? leastDepth(column) : maxDepth;
  const { core, restore } = normalise(column, false);
  const targets = core.map(([target]) => Number(target));
  const own = restore(realise(targets, fitted.ready.fundamentals), true);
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

export async function fitMask(mask: Mask, options: FitOptions = {}): Promise<MaskFit> {
  checkFracBits(options);
  const ideal = await designIdeal(mask, options.length);
  const fitted = search(mask, ideal.length, options);

  const found = mirrored(fitted.values, ideal.length).map(BigInt);
  const unusedBits = commonShift(found);
  const fracBits = options.fracBits ?? Math.max(0, fitted.fracBits - unusedBits);
  const taps = found.map((tap) => tap << BigInt(fracBits - fitted.fracBits));
  const { margin } = maskMargin(taps, 2 ** fracBits, mask);
  if (!(margin >= 0))
    throw new CheckError(`The fitted taps miss their mask, by a margin of ${margin}.`);

  const graph = await graphFor(asColumn(taps), fitted, options);
  return { taps, fracBits, ideal, rounded: roundAt(ideal, fracBits), graph };
}
