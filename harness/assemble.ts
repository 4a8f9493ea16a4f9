// From records of any origin to the results of an experiment, in the order of its runs.
import { toJsonInteger } from '../generators/numbers/integers.ts';
import type { Experiment, Run } from './experiment/expand.ts';
import { type InstanceRecord, RECORD_FORMAT, type Results, type RunRecord } from './record.ts';

export function sameButForTime(a: RunRecord, b: RunRecord): boolean {
  return JSON.stringify({ ...a, seconds: null }) === JSON.stringify({ ...b, seconds: null });
}

/** A later record replaces an earlier one, unless it is skipped or brings nothing new. */
function latestById(records: readonly RunRecord[]): Map<string, RunRecord> {
  const latest = new Map<string, RunRecord>();
  for (const record of records) {
    const earlier = latest.get(record.id);
    if (earlier && (record.status === 'skipped' || sameButForTime(earlier, record))) continue;
    latest.set(record.id, record);
  }
  return latest;
}

/**
 * What stands for a run, out of entries by id. One run stands for all the members of a suite that
 * was not given, so it may have many.
 */
export function entriesFor<Entry>(run: Run, entries: ReadonlyMap<string, Entry>): Entry[] {
  const { id, group, instance } = run;
  const own = entries.has(id) ? [entries.get(id)!] : [];
  if (instance.matrix !== null) return own;
  const start = `${group}/${instance.set}`;
  const isMember = (other: string): boolean =>
    other.startsWith(`${start}#`) &&
    other.slice(start.length).replace(/^[^/]*/, '') === id.slice(start.length);
  const members = [...entries.keys()].filter(isMember).map((other) => entries.get(other)!);
  return members.length > 0 ? members : own;
}

export function recordsOfRuns(runs: readonly Run[], records: readonly RunRecord[]): RunRecord[][] {
  const latest = latestById(records);
  return runs.map((run) => entriesFor(run, latest));
}

function instancesOf({ runs }: Experiment, records: readonly RunRecord[]): InstanceRecord[] {
  const known = new Map(runs.map(({ instance }) => [instance.name, instance]));
  return [...new Set(records.map(({ instance }) => instance))].map((name) => {
    const { matrix, suite } = known.get(name) ?? {};
    const isOurs = matrix && suite === undefined;
    return { name, constants: isOurs ? matrix.map((row) => row.map(toJsonInteger)) : null };
  });
}

/** Records that are of no run of the experiment are left out. */
export function assemble(experiment: Experiment, candidates: readonly RunRecord[]): Results {
  const { name, description, source, groups, printed, runs } = experiment;
  const found = recordsOfRuns(runs, candidates);
  const records = found.flat();
  return {
    format: RECORD_FORMAT,
    experiment: name,
    description,
    source,
    runs: records.length + found.filter((own) => own.length === 0).length,
    groups,
    instances: instancesOf(experiment, records),
    printed,
    records,
  };
}
