import { causeOf } from '../flow/text-files.ts';
import { statSync } from 'node:fs';
import { InputError } from '../generators/errors.ts';
import { assemble } from './assemble.ts';
import type { Experiment } from './experiment/expand.ts';
import { writeAtomically } from './files.ts';
import type { Results, RunRecord } from './record.ts';
import { readResults } from './results.ts';
import { formatStored } from './stored.ts';

export function readRecordsOf({ name }: Experiment, path: string): readonly RunRecord[] {
  const { experiment, records } = readResults(path);
  if (experiment === name) return records;
  throw new InputError(
    `${path} holds results of the experiment ${experiment}, not of ${name}; give another file.`,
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
  private records: readonly RunRecord[] = [];

  constructor(path: string, experiment: Experiment) {
    this.path = path;
    this.experiment = experiment;
  }

  read(): readonly RunRecord[] {
    const stamp = stampOf(this.path);
    if (stamp !== null && stamp !== this.stamp) {
      this.records = readRecordsOf(this.experiment, this.path);
    }
    this.stamp = stamp;
    return this.records;
  }

  /** Starts over if another process wrote meanwhile, whose rows would otherwise be lost. */
  add(records: readonly RunRecord[]): Results {
    for (;;) {
      const results = assemble(this.experiment, [...this.read(), ...records]);
      const isUnchanged = (): boolean => stampOf(this.path) === this.stamp;
      if (writeAtomically(this.path, formatStored(results), isUnchanged)) return results;
    }
  }
}
