// From files of results to the experiments and groups that the page is arranged by.
import { groupBy } from '../../generators/collections.ts';
import { withSampleTime } from '../metrics.ts';
import type { PrintedRow, Results, RunRecord } from '../record.ts';

export interface ResultsInput {
  /** What to call the file where the experiment's name does not tell it from another. */
  readonly name: string;
  readonly results: Results;
}

export interface Group {
  readonly id: string;
  readonly name: string;
  readonly description: string;
  readonly records: readonly RunRecord[];
  readonly printed: readonly PrintedRow[];
  readonly setSizes: Results['setSizes'];
}

export interface Experiment {
  readonly title: string;
  readonly results: Results;
  readonly groups: readonly Group[];
  /** Runs that the experiment has, and that left no record. */
  readonly missing: number;
  /** Records that were not chosen. */
  readonly unchosen: number;
}

function areShards(a: Results, b: Results): boolean {
  const [first, second] = [a, b].map((each) =>
    JSON.stringify([each.experiment, each.groups, each.printed]),
  );
  if (first !== second) return false;
  const ids = new Set(a.records.map(({ id }) => id));
  return !b.records.some(({ id }) => ids.has(id));
}

function joinShards(a: Results, b: Results): Results {
  return {
    ...a,
    runs: Math.max(a.runs, b.runs),
    instances: [...a.instances, ...b.instances],
    records: [...a.records, ...b.records],
  };
}

/** Files that have a run in common stay apart, so that neither record is lost. */
function withShardsJoined(inputs: readonly ResultsInput[]): ResultsInput[] {
  const joined: ResultsInput[] = [];
  for (const input of inputs) {
    const at = joined.findIndex(({ results }) => areShards(results, input.results));
    if (at < 0) joined.push(input);
    else joined[at] = { ...joined[at], results: joinShards(joined[at].results, input.results) };
  }
  return joined;
}

function withShownMetrics(record: RunRecord): RunRecord {
  return { ...record, metrics: withSampleTime(record) };
}

function groupsOf({ groups, records, printed, setSizes }: Results, experiment: number): Group[] {
  const descriptions = new Map(groups.map(({ name, description }) => [name, description]));
  const recordsOf = groupBy(records, ({ group }) => group);
  const printedOf = groupBy(printed, ({ group }) => group);
  return [...new Set([...descriptions.keys(), ...recordsOf.keys()])].map((name, index) => ({
    id: `group-${experiment + 1}-${index + 1}`,
    name,
    description: descriptions.get(name) ?? '',
    records: recordsOf.get(name) ?? [],
    printed: printedOf.get(name) ?? [],
    setSizes,
  }));
}

export function experimentsOf(inputs: readonly ResultsInput[]): Experiment[] {
  const joined = withShardsJoined(inputs).map(({ name, results }) => ({
    name,
    results: { ...results, records: results.records.map(withShownMetrics) },
  }));
  const namesakes = groupBy(joined, ({ results }) => results.experiment);
  return joined.map(({ name, results }, index) => ({
    title: results.experiment + (namesakes.get(results.experiment)!.length > 1 ? ` (${name})` : ''),
    results,
    groups: groupsOf(results, index),
    missing: Math.max(results.runs - results.records.length, 0),
    unchosen: 0,
  }));
}

export function recordsOf(experiments: readonly Experiment[]): RunRecord[] {
  return experiments.flatMap(({ results }) => results.records);
}

/** A run's id is unique only within its experiment. */
export function runNamer(experiments: readonly Experiment[]): (record: RunRecord) => string {
  if (experiments.length === 1) return ({ id }) => id;
  const titles = new Map(
    experiments.flatMap(({ title, results }) => results.records.map((record) => [record, title])),
  );
  return (record) => `${titles.get(record)}: ${record.id}`;
}
