// Runs an experiment: first what is cached, then the rest on an executor.
import { resolve } from 'node:path';
import { type Needs, requireTools } from '../flow/tools/preflight.ts';
import { distinct } from '../generators/collections.ts';
import { assemble, recordsOfRuns, sameButForTime } from './collect.ts';
import type { Executor } from './executors/executor.ts';
import type { Experiment, Run } from './experiment/expand.ts';
import type { Results, RunRecord, Status } from './record.ts';
import { readRecordsOf, ResultsFile, type Sorted } from './results-file.ts';
import { defaultCache } from './run/cache.ts';
import { publishable } from './run/records.ts';
import { Runner, type Setup } from './run/runner.ts';
import { timeLeftOf } from './time-left.ts';

export interface Progress {
  /** Of the runs that were not cached. */
  readonly done: number;
  readonly due: number;
  readonly secondsLeft: number;
  /** The one that has just finished, with the cause of a failure even where that is not kept. */
  readonly record: RunRecord;
}

export interface BenchOptions {
  /** The file of results, which is added to. */
  readonly out?: string;
  readonly cache?: string;
  readonly tools?: Setup['tools'];
  readonly signal?: AbortSignal;
  /** Refuses to start where a run would lack a figure for want of a tool. */
  readonly needsAllTools?: boolean;
  /** Of a file's records that are left out, as their runs have changed or are gone. */
  outdated?(path: string, count: number): void;
  started?(survey: Survey): void;
  progress?(progress: Progress): void;
}

export interface Survey {
  /** Of the runs that are cached or skipped. */
  readonly records: readonly RunRecord[];
  readonly due: readonly Run[];
}

export interface Outcome {
  /** Of the chosen runs. */
  readonly records: readonly RunRecord[];
  /** How many of those have none, as can happen in a merge. */
  readonly unrecorded: number;
  /** With the other rows of the file of results. */
  readonly results: Results;
}

/** The pause after a save, in times of its length. More costs less time, and saves later. */
const REST_AFTER_SAVING = 100;
const NOT_CACHED = { reason: 'Not cached.', log: '' };
/** Of two records of a run the higher counts: a retry heals a failure, and nothing hides a wrong design. */
const MERGE_RANKS: Record<Status, number> = {
  skipped: 1,
  failed: 1,
  ok: 2,
  'does-not-fit': 2,
  wrong: 3,
};

function tellOfOutdated({ outdated }: Sorted, path: string, options: BenchOptions): void {
  if (outdated.length > 0) options.outdated?.(path, outdated.length);
}

function fileOf(experiment: Experiment, options: BenchOptions): ResultsFile | null {
  if (options.out === undefined) return null;
  const file = new ResultsFile(options.out, experiment);
  tellOfOutdated(file.read(), options.out, options);
  return file;
}

/** An outdated record still serves a run that has its key, as after a change of name. */
function setupOf(file: ResultsFile | null, { cache, tools = {} }: BenchOptions): Setup {
  const { current = [], outdated = [] } = file?.read() ?? {};
  return { cache: resolve(cache ?? defaultCache()), tools, earlier: [...outdated, ...current] };
}

async function surveyWith(setup: Setup, runs: readonly Run[]): Promise<Survey> {
  const runner = new Runner(setup);
  const records: RunRecord[] = [];
  const due: Run[] = [];
  for (const run of runs) {
    const record = await runner.record(run, async () => NOT_CACHED);
    if (record.status === 'failed') due.push(run);
    else records.push(record);
  }
  return { records, due };
}

/** What a bench would find in the cache. It writes nothing. */
export function survey(
  experiment: Experiment,
  runs: readonly Run[],
  options: BenchOptions,
): Promise<Survey> {
  return surveyWith(setupOf(fileOf(experiment, options), options), runs);
}

/** Calls `save` soon after each request, but for a small share of the time only. */
function saving(save: () => void): { request(): void; cancel(): void } {
  let timer: NodeJS.Timeout | undefined;
  let restUntil = 0;
  const now = (): void => {
    const start = performance.now();
    timer = undefined;
    try {
      save();
    } catch {
      // A full disk may pass. The last save reports it if not, and the cache has every figure.
    }
    restUntil = start + REST_AFTER_SAVING * (performance.now() - start);
  };
  return {
    request: () => (timer ??= setTimeout(now, Math.max(0, restUntil - performance.now()))),
    cancel: () => clearTimeout(timer),
  };
}

async function requireToolsFor(
  runs: readonly Run[],
  { tools, signal }: BenchOptions,
): Promise<void> {
  const isHdl = ({ product }: Run): boolean => product === 'fir' || product === 'block';
  const needs: Needs[] = [
    ...distinct(runs.flatMap(({ options, target }) => (options.measure ? [target] : []))).map(
      (target) => ({ target }),
    ),
    ...distinct(runs.filter(isHdl).map(({ options }) => options.language ?? 'verilog')).map(
      (simulates) => ({ simulates }),
    ),
  ];
  for (const need of needs) await requireTools(need, { ...tools, signal });
}

export async function bench(
  experiment: Experiment,
  runs: readonly Run[],
  executor: Executor,
  options: BenchOptions = {},
): Promise<Outcome> {
  const file = fileOf(experiment, options);
  const setup = setupOf(file, options);
  const { records: cached, due } = await surveyWith(setup, runs);
  if (options.needsAllTools) await requireToolsFor(due, options);
  const records = [...cached];
  const save = (): Results => file?.add(records) ?? assemble(experiment, records);
  let results = save();
  options.started?.({ records: cached, due });

  const saver = saving(() => file?.add(records));
  const start = performance.now();
  const timeLeft = timeLeftOf(due, setup.earlier);
  const finished = (run: Run, record: RunRecord): void => {
    const done = records.push(publishable(run, record)) - cached.length;
    const secondsLeft = timeLeft(run, (performance.now() - start) / 1000);
    saver.request();
    options.progress?.({ done, due: due.length, secondsLeft, record });
  };
  if (due.length > 0) {
    try {
      await executor(due, setup, { signal: options.signal, finished });
    } finally {
      saver.cancel();
      results = save();
    }
  }
  return { records: recordsOfRuns(runs, records).flat(), unrecorded: 0, results };
}

/** Takes the records of the chosen runs from files, such as those of shards, and runs nothing. */
export function merge(
  experiment: Experiment,
  runs: readonly Run[],
  paths: readonly string[],
  options: BenchOptions = {},
): Outcome {
  const file = fileOf(experiment, options);
  const before = new Map(file?.read().current.map((record) => [record.id, record]));
  const offered = paths.flatMap((path) => {
    const sorted = readRecordsOf(experiment, path);
    tellOfOutdated(sorted, path, options);
    return sorted.current;
  });
  // A shard that started from a copy of the file still has the old rows of the other shards.
  const isOld = (record: RunRecord): boolean =>
    before.has(record.id) && sameButForTime(before.get(record.id)!, record);
  const rankOf = (record: RunRecord): number => (isOld(record) ? 0 : MERGE_RANKS[record.status]);
  const found = recordsOfRuns(
    runs,
    offered.toSorted((a, b) => rankOf(a) - rankOf(b)),
  );
  const records = found.flat();
  const unrecorded = found.filter((own) => own.length === 0).length;
  return { records, unrecorded, results: file?.add(records) ?? assemble(experiment, records) };
}
