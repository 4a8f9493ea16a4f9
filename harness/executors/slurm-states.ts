// What Slurm knows of an array's tasks. It comes from the controller, so no file system delays it.
import { execa } from 'execa';

/** The states of a task that ended before its work did. */
const DEATHS = [
  'BOOT_FAIL',
  'CANCELLED',
  'DEADLINE',
  'FAILED',
  'NODE_FAIL',
  'OUT_OF_MEMORY',
  'PREEMPTED',
  'TIMEOUT',
];

/** For a question or an order to the controller. More waits out a busy one, and delays the exit. */
export const CONTROLLER_TIMEOUT_MS = 60_000;

export function hasDied(state: string | undefined): boolean {
  return state !== undefined && DEATHS.includes(state);
}

/** By the task's number. One that Slurm has forgotten is left out, as are all if it does not answer. */
export async function taskStates(
  jobName: string,
  signal: AbortSignal | undefined,
): Promise<Map<number, string>> {
  const words = [`--name=${jobName}`, '--states=all', '--array', '--noheader', '--format=%K %T'];
  const { stdout = '' } = await execa('squeue', words, {
    reject: false,
    timeout: CONTROLLER_TIMEOUT_MS,
    cancelSignal: signal,
  });
  const rows = [...stdout.matchAll(/^(\d+) (\w+)$/gm)];
  return new Map(rows.map(([, number, state]) => [Number(number), state]));
}
