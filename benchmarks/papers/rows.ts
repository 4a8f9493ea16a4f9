// An experiment's runs with whatever has been recorded of them, so that a table can show its gaps.
import { groupBy } from '../../harness/collections.ts';
import type { Experiment, Run } from '../../harness/experiment/expand.ts';
import type { Metrics, RunRecord } from '../../harness/record.ts';
import { isAt, summarise } from '../../harness/summary.ts';

/** The runs of one set, or of one lone instance, at one place of a group's axes. */
export interface Row {
  /** The first of them. */
  readonly run: Run;
  readonly planned: number;
  readonly records: readonly RunRecord[];
  /** Empty until every run has a record, and where one has no figures. */
  readonly means: Metrics;
  readonly printed: Metrics;
}

export function isPending({ planned, records }: Row): boolean {
  return records.length < planned;
}

function printedAt(
  { group, instance: { name, set }, axes }: Run,
  { printed }: Experiment,
): Metrics {
  const matching = printed.filter(
    (row) => row.group === group && isAt(row.where, { instance: name, set, axes }),
  );
  return Object.assign({}, ...matching.map(({ figures }) => figures));
}

export function rowsOf(experiment: Experiment, all: readonly RunRecord[]): Row[] {
  const taken = all.filter(({ status }) => status !== 'skipped');
  const byId = new Map(taken.map((record) => [record.id, record]));
  const placeOf = ({ group, instance, axes }: Run): string =>
    JSON.stringify([group, instance.set, axes]);
  return [...groupBy(experiment.runs, placeOf).values()].map((runs) => {
    const records = runs.flatMap(({ id }) => byId.get(id) ?? []);
    const summary = summarise({ records, printed: [] }).at(0);
    return {
      run: runs[0],
      planned: runs.length,
      records,
      means: summary?.counted === runs.length ? summary.means : {},
      printed: printedAt(runs[0], experiment),
    };
  });
}
