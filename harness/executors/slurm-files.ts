// The files through which a job array's tasks get their runs and give their records.
import { join } from 'node:path';
import type { Run } from '../experiment/expand.ts';
import type { Budget } from '../run/budget.ts';
import type { Setup } from '../run/runner.ts';

/**
 * How long a shared file system may hide a new file. NFS remembers a missing one for up to 60 s.
 * More bears slower ones, and waits longer where a file will never come.
 */
export const LATE_FILE_MS = 90_000;
/** Less shows progress sooner, and asks more of the shared file system. */
export const POLL_MS = 1000;

export interface Assignment {
  readonly runs: readonly Run[];
  readonly setup: Setup;
  readonly budget: Budget;
}

export interface TaskFiles {
  readonly assignment: string;
  /** A record a line, added as each run ends. It starts empty, so that no machine finds it missing. */
  readonly records: string;
  readonly log: string;
}

export function taskFiles(folder: string, task: number | string): TaskFiles {
  const path = (ending: string): string => join(folder, `${task}.${ending}`);
  return { assignment: path('json'), records: path('jsonl'), log: path('log') };
}
