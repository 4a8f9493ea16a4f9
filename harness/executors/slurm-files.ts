// The files through which a job array's tasks get their runs and give their records.
import { join } from 'node:path';
import type { Run } from '../experiment/expand.ts';
import type { Budget } from '../run/budget.ts';
import type { Setup } from '../run/runner.ts';

export interface Assignment {
  readonly runs: readonly Run[];
  readonly setup: Setup;
  readonly budget: Budget;
}

export interface TaskFiles {
  readonly assignment: string;
  /** A record a line, added as each run ends. */
  readonly records: string;
  readonly log: string;
}

export function taskFiles(folder: string, task: number | string): TaskFiles {
  const path = (ending: string): string => join(folder, `${task}.${ending}`);
  return { assignment: path('json'), records: path('jsonl'), log: path('log') };
}
