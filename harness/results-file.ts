import { statSync } from 'node:fs';
import { causeOf } from '../flow/text-files.ts';
import { InputError } from '../generators/errors.ts';
import { assemble, entriesFor, instanceRecordOf } from './collect.ts';
import type { Experiment, Run } from './experiment/expand.ts';
import { optionsInForce } from './experiment/options.ts';
import { whileLocked, writeAtomically } from './files.ts';
import type { InstanceRecord, Results, RunRecord } from './record.ts';
import { readResults } from './results.ts';
import { constantsKey } from './run/keys.ts';
import { formatStored } from './stored.ts';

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

function sortOutOutdated({ runs }: Experiment, { records, instances }: Results): Sorted {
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

type Stored = Sorted & Pick<Results, 'setSizes'>;

export function readRecordsOf(experiment: Experiment, path: string): Stored {
  const results = readResults(path);
  if (results.experiment === experiment.name) {
    return { ...sortOutOutdated(experiment, results), setSizes: results.setSizes };
  }
  throw new InputError(
    `${path} holds results of the experiment ${results.experiment}, not of ${experiment.name}; give another file.`,
  );
}

/** Changes whenever the file does. Null where there is nothing in it. */
function stampOf(path: string): string | null {
  try {
    const stats = statSync(path, { throwIfNoEntry: false, bigint: true });
    if (stats && !stats.isFile()) throw new Error('it is no plain file');
    return stats?.size ? `${stats.ino} ${stats.size} ${stats.mtimeNs}` : null;
  } catch (error) {
    throw new InputError(`Cannot keep results in ${path} (${causeOf(error)}); give another file.`);
  }
}

/** A file that is added to as an experiment goes, perhaps by several processes. */
export class ResultsFile {
  private readonly path: string;
  private readonly experiment: Experiment;
  private stamp: string | null = null;
  private stored: Stored = { current: [], outdated: [] };

  constructor(path: string, experiment: Experiment) {
    this.path = path;
    this.experiment = experiment;
  }

  read(): Stored {
    const stamp = stampOf(this.path);
    if (stamp !== null && stamp !== this.stamp) {
      this.stored = readRecordsOf(this.experiment, this.path);
    }
    this.stamp = stamp;
    return this.stored;
  }

  /** Starts over if another process wrote meanwhile, whose rows would otherwise be lost. */
  add(records: readonly RunRecord[]): Results {
    for (;;) {
      const { current, setSizes } = this.read();
      const results = assemble(this.experiment, [...current, ...records], setSizes);
      const text = formatStored(results);
      const isWritten = whileLocked(this.path, () => {
        const isUnchanged = stampOf(this.path) === this.stamp;
        if (isUnchanged) writeAtomically(this.path, text);
        return isUnchanged;
      });
      if (isWritten) return results;
    }
  }
}
