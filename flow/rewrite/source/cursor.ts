// A reading position in a unit's tokens. It steps over attributes.
import { withoutBackslash } from '../../tools/yosys-json.ts';
import { isClosing, isOpening } from './lexer.ts';
import type { Token } from './unit.ts';

/** The parser knows the part of the language that designs are written in, and this is beyond it. */
export class NotUnderstood extends Error {
  readonly token: number;

  constructor(token: number) {
    super(`The token at ${token} is not understood.`);
    this.token = token;
  }
}

export class Cursor {
  /** The index of the next token. */
  at = 0;
  /** The index of the token that was taken last. */
  taken = -1;
  /** Where the attributes before the next token start. */
  attributesAt = 0;
  readonly tokens: readonly Token[];

  constructor(tokens: readonly Token[]) {
    this.tokens = tokens;
    this.moveTo(0);
  }

  moveTo(index: number): void {
    const { tokens } = this;
    this.attributesAt = this.at = index;
    while (tokens[this.at]?.text === '(*') this.at = this.closerOf(this.at) + 1;
  }

  get isAtEnd(): boolean {
    return this.at >= this.tokens.length;
  }

  get isAtName(): boolean {
    return this.tokens[this.at]?.kind === 'name';
  }

  peek(ahead = 0): string {
    return this.tokens[this.at + ahead]?.text ?? '';
  }

  take(): string {
    if (this.isAtEnd) throw new NotUnderstood(this.tokens.length - 1);
    this.taken = this.at;
    this.moveTo(this.at + 1);
    return this.tokens[this.taken].text;
  }

  accept(...texts: string[]): boolean {
    const isThere = texts.includes(this.peek());
    if (isThere) this.take();
    return isThere;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw new NotUnderstood(this.at);
  }

  /** Without the backslash of an escaped one. */
  name(): string {
    if (!this.isAtName) throw new NotUnderstood(this.at);
    return withoutBackslash(this.take());
  }

  /** The index of the bracket that closes the one at `open`. */
  closerOf(open: number): number {
    let depth = 0;
    for (let at = open; at < this.tokens.length; at++) {
      const { text } = this.tokens[at];
      depth += Number(isOpening(text)) - Number(isClosing(text));
      if (depth === 0) return at;
    }
    return this.tokens.length;
  }

  /** Takes one token, or all from a bracket to its closer. */
  skipGroup(): void {
    if (isOpening(this.peek())) this.at = this.closerOf(this.at);
    this.take();
  }

  /** Takes all before the first of `texts` that stands outside brackets. */
  skipUntil(...texts: string[]): void {
    while (!texts.includes(this.peek())) this.skipGroup();
  }

  skipPast(text: string): void {
    this.skipUntil(text);
    this.take();
  }

  /** Takes a closing keyword's `: name`, or an opening one's, and gives the name. */
  label(): string | undefined {
    return this.accept(':') ? this.name() : undefined;
  }
}
