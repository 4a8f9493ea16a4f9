// Tables are written whole, and browser.ts makes them sort, filter and turn pages.
import { type Content, element, type Markup } from '../drawing/markup.ts';
import { formatFigure } from '../metrics.ts';
import { formatCount } from './parts.ts';

export type Value = string | number | undefined;

export interface Column<Row> {
  readonly heading: string;
  readonly unit?: string;
  /** Neighbours with the same one share a heading above their own. */
  readonly above?: string;
  /** Whether it says which row this is, and so stands in each part of a table that is too wide. */
  readonly isKey?: boolean;
  /** What the column is sorted and filtered by. A column without any value is left out. */
  value(row: Row): Value;
  /** What stands in the cell of a row that has a value, if not just that. */
  show?(row: Row): Content;
  /** `choice` has a menu of its values among the filters, and `prose` wraps. */
  readonly kind?: 'number' | 'text' | 'choice' | 'prose';
}

/** More show more at once, and take a browser longer to lay out. */
const PAGE_ROWS = 25;
const PAGE_CHOICES = [PAGE_ROWS, 100, 1000];
/** Less gives shorter tables filters too, which take room. */
const LEAST_ROWS_TO_FILTER = 9;
/** More give more columns a menu, which is then harder to search. */
const MOST_CHOICES = 200;
/** A longer text, such as a path, wraps. */
const LONGEST_LINE = 36;

function classOf({ kind = 'number' }: Column<never>): string | undefined {
  return { number: undefined, text: 't', choice: 't', prose: 'prose' }[kind];
}

function cell<Row>(column: Column<Row>, row: Row): Markup {
  const value = column.value(row);
  if (value === undefined) return element('td', {});
  const isFigure = typeof value === 'number' && (column.kind ?? 'number') === 'number';
  const shown = column.show?.(row) ?? (isFigure ? formatFigure(value) : String(value));
  const exact = shown === String(value) ? undefined : value;
  const isLong = typeof value === 'string' && value.length > LONGEST_LINE;
  return element('td', { class: isLong ? 'prose' : classOf(column), 'data-value': exact }, shown);
}

function heading<Row>(column: Column<Row>, rows: readonly Row[]): Markup {
  const numeric = rows.every((row) => typeof column.value(row) !== 'string');
  const unit = column.unit && element('small', {}, column.unit);
  const button = element('button', { type: 'button' }, element('span', {}, column.heading, unit));
  const isTelling = column.isKey && rows.some((row) => column.value(row) !== column.value(rows[0]));
  const attributes = { class: classOf(column), 'data-numeric': numeric, 'data-key': isTelling };
  return element('th', { scope: 'col', ...attributes }, button);
}

function upperHeadings(columns: readonly Column<never>[]): Content {
  if (columns.every(({ above }) => above === undefined)) return null;
  const spans: { text?: string; colspan: number }[] = [];
  for (const { above } of columns) {
    const last = spans.at(-1);
    if (last && above !== undefined && last.text === above) last.colspan++;
    else spans.push({ text: above, colspan: 1 });
  }
  const cells = spans.map(({ text, colspan }) =>
    element('th', { scope: 'colgroup', colspan }, text && element('div', {}, text)),
  );
  return element('tr', { class: 'above' }, cells);
}

function menu<Row>(column: Column<Row>, index: number, rows: readonly Row[]): Content {
  if (column.kind !== 'choice') return null;
  const choices = new Set(rows.map((row) => String(column.value(row) ?? '')));
  if (choices.size < 2 || choices.size > MOST_CHOICES) return null;
  const options = [...choices]
    .filter((choice) => choice !== '')
    .map((choice) => element('option', { value: choice }, choice));
  const all = element('option', { value: '' }, `${column.heading}: all`);
  return element('select', { 'data-column': index, 'aria-label': column.heading }, all, options);
}

function filters<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): Markup {
  const search = { type: 'search', placeholder: 'Filter rows', 'aria-label': 'Filter rows' };
  const menus = columns.map((column, index) => menu(column, index, rows));
  return element('div', { class: 'filters' }, element('input', search), menus);
}

function pager(rowCount: number): Markup {
  const turn = (step: number, text: string): Markup =>
    element('button', { type: 'button', 'data-turn': step }, text);
  const sizes = PAGE_CHOICES.map((size) => element('option', { value: size }, `${size} a page`));
  const shown = `Rows 1 to ${Math.min(rowCount, PAGE_ROWS)} of ${formatCount(rowCount)}`;
  return element(
    'div',
    { class: 'pager' },
    element('output', {}, shown),
    rowCount > PAGE_ROWS && [
      turn(-1, 'Previous'),
      turn(1, 'Next'),
      element('select', { 'aria-label': 'Rows on a page' }, sizes),
    ],
  );
}

export function dataTable<Row>(
  label: string,
  allColumns: readonly Column<Row>[],
  rows: readonly Row[],
): Markup {
  const columns = allColumns.filter(({ value }) => rows.some((row) => value(row) !== undefined));
  const line = (cellOf: (column: Column<Row>) => Markup): Markup =>
    element('tr', {}, columns.map(cellOf));
  const lines = rows.map((row) => line((column) => cell(column, row)));
  const headings = line((column) => heading(column, rows));
  const table = element(
    'table',
    { 'aria-label': label },
    element('thead', {}, upperHeadings(columns), headings),
    element('tbody', {}, lines.slice(0, PAGE_ROWS)),
    element('template', {}, lines.slice(PAGE_ROWS)),
  );
  const isLong = rows.length >= LEAST_ROWS_TO_FILTER;
  return element(
    'div',
    { class: 'table' },
    isLong && filters(columns, rows),
    element('div', { class: 'scroll' }, table),
    isLong && pager(rows.length),
  );
}
