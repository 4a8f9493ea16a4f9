// Rows of numbers, perhaps under a header row and beside an index column.
import { InputError } from '../../../errors.ts';
import { flag } from '../../../flag.ts';
import { largest } from '../../../numbers/integers.ts';
import { quoted } from '../../../text.ts';
import {
  type Block,
  type Found,
  placeOf,
  someOf,
  type SourceFile,
  textsOf,
  type Word,
} from '../file.ts';
import { badWord, looksLikeNumber, numbersOf, prefixRadix } from '../numbers.ts';
import { refuseComplexParts, refuseFeedbackLabels } from '../roles.ts';
import { refuseSplitNumbers } from '../split-numbers.ts';
import type { Row } from './cells.ts';
import { countsUp, isText, SETTING } from './text.ts';

export type Layout = Omit<Found, 'format'>;

interface Column {
  readonly name: string;
  readonly words: readonly Word[];
}

const SURELY_INDEX = /^(?:index|idx|n|k|no\.?|nr\.?|tap[ _]?(?:index|number|no\.?)|addr(?:ess)?)$/i;
const PERHAPS_INDEX =
  /^(?:|i|id|taps?|row|sample|number|nummer|indice|position|delay|unnamed: 0)$/i;

export function wordsIn({ cells, line }: Row): Word[] {
  return cells.map((text) => ({ text, line }));
}

/** Such a column often stands beside the decimals. */
function refuseNamedRadix(file: SourceFile, words: readonly Word[], name = ''): void {
  const radix = /^binary$/i.test(name) ? 2 : /^hex(?:adecimal)?$/i.test(name) ? 16 : undefined;
  if (!radix || words.every(({ text }) => prefixRadix(text))) return;
  throw new InputError(
    `${placeOf(file, words[0])} is headed ${quoted(name)}; give ${flag('radix', radix)}.`,
  );
}

export function blockOf(file: SourceFile, rows: Block['rows'], name?: string): Block {
  const numbers: Block['numbers'] = (words) => {
    if (file.options.radix === undefined) {
      refuseSplitNumbers(file, words);
      refuseNamedRadix(file, words, name);
    }
    return numbersOf(file, words);
  };
  return { name, rows, numbers };
}

/** Before anything is said of the shape, which a bad word may be the cause of. */
export function requireNumbers(file: SourceFile, words: readonly Word[]): void {
  const { radix } = file.options;
  const bad = words.find(({ text }) => !looksLikeNumber(text, radix));
  if (bad) throw badWord(file, bad, words, radix);
}

export function isIndex(name: string, cells: readonly string[]): boolean {
  return (SURELY_INDEX.test(name) || PERHAPS_INDEX.test(name)) && countsUp(cells);
}

/** Lines that end in commas, up to a last one that is shorter or does not. */
function isWrappedList(file: SourceFile, rows: readonly Row[]): boolean {
  const [first, last] = [rows[0], rows.at(-1)!];
  if (file.options.set !== undefined || !rows.slice(0, -1).every((row) => row.endsInComma))
    return false;
  if (rows.every(({ cells }) => cells.length === first.cells.length)) {
    return file.options.wants === 'list' && !last.endsInComma;
  }
  const isPadded =
    !last.endsInComma &&
    rows.every((row) => row === last || row.cells.length === last.cells.length - 1);
  return !isPadded;
}

export function unheaded(file: SourceFile, rows: readonly Row[], name?: string): Layout {
  const indent =
    rows.length > 1
      ? -largest(rows.map(({ cells }) => -cells.findIndex((cell) => cell !== '')))
      : 0;
  const words = rows.map((row) => wordsIn(row).slice(indent));
  requireNumbers(file, words.flat());
  if (isWrappedList(file, rows)) return { blocks: [blockOf(file, [words.flat()], name)] };
  const firsts = words.map(([{ text }]) => text);
  const isIndexed =
    words.length > 2 && words.every((row) => row.length === 2) && countsUp(firsts, [0, 1]);
  const { wants, set } = file.options;
  if (isIndexed && wants === 'list' && set === undefined) {
    file.notes.add('Skipped the first column, which counts the rows.');
    return { blocks: [blockOf(file, [words.map((row) => row[1])], name)] };
  }
  if (isIndexed && set !== 1)
    file.notes.add(
      `The first column counts the rows, and was kept; ${flag('set')} 1 takes the second alone.`,
    );
  return { blocks: [blockOf(file, words, name)] };
}

function columnsOf(header: Row, rows: readonly Row[]): Column[] {
  const columns = header.cells.map((name) => ({ name, words: [] as Word[] }));
  rows.forEach(({ cells }, index) => {
    cells.forEach((text, column) => {
      const { words } = columns[column];
      // One empty word marks a gap, however long it is.
      if (text !== '' && words.at(-1)?.line !== rows[index - 1]?.line) {
        words.push({ text: '', line: rows[index - 1].line });
      }
      if (text !== '') words.push({ text, line: rows[index].line });
    });
  });
  return columns.filter(({ words }) => words.length > 0);
}

function indexColumn(file: SourceFile, columns: readonly Column[]): Column | undefined {
  const [first] = columns;
  const named = columns.find(({ name }) => SURELY_INDEX.test(name));
  if (named) return named;
  if (columns.length === 1) return undefined;
  if (isIndex(first.name, textsOf(first.words))) return first;
  const counting = columns.find(
    (column) =>
      column.words.length > 2 && column.name !== 'b' && countsUp(textsOf(column.words), [0, 1]),
  );
  if (!counting) return undefined;
  if (counting === first && file.options.wants === 'list' && columns.length === 2) return first;
  file.notes.add(
    `The column ${quoted(counting.name)} counts the rows, and was kept; name it "index" to skip it.`,
  );
  return undefined;
}

function withoutIndex(file: SourceFile, columns: readonly Column[]): readonly Column[] {
  const index = indexColumn(file, columns);
  if (!index) return columns;
  const { name, words } = index;
  const odd = words.find(
    ({ text }, row) => text === '' || Number(text) !== Number(words[0].text) + row,
  );
  if (odd) {
    requireNumbers(file, [odd]);
    throw new InputError(
      `${placeOf(file, odd)} breaks the count of the index column ${quoted(name)}; sort the rows, and give each index one.`,
    );
  }
  const others = columns.filter((column) => column !== index);
  const longest = largest(others.map((column) => column.words.length));
  if (longest !== words.length) {
    const longer =
      longest < words.length ? index : others.find((each) => each.words.length === longest)!;
    throw badWord(file, { text: '', line: longer.words[Math.min(longest, words.length)].line });
  }
  file.notes.add(`Skipped the index column${name ? ` ${quoted(name)}` : ''}.`);
  return others;
}

function withoutRemarks(file: SourceFile, columns: readonly Column[]): readonly Column[] {
  const isRemark = ({ words }: Column): boolean =>
    words.every(({ text }) => text === '' || (isText(text) && !looksLikeNumber(text, 16)));
  const remarks = columns.filter(isRemark).map(({ name }) => quoted(name));
  const kept = columns.filter((column) => !isRemark(column));
  const hasValues = kept.some(({ name, words }) => !isIndex(name, textsOf(words)));
  if (remarks.length === 0 || !hasValues) return columns;
  file.notes.add(`Skipped the text in ${someOf(remarks)}.`);
  return kept;
}

/** As under "fs,h0,h1,h2", where the numbered columns show that the first is no tap. */
function valuesInOneRow(file: SourceFile, columns: readonly Column[]): Word[] {
  const isNumbered = columns.filter(({ name }) => /\d[\])]?$/.test(name)).length > 1;
  const isSetting = ({ name }: Column): boolean => isNumbered && SETTING.test(name);
  const names = columns.filter(isSetting).map(({ name }) => quoted(name));
  if (names.length > 0) file.notes.add(`Skipped the settings ${someOf(names)}.`);
  return columns.filter((column) => !isSetting(column)).flatMap(({ words }) => words);
}

export function headed(file: SourceFile, header: Row, rows: readonly Row[]): Layout {
  if (rows.length === 1) {
    refuseFeedbackLabels(file, header.cells);
    refuseComplexParts(file, header.cells);
  }
  const columns = withoutIndex(file, withoutRemarks(file, columnsOf(header, rows)));
  if (file.options.set === undefined)
    requireNumbers(
      file,
      columns.flatMap(({ words }) => words),
    );
  if (rows.length === 1) return { blocks: [blockOf(file, [valuesInOneRow(file, columns)])] };
  const blocks = columns.map(({ name, words }) => blockOf(file, [words], name));
  return { blocks, blocksAre: 'columns', hasMore: true };
}
