// The statements of a MATLAB or Python script, and the shape of the arrays that they write out.
import { InputError } from '../../../errors.ts';
import { cutShort, placeOf, type SourceFile, type Word } from '../file.ts';
import { badWord } from '../numbers.ts';
import { isList, type List, nestedRows, wordsIn } from './lists.ts';
import { isName, nesting, type Token } from './tokens.ts';

export interface Statement {
  /** What is assigned to, with the operator of "h /= 2"; empty for a bare value. */
  readonly target: readonly Token[];
  readonly value: readonly Token[];
  readonly line: number;
  /** A semicolon ends it, as in MATLAB and never in printed output. */
  readonly isQuiet: boolean;
}

/** NumPy wraps its lines at 75 characters, so those that it wrapped are longer than this. */
const WRAPPED_LINE = 45;
/** NumPy prints this many values on each side of those that it leaves out. */
const EDGE_ITEMS = 3;

/** As ">>>", ">>" and "Out[3]:". */
function withoutPrompt(tokens: readonly Token[]): readonly Token[] {
  if (/^(?:In|Out)$/.test(tokens[0].text) && tokens[4]?.text === ':') return tokens.slice(5);
  const start = tokens.findIndex(({ text }) => !/^(?:>|const|let|var)$/.test(text));
  return start < 0 ? [] : tokens.slice(start);
}

function statementOf(all: readonly Token[], isQuiet: boolean): Statement {
  const tokens = withoutPrompt(all);
  let depth = 0;
  let sign = tokens.findIndex((token) => (depth += nesting(token)) === 0 && token.text === '=');
  if (sign < 0 && isName(tokens[0]) && tokens[1]?.text === ':') sign = 1;
  const target = tokens.slice(0, Math.max(sign, 0));
  const isAnnotated = target[1]?.text === ':';
  return {
    target: isAnnotated ? [target[0]] : target,
    value: tokens.slice(sign + 1),
    line: all[0].line,
    isQuiet,
  };
}

/** Dots with values after them on their line are no continuation. */
function isEllipsis({ text }: Token): boolean {
  return /^\.\.\.[ \t]*(?:[,\]]|[-+]?\.?\d[-+\d.e\s]*(?:[,\]]|$))/.test(text.slice(0, 200));
}

export function statementsOf(file: SourceFile, tokens: readonly Token[]): Statement[] {
  const statements: Statement[] = [];
  const open: Token[] = [];
  let current: Token[] = [];
  for (const token of tokens) {
    if (isEllipsis(token)) throw badWord(file, { ...token, text: '...' });
    if (nesting(token) > 0) open.push(token);
    if (nesting(token) < 0 && !open.pop()) {
      throw new InputError(`${placeOf(file, token)} closes no bracket; correct it.`);
    }
    // As in MATLAB's "for k = 1:3, h(k) = 0; end".
    const endsLoopHead =
      token.text === ',' && current[0]?.text === 'for' && current[2]?.text === '=';
    const isEnd =
      open.length === 0 &&
      (token.text === ';' || endsLoopHead || (token.text === '\n' && current.at(-1)?.text !== '='));
    if (isEnd && current.length > 0) statements.push(statementOf(current, token.text === ';'));
    if (isEnd) current = [];
    else if (open.length > 0 || !/^(?:\n|\.\.\.)/.test(token.text)) current.push(token);
  }
  if (open.length > 0) throw cutShort(file, `the bracket that closes line ${open[0].line}`);
  if (current.length > 0) statements.push(statementOf(current, false));
  return statements;
}

function hasDots(list: List): boolean {
  return list.gaps.some((gap) => gap.includes('.')) || list.entries.filter(isList).some(hasDots);
}

/** Dots at the end of a line continue it in MATLAB, but NumPy may have wrapped its line there. */
function refuseElision(file: SourceFile, list: List, { target, isQuiet }: Statement): void {
  if (isQuiet || !hasDots(list)) return;
  const isCentred = list.entries.length === 2 * EDGE_ITEMS && list.gaps[EDGE_ITEMS].includes('.');
  if (target.length === 0 || isCentred || list.entries.some(isList)) {
    throw badWord(file, { text: '...', line: list.line });
  }
}

function splitAt(list: List, marks: RegExp): Word[][] {
  const rows: Word[][] = [];
  wordsIn(list).forEach((word, index) => {
    if (index === 0 || marks.test(list.gaps[index])) rows.push([]);
    rows.at(-1)!.push(word);
  });
  return rows;
}

/** A line end inside brackets starts a row in MATLAB, but only wraps a list in Python or JSON. */
function isWrapped(
  file: SourceFile,
  list: List,
  lines: readonly Word[][],
  statement: Statement,
): boolean {
  const wantsList = file.options.wants === 'list' && file.options.set === undefined;
  const isEven = lines.every((line) => line.length === lines[0].length);
  const breaks = list.gaps.slice(1).filter((gap) => gap.includes('\n'));
  if (breaks.every((gap) => gap.includes(','))) return wantsList || !isEven || !statement.isQuiet;
  const isLong = lines[0].reduce((length, { text }) => length + text.length + 2, 0) > WRAPPED_LINE;
  const isPrinted = !statement.isQuiet && !list.gaps.some((gap) => gap.includes(','));
  if (!isEven) return wantsList || (isPrinted && isLong);
  if (!isPrinted || !isLong) return false;
  const isOneList = wantsList || statement.target.length === 0;
  file.notes.add(
    isOneList
      ? 'Took the lines in brackets as one list, as NumPy wraps it; semicolons would part rows.'
      : 'Took the lines in brackets as rows, as MATLAB does; put one list on one line.',
  );
  return isOneList;
}

export function rowsOf(file: SourceFile, list: List, statement: Statement): Word[][] {
  refuseElision(file, list, statement);
  if (list.entries.some(isList)) return nestedRows(file, list);
  const rows = splitAt(list, /[;\n]/);
  if (rows.length < 2 || list.gaps.some((gap) => gap.includes(';'))) return rows;
  return isWrapped(file, list, rows, statement) ? [rows.flat()] : rows;
}
