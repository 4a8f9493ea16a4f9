// An id outlives an edit of its experiment, so a stored record may be of a run that no longer exists.
import { InputError } from '../generators/errors.ts';
import { entriesFor, instanceRecordOf } from './assemble.ts';
import type { Experiment, Run } from './experiment/expand.ts';
import { optionsInForce } from './experiment/options.ts';
import type { InstanceRecord, Results, RunRecord } from './record.ts';
import { constantsKey } from './run/keys.ts';

function areEqual(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** An option that came after the record was written counts as being at its default. */
function hasOptionsOf({ product, options, target }: Run, record: RunRecord): boolean {
  if (record.product !== product) return false;
  try {
    return areEqual(
      options,
      optionsInForce(product, record.options, () => target),
    );
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** A record without the key has only its file's word, which is none for a suite or a mask. */
function hasConstantsOf(run: Run, record: RunRecord, stored?: InstanceRecord): boolean {
  const { matrix, origin } = run.instance;
  if (matrix === null) return true;
  if (record.constantsKey !== undefined) return record.constantsKey === constantsKey(run);
  if (!stored?.constants || (origin && 'mask' in origin)) return true;
  return areEqual(stored.constants, instanceRecordOf(record.instance, run.instance).constants);
}

export interface Sorted {
  readonly current: readonly RunRecord[];
  /** The experiment has no run of their id, or gives it other options or constants. */
  readonly outdated: readonly RunRecord[];
}

export function sortOutOutdated({ runs }: Experiment, { records, instances }: Results): Sorted {
  const byId = new Map(records.map((record) => [record.id, record]));
  const stored = new Map(instances.map((instance) => [instance.name, instance]));
  const current = runs.flatMap((run) =>
    entriesFor(run, byId).filter(
      (record) =>
        hasOptionsOf(run, record) && hasConstantsOf(run, record, stored.get(record.instance)),
    ),
  );
  const kept = new Set(current);
  return { current, outdated: records.filter((record) => !kept.has(record)) };
}
