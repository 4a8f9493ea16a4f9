// The tables of a group's runs, and of their means.
import { distinct, groupBy } from '../../generators/collections.ts';
import { type Content, element } from '../drawing/markup.ts';
import type { RunRecord } from '../record.ts';
import type { SummaryRow } from '../summary.ts';
import { axisColumns, type Figures, metricColumns, summaryColumns } from './columns.ts';
import { axesOf, caveatsOf, isEstimate, labelOf, textOf } from './facts.ts';
import { badge, countOf, folded, link, note, type Section, wordsOf } from './parts.ts';
import { type Column, dataTable } from './table.ts';

/** The numbers under which the end of the page shows the runs' scripts and graphs. */
export interface Appendices {
  readonly scripts: ReadonlyMap<RunRecord, number>;
  readonly graphs: ReadonlyMap<RunRecord, number>;
}

type Row = Figures & Pick<RunRecord, 'axes'> & { readonly record: RunRecord };

/** More are seen without a click, and push the next section down. */
const MOST_OPEN_NOTES = 6;
const PROOFS = new Map<unknown, string>([
  ['global', 'proven'],
  ['restricted', 'in its space'],
]);

function frontColumn<Item>(isOnFront: (row: Item) => boolean): Column<Item> {
  return {
    heading: 'Pareto',
    kind: 'choice',
    value: (row) => (isOnFront(row) ? 'front' : undefined),
  };
}

function linkColumn(heading: string, numbers: ReadonlyMap<RunRecord, number>): Column<Row> {
  return {
    heading,
    value: ({ record }) => numbers.get(record),
    show: ({ record }) =>
      link(`${heading.toLowerCase()}-${numbers.get(record)}`, numbers.get(record)),
  };
}

function commonOptions(records: readonly RunRecord[]): string[] {
  const spell = (value: unknown): string => String(textOf(value) ?? JSON.stringify(value));
  return Object.entries(records[0].options)
    .filter(([name, value]) =>
      records.every(
        ({ options }) => options[name] === value || spell(options[name]) === spell(value),
      ),
    )
    .map(([name, value]) => `${name} ${spell(value)}`);
}

/** A label such as SA-D says nothing of the options that it sets. */
function optionsInForce(records: readonly RunRecord[]): Content {
  const everywhere = commonOptions(records);
  const labelled = axesOf(records).flatMap((axis) =>
    [...groupBy(records, (record) => labelOf(record, axis))].map(([label, alike]) => ({
      runs: `${axis} ${label}`,
      options: commonOptions(alike).filter((option) => !everywhere.includes(option)),
    })),
  );
  const rows = [{ runs: 'all', options: everywhere }, ...labelled];
  const columns: Column<(typeof rows)[number]>[] = [
    { heading: 'Runs', kind: 'text', value: ({ runs }) => runs },
    { heading: 'Options', kind: 'prose', value: ({ options }) => options.join(', ') },
  ];
  return folded({}, 'Options in force', dataTable('Options in force', columns, rows));
}

function notesOf(caveats: readonly string[]): Content {
  if (caveats.length === 0) return null;
  const items = caveats.map((caveat) => element('li', {}, caveat));
  const open = caveats.length <= MOST_OPEN_NOTES;
  return folded({ open }, countOf(caveats.length, 'note'), element('ol', { class: 'note' }, items));
}

export function runsTable(
  records: readonly RunRecord[],
  front: readonly SummaryRow[],
  { scripts, graphs }: Appendices,
): Omit<Section, 'id'> {
  const rows = records.map((record) => ({
    record,
    records: [record],
    means: record.metrics,
    axes: record.axes,
  }));
  const lone = new Set(front.flatMap((row) => (row.records.length === 1 ? row.records : [])));
  const caveats = distinct(records.flatMap(caveatsOf));
  const numbers = new Map(caveats.map((caveat, index) => [caveat, index + 1]));
  const columns: Column<Row>[] = [
    { heading: 'Instance', isKey: true, kind: 'choice', value: ({ record }) => record.instance },
    ...axisColumns(rows),
    {
      heading: 'Status',
      kind: 'choice',
      value: ({ record }) => wordsOf(record.status),
      show: ({ record: { status } }) =>
        status === 'ok' ? status : link('problems', badge(status)),
    },
    frontColumn(({ record }) => lone.has(record)),
    ...metricColumns(rows),
    { heading: 'Optimal', kind: 'text', value: ({ record }) => PROOFS.get(record.design?.optimal) },
    {
      heading: 'Verified',
      unit: 'vectors',
      value: ({ record: { verification } }) =>
        verification?.passed ? verification.vectors : undefined,
    },
    {
      heading: 'Notes',
      kind: 'text',
      value: ({ record }) =>
        textOf(
          caveatsOf(record)
            .map((caveat) => numbers.get(caveat))
            .join(', '),
        ),
    },
    linkColumn('Graph', graphs),
    linkColumn('Script', scripts),
  ];
  return {
    title: 'Runs',
    content: [
      isEstimate('delayNs', records) && note('≈ marks an estimated delay.'),
      dataTable('Runs', columns, rows),
      notesOf(caveats),
      optionsInForce(records),
    ],
  };
}

export function meansTable(
  rows: readonly SummaryRow[],
  front: readonly SummaryRow[],
): Omit<Section, 'id'> | null {
  if (rows.every(({ members }) => members === 1)) return null;
  const onFront = new Set(front);
  const columns = [
    ...summaryColumns(rows),
    frontColumn((row: SummaryRow) => onFront.has(row)),
    ...metricColumns(rows),
  ];
  return { title: 'Means over sets', content: dataTable('Means over sets', columns, rows) };
}
