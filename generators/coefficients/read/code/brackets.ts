// Runs of tokens, taken apart outside their brackets.
import type { Word } from '../file.ts';
import { nesting, textOf, type Token } from './tokens.ts';

export type Tokens = readonly Token[];

/** The first token from `start` on that is one of `marks` or closes an outer bracket; else the end. */
export function endAt(tokens: Tokens, start: number, marks: readonly string[]): number {
  let depth = 0;
  for (let at = start; at < tokens.length; at++) {
    if (depth === 0 && marks.includes(tokens[at].text)) return at;
    depth += nesting(tokens[at]);
    if (depth < 0) return at;
  }
  return tokens.length;
}

/** Where the bracket at `open` closes, or the end if it does not. */
export function closerOf(tokens: Tokens, open: number): number {
  return endAt(tokens, open + 1, []);
}

export function splitAt(tokens: Tokens, ...marks: string[]): Tokens[] {
  const parts: Tokens[] = [];
  for (let start = 0; start <= tokens.length;) {
    const end = endAt(tokens, start, marks);
    parts.push(tokens.slice(start, end));
    start = end + 1;
  }
  return parts;
}

/** What stands inside, if one pair of brackets of this kind holds all the tokens. */
export function inside(tokens: Tokens, opener: string): Tokens | undefined {
  const isWrapped = tokens[0]?.text === opener && closerOf(tokens, 0) === tokens.length - 1;
  return isWrapped ? tokens.slice(1, -1) : undefined;
}

/** The contents of the brackets that follow one another from `start`, as in [2][3]. */
export function groupsAt(
  tokens: Tokens,
  start: number,
  opener: string,
): { groups: Tokens[]; end: number } {
  const groups: Tokens[] = [];
  let end = start;
  while (tokens[end]?.text === opener) {
    const closer = closerOf(tokens, end);
    groups.push(tokens.slice(end + 1, closer));
    end = closer + 1;
  }
  return { groups, end };
}

/** `line` is for a run without tokens. */
export function wordOf(tokens: Tokens, line: number): Word {
  return { text: textOf(tokens).replace(/\s+/g, ' ').trim(), line: tokens[0]?.line ?? line };
}
