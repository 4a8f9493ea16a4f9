// An experiment's runs with whatever has been recorded of them, so that a table can show its gaps.
import { groupBy } from '../../generators/collections.ts';
import type { Experiment, Run } from '../../harness/experiment/expand.ts';
import type { Metrics, RunRecord } from '../../harness/record.ts';
import { isAt, summarise } from '../../harness/summary.ts';

const POOLED = 'mean';

/** The runs of one set, of one lone instance or of all, at one place of a group's axes. */
export interface Row {
  /** The first of them. */
  readonly run: Run;
  /** What a table calls its instances. */
  readonly subject: string;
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

/** Where a group's printed figures name no instance, they are means over all of them. */
function pooledGroups({ printed }: Experiment): string[] {
  return [...groupBy(printed, ({ group }) => group)]
    .filter(([, own]) => own.every(({ where }) => !('instance' in where || 'set' in where)))
    .map(([group]) => group);
}

function meansOf(records: readonly RunRecord[], planned: number, printed: Metrics): Metrics {
  const asOneSet = records.map((record) => ({
    ...record,
    set: POOLED,
    metrics:
      'seconds' in printed
        ? { ...record.metrics, seconds: record.seconds.generate }
        : record.metrics,
  }));
  const summary = summarise({ records: asOneSet, printed: [] }).at(0);
  return summary?.counted === planned ? summary.means : {};
}

export function rowsOf(experiment: Experiment, all: readonly RunRecord[]): Row[] {
  const taken = all.filter(({ status }) => status !== 'skipped');
  const byId = new Map(taken.map((record) => [record.id, record]));
  const pooled = pooledGroups(experiment);
  const placeOf = ({ group, instance, axes }: Run): string =>
    JSON.stringify([group, pooled.includes(group) ? POOLED : instance.set, axes]);
  return [...groupBy(experiment.runs, placeOf).values()].map((runs) => {
    const [run] = runs;
    const records = runs.flatMap(({ id }) => byId.get(id) ?? []);
    const printed = printedAt(run, experiment);
    return {
      run,
      subject: runs.every(({ instance }) => instance.set === run.instance.set)
        ? run.instance.set
        : POOLED,
      planned: runs.length,
      records,
      means: meansOf(records, runs.length, printed),
      printed,
    };
  });
}

/**
 * A printed figure named like `hartley-adders` is of a design that shiftadd lacks.
 * Each such design gets a row without runs, after the row that carries its figures.
 */
export function withAbsentDesigns(rows: readonly Row[]): Row[] {
  return rows.flatMap((row) => {
    const figures = Object.entries(row.printed).map(([name, value]) => {
      const [, design = '', metric] = /^(?:(.+)-)?(.+)$/.exec(name)!;
      return { design, metric, value };
    });
    const printedOf = (wanted: string): Metrics =>
      Object.fromEntries(
        figures.filter(({ design }) => design === wanted).map((it) => [it.metric, it.value]),
      );
    const absent = new Set(figures.map(({ design }) => design).filter(Boolean));
    return [
      { ...row, printed: printedOf('') },
      ...[...absent].map((design) => ({
        run: { ...row.run, axes: { ...row.run.axes, design } },
        subject: row.subject,
        planned: 0,
        records: [],
        means: {},
        printed: printedOf(design),
      })),
    ];
  });
}
