import { type Cell, type Field, fieldsOf } from './export/fields.ts';
import type { Results, RunRecord } from './record.ts';

/** Without it, Excel reads the file in the system's code page. */
const BYTE_ORDER_MARK = '\ufeff';
const MONTH = '(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
/** Whatever starts with no letter may be a formula or a number; some words are dates or truths. */
const NOT_TAKEN_AS_TEXT = new RegExp(`^(\\P{L}|(true|false)\\s*$|${MONTH}[-/., ]*\\d)`, 'iu');

function spell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = NOT_TAKEN_AS_TEXT.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A row a record. Text that a spreadsheet would take for something else gets an apostrophe first. */
export function csvTable(fields: readonly Field[], records: readonly RunRecord[]): string {
  const rows = [
    fields.map(({ name }) => name),
    ...records.map((record) => fields.map((field) => field.cellOf(record))),
  ];
  return BYTE_ORDER_MARK + rows.map((row) => `${row.map(spell).join()}\r\n`).join('');
}

/** With every column. */
export function csvOf({ records }: Results): string {
  return csvTable(fieldsOf(records), records);
}
