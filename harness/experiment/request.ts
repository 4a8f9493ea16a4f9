// From a run's options to the generator's.
import { type Resolved, resolveRequest } from '../../flow/request.ts';
import type { FilterOptions } from '../../generators/design.ts';
import type { Run } from './expand.ts';

/** The time limit runs from this call. */
export function generatorOptionsOf({
  options,
  target,
}: Pick<Run, 'options' | 'target'>): Resolved & FilterOptions {
  const { form, split, delayLimit, timeLimit } = options;
  const deadline = performance.now() + (timeLimit ?? Infinity) * 1000;
  return {
    ...resolveRequest(options, target),
    interface: options.interface,
    form,
    split,
    delayLimit: delayLimit === 'inf' ? Infinity : delayLimit,
    expired: timeLimit === undefined ? undefined : () => performance.now() > deadline,
  };
}
