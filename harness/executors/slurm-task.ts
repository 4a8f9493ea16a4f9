// A program of its own: `slurm-task FOLDER` is one task of a job array.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Budget } from '../run/budget.ts';
import { decode } from '../run/hash.ts';
import { localExecutor } from './local.ts';
import { type Assignment, LATE_FILE_MS, POLL_MS, taskFiles } from './slurm-files.ts';

function allocation(): Budget {
  const { SLURM_CPUS_PER_TASK, SLURM_CPUS_ON_NODE, SLURM_MEM_PER_NODE, SLURM_MEM_PER_CPU } =
    process.env;
  const jobs = Number(SLURM_CPUS_PER_TASK ?? SLURM_CPUS_ON_NODE) || 1;
  const megabytes = Number(SLURM_MEM_PER_NODE) || jobs * Number(SLURM_MEM_PER_CPU);
  return { jobs, memory: megabytes / 1024 || undefined };
}

async function readAssignment(path: string): Promise<Assignment> {
  const deadline = performance.now() + LATE_FILE_MS;
  while (!existsSync(path) && performance.now() < deadline) await sleep(POLL_MS);
  return decode(readFileSync(path, 'utf8')) as Assignment;
}

async function runTask(folder: string): Promise<void> {
  const files = taskFiles(folder, process.env.SLURM_ARRAY_TASK_ID!);
  const { runs, setup, budget } = await readAssignment(files.assignment);
  const controller = new AbortController();
  process.on('SIGTERM', () => controller.abort(new Error('Slurm ended this task.')));
  await localExecutor({ ...allocation(), ...budget })(runs, setup, {
    signal: controller.signal,
    finished: (_, record) => appendFileSync(files.records, `\n${JSON.stringify(record)}\n`),
  });
}

try {
  await runTask(process.argv[2]);
} catch (error) {
  process.stderr.write(`${(error as Error).message}\n`);
  process.exitCode = 1;
}
