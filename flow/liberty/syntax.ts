// The syntax of a liberty file: nested groups of attributes, whatever they mean.
import { quoted } from '../../generators/text.ts';
import { LIBERTY_LIMITS, requireHeap } from './limits.ts';

/** Something wrong at an offset in the text. */
export class LibertyFault extends Error {
  readonly offset: number;

  constructor(cause: string, { offset }: { readonly offset: number }) {
    super(cause);
    this.offset = offset;
  }
}

/** The text may be valid, but is past one of the limits. */
export class PastLimit extends LibertyFault {}

/** `name : value;` or `name (value, …);` */
export interface Attribute {
  readonly name: string;
  readonly values: readonly string[];
  readonly offset: number;
  /** The offset behind its value, or its closing bracket or brace. */
  end: number;
}

/** `name (value, …) { … }` */
export interface Group extends Attribute {
  readonly attributes: Attribute[];
  readonly groups: Group[];
}

/** Names and values between two looks at the heap. Fewer take longer, and more overshoot further. */
const ITEMS_PER_CHECK = 4096;
const LONGEST_QUOTE = 30;
const BLANKS = /\s*/y;
const CONTINUATION = /\\[ \t]*\n/y;
const CONTINUATIONS = /\\[ \t]*\n/g;
const NAME = /[A-Za-z_][\w.]*/y;
const REST_OF_LINE = /[^\n]*/y;
// An unquoted value may be a formula, so only punctuation or a comment ends it.
const PLAIN_VALUE = /[^;{}":\n\\]*?(?=[;{}":\n\\]|\/[*/]|$)/y;
const PLAIN_ARGUMENT = /[^\s,;(){}"\\]+/y;

export function quote(text: string): string {
  return quoted(text, LONGEST_QUOTE);
}

class Parser {
  private readonly text: string;
  private offset = 0;
  private items = 0;

  constructor(text: string) {
    this.text = text;
  }

  file(): Group {
    const end = this.text.length;
    const file: Group = { name: 'file', values: [], offset: 0, end, attributes: [], groups: [] };
    while (this.peek() !== undefined) this.statement(file, 0);
    return file;
  }

  private statement(parent: Group, depth: number): void {
    const { offset } = this;
    const name = this.match(NAME) || this.fail('a name');
    if (name === 'include_file') {
      throw new LibertyFault('include_file is not followed, so its text must stand here', {
        offset,
      });
    }
    this.count(offset);
    if (parent.attributes.length + parent.groups.length >= LIBERTY_LIMITS.statements) {
      const cause = `${quote(parent.name)} is past the limit of ${LIBERTY_LIMITS.statements} statements in a group`;
      throw new PastLimit(cause, parent);
    }
    if (this.take(':')) {
      const values = [this.value(name)];
      this.count(offset);
      parent.attributes.push({ name, values, offset, end: this.offset });
    } else {
      if (!this.take('(')) this.fail(`":" or "(" after ${quote(name)}`);
      const values = this.arguments(offset);
      const end = this.offset;
      if (this.take('{')) {
        const group = { name, values, offset, end, attributes: [], groups: [] };
        parent.groups.push(this.body(group, depth));
      } else {
        parent.attributes.push({ name, values, offset, end });
      }
    }
    while (this.take(';'));
  }

  /** Counts a name or a value of the statement that starts at that offset. */
  private count(offset: number): void {
    this.checkLength(offset);
    if (++this.items > LIBERTY_LIMITS.items) {
      const cause = `the file is past the limit of ${LIBERTY_LIMITS.items} names and values`;
      throw new PastLimit(cause, { offset });
    }
    if (this.items % ITEMS_PER_CHECK === 0) requireHeap();
  }

  private checkLength(offset: number): void {
    if (this.offset - offset <= LIBERTY_LIMITS.statementLength) return;
    const cause = `a statement is past the limit of ${LIBERTY_LIMITS.statementLength} characters`;
    throw new PastLimit(cause, { offset });
  }

  private body(group: Group, depth: number): Group {
    if (depth >= LIBERTY_LIMITS.nesting) {
      throw new LibertyFault(`groups are nested more than ${LIBERTY_LIMITS.nesting} deep`, group);
    }
    while (!this.take('}')) {
      if (this.peek() === undefined) {
        const title = quote(`${group.name} (${group.values.join(', ')})`);
        throw new LibertyFault(`the file ends inside the group ${title} that starts here`, group);
      }
      this.statement(group, depth + 1);
    }
    group.end = this.offset;
    return group;
  }

  private value(name: string): string {
    if (this.peek() === '"') return this.string();
    return this.match(PLAIN_VALUE).trim() || this.fail(`the value of ${quote(name)}`);
  }

  private arguments(start: number): string[] {
    const values: string[] = [];
    while (!this.take(')')) {
      if (this.peek() === '"') values.push(this.string());
      else values.push(this.match(PLAIN_ARGUMENT) || this.fail('a value or ")"'));
      this.count(start);
      this.take(',');
    }
    // A copy has no room to spare, which halves the memory of a large file.
    return values.slice();
  }

  private string(): string {
    const { text, offset } = this;
    let end = text.indexOf('"', offset + 1);
    while (end > 0 && text[end - 1] === '\\') end = text.indexOf('"', end + 1);
    if (end < 0) throw new LibertyFault('the file ends inside a quoted value', { offset });
    this.offset = end + 1;
    this.checkLength(offset);
    const value = text.slice(offset + 1, end);
    if (!value.includes('\\')) return value;
    // Unlike a slice of the text, this takes memory of its own.
    requireHeap();
    return value.replace(CONTINUATIONS, '');
  }

  /** The next character that is neither blank nor in a comment. */
  private peek(): string | undefined {
    const { text } = this;
    for (;;) {
      if (!(text[this.offset] > ' ' && text[this.offset] <= '~')) this.skip(BLANKS);
      const next = text[this.offset];
      if (next === '/' && text[this.offset + 1] === '*') this.skipComment();
      else if (next === '/' && text[this.offset + 1] === '/') this.skip(REST_OF_LINE);
      else if (next !== '\\' || !this.skip(CONTINUATION)) return next;
    }
  }

  private skipComment(): void {
    const { offset } = this;
    const end = this.text.indexOf('*/', offset + 2);
    if (end < 0) throw new LibertyFault('the file ends inside a comment', { offset });
    this.offset = end + 2;
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.offset++;
    return true;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    const found = pattern.test(this.text);
    if (found) this.offset = pattern.lastIndex;
    return found;
  }

  private match(pattern: RegExp): string {
    const start = this.offset;
    this.skip(pattern);
    return this.text.slice(start, this.offset);
  }

  private fail(expected: string): never {
    const { offset } = this;
    const atEnd = offset >= this.text.length;
    const found = atEnd ? 'the file ends' : `${quote(this.match(REST_OF_LINE))} stands`;
    throw new LibertyFault(`${found} where ${expected} should be`, { offset });
  }
}

/** The whole text, as a group that holds its outermost statements. */
export function parseGroups(text: string): Group {
  return new Parser(text).file();
}
