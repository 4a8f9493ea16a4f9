// Lists in brackets, which may hold lists.
import { InputError } from '../../../errors.ts';
import { cutShort, placeOf, type SourceFile, type Word } from '../file.ts';
import { badWord } from '../numbers.ts';
import { isName, isNumeral, nesting, textOf, type Token } from './tokens.ts';

export interface List {
  readonly entries: readonly (Word | List)[];
  /** What comes before each entry: any of "," and ";", a line feed, and "." for a continuation. */
  readonly gaps: readonly string[];
  readonly line: number;
  /** The index of the token after its closing bracket. */
  readonly end: number;
}

const CLOSERS: Record<string, string> = { '[': ']', '{': '}', '(': ')' };

export function isList(entry: Word | List): entry is List {
  return 'entries' in entry;
}

function gapOf({ text }: Token): string | undefined {
  if (text.startsWith('...')) return '.';
  return text === ',' || text === ';' || text === '\n' ? text : undefined;
}

/** MATLAB's rule: "1 -2" is two entries, and "1 - 2" is one. */
function startsEntry(tokens: readonly Token[], at: number): boolean {
  const [before, token, after] = [tokens[at - 1], tokens[at], tokens[at + 1]];
  if (!token.spaced || /^[-+*/^:]$/.test(before.text)) return false;
  if (token.text === '-' || token.text === '+') return after !== undefined && !after.spaced;
  return isNumeral(token) || isName(token) || nesting(token) > 0 || /^["'…]/.test(token.text);
}

function entryEnd(tokens: readonly Token[], start: number, spacesPart: boolean): number {
  let depth = 0;
  for (let at = start; at < tokens.length; at++) {
    const token = tokens[at];
    const ends =
      nesting(token) < 0 || (spacesPart ? gapOf(token) !== undefined : token.text === ',');
    if (depth === 0 && at > start && (ends || (spacesPart && startsEntry(tokens, at)))) return at;
    depth += nesting(token);
  }
  return tokens.length;
}

/** The list that opens at `start`. Where `spacesPart`, entries need no comma between them. */
export function parseList(
  file: SourceFile,
  tokens: readonly Token[],
  start: number,
  spacesPart: boolean,
): List {
  const { text: opener, line } = tokens[start];
  const entries: (Word | List)[] = [];
  const gaps: string[] = [];
  let gap = '';
  for (let at = start + 1; at < tokens.length;) {
    const token = tokens[at];
    if (token.text === CLOSERS[opener]) return { entries, gaps, line, end: at + 1 };
    const mark = gapOf(token);
    if (nesting(token) < 0 || (!spacesPart && (mark === '.' || mark === ';')))
      throw badWord(file, { ...token, text: token.text.trim() });
    if (mark === ',' && (gap.includes(',') || entries.length === 0))
      throw badWord(file, { ...token, text: '' });
    if (mark) {
      if (!gap.includes(mark)) gap += mark;
      at++;
      continue;
    }
    const inner =
      token.text === '[' || token.text === '{' ? parseList(file, tokens, at, spacesPart) : null;
    const end = inner?.end ?? entryEnd(tokens, at, spacesPart);
    entries.push(
      inner ?? {
        text: textOf(tokens.slice(at, end)).replace(/\s+/g, ' ').trim(),
        line: token.line,
      },
    );
    gaps.push(gap);
    [gap, at] = ['', end];
  }
  throw cutShort(file, `the ${CLOSERS[opener]} that closes the list on line ${line}`);
}

export function tooManyDimensions(file: SourceFile, line: number): InputError {
  return new InputError(
    `The list on line ${line} of ${file.name} has more than two dimensions; give a list or a matrix.`,
  );
}

export function wordsIn(list: List): Word[] {
  return list.entries.flatMap((entry) => (isList(entry) ? wordsIn(entry) : entry));
}

/** A list of words is one row, and a list of lists has a row for each. */
export function nestedRows(file: SourceFile, list: List): Word[][] {
  const inner = list.entries.filter(isList);
  if (inner.length === 0) return [wordsIn(list)];
  const stray = list.entries.find((entry): entry is Word => !isList(entry));
  if (stray) throw new InputError(`${placeOf(file, stray)} stands among lists; put it into one.`);
  if (inner.length === 1) return nestedRows(file, inner[0]);
  if (inner.some(({ entries }) => entries.length === 0 || entries.some(isList)))
    throw tooManyDimensions(file, list.line);
  return inner.map(wordsIn);
}

/** Unlike a list of names or strings. One slip among numbers leaves it a list of numbers. */
export function holdsNumbers(list: List): boolean {
  return wordsIn(list).some(({ text }) =>
    /^["']?[-+(\s]*\.?\d|^(?:np|numpy)\.\w+\(|^\(/.test(text.slice(0, 40)),
  );
}
