// From records of any origin to the results of an experiment, in the order of its runs.
import { groupBy } from '../generators/collections.ts';
import { toJsonInteger } from '../generators/numbers/integers.ts';
import type { Experiment, Run } from './experiment/expand.ts';
import type { Instance } from './experiment/instances.ts';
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

export function instanceRecordOf(name: string, instance?: Instance): InstanceRecord {
  const { matrix, suite, rtl } = instance ?? {};
  const isOurs = matrix && suite === undefined && !rtl;
  return { name, constants: isOurs ? matrix.map((row) => row.map(toJsonInteger)) : null };
}

function instancesOf({ runs }: Experiment, records: readonly RunRecord[]): InstanceRecord[] {
  const known = new Map(runs.map(({ instance }) => [instance.name, instance]));
  const names = new Set(records.map(({ instance }) => instance));
  return [...names].map((name) => instanceRecordOf(name, known.get(name)));
}

/** A suite that was not given has no members to count, so its sets keep their earlier sizes. */
function setSizesOf(
  { runs }: Experiment,
  earlier: Results['setSizes'] = {},
): Record<string, number> {
  const instances = [...new Set(runs.map(({ instance }) => instance))];
  const sizes = [...groupBy(instances, ({ set }) => set)].flatMap(([set, members]) => {
    const [{ name, matrix }] = members;
    if (matrix === null) return Object.hasOwn(earlier, set) ? [[set, earlier[set]]] : [];
    return name === set ? [] : [[set, members.length]];
  });
  return Object.fromEntries(sizes);
}

/** Records that are of no run of the experiment are left out. */
export function assemble(
  experiment: Experiment,
  candidates: readonly RunRecord[],
  earlierSizes?: Results['setSizes'],
): Results {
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
    setSizes: setSizesOf(experiment, earlierSizes),
    printed,
    records,
  };
}
