// The search where the gain or the length is free. Each gain, set of zeros and number of bits makes
// another problem, and a few are far cheaper than the rest. So many short walks race.
import type { Band } from '../../../coefficients/design/design.ts';
import { byEffort } from '../../../search/effort.ts';
import {
  finish,
  type Limits,
  matchingBits,
  mostFracBits,
  promisingSets,
  setsOfZeros,
  successiveHalving,
} from './search-taps.ts';
import { type Fitted, type Setting, Walk } from './walk.ts';

/** In multiplications. */
const WORK = byEffort(6e9, { fullSize: 30, exponent: 1 });
/** More walks try more gains, each for fewer steps. This is the work of each, over the length squared. */
const WORK_PER_WALK = 2e4;
const LEAST_WALKS = 12;
/** For each parity. More tries more sets of zeros, each at fewer gains. */
const WALKED_SETS = 5;
/** Up to so many beyond those that plain rounding needs. More saves adders, and widens them all. */
const SPARE_BITS = 3;
/** Later leaves less for the winner. */
const HALVING_END = 0.8;

/** `lengths` are the greatest that are allowed, one for each parity that is. */
export function exploreTaps(
  bands: readonly Band[],
  lengths: readonly number[],
  limits: Limits & Pick<Setting, 'isGainFree' | 'areaOf'>,
): Fitted | null {
  const { random, mostBits, maxDepth, isGainFree, areaOf } = limits;
  const starts = lengths.flatMap((length) => {
    const { grid, sets } = setsOfZeros(bands, length, limits, true);
    return promisingSets(sets, bands, mostBits, WALKED_SETS).map((sparse) => ({ grid, sparse }));
  });
  if (starts.length === 0) return null;
  const size = Math.max(...starts.map(({ grid }) => grid.length));
  const budget = WORK.budget(limits, { size });
  const count = Math.max(WORK.at(limits.effort, size) / (WORK_PER_WALK * size ** 2), LEAST_WALKS);
  const walks = Array.from({ length: count }, (_, at) => {
    const { grid, sparse } = starts[at % starts.length];
    const most = Math.min(mostBits, mostFracBits(sparse));
    const spare = SPARE_BITS * random.fraction();
    const bits = Math.max(
      Math.min(matchingBits(sparse, bands) + spare, most - random.fraction()),
      1,
    );
    const fracBits = Math.ceil(bits);
    const gain = isGainFree ? 2 ** (bits - fracBits) : (limits.gain ?? 1);
    const setting = { grid, budget, random, maxDepth, isGainFree, areaOf };
    return new Walk(setting, sparse, { fracBits, gain, mostBits: most });
  });
  return finish(successiveHalving(walks, budget, HALVING_END), budget);
}
