// The constants of a design whose graph is given.
import type { ConstantOptions } from '../../generators/constants.ts';
import { InputError } from '../../generators/errors.ts';
import { requireWithinLimits } from '../../generators/limits.ts';
import { asColumn } from '../../generators/numbers/vectors.ts';
import { firstGiven, refuseStray } from '../../generators/options/given.ts';
import { SOURCE_OPTIONS } from '../../generators/options/sources.ts';
import type { Constants } from '../../generators/tuning/choose.ts';
import { parseJson } from '../json.ts';
import { Place } from '../validation.ts';
import { type ReadGraph, readGraphDocument, readScheduled } from './graph-document.ts';
import { hasPagNotation, readPagNotation } from './pag-notation.ts';

/** From a file's text in either notation, or from a document that is parsed already. */
export function readGraph(given: unknown, name: string): ReadGraph {
  const place = new Place(name);
  const isPag = typeof given === 'string' && hasPagNotation(given);
  const read = isPag
    ? readScheduled(readPagNotation(given, place), place)
    : readGraphDocument(
        typeof given === 'string' ? parseJson(given.replace(/^\ufeff/, ''), name) : given,
        place,
      );
  place.within(() => requireWithinLimits(read.matrix));
  return read;
}

const QUANTISING = ['fracBits', 'coefBits', 'peak'] as const;

/** For a graph that stands alone, and so has only integers. */
export function refuseBesideGraph({ stored }: ReadGraph, options: ConstantOptions): void {
  refuseStray(
    options,
    QUANTISING,
    'has nothing to round in --graph; give the real constants beside it, or drop it.',
  );
  if (options.asSlots && !('slotGraph' in stored)) {
    throw new InputError('--graph has no time slots; give one that has, or drop --as-slots.');
  }
}

/** Whether the options tell constants of their own. */
export function hasOwnConstants(options: ConstantOptions): boolean {
  const beside = ['graph', 'biasFile', 'inputFracBits', ...QUANTISING];
  const names = Object.keys(SOURCE_OPTIONS).filter((name) => !beside.includes(name));
  return firstGiven(options, names as (keyof ConstantOptions)[]) !== undefined;
}

/** Without constants beside it, they are the graph's outputs. The plan checks that they agree. */
export function withGraph(
  product: string,
  { stored, matrix }: ReadGraph,
  given?: Constants,
): Constants {
  if (given && 'mask' in given) {
    throw new InputError(
      '--ripple chooses taps, and --graph has its own; give those taps, or drop one.',
    );
  }
  if (given) return { ...given, graph: stored };
  const isMultiplexed = 'slotGraph' in stored;
  if (product !== 'fir') return { matrix, asSlots: isMultiplexed, graph: stored };
  if (isMultiplexed || matrix[0].length > 1) {
    throw new InputError('Only a graph of one input tells the taps; give them beside --graph.');
  }
  return { matrix: asColumn(matrix.flat()), reals: matrix.flat().map(Number), graph: stored };
}
