// Plain numbers and spreadsheets: titles, then rows of numbers, labelled rows or titled sections.
import { InputError } from '../../../errors.ts';
import { largest } from '../../../numbers/integers.ts';
import { quoted } from '../../../text.ts';
import { type Found, placeOf, someOf, type SourceFile } from '../file.ts';
import { badWord, looksLikeNumber } from '../numbers.ts';
import { type Row, rowsOf, withDecimalPoints } from './cells.ts';
import { headed, isIndex, type Layout, unheaded, wordsIn } from './grid.ts';
import { labelled, labelledRows } from './labelled.ts';
import {
  noteBreaks,
  noteCountingRow,
  notePadding,
  noteSizeRow,
  refuseBareHeader,
} from './notes.ts';
import { countsUp, isText, SETTING } from './text.ts';

type Decimals = (rows: readonly Row[]) => readonly Row[];

const SECTION =
  /:$|^(?:coefficient_set_|bank ?|set ?|filter ?)\d+$|^(?:[ab]|num|den|numerator|denominator)$/i;

const PART_COMMENT =
  /^[ \t]*(?:[#%]{1,9}|\/\/)[ \t]*([ab]|num|den|numerator|denominator)(?: coefficients)?:?[ \t]*$/gim;

function firstCell({ cells }: Row): string {
  return cells.find((cell) => cell !== '')!;
}

function noteSkipped(file: SourceFile, what: string, rows: readonly Row[]): void {
  if (rows.length === 0) return;
  file.notes.add(
    `Skipped the ${what} ${someOf(rows.slice(0, 5).map(({ text }) => quoted(text)))}.`,
  );
}

/** pandas heads unnamed columns 0, 1, 2, … and leaves the cell over its index empty. */
function isCountingHeader(row: Row, next: Row | undefined): boolean {
  return (
    next !== undefined &&
    row.cells[0] === '' &&
    next.cells[0] !== '' &&
    countsUp(row.cells.slice(1), [0])
  );
}

/** As "about -0.25" and "taps 1 2 3", unlike "Filter 2" and "cutoff 0.25". */
function isWordAndValues({ text }: Row): boolean {
  const [word, ...values] = text.split(/[\s,;:=|"]+/).filter((cell) => cell !== '');
  if (values.length === 0 || SETTING.test(word) || !values.every((cell) => looksLikeNumber(cell)))
    return false;
  return values.length === 1 ? /[-.]/.test(values[0]) : !countsUp(values, [0]);
}

/** Refuses the line above the numbers, where it may be the first of them. */
function refuseDoubtfulTitle(file: SourceFile, title: Row, data: readonly Row[]): void {
  const isHexadecimal = ({ cells }: Row): boolean =>
    cells.every((cell) => /^[\da-f]+$/i.test(cell));
  const isUsualHeader =
    title.cells.every((cell) => /^[abc]\d?$/i.test(cell)) &&
    (title.text === 'b' || title.cells.length > 1);
  if (file.options.radix === undefined && !isUsualHeader && [title, ...data].every(isHexadecimal)) {
    throw badWord(file, { text: firstCell(title), line: title.line });
  }
  if (title.line + 1 === data[0].line && isWordAndValues(title)) {
    throw new InputError(
      `${placeOf(file, title)} may be a title or hold values; make it a comment with #, or drop its first word.`,
    );
  }
}

function namesColumns(file: SourceFile, title: Row, data: readonly Row[]): boolean {
  const width = largest(data.map(({ cells }) => cells.length));
  const names = title.cells.filter((cell) => cell !== '');
  const isSetting =
    labelled(file, title) !== null && !countsUp(names.slice(1), [0]) && title.cells[0] !== '';
  if (isSetting) return false;
  // An index whose values were lost must not pass for the taps.
  if (width < 2) return data.length > 1 && isIndex(names[0], data.map(firstCell));
  if (title.cells.length <= width) return title.cells.length === width;
  const hasEmptyColumn = data.every(({ hasEmptyEnd }) => hasEmptyEnd);
  return data.length > width || (data.length > 1 && hasEmptyColumn);
}

function numberRows(file: SourceFile, titles: readonly Row[], data: readonly Row[]): Layout {
  const filled = titles.filter(({ text }) => /[^-=_*:|+\s]/.test(text));
  const last = filled.at(-1);
  noteBreaks(file, data);
  refuseBareHeader(file, data);
  if (!last) {
    noteCountingRow(file, data);
    noteSizeRow(file, data);
    return unheaded(file, data);
  }
  refuseDoubtfulTitle(file, last, data);
  const isHeader = namesColumns(file, last, data);
  noteSkipped(file, 'text', isHeader ? filled.slice(0, -1) : filled);
  if (!isHeader) return unheaded(file, data, SECTION.test(last.text) ? last.text : undefined);
  noteSkipped(file, 'header row', [last]);
  return headed(file, last, data);
}

/** Several sets, each under a line such as "coefficient_set_2" or "Denominator:". */
function sections(file: SourceFile, rows: readonly Row[]): Layout {
  const parts: { name: string; rows: Row[] }[] = [];
  for (const row of rows) {
    if (SECTION.test(row.text)) parts.push({ name: row.text.replace(/:$/, ''), rows: [] });
    else parts.at(-1)!.rows.push(row);
  }
  const filled = parts.filter((part) => part.rows.length > 0);
  return { blocks: filled.flatMap((part) => unheaded(file, part.rows, part.name).blocks) };
}

function withoutNumberRows(file: SourceFile, rows: readonly Row[], decimals: Decimals): Layout {
  const start = rows.findIndex((row) => labelled(file, row));
  if (start < 0) {
    const words = rows.flatMap(wordsIn);
    const isWords = words.length > 0 && words.every(({ text }) => looksLikeNumber(text, 16));
    if (isWords) throw badWord(file, words[0]);
    return { blocks: [] };
  }
  noteSkipped(file, 'text', rows.slice(0, start));
  const data = decimals(rows.slice(start)).flatMap((row) => labelled(file, row) ?? row);
  const last = data.findLastIndex((each) => 'label' in each);
  const firstList = data.findIndex(
    (each) => 'label' in each && (each.words.length > 1 || /\d/.test(each.label)),
  );
  const stray = data.find(
    (each, index): each is Row =>
      !('label' in each) && (index > last || (firstList >= 0 && index > firstList)),
  );
  if (stray) throw badWord(file, stray);
  noteSkipped(
    file,
    'text',
    data.filter((each): each is Row => !('label' in each)),
  );
  return labelledRows(
    file,
    data.filter((each) => 'label' in each),
  );
}

function layoutOf(file: SourceFile, rows: readonly Row[], decimals: Decimals): Layout {
  const isData = (row: Row, index: number): boolean =>
    !isText(firstCell(row), file.options.radix) && !isCountingHeader(row, rows[index + 1]);
  const start = rows.findIndex(isData);
  if (start < 0) return withoutNumberRows(file, rows, decimals);
  const data = decimals(rows.slice(start));
  const isSection = (row: Row): boolean => SECTION.test(row.text);
  if (start === 0 || !isSection(rows[start - 1]) || !data.some(isSection)) {
    return numberRows(file, rows.slice(0, start), data);
  }
  noteSkipped(file, 'text', rows.slice(0, start - 1));
  return sections(file, [rows[start - 1], ...data]);
}

/** Comments that head a numerator and then a denominator become the titles that they are. */
function withPartTitles(file: SourceFile): SourceFile {
  const headings = [...file.text.matchAll(PART_COMMENT)];
  if (headings.length !== 2) return file;
  const between = file.text.slice(headings[0].index, headings[1].index);
  const namesBoth = headings.filter(([, name]) => /^[ad]/i.test(name)).length === 1;
  if (!namesBoth || !/^[ \t]*[-+.]?\d/m.test(between)) return file;
  return { ...file, text: file.text.replace(PART_COMMENT, '$1:') };
}

export function readTable(file: SourceFile): Found {
  const { rows, separator } = rowsOf(withPartTitles(file));
  const layout = layoutOf(file, rows, (data) => withDecimalPoints(file, data, separator));
  notePadding(file, rows);
  const isPlain = separator === ',' && !layout.blocksAre;
  return { ...layout, format: isPlain ? 'plain numbers' : 'a table' };
}
