// An estimate of the time that an experiment still needs.
import { sum } from '../generators/numbers/integers.ts';
import type { Run } from './experiment/expand.ts';
import type { RunRecord } from './record.ts';
import { hasFigures } from './summary.ts';

/** How many times longer a run takes with the tools than without, as in the tutorial experiment. */
const MEASURING_WORK = 20;

/**
 * Gives a function to call as each run finishes, which answers in seconds. A run that already has
 * figures is likely to be generated and then found, so its speed says little about the others.
 */
export function timeLeftOf(
  due: readonly Run[],
  earlier: readonly RunRecord[],
): (finished: Run, secondsSoFar: number) => number {
  const recorded = new Set(earlier.filter(hasFigures).map(({ id }) => id));
  const workOf = ({ id, options }: Run): number =>
    options.measure && !recorded.has(id) ? MEASURING_WORK : 1;
  const allWork = sum(due.map(workOf));
  let workDone = 0;
  return (finished, secondsSoFar) => {
    workDone += workOf(finished);
    return secondsSoFar * (allWork / workDone - 1);
  };
}
