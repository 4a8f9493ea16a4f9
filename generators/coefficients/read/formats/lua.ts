// Tables of numbers that are written out in Lua.
import { evaluate } from '../code/arithmetic.ts';
import { closerOf, type Tokens } from '../code/brackets.ts';
import { type Listed, withChanges } from '../code/changes.ts';
import { parseKeyedList } from '../code/keys.ts';
import { holdsNumbers, nestedRows } from '../code/lists.ts';
import { isName, type Token, tokenise, unquoted } from '../code/tokens.ts';
import {
  type Block,
  type Format,
  type Found,
  noteOnlyBlock,
  notRun,
  type SourceFile,
} from '../file.ts';
import { numbersOf } from '../numbers.ts';

const COMMENTS = String.raw`--\[=*\[[^]*?(?:\]=*\]|$)|--[^\n]*|^#![^\n]*`;

function withCommas(tokens: Tokens): Token[] {
  return tokens.map((token) => (token.text === ';' ? { ...token, text: ',' } : token));
}

/** These keep a list as it is. The first two are LuaRadio's, the last Torch's. */
const KEEPS_LIST = /(?:vector_from_array|FIRFilterBlock|Tensor)$/;

/** Where the name of a function stands that takes the table at `at`, as in f({1}) and f{1}. */
function callBefore(tokens: Tokens, at: number): number | undefined {
  const place = tokens[at - 1]?.text === '(' ? at - 2 : at - 1;
  return isName(tokens[place]) && !/^(?:return|or)$/.test(tokens[place].text) ? place : undefined;
}

function nameBefore(tokens: Tokens, at: number): string | undefined {
  if (tokens[at - 1]?.text !== '=') return undefined;
  return tokens[at - 2]?.text === ']' ? unquoted(tokens[at - 3]?.text ?? '') : tokens[at - 2]?.text;
}

/** A table with named fields is a record, which may hold lists. */
function isRecord(tokens: Tokens): boolean {
  const isField = (token: Token, at: number): boolean =>
    (isName(token) && tokens[at + 1]?.text === '=') || /^["']/.test(token.text);
  return tokens.some(isField);
}

function read(file: SourceFile): Found {
  const tokens = tokenise(file, COMMENTS);
  const arrays: Listed[] = [];
  let recordEnd = 0;
  for (let start = 0; start < tokens.length; start++) {
    if (tokens[start].text !== '{') continue;
    const end = closerOf(tokens, start) + 1;
    const own = tokens.slice(start, end);
    if (end <= tokens.length && isRecord(own)) {
      recordEnd = Math.max(recordEnd, end);
      continue;
    }
    const list = parseKeyedList(file, withCommas(own), 1);
    const rows = nestedRows(file, list);
    const numbers: Block['numbers'] = (words) =>
      numbersOf(file, words, { radix: 10, decimal: evaluate });
    const call = callBefore(tokens, start);
    const name = nameBefore(tokens, call ?? start);
    const fault =
      call === undefined || KEEPS_LIST.test(tokens[call].text)
        ? undefined
        : notRun(file, name ?? 'a list', { line: list.line, kind: 'computes' });
    const block = { name, rows, rowsAreSets: true, numbers, fault };
    if (holdsNumbers(list)) arrays.push({ block, start, end, isField: start < recordEnd });
    start = end - 1;
  }
  const blocks = withChanges(file, tokens, arrays);
  noteOnlyBlock(file, blocks);
  return { format: 'a Lua table', blocks };
}

const LOCAL = /^[ \t]*local[ \t]+\w{1,80}(?: <const>)?[ \t]*=\s{0,80}(?:[\w.]{1,80} ?\(?)?\{/m;
const GLOBAL = /^(?:return|[\w.]{1,80}[ \t]*=)\s{0,80}\{/m;
/** Semicolons at line ends are C's, and lists in brackets Python's. */
const OTHER_LANGUAGE = /;[ \t]*$|[=:(] ?\[|[\]>]\s{0,80}\w{0,80}\s{0,80}= ?\{/m;

export const lua: Format = {
  recognises: (code) => LOCAL.test(code) || (GLOBAL.test(code) && !OTHER_LANGUAGE.test(code)),
  read,
};
