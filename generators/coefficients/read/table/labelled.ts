// Rows that start with a label: a set each, as "b,1,2,1", or a value each, as "h[0] = 1".
import { InputError } from '../../../errors.ts';
import { quoted } from '../../../text.ts';
import { placeOf, someOf, type SourceFile, textsOf, type Word } from '../file.ts';
import { mayBeDenominator, refuseCompetingValues, refuseFeedbackLabels } from '../roles.ts';
import type { Row } from './cells.ts';
import { blockOf, isIndex, type Layout, requireNumbers, wordsIn } from './grid.ts';
import { countsUp, isText } from './text.ts';

export interface Labelled {
  readonly row: Row;
  readonly label: string;
  readonly words: readonly Word[];
}

const NUMBERED = /^(\D*|\w{1,60} ?[[(] {0,9})(\d{1,9}) {0,9}[\])]?$/;

/** Null for a title: a row with nothing but text, or with more text among its numbers. */
export function labelled(file: SourceFile, row: Row): Labelled | null {
  const isValue = (cell: string): boolean => cell !== '' && !isText(cell, file.options.radix);
  const start = row.cells.findIndex((cell, index) => index > 0 && isValue(cell));
  if (start < 0) return null;
  const words = wordsIn(row).slice(start);
  const values = words.filter(({ text }) => isValue(text)).length;
  if (2 * values <= words.filter(({ text }) => text !== '').length) return null;
  const named = row.cells.slice(0, start);
  const label = named.join(' ').trim().replace(/:$/, '');
  return { row, label, words: named.at(-1) === '' ? wordsIn(row).slice(start - 1) : words };
}

function noteSettings(file: SourceFile, settings: readonly Labelled[]): void {
  if (settings.length === 0) return;
  file.notes.add(
    `Skipped the single values ${someOf(settings.map(({ label }) => quoted(label)))}.`,
  );
}

/** Only labels that count the values tell them from settings such as "fs,48000". */
function valueEach(file: SourceFile, rows: readonly Labelled[]): Layout {
  refuseFeedbackLabels(
    file,
    rows.map(({ label }) => label),
  );
  // Indices are often padded with spaces, as in h[ 9].
  const stemOf = ({ label }: Labelled): string | undefined => NUMBERED.exec(label)?.[1].trimEnd();
  const start = rows.findIndex((row) => stemOf(row) !== undefined);
  const values = rows.slice(Math.max(start, 0));
  const numberOf = ({ label }: Labelled): number => Number(NUMBERED.exec(label)?.[2]);
  const odd = values.find(
    (row, index) =>
      stemOf(row) !== stemOf(values[0]) || numberOf(row) !== numberOf(values[0]) + index,
  );
  if (odd || values.length < 2) {
    throw new InputError(
      `${placeOf(file, (odd ?? values[0]).row)} is no coefficient in a list; write numbers alone, or label them in order, as h0, h1 and so on.`,
    );
  }
  noteSettings(file, rows.slice(0, start));
  file.notes.add('Skipped the labels of the values.');
  return { blocks: [blockOf(file, [values.map(({ words }) => words[0])])] };
}

/** In "h 1, 2, 3" and in "bank 1 2 3", the 1 may belong to the label or to the values. */
function refuseUnclearLabels(file: SourceFile, sets: readonly Labelled[]): void {
  const ends = sets.map(({ row, label }) =>
    row.cells[0].endsWith(':') ? undefined : /\s([-+.\d]+)$/.exec(label.slice(-40))?.[1],
  );
  const areCounted = sets.length > 1 && countsUp(ends.map((end) => end ?? ''));
  const seen = new Set<string>();
  const unclear = sets.find(
    ({ label }, index) =>
      seen.size === seen.add(label).size || (ends[index] !== undefined && !areCounted),
  );
  if (!unclear) return;
  throw new InputError(
    `${placeOf(file, unclear.row)} does not show where its label ends; give each row a label of its own, with a colon after it.`,
  );
}

export function labelledRows(file: SourceFile, rows: readonly Labelled[]): Layout {
  const long = rows.filter(({ words }) => words.length > 1);
  const values = long.flatMap(({ words }) => words);
  requireNumbers(file, values);
  const lists = new Set(long.map(({ label }) => label));
  if (lists.size === 0) return valueEach(file, rows);
  const isSet = ({ label, words }: Labelled): boolean =>
    words.length > 1 || mayBeDenominator(label, lists);
  const [all, singles] = [rows.filter(isSet), rows.filter((row) => !isSet(row))];
  const numbered = singles.filter(({ label }) => NUMBERED.test(label)).map(({ row }) => row);
  refuseCompetingValues(
    file,
    numbered,
    all.map(({ words }) => words.length),
  );
  noteSettings(file, singles);
  const hasIndex = all.length > 1 && isIndex(all[0].label, textsOf(all[0].words));
  if (hasIndex) file.notes.add(`Skipped the index row ${quoted(all[0].label)}.`);
  const sets = all.slice(hasIndex ? 1 : 0);
  refuseUnclearLabels(file, sets);
  if (sets.length === 1) file.notes.add(`Took ${quoted(sets[0].label)}.`);
  const blocks = sets.map(({ label, words }) => blockOf(file, [words], label));
  return { blocks, blocksAre: 'rows', hasMore: rows.length > 1 };
}
