// JSON.parse tells neither where a value stands nor, as a rule, where a text goes wrong.
import { lineAt } from '../../../generators/text.ts';

export type JsonPath = readonly string[];

export interface Place {
  readonly line: number;
  /** Set where the text stops being JSON before the value is reached. */
  readonly fault?: string;
}

const SPACE = /[ \t\r\n]*/y;
const STRING = /"[^"\\\p{Cc}]*(?:(?:\\["\\/bfnrt]|\\u[\da-fA-F]{4}|[\x7f-\x9f])[^"\\\p{Cc}]*)*"/uy;
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
/** More finds faults in deeper JSON, and comes closer to overflowing the stack. */
const DEEPEST = 100;

class Scanner {
  position = 0;
  fault?: string;
  private readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  /** Passes a value. False where it stops, at a fault or at the end of `wanted`. */
  value(wanted: JsonPath | null, depth: number): boolean {
    this.match(SPACE);
    if (wanted?.length === 0) return false;
    if (depth > DEEPEST) return this.expected('less nesting');
    if (this.take('{')) return this.members('}', wanted, depth);
    if (this.take('[')) return this.members(']', wanted, depth);
    return (this.match(STRING) ?? this.match(SCALAR)) !== null || this.expected('a value');
  }

  end(): void {
    this.match(SPACE);
    if (this.position < this.text.length) this.expected('the end of the text');
  }

  private expected(what: string): false {
    const next = this.text[this.position];
    const found = next === undefined ? 'the end of the text' : JSON.stringify(next);
    this.fault = `expected ${what}, but found ${found}`;
    return false;
  }

  private take(mark: string): boolean {
    this.match(SPACE);
    const isThere = this.text[this.position] === mark;
    if (isThere) this.position++;
    return isThere;
  }

  private members(end: '}' | ']', wanted: JsonPath | null, depth: number): boolean {
    if (this.take(end)) return true;
    do {
      const key = end === '}' ? this.key() : '';
      if (key === false) return false;
      if (!this.value(wanted?.[0] === key ? wanted.slice(1) : null, depth + 1)) return false;
    } while (this.take(','));
    return this.take(end) || this.expected(`"," or "${end}"`);
  }

  private key(): string | false {
    this.match(SPACE);
    const quoted = this.match(STRING);
    if (quoted === null) return this.expected('a name in quotes');
    return this.take(':') ? (JSON.parse(quoted) as string) : this.expected('":"');
  }

  private match(pattern: RegExp): string | null {
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text)?.[0] ?? null;
    this.position += found?.length ?? 0;
    return found;
  }
}

/** The value at the end of a path of keys; with no path, the first fault. */
export function locate(text: string, path: JsonPath | null): Place {
  const scanner = new Scanner(text);
  if (scanner.value(path, 0)) scanner.end();
  return { line: lineAt(text, scanner.position), fault: scanner.fault };
}
