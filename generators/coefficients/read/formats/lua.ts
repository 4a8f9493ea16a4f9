// Tables of numbers that are written out in Lua.
import { InputError } from '../../../errors.ts';
import { evaluate } from '../code/arithmetic.ts';
import { closerOf, type Tokens } from '../code/brackets.ts';
import { type Listed, withChanges } from '../code/changes.ts';
import { holdsNumbers, nestedRows, parseList } from '../code/lists.ts';
import { isName, type Token, tokenise, unquoted } from '../code/tokens.ts';
import {
  type Block,
  type Format,
  type Found,
  noteOnlyBlock,
  placeOf,
  type SourceFile,
  type Word,
} from '../file.ts';
import { numbersOf } from '../numbers.ts';

const COMMENTS = String.raw`--\[=*\[[^]*?(?:\]=*\]|$)|--[^\n]*|^#![^\n]*`;

/** Without the keys of "[1] = 4, [2] = 9", which must count up. */
function withoutKeys(file: SourceFile, row: readonly Word[]): Word[] {
  const keyed = row.map(({ text }) => /^\[ ?(\d+) ?\] ?= ?(.*)/.exec(text));
  const first = keyed[0]?.[1] === '0' ? 0 : 1;
  return row.map((word, at) => {
    const key = keyed[at];
    if (!key || Number(key[1]) === first + at) return key ? { ...word, text: key[2] } : word;
    throw new InputError(`${placeOf(file, word)} is out of order; list the values by their keys.`);
  });
}

/** As parseList takes them: with commas, and with each key a part of its value. */
function asList(tokens: Tokens): Token[] {
  return tokens.map((token) => {
    if (token.text === ';') return { ...token, text: ',' };
    return token.text === '['
      ? { ...token, text: '[ ' }
      : token.text === ']'
        ? { ...token, text: ' ]' }
        : token;
  });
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
  for (let start = 0; start < tokens.length; start++) {
    if (tokens[start].text !== '{') continue;
    const end = closerOf(tokens, start) + 1;
    const own = tokens.slice(start, end);
    if (end <= tokens.length && isRecord(own)) continue;
    const list = parseList(file, asList(own), 0, false);
    const rows = nestedRows(file, list).map((row) => withoutKeys(file, row));
    const numbers: Block['numbers'] = (words) =>
      numbersOf(file, words, { radix: 10, decimal: evaluate });
    const block = { name: nameBefore(tokens, start), rows, rowsAreSets: true, numbers };
    if (holdsNumbers({ ...list, entries: rows.flat() })) arrays.push({ block, start, end });
    start = end - 1;
  }
  const blocks = withChanges(file, tokens, arrays);
  noteOnlyBlock(file, blocks);
  return { format: 'a Lua table', blocks };
}

const LOCAL = /^[ \t]*local[ \t]+\w{1,80}(?: <const>)?[ \t]*=\s{0,80}\{/m;
const GLOBAL = /^(?:return|[\w.]{1,80}[ \t]*=)\s{0,80}\{/m;
/** Semicolons at line ends are C's, and lists in brackets Python's. */
const OTHER_LANGUAGE = /;[ \t]*$|[=:(] ?\[|[\]>]\s{0,80}\w{0,80}\s{0,80}= ?\{/m;

export const lua: Format = {
  recognises: (code) => LOCAL.test(code) || (GLOBAL.test(code) && !OTHER_LANGUAGE.test(code)),
  read,
};
