// What `bench`, `check` and `compare` share: choosing runs, running them, and showing progress.
import { Option } from 'commander';
import { refuseOverwriting } from '../flow/read.ts';
import {
  integerFrom,
  oneOf,
  positiveNumber,
  type TextType,
} from '../generators/options/value-types.ts';
import type { BenchOptions, Outcome, Progress, Survey } from '../harness/bench.ts';
import { csvOf } from '../harness/csv.ts';
import { DEFAULT_TASKS, executorOf, type ExecutorOptions } from '../harness/executors/choice.ts';
import type { Experiment, Run } from '../harness/experiment/expand.ts';
import { loadExperiment } from '../harness/experiment/load.ts';
import { type Selection, selectRuns, type Shard } from '../harness/experiment/select.ts';
import { requireWritable, writeAtomically } from '../harness/files.ts';
import { type RunRecord, STATUSES } from '../harness/record.ts';
import { EXIT, withTools } from './exit.ts';
import { inGroup, repeatedOption, typedOption } from './flags.ts';
import { runOptionsOf, type ToolOptions, toolOptions } from './measuring.ts';
import { counted, remark } from './output.ts';

export interface RunningOptions extends ToolOptions, ExecutorOptions {
  readonly out?: string;
  readonly csv?: string;
  readonly cache?: string;
}

export interface ChoosingOptions extends Selection {
  readonly suite?: string[];
  readonly merge?: string[];
}

export const EXPERIMENT_HELP = 'a file, or the name of one that comes with shiftadd';

const MOST_PARTS = 10_000;
const QUIET_MS = 2000;

const shard: TextType<Shard> = {
  expected: `I/N as in 2/4, with I from 1 to N, and N up to ${MOST_PARTS}`,
  parse(text) {
    const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
    return 1 <= index && index <= count && count <= MOST_PARTS ? { index, count } : undefined;
  },
};

export function choosingOptions(): Option[] {
  return inGroup('Choosing', [
    repeatedOption('--only <pattern>', 'the runs with these parts in their id; * is any text'),
    typedOption('--shard <i/n>', 'the i-th of n parts of the runs', shard),
    repeatedOption('--suite <path>', 'a file or folder of outside instances'),
    new Option('--merge <file...>', 'take the records from these results, and run nothing'),
  ]);
}

export function runningOptions(): Option[] {
  const count = integerFrom(1, MOST_PARTS);
  return [
    ...inGroup('Output', [
      new Option('--out <file>', 'keep the results there, and resume from them'),
      new Option('--csv <file>', 'write the results as CSV too'),
    ]),
    ...inGroup('Running', [
      typedOption('--jobs <n>', 'runs at once (all cores)', count),
      typedOption('--memory <gb>', 'for all runs together (most of what is free)', positiveNumber),
      new Option('--cache <dir>', "the cache of runs (in the user's cache folder)"),
      typedOption('--executor <kind>', 'where to run', oneOf(['local', 'slurm'])),
      typedOption('--tasks <n>', `slurm: the tasks of the job array (${DEFAULT_TASKS})`, count),
      repeatedOption('--sbatch <option>', 'slurm: for sbatch, as in --sbatch=--time=60'),
    ]),
    ...toolOptions(),
  ];
}

function tellOfOutdated(path: string, count: number): void {
  remark(`Left out of ${path}: ${counted(count, 'record')} of runs that have changed or are gone.`);
}

export function benchOptionsOf(options: RunningOptions): BenchOptions {
  const { out, cache } = options;
  return { out, cache, tools: runOptionsOf(options), outdated: tellOfOutdated };
}

/** Before anything runs. An export is written unread, so a slip would put it in place of an input. */
export function requireSafeOutputs(
  options: RunningOptions & ChoosingOptions & { junit?: string; svg?: string },
  inputs: readonly (string | undefined)[],
): void {
  const { csv, junit, svg, out, merge = [] } = options;
  const exports = Object.entries({ '--csv': csv, '--junit': junit, '--svg': svg });
  const read = [...inputs, options.yosys, options.nextpnr];
  refuseOverwriting(read, [['--out', out]]);
  refuseOverwriting([...read, ...merge, out], exports);
  for (const [, path] of exports) if (path !== undefined) requireWritable(path);
}

export async function chooseRuns(
  name: string,
  options: ChoosingOptions,
): Promise<{ experiment: Experiment; runs: Run[] }> {
  const experiment = await loadExperiment(name, options.suite);
  return { experiment, runs: selectRuns(experiment.runs, options) };
}

export function describeSurvey({ records, due }: Survey): string {
  const skipped = records.filter(({ status }) => status === 'skipped').length;
  const parts = [
    `${records.length - skipped} cached`,
    ...(skipped ? [`${skipped} skipped for want of --suite`] : []),
    `${due.length} to do`,
  ];
  return `${counted(records.length + due.length, 'run')}: ${parts.join(', ')}.`;
}

function describeTime(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** A run that is not ok always gets a line; quick ones that are do not. */
function progressPrinter(): (progress: Progress) => void {
  let lastLine = -Infinity;
  return ({ done, due, secondsLeft, record: { id, status, reason } }) => {
    if (status === 'ok' && done < due && performance.now() - lastLine < QUIET_MS) return;
    lastLine = performance.now();
    const left = done < due ? `, about ${describeTime(secondsLeft)} left` : '';
    remark(`[${done}/${due}${left}] ${id}: ${status}${reason ? `. ${reason}` : ''}`);
  };
}

export async function runChosen(
  experiment: Experiment,
  runs: readonly Run[],
  options: RunningOptions & ChoosingOptions,
  needsAllTools = true,
): Promise<Outcome> {
  const { bench, merge } = await import('../harness/bench.ts');
  const executor = await executorOf(options);
  const outcome = options.merge
    ? merge(experiment, runs, options.merge, benchOptionsOf(options))
    : await withTools(({ signal }) =>
        bench(experiment, runs, executor, {
          ...benchOptionsOf(options),
          signal,
          needsAllTools,
          started: (survey) => remark(describeSurvey(survey)),
          progress: progressPrinter(),
        }),
      );
  if (options.csv !== undefined) writeAtomically(options.csv, csvOf(outcome.results));
  return outcome;
}

/** "2 ok, 1 failed". */
export function describeStatuses(records: readonly RunRecord[]): string {
  return STATUSES.flatMap((status) => {
    const count = records.filter((record) => record.status === status).length;
    return count > 0 ? [`${count} ${status}`] : [];
  }).join(', ');
}

export function failIfRunsDid(records: readonly RunRecord[]): void {
  const isLate = ({ measurement }: RunRecord): boolean => measurement?.timingMet === false;
  if (records.some(isLate)) process.exitCode = EXIT.checkFailed;
  if (records.some(({ status }) => status === 'failed')) process.exitCode = EXIT.toolFailed;
  if (records.some(({ status }) => status === 'wrong')) process.exitCode = EXIT.checkFailed;
}
