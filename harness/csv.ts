import type { Results, RunRecord } from './record.ts';

type Cell = string | number | boolean | null | undefined;
type Column = readonly [name: string, cellOf: (record: RunRecord) => Cell];

/** Without it, Excel reads the file in the system's code page. */
const BYTE_ORDER_MARK = '\ufeff';
const MONTH = '(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
/** Whatever starts with no letter may be a formula or a number; some words are dates or truths. */
const NOT_TAKEN_AS_TEXT = new RegExp(`^(\\P{L}|(true|false)\\s*$|${MONTH}[-/., ]*\\d)`, 'iu');

function fieldOf(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = NOT_TAKEN_AS_TEXT.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function columnsFor(
  records: readonly RunRecord[],
  prefix: string,
  partOf: (record: RunRecord) => Readonly<Record<string, unknown>>,
): Column[] {
  const names = new Set(records.flatMap((record) => Object.keys(partOf(record))));
  const cellOf = (value: unknown): Cell => (Array.isArray(value) ? value.join() : (value as Cell));
  return [...names].map((name) => [prefix + name, (record) => cellOf(partOf(record)[name])]);
}

/** A row a record. Text that a spreadsheet would take for something else gets an apostrophe first. */
export function csvOf({ format, records }: Results): string {
  const own = (
    name: 'id' | 'group' | 'instance' | 'set' | 'product' | 'status' | 'reason',
  ): Column => [name, (record) => record[name]];
  const columns: Column[] = [
    ...(['id', 'group', 'instance', 'set'] as const).map(own),
    ...columnsFor(records, 'axes.', ({ axes }) => axes),
    ...(['product', 'status', 'reason'] as const).map(own),
    ...columnsFor(records, '', ({ metrics }) => metrics),
    ...columnsFor(records, 'options.', ({ options }) => options),
    ...columnsFor(records, 'tools.', ({ measurement }) => measurement?.tools ?? {}),
    ...columnsFor(records, 'seconds.', ({ seconds }) => seconds),
    ['format', () => format],
  ];
  const rows = [
    columns.map(([name]) => name),
    ...records.map((record) => columns.map(([, cellOf]) => cellOf(record))),
  ];
  return BYTE_ORDER_MARK + rows.map((row) => `${row.map(fieldOf).join()}\r\n`).join('');
}
