import { planOf } from '../../flow/run.ts';
import { costsOf } from '../../flow/target-costs.ts';
import { ConstantsError, InputError } from '../../generators/errors.ts';
import { planClock } from '../../generators/plan.ts';
import { orderOf } from '../run/generate.ts';
import type { Run } from './expand.ts';

/** From each run that no plan serves to the reason. One whose constants alone are at fault fails later. */
export function findRefusals(runs: readonly Run[]): Map<Run, string> {
  const refusals = new Map<Run, string>();
  for (const run of runs) {
    try {
      // For a suite that was not given, the shortest list that the options allow stands in.
      const matrix = run.instance.matrix ?? new Array(run.options.split ?? 1).fill([1n]);
      if (run.instance.rtl)
        planClock(run.options.freq, run.options.freqMargin, costsOf(run.target));
      else planOf(orderOf(run, matrix));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!(error instanceof ConstantsError)) refusals.set(run, error.message);
    }
  }
  return refusals;
}
