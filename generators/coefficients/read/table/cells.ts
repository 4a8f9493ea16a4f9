// Splits plain text, CSV and TSV into cells: finds the separator, and tells decimal commas from it.
import { isRectangular } from '../../../collections.ts';
import { InputError } from '../../../errors.ts';
import { lineAt } from '../../../text.ts';
import { LONGEST_WORD } from '../../parse.ts';
import { unquoted } from '../code/tokens.ts';
import { placeOf, type SourceFile, type Word } from '../file.ts';
import { COMMENTS, linesOf, withoutComments } from '../lines.ts';
import { badWord } from '../numbers.ts';
import { isText } from './text.ts';

export interface Row extends Word {
  /** Without the empty ones at its end. */
  readonly cells: readonly string[];
  readonly hasEmptyEnd: boolean;
  readonly endsInComma: boolean;
}

/** With a comma, spaces part numbers too. With a space, commas are decimal marks. */
type Separator = ';' | '|' | '\t' | ',' | ' ';

/** As "  7:  -3", an index before one value. */
const BARE_INDEX = /^\s{0,40}(\d{1,9}):(?=\s{1,40}[^\s,;]{1,400}\s{0,40}$)/;
const COMMA_NUMBER = /^[+-]?\d+(?:,\d+)?(?:e[+-]?\d+)?$/i;
/** What spreadsheets write for a failed formula, in any language. */
const ERROR_VALUE = String.raw`#(?:\p{Lu}/\p{Lu}|NV|[¡¿]?\p{Lu}[\p{Lu}\d/_]{1,20}[!?])|Err:\d{3}`;
/** Hashes stand for a number in too narrow a column. Alone on a line they are a ruler. */
const HASHES = String.raw`(?<=\d[,;\t])#{3,99}(?=[,;\t]|$)|^#{3,99}(?=[,;\t][-+\d])`;
const FAILED_CELL = new RegExp(
  String.raw`(?:^|[,;\t"])(${ERROR_VALUE})(?=$|[,;\t"])|\d\.(#(?:INF|IND|QNAN))|(${HASHES})`,
  'mu',
);
const COMMENT_LINE = /^[ \t]*(?:%|\/\/|#(?![\p{Lu}¡¿]|#+[,;\t]))[^\n]*/gmu;
const PERCENTAGE = /^[-+\d.,;\t" ]*\d%(?:("?[,;\t]"?[-+]?\d)|"?$)/m;

/** These would pass for comments, and so drop values without a word. */
export function refuseFailedCells(file: SourceFile): void {
  const code = file.text.replace(COMMENT_LINE, '');
  const failed = FAILED_CELL.exec(code);
  if (failed) {
    const text = failed[1] ?? failed[2] ?? failed[3];
    throw badWord(file, { text, line: lineAt(code, failed.index) });
  }
}

/** So would what follows a percentage. */
function refusePercentages(file: SourceFile, isPlain: boolean): void {
  const code = file.text.replace(COMMENT_LINE, '');
  const percent = PERCENTAGE.exec(code);
  if (!percent) return;
  const place = placeOf(file, { text: percent[0].slice(-20), line: lineAt(code, percent.index) });
  if (!isPlain || percent[1])
    throw new InputError(`${place} has a percentage; format the cells as numbers.`);
  file.notes.add(`Took the % in ${place} as the start of a comment.`);
}

function isNumeric({ text }: Word): boolean {
  return /\d/.test(text) && !/[^-+\d\s.,;|"eE]/.test(text);
}

/** Whether "0,125" is one number: only where no list of integers would be written so. */
function showsDecimalCommas(lines: readonly Word[]): boolean {
  const rows = lines.map(({ text }) => text.replaceAll(';', ' ').trim().split(/\s+/));
  const words = rows.flat();
  if (words.length < 2 || !isRectangular(rows) || !words.every((word) => COMMA_NUMBER.test(word)))
    return false;
  const withComma = words.filter((word) => word.includes(','));
  if (withComma.some((word) => /^-0,|^\+?0,0\d|,\d+e[+-]/i.test(word))) return true;
  return (
    withComma.length > 0 &&
    words.length === lines.length &&
    withComma.every((word) => /^\+?0,/.test(word))
  );
}

/** Tabs may just align numbers. They part cells where a header, an empty cell or a comma matters. */
function hasTabCells(sample: readonly Word[], hasText: boolean): boolean {
  if (!sample.some(({ text }) => text.trim().includes('\t'))) return false;
  const rows = sample.map(({ text }) => text.split('\t').map((cell) => unquoted(cell.trim())));
  const cells = rows.flat().filter((cell) => !isText(cell));
  if (hasText) return !cells.some((cell) => /,$|, /.test(cell));
  if (cells.some((cell) => /[\s,]/.test(cell) && !COMMA_NUMBER.test(cell))) return false;
  const hasDecimalCommas =
    cells.some((cell) => cell.includes(',')) && !cells.some((cell) => cell.includes('.'));
  if (hasDecimalCommas && isRectangular(rows) && !rows.every((row) => row.includes('')))
    return true;
  return !isRectangular(sample.map(({ text }) => text.trim().split(/[\s,]+/)));
}

function separatorOf(lines: readonly Word[]): Separator {
  const numeric = lines.filter(isNumeric);
  const sample = numeric.length > 0 ? numeric : lines.filter(({ text }) => /\d/.test(text));
  if (sample.some(({ text }) => /;\s*[^;\s]/.test(text))) return ';';
  if (sample.some(({ text }) => text.includes('|'))) return '|';
  if (hasTabCells(sample, numeric.length < lines.length)) return '\t';
  return showsDecimalCommas(numeric) ? ' ' : ',';
}

function splitOutsideQuotes(text: string, separator: string): string[] {
  if (!text.includes('"')) return text.split(separator);
  const cells: string[] = [];
  let [start, isQuoted] = [0, false];
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '"') isQuoted = !isQuoted;
    if (isQuoted || text[at] !== separator) continue;
    cells.push(text.slice(start, at));
    start = at + 1;
  }
  return [...cells, text.slice(start)];
}

function splitAtSpaces(text: string): string[] {
  return splitOutsideQuotes(text.trim().replace(/\s+/g, ' '), ' ');
}

function splitCells(text: string, separator: Separator): string[] {
  if (separator === ' ') return splitAtSpaces(text);
  const cells = splitOutsideQuotes(text, separator).map((cell) => cell.trim());
  if (separator !== ',') return cells;
  return cells.flatMap((cell) => (cells.length > 1 && isText(cell) ? cell : splitAtSpaces(cell)));
}

function rowOf({ text, line }: Word, separator: Separator): Row {
  // The padding in "h[ 9]" parts no cells.
  const unpadded = text
    .replace(/(?<=\w[[(]) {1,9}(?=\d{1,9}[\])])/g, '')
    .replace(BARE_INDEX, 'index $1:');
  const content = separator === ';' ? unpadded : unpadded.replaceAll(';', ' ');
  // "taps: 1 2 3" and "h[0] = 5" have a label, whatever parts the values.
  const label = /^([^:=,;|\t"]{1,60})[:=](?=\s*[-+.\d])/.exec(content);
  const hasLabel = label !== null && isText(label[1].trim());
  const values = splitCells(hasLabel ? content.slice(label[0].length).trim() : content, separator);
  const cells = [
    ...(hasLabel ? [`${label[1].trim()}:`] : []),
    ...values.map((cell) => unquoted(cell.trim())),
  ];
  const { length } = cells;
  while (cells.at(-1) === '') cells.pop();
  return {
    text: text.trim(),
    line,
    cells,
    hasEmptyEnd: length > cells.length,
    endsInComma: separator === ',' && length === cells.length + 1,
  };
}

/** Where semicolons part no cells, one before words starts a comment. */
function withoutSemicolonComments(lines: readonly Word[]): readonly Word[] {
  if (lines.some((line) => isNumeric(line) && /;\s*[^;\s]/.test(line.text))) return lines;
  return lines.map(({ text, line }) => {
    const start = text.search(/(?:^|\s);|;\s/);
    const isComment =
      start >= 0 && /[a-z]{2}/i.test(text.slice(start)) && text.indexOf(';') >= start;
    return { text: isComment ? text.slice(0, start) : text, line };
  });
}

/** "1 2; 3 4" is two rows, as in --matrix, and "1, 2; 3" is one. Neither is a spreadsheet. */
function looseSemicolonRows(lines: readonly Word[]): Row[] | null {
  const parts = lines.flatMap(({ text, line }) =>
    text.split(';').map((part) => ({ text: part.trim(), line })),
  );
  const isGrouped = (text: string): boolean =>
    /^[+-]?\d{1,3}(?:[\s.,]\d{3}){1,9}(?:[.,]\d+)?$/.test(text);
  const holdsSeveral = ({ text }: Word): boolean =>
    /[\s,]/.test(text) && !COMMA_NUMBER.test(text) && !isGrouped(text);
  if (
    !lines.every(isNumeric) ||
    !parts.some(holdsSeveral) ||
    parts.some(({ text }) => /^-?0,\d+$/.test(text))
  )
    return null;
  const rows = parts.filter(({ text }) => text !== '').map((part) => rowOf(part, ','));
  return isRectangular(rows.map(({ cells }) => cells))
    ? rows
    : lines.map((line) => rowOf(line, ','));
}

/** Two quotes alone are how pandas saves a missing value in a single column. */
function refuseQuotedGap(file: SourceFile, lines: readonly Word[]): void {
  const last = lines.findLastIndex((line) => isNumeric(line));
  const gap = lines.find(({ text }, at) => at > 0 && at < last && text.trim() === '""');
  if (gap) throw badWord(file, { text: '', line: gap.line });
}

export function rowsOf(file: SourceFile): { rows: Row[]; separator: Separator } {
  const all = linesOf(file, withoutComments(file, COMMENTS));
  // Excel names its separator in a first line such as "sep=;".
  const lines = withoutSemicolonComments(all.filter(({ text }) => !/^"?sep=.?"?\s*$/.test(text)));
  const separator = separatorOf(lines);
  refuseFailedCells(file);
  refusePercentages(file, separator === ',' && all.every(isNumeric));
  if (separator === ',') refuseQuotedGap(file, lines);
  const loose = separator === ';' ? looseSemicolonRows(lines) : null;
  const rows = loose ?? lines.map((line) => rowOf(line, separator));
  return { rows: rows.filter(({ cells }) => cells.length > 0), separator: loose ? ',' : separator };
}

/** Turns decimal commas into points. "1,234" alone may as well be a thousand and more. */
export function withDecimalPoints(
  file: SourceFile,
  rows: readonly Row[],
  separator: Separator,
): readonly Row[] {
  const hasComma = (cell: string): boolean => cell.includes(',') && COMMA_NUMBER.test(cell);
  const wordsWith = (test: (cell: string) => boolean): Word[] =>
    rows.flatMap(({ cells, line }) => cells.filter(test).map((text) => ({ text, line })));
  const commas = wordsWith(hasComma);
  const points =
    separator === ';' || commas.length > 0
      ? wordsWith((cell) => cell.length <= LONGEST_WORD && /^[+-]?\d*\.\d/.test(cell))
      : [];
  if (commas.length > 0 && points.length > 0) {
    throw new InputError(
      `${placeOf(file, commas[0])} has a comma, while line ${points[0].line} has a decimal point; use one decimal mark, and no separator of thousands.`,
    );
  }
  const marked = [...commas, ...points];
  if (marked.length > 0 && marked.every(({ text }) => /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(text))) {
    throw new InputError(
      `${placeOf(file, marked[0])} may have a decimal mark or a separator of thousands; save the numbers without grouping, or with one more decimal.`,
    );
  }
  if (commas.length === 0) return rows;
  file.notes.add('Took the commas in numbers as decimal marks.');
  return rows.map((row) => ({
    ...row,
    cells: row.cells.map((cell) => (hasComma(cell) ? cell.replace(',', '.') : cell)),
  }));
}
