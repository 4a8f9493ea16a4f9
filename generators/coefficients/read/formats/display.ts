// What MATLAB and Octave print: "h =", perhaps a common factor, and blocks of columns.
import { InputError } from '../../../errors.ts';
import { times, whole } from '../../fraction.ts';
import { parseDecimal } from '../../parse.ts';
import {
  type Block,
  cutShort,
  type Format,
  type Found,
  placeOf,
  requireCount,
  type SourceFile,
  type Word,
} from '../file.ts';
import { COMMENTS, linesOf, trimmed, withoutComments, wordsOf } from '../lines.ts';
import { badWord, looksLikeNumber, numbersOf } from '../numbers.ts';

interface Printed {
  readonly name?: string;
  factor?: Word;
  /** From a line such as "1×11 int16 row vector". */
  count?: number;
  readonly parts: { heading?: Word; rows: Word[][] }[];
}

const NAME = /^[ \t]*([a-z][\w.]{0,62})[ \t]*=[ \t]*$/im;
const ONE_VALUE = /^([a-z][\w.]{0,62})\s*=\s*(\S+)$/i;
const COLUMNS = /^[ \t]*Columns? (\d{1,9})(?: (?:through|and) (\d{1,9}))?:?[ \t]*$/m;
const FACTOR = /^[ \t]*([\d.]{1,20}e[+-]\d{1,3})[ \t]+\*[ \t]*$/m;
const SIZE = /^(\d{1,9})[×x](\d{1,9}) [a-z]/;
const PROMPT = /^(?:>>|octave:\d+>)/;

function printedOf(file: SourceFile): Printed[] {
  const printed: Printed[] = [{ parts: [{ rows: [] }] }];
  for (const { text, line } of linesOf(file, withoutComments(file, COMMENTS)).map(trimmed)) {
    if (PROMPT.test(text)) continue;
    const last = printed.at(-1)!;
    const [named, factor, size] = [
      NAME.exec(text) ?? ONE_VALUE.exec(text),
      FACTOR.exec(text),
      SIZE.exec(text),
    ];
    if (named)
      printed.push({
        name: named[1],
        parts: [{ rows: named[2] ? [[{ text: named[2], line }]] : [] }],
      });
    else if (factor && !last.factor) last.factor = { text: factor[1], line };
    else if (size) last.count = Number(size[1]) * Number(size[2]);
    else if (COLUMNS.test(text)) last.parts.push({ heading: { text, line }, rows: [] });
    else last.parts.at(-1)!.rows.push(wordsOf({ text, line }));
  }
  return printed;
}

/** Puts the blocks of columns side by side again. */
function rowsOf(file: SourceFile, { parts: [unheaded, ...parts] }: Printed): Word[][] {
  if (parts.length === 0) return unheaded.rows;
  if (parts.length === 1) throw cutShort(file, `the columns beside ${parts[0].heading!.text}`);
  const rows = parts[0].rows.map((): Word[] => []);
  let next = 1;
  for (const part of parts) {
    const [, first, last = first] = COLUMNS.exec(part.heading!.text)!;
    const fits =
      part.rows.length === rows.length &&
      part.rows.every((row) => row.length === Number(last) - next + 1);
    if (Number(first) !== next || !fits || unheaded.rows.length > 0) {
      throw new InputError(
        `${placeOf(file, part.heading!)} disagrees with the values around it; copy the whole output again.`,
      );
    }
    part.rows.forEach((row, index) => row.forEach((word) => rows[index].push(word)));
    next = Number(last) + 1;
  }
  return rows;
}

function blockOf(file: SourceFile, printed: Printed): Block {
  const { name, factor, count, parts } = printed;
  const all = parts.flatMap(({ rows }) => rows.flat());
  const bad = all.find(({ text }) => !looksLikeNumber(text));
  if (bad) throw badWord(file, bad, all);
  requireCount(file, 'The stated size', count, all.length);
  const numbers: Block['numbers'] = (words) => {
    const scale = factor ? parseDecimal(factor.text) : whole(1n);
    if (!scale) throw badWord(file, factor!);
    if (factor) file.notes.add(`Applied the common factor ${factor.text}.`);
    if (words.some(({ text }) => /\.\d{4}(?!\d)/.test(text))) {
      file.notes.add('The values are printed to four decimals; "format long" prints them in full.');
    }
    return numbersOf(file, words, { radix: 10 }).map((value) => times(value, scale));
  };
  return { name, rows: rowsOf(file, printed), numbers };
}

function read(file: SourceFile): Found {
  const blocks = printedOf(file).map((printed) => blockOf(file, printed));
  return { format: "MATLAB's or Octave's printed output", blocks };
}

export const matlabDisplay: Format = {
  recognises: (code) =>
    NAME.test(code) || FACTOR.test(code) || /^[ \t]*Columns \d+ (?:through|and) /m.test(code),
  read,
};
