// Lists whose values may state their places, as in {[1] = 4, [2] = 9}.
import { InputError } from '../../../errors.ts';
import { placeOf, type SourceFile, type Word } from '../file.ts';
import type { Tokens } from './brackets.ts';
import { isList, type List, parseList } from './lists.ts';

/** `first` is the place of the language's first value. A key of 0 may start a list too. */
function withoutKeys(file: SourceFile, list: List, first: number): List {
  const keyOf = (entry: Word | List): RegExpExecArray | null =>
    isList(entry) ? null : /^\[ ?(\d+) ?\] ?= ?(.*)/.exec(entry.text);
  const start = list.entries.length > 0 && keyOf(list.entries[0])?.[1] === '0' ? 0 : first;
  const entries = list.entries.map((entry, at) => {
    if (isList(entry)) return withoutKeys(file, entry, first);
    const key = keyOf(entry);
    if (!key || Number(key[1]) === start + at) return key ? { ...entry, text: key[2] } : entry;
    throw new InputError(`${placeOf(file, entry)} is out of order; list the values by their keys.`);
  });
  return { ...list, entries };
}

/** The list that `tokens` are, without its keys, which must count up. */
export function parseKeyedList(file: SourceFile, tokens: Tokens, first: number): List {
  // With a space in it, a bracket opens no inner list, and the key stays a part of its value.
  const padded: Record<string, string> = { '[': '[ ', ']': ' ]' };
  const plain = tokens.map((token) =>
    Object.hasOwn(padded, token.text) ? { ...token, text: padded[token.text] } : token,
  );
  return withoutKeys(file, parseList(file, plain, 0, false), first);
}
