import type { Run } from '../experiment/expand.ts';
import type { RunRecord } from '../record.ts';
import type { Setup } from '../run/runner.ts';

export interface Watch {
  /** Aborting ends every process, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  finished(run: Run, record: RunRecord): void;
}

/** Gives every run a record, in any order. */
export type Executor = (runs: readonly Run[], setup: Setup, watch: Watch) => Promise<void>;
