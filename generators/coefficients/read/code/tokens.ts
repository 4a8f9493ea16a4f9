// The tokens that programming languages, HDLs and JSON have in common.
import type { SourceFile, Word } from '../file.ts';
import { countLineEnds, DEEPEST, MOST_PIECES, requireClosed, tooDeep, tooLarge } from '../lines.ts';

export interface Token extends Word {
  /** Spaces or a comment come before it. */
  readonly spaced: boolean;
}

// None of these can fail once it has begun, so no text is scanned twice.
const TOKENS = [
  String.raw`\n`,
  String.raw`"(?:[^"\\\n]+|\\.){0,10000}"?`,
  String.raw`(?<![\w\])}.'])'[^'\n]*'?`,
  // MATLAB's continuation takes the rest of its line with it.
  String.raw`\.\.\.[^\n]*\n?`,
  String.raw`(?:\d+(?:\.(?!\.\.)\d*)?|\.\d+)(?:[eE][+-]\d+)?\w*`,
  String.raw`[A-Za-z_]\w*(?:\.[A-Za-z_]\w*){0,20}`,
  String.raw`[:=<>~!]=|\S`,
].join('|');

/** `comments` and a language's `own` tokens are regular expressions without groups that capture. */
export function tokenise(file: SourceFile, comments: string, own = '(?!)'): Token[] {
  const pattern = new RegExp(String.raw`([^\S\n]+|${comments})|${own}|${TOKENS}`, 'g');
  const tokens: Token[] = [];
  let line = 1;
  let spaced = false;
  let steps = 0;
  let depth = 0;
  for (const [text, skipped] of file.text.matchAll(pattern)) {
    if (++steps > MOST_PIECES) throw tooLarge(file);
    if (skipped) requireClosed(file, skipped);
    else tokens.push({ text, line, spaced });
    depth = Math.max(0, depth + nesting({ text }));
    if (depth > DEEPEST) throw tooDeep(file, line);
    spaced = skipped !== undefined || text.endsWith('\n');
    line += countLineEnds(text);
  }
  return tokens;
}

export function withoutLineEnds(tokens: readonly Token[]): Token[] {
  return tokens.filter(({ text }) => text !== '\n');
}

export function textOf(tokens: readonly Token[]): string {
  return tokens
    .map(({ text, spaced }, index) => (spaced && index > 0 ? ` ${text}` : text))
    .join('');
}

export function isName(token: Token | undefined): boolean {
  return token !== undefined && /^[A-Za-z_]/.test(token.text);
}

/** "self.h" gives "h". */
export function lastPart(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1);
}

export function isNumeral(token: Token | undefined): boolean {
  return token !== undefined && /^\.?\d/.test(token.text);
}

/** 1 for an opening bracket, -1 for a closing one, and else 0. */
export function nesting({ text }: Pick<Token, 'text'>): number {
  if (text === '(' || text === '[' || text === '{') return 1;
  return text === ')' || text === ']' || text === '}' ? -1 : 0;
}

export function unquoted(text: string): string {
  const isQuoted = text.length > 1 && /^["']/.test(text) && text.endsWith(text[0]);
  return isQuoted ? text.slice(1, -1).trim() : text;
}
