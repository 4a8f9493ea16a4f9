import { InputError, listChoices } from '../../errors.ts';
import { requireWithinLimits } from '../../limits.ts';
import type { Matrix } from '../../numbers/vectors.ts';
import { SLOT_ALGORITHMS, TUNERS } from '../catalogue.ts';
import { chooseAlgorithm, type SolveRequest } from '../registry.ts';
import type { Tuner } from './problem.ts';
import { type Tolerance, tunableProblem } from './tolerance.ts';
import { type Tuned, tuneWith } from './tune.ts';

export function onlyTunes(algorithm: string): boolean {
  return TUNERS.some((each) => each.name === algorithm && each.onlyTunes);
}

/** The tuner that serves the request; else a refusal that names those that do. */
export function chooseTuner(
  columns: number,
  { algorithm: name = 'best', architecture }: SolveRequest,
): { name: string; tuner: Tuner; defaultRange?: number } {
  const shape = columns === 1 ? 'list' : 'matrix';
  const isFolded = architecture?.kind === 'folded';
  const able = TUNERS.filter(
    (each) =>
      each[shape] && (!isFolded || SLOT_ALGORITHMS.some((other) => other.name === each.name)),
  );
  const tuners = able.find((each) => each.name === name);
  if (tuners) return { ...tuners, tuner: tuners[shape]! };
  const subject = isFolded ? 'a folded filter' : `a ${shape} of constants`;
  throw new InputError(
    `--algorithm ${name} does not tune ${subject}; use --algorithm ${listChoices(able.map((each) => each.name))}.`,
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
  const { name, tuner, defaultRange } = chooseTuner(matrix[0].length, request);
  const algorithm = chooseAlgorithm(matrix, { algorithm: name, digits, variants, maxDepth });
  const range = tolerance.range ?? defaultRange;
  const problem = tunableProblem(matrix, { ...tolerance, range }, { isFilter, maxDepth });
  // Neither the target nor the hardware has a say, so that every command chooses the same constants.
  return tuneWith(tuner, algorithm, problem, { digits, variants, effort, seed, expired });
}
