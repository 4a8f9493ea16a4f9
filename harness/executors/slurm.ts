// One job array over a shared cache. Slurm does all the scheduling.
import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import { ToolError } from '../../flow/errors.ts';
import { programArgs } from '../../flow/programs.ts';
import { type Cleanup, startGuard } from '../../flow/tools/guard.ts';
import { findOnPath } from '../../flow/tools/native.ts';
import type { Run } from '../experiment/expand.ts';
import { splitIntoShards } from '../experiment/select.ts';
import { writeAtomically } from '../files.ts';
import type { RunRecord } from '../record.ts';
import type { Budget } from '../run/budget.ts';
import { encode } from '../run/hash.ts';
import { failedBy, recordOf } from '../run/records.ts';
import type { Setup } from '../run/runner.ts';
import type { Executor, Watch } from './executor.ts';
import {
  type Assignment,
  LATE_FILE_MS,
  POLL_MS,
  type TaskFiles,
  taskFiles,
} from './slurm-files.ts';
import { CONTROLLER_TIMEOUT_MS, hasDied, taskStates } from './slurm-states.ts';

export interface SlurmOptions {
  readonly tasks: number;
  /** The user's own words for sbatch. */
  readonly sbatch: readonly string[];
  /** Of each task. Left out, it is what Slurm gives the task. */
  readonly budget: Budget;
}

interface Task {
  readonly number: number;
  readonly files: TaskFiles;
  /** By id, the runs that have no record yet. */
  readonly open: Map<string, Run>;
  bytesRead: number;
  /** The last that Slurm told. */
  state?: string;
}

/**
 * Between questions about the tasks' states. Less asks more of the controller, and more misses those
 * that it forgets, by default five minutes after their end.
 */
const STATE_POLL_MS = 60_000;
/** Likewise once the array has ended. More is slower to see that a task has died. */
const LAST_STATE_POLL_MS = 3000;

function assign(runs: readonly Run[], folder: string, setup: Setup, options: SlurmOptions): Task[] {
  const shards = splitIntoShards(runs, options.tasks).filter((shard) => shard.length > 0);
  return shards.map((shard, index) => {
    const files = taskFiles(folder, index + 1);
    const open = new Map(shard.map((run) => [run.id, run]));
    const earlier = setup.earlier.filter(({ id }) => open.has(id));
    const assignment: Assignment = {
      runs: shard,
      setup: { ...setup, earlier },
      budget: options.budget,
    };
    writeAtomically(files.assignment, encode(assignment));
    writeAtomically(files.records, '');
    return { number: index + 1, files, open, bytesRead: 0 };
  });
}

function parseRecord(line: string): RunRecord | null {
  try {
    return JSON.parse(line) as RunRecord;
  } catch {
    // It is still being written, or its task was killed over it.
    return null;
  }
}

function hasGrown({ files, bytesRead }: Task): boolean {
  return (statSync(files.records, { throwIfNoEntry: false })?.size ?? 0) > bytesRead;
}

/** NFS may give an old size for a file, but opening it shows all that was written and closed. */
function collect(task: Task, { finished }: Watch): void {
  if (!existsSync(task.files.records)) return;
  const bytes = readFileSync(task.files.records);
  const lines = bytes.subarray(task.bytesRead).toString().split('\n');
  task.bytesRead = bytes.lastIndexOf('\n') + 1;
  for (const record of lines.map(parseRecord)) {
    const run = record && task.open.get(record.id);
    if (!run) continue;
    task.open.delete(run.id);
    finished(run, record);
  }
}

function whyUnfinished({ number, files, state }: Task): string {
  if (state === 'COMPLETED') {
    return `Slurm task ${number} completed, but this run's result did not appear in ${LATE_FILE_MS / 1000} s; check that its node shares the cache folder.`;
  }
  const known = state === undefined ? '' : ` (${state})`;
  return existsSync(files.log)
    ? `Slurm task ${number} ended${known} before this run did.`
    : `Slurm task ${number} left no log${known}: it was cancelled, or its node does not share the cache folder.`;
}

function failOpenRuns(task: Task, { finished }: Watch): void {
  const { files, open } = task;
  const reason = whyUnfinished(task);
  const log = existsSync(files.log) ? readFileSync(files.log, 'utf8') : '';
  for (const run of open.values()) finished(run, recordOf(run, failedBy({ reason, log })));
}

function scriptFor(folder: string): string {
  const quote = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;
  const command = [process.execPath, ...programArgs('harness/executors/slurm-task'), folder];
  return `#!/bin/sh\nexec ${command.map(quote).join(' ')}\n`;
}

/** The last of two equal options counts, so these hold whatever the user adds. */
function ownOptions(folder: string, tasks: number): string[] {
  const log = taskFiles(folder.replaceAll('%', '%%'), '%a').log;
  const name = `--job-name=${basename(folder)}`;
  return ['--wait', '--parsable', `--array=1-${tasks}`, name, `--output=${log}`, `--error=${log}`];
}

function unfinished(tasks: readonly Task[]): Task[] {
  return tasks.filter(({ open }) => open.size > 0);
}

async function updateStates(job: string, tasks: readonly Task[], { signal }: Watch): Promise<void> {
  const states = await taskStates(job, signal);
  signal?.throwIfAborted();
  for (const task of tasks) task.state = states.get(task.number) ?? task.state;
}

async function collectWhileRunning(
  job: string,
  tasks: readonly Task[],
  hasEnded: () => boolean,
  watch: Watch,
): Promise<void> {
  let nextQuestion = performance.now() + STATE_POLL_MS;
  while (!hasEnded() && unfinished(tasks).length > 0) {
    await sleep(POLL_MS);
    watch.signal?.throwIfAborted();
    for (const task of unfinished(tasks).filter(hasGrown)) collect(task, watch);
    if (performance.now() < nextQuestion) continue;
    await updateStates(job, tasks, watch);
    nextQuestion = performance.now() + STATE_POLL_MS;
  }
}

/** Once the array has ended, only a task that Slurm calls dead is given up without a wait. */
async function collectLate(job: string, tasks: readonly Task[], watch: Watch): Promise<void> {
  const deadline = performance.now() + LATE_FILE_MS;
  while (unfinished(tasks).length > 0) {
    await updateStates(job, tasks, watch);
    for (const task of unfinished(tasks)) collect(task, watch);
    const awaited = unfinished(tasks).filter(({ state }) => !hasDied(state));
    if (awaited.length === 0 || performance.now() > deadline) return;
    await sleep(LAST_STATE_POLL_MS);
    watch.signal?.throwIfAborted();
  }
}

/** For when this process is killed, and can do neither. */
function cancellation(job: string, folder: string): Cleanup {
  return { script: 'scancel "--name=$1"; command -p rm -rf -- "$2"', args: [job, folder] };
}

async function runArray(
  folder: string,
  tasks: readonly Task[],
  options: SlurmOptions,
  watch: Watch,
): Promise<void> {
  // The job is known by its name, since sbatch may not have printed its id yet.
  const job = basename(folder);
  const words = [...options.sbatch, ...ownOptions(folder, tasks.length)];
  const guard = startGuard(cancellation(job, folder));
  const sbatch = execa('sbatch', words, {
    input: scriptFor(folder),
    reject: false,
    detached: true,
  });
  guard.watch(sbatch.pid);
  let hasEnded = false;
  void sbatch.then(() => (hasEnded = true));
  try {
    await collectWhileRunning(job, tasks, () => hasEnded, watch);
    if (unfinished(tasks).length === 0) return;
    const { stdout, stderr } = await sbatch;
    if (!/^\d+/m.test(stdout)) {
      throw new ToolError('sbatch did not take the job; correct --sbatch, or the cluster.', stderr);
    }
    await collectLate(job, tasks, watch);
  } finally {
    sbatch.kill();
    await sbatch;
    if (unfinished(tasks).length > 0) {
      await execa('scancel', [`--name=${job}`], { reject: false, timeout: CONTROLLER_TIMEOUT_MS });
    }
    await guard.release();
  }
  for (const task of unfinished(tasks)) failOpenRuns(task, watch);
}

export function slurmExecutor(options: SlurmOptions): Executor {
  return async (runs, setup, watch) => {
    if ((await findOnPath('sbatch')) === null) {
      throw new ToolError('There is no sbatch on the PATH; run this where you submit Slurm jobs.');
    }
    const folder = join(setup.cache, 'slurm', `shiftadd-${randomUUID()}`);
    try {
      await runArray(folder, assign(runs, folder, setup, options), options, watch);
    } finally {
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  };
}
