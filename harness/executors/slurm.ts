// One job array over a shared cache. Slurm does all the scheduling.
import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import { ToolError } from '../../flow/errors.ts';
import { programArgs } from '../../flow/programs.ts';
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
import { type Assignment, type TaskFiles, taskFiles } from './slurm-files.ts';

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
}

/** Less shows progress sooner, and asks more of the shared file system. */
const POLL_MS = 1000;
/** More waits out a busy controller, and delays the exit. */
const SCANCEL_TIMEOUT_MS = 60_000;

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

function collect(task: Task, { finished }: Watch): void {
  const size = statSync(task.files.records, { throwIfNoEntry: false })?.size ?? 0;
  if (size <= task.bytesRead) return;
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

function failOpenRuns({ number, files, open }: Task, { finished }: Watch): void {
  const hasLog = existsSync(files.log);
  const reason = hasLog
    ? `Slurm task ${number} ended before this run did.`
    : `Slurm task ${number} left no log: it was cancelled, or its node does not share the cache folder.`;
  const log = hasLog ? readFileSync(files.log, 'utf8') : '';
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

async function runArray(
  folder: string,
  tasks: readonly Task[],
  options: SlurmOptions,
  watch: Watch,
): Promise<void> {
  const words = [...options.sbatch, ...ownOptions(folder, tasks.length)];
  const sbatch = execa('sbatch', words, {
    input: scriptFor(folder),
    reject: false,
    detached: true,
  });
  const isComplete = (): boolean => tasks.every(({ open }) => open.size === 0);
  let hasEnded = false;
  void sbatch.then(() => (hasEnded = true));
  try {
    for (let isLastLook = false; !isLastLook && !isComplete();) {
      await sleep(POLL_MS);
      watch.signal?.throwIfAborted();
      isLastLook = hasEnded;
      for (const task of tasks) collect(task, watch);
    }
  } finally {
    sbatch.kill();
    await sbatch;
    // By its name, since sbatch may not have printed its id yet.
    const cancel = [`--name=${basename(folder)}`];
    if (!isComplete())
      await execa('scancel', cancel, { reject: false, timeout: SCANCEL_TIMEOUT_MS });
  }
  const { stdout, stderr } = await sbatch;
  if (!isComplete() && !/^\d+/m.test(stdout)) {
    throw new ToolError('sbatch did not take the job; correct --sbatch, or the cluster.', stderr);
  }
  for (const task of tasks) failOpenRuns(task, watch);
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
