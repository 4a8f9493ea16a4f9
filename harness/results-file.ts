import { causeOf } from '../flow/text-files.ts';
import { statSync } from 'node:fs';
import { InputError } from '../generators/errors.ts';
import { assemble } from './assemble.ts';
import type { Experiment } from './experiment/expand.ts';
import { whileLocked, writeAtomically } from './files.ts';
import { type Sorted, sortOutOutdated } from './outdated.ts';
import type { Results, RunRecord } from './record.ts';
import { readResults } from './results.ts';
import { formatStored } from './stored.ts';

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
