import { InputError } from '../../generators/errors.ts';
import type { Budget } from '../run/budget.ts';
import type { Executor } from './executor.ts';

export interface ExecutorOptions extends Budget {
  readonly executor?: 'local' | 'slurm';
  readonly tasks?: number;
  readonly sbatch?: readonly string[];
}

/** More finish sooner on a free cluster, and each starts Node and the tools anew. */
export const DEFAULT_TASKS = 16;

// What needs the tool drivers is loaded only when it is asked for, to keep the start quick.
export async function executorOf(options: ExecutorOptions): Promise<Executor> {
  const { executor, jobs, memory, tasks, sbatch } = options;
  if (executor === 'slurm') {
    const { slurmExecutor } = await import('./slurm.ts');
    const budget = { jobs, memory };
    return slurmExecutor({ tasks: tasks ?? DEFAULT_TASKS, sbatch: sbatch ?? [], budget });
  }
  if (tasks || sbatch) {
    const flag = tasks ? '--tasks' : '--sbatch';
    throw new InputError(`${flag} has no effect without --executor slurm; add that, or drop it.`);
  }
  const { localExecutor } = await import('./local.ts');
  return localExecutor({ jobs, memory });
}
