import { InputError, listChoices } from '../errors.ts';
import { flag } from '../flag.ts';
import { requireWithinLimits } from '../limits.ts';
import type { Matrix } from '../numbers/vectors.ts';
import type { Algorithm } from '../solvers/algorithm.ts';
import { SLOT_ALGORITHMS } from '../solvers/catalogue.ts';
import { chooseAlgorithm, type SolveRequest } from '../solvers/registry.ts';
import { bestListTuner } from './list/best.ts';
import { exactCseTuner } from './list/exact-cse.ts';
import { lsMtcmTuner } from './list/ls-mtcm.ts';
import { auraTuner } from './matrix/aura.ts';
import { bestMatrixTuner } from './matrix/best.ts';
import type { Tuner, Tuners } from './problem.ts';
import { type Tolerance, tunableProblem } from './tolerance.ts';
import { type Tuned, tuneWith } from './tune.ts';

/** Each has the name of the algorithm that builds what it chose. */
export const TUNERS: readonly Tuners[] = [
  { name: 'best', list: bestListTuner, matrix: bestMatrixTuner },
  { name: 'exact-cse', list: exactCseTuner },
  { name: 'ls-mtcm', list: lsMtcmTuner, onlyTunes: true },
  { name: 'aura', list: auraTuner, matrix: auraTuner, defaultRange: 4, onlyTunes: true },
];

export function onlyTunes(algorithm: string): boolean {
  return TUNERS.some((each) => each.name === algorithm && each.onlyTunes);
}

/** The tuner that serves the request; else a refusal that names those that do. */
export function chooseTuner(
  matrix: Matrix,
  { algorithm: name = 'best', architecture, digits, variants, maxDepth }: SolveRequest,
): { algorithm: Algorithm; tuner: Tuner; defaultRange?: number } {
  const shape = matrix[0].length === 1 ? 'list' : 'matrix';
  const isFolded = architecture?.fold !== undefined;
  const able = TUNERS.filter(
    (each) =>
      each[shape] && (!isFolded || SLOT_ALGORITHMS.some((other) => other.name === each.name)),
  );
  const tuners = able.find((each) => each.name === name);
  if (tuners) {
    const algorithm = chooseAlgorithm(matrix, { algorithm: name, digits, variants, maxDepth });
    if (digits === 'general') {
      throw new InputError(
        `${name} cannot tune under ${flag('digits')} general; use binary, csd or msd.`,
      );
    }
    return { algorithm, tuner: tuners[shape]!, defaultRange: tuners.defaultRange };
  }
  const subject = isFolded ? 'a folded filter' : `a ${shape} of constants`;
  throw new InputError(
    `${flag('algorithm', name)} does not tune ${subject}; use ${flag('algorithm')} ${listChoices(able.map((each) => each.name))}.`,
  );
}

/** Chooses the constants within their tolerance, by the named algorithm or by `best`. */
export function tune(
  matrix: Matrix,
  tolerance: Tolerance,
  request: SolveRequest,
  isFilter: boolean,
): Promise<Tuned> {
  requireWithinLimits(matrix);
  const { digits, variants, maxDepth, effort, seed, expired } = request;
  const { algorithm, tuner, defaultRange } = chooseTuner(matrix, request);
  const range = tolerance.range ?? defaultRange;
  const problem = tunableProblem(matrix, { ...tolerance, range }, { isFilter, maxDepth });
  // Neither the target nor the hardware has a say, so that every command chooses the same constants.
  return tuneWith(tuner, algorithm, problem, { digits, variants, effort, seed, expired });
}
