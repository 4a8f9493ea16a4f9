// The syntax of a liberty file: nested groups of attributes, whatever they mean.
import { quoted } from '../../generators/text.ts';

/** Something wrong at an offset in the text. */
export class LibertyFault extends Error {
  readonly offset: number;

  constructor(cause: string, { offset }: { readonly offset: number }) {
    super(cause);
    this.offset = offset;
  }
}

/** `name : value;` or `name (value, …);` */
export interface Attribute {
  readonly name: string;
  readonly values: readonly string[];
  readonly offset: number;
}

/** `name (value, …) { … }` */
export interface Group extends Attribute {
  readonly attributes: Attribute[];
  readonly groups: Group[];
}

/** More admits deeper groups, and comes closer to overflowing the stack. */
const DEEPEST_NESTING = 64;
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

  constructor(text: string) {
    this.text = text;
  }

  file(): Group {
    const file: Group = { name: 'file', values: [], offset: 0, attributes: [], groups: [] };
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
    if (this.take(':')) {
      parent.attributes.push({ name, values: [this.value(name)], offset });
    } else {
      if (!this.take('(')) this.fail(`":" or "(" after ${quote(name)}`);
      const values = this.arguments();
      if (this.take('{')) {
        parent.groups.push(this.body({ name, values, offset, attributes: [], groups: [] }, depth));
      } else {
        parent.attributes.push({ name, values, offset });
      }
    }
    while (this.take(';'));
  }

  private body(group: Group, depth: number): Group {
    if (depth >= DEEPEST_NESTING) {
      throw new LibertyFault(`groups are nested more than ${DEEPEST_NESTING} deep`, group);
    }
    while (!this.take('}')) {
      if (this.peek() === undefined) {
        const title = quote(`${group.name} (${group.values.join(', ')})`);
        throw new LibertyFault(`the file ends inside the group ${title} that starts here`, group);
      }
      this.statement(group, depth + 1);
    }
    return group;
  }

  private value(name: string): string {
    if (this.peek() === '"') return this.string();
    return this.match(PLAIN_VALUE).trim() || this.fail(`the value of ${quote(name)}`);
  }

  private arguments(): string[] {
    const values: string[] = [];
    while (!this.take(')')) {
      if (this.peek() === '"') values.push(this.string());
      else values.push(this.match(PLAIN_ARGUMENT) || this.fail('a value or ")"'));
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
    const value = text.slice(offset + 1, end);
    return value.includes('\\') ? value.replace(CONTINUATIONS, '') : value;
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
