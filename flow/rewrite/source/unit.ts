// A design's files as one text, and the tokens that a compiler sees in it.
import type { SourceLine } from '../findings.ts';
import type { Kind } from './lexer.ts';

export interface Token {
  readonly kind: Kind;
  readonly text: string;
  /** In the unit's text. The tokens of a macro all have the extent of its use. */
  readonly start: number;
  readonly end: number;
  /** No space stands before it. */
  readonly isGlued: boolean;
  /** Where each `ifdef around it starts. The tokens of one `ifdef share one list. */
  readonly conditionals: readonly number[];
}

/** From `start` on, the unit's text is that of `file` from `line` on. */
export interface Origin extends SourceLine {
  readonly start: number;
}

/** A place whose meaning changes if one of these macros is defined from outside. */
export interface MacroDependence {
  readonly at: number;
  readonly macros: readonly string[];
}

export interface Unit {
  /** With each included file in the place of its `include. */
  readonly text: string;
  readonly tokens: readonly Token[];
  /** The files that were given, without those that they include. */
  readonly sources: readonly Origin[];
  readonly origins: readonly Origin[];
  readonly dependences: readonly MacroDependence[];
  /** From each `ifdef to behind its `endif. */
  readonly conditionalEnds: readonly { readonly start: number; readonly end: number }[];
  /** The macros that the text defines or undefines anywhere. */
  readonly defined: ReadonlySet<string>;
  /** The macros that `ifdef and its kin ask for. */
  readonly tested: ReadonlySet<string>;
}

/** A run of tokens, by their indices, both included. */
export interface Span {
  readonly first: number;
  readonly last: number;
}

function lastNotAbove(starts: readonly number[], offset: number): number {
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Turns places in a unit's text into places in the user's files. */
export class Lines {
  private readonly unit: Unit;
  private readonly lineStarts: number[];
  private readonly originStarts: number[];

  constructor(unit: Unit) {
    this.unit = unit;
    this.lineStarts = [0, ...Array.from(unit.text.matchAll(/\n/g), ({ index }) => index + 1)];
    this.originStarts = unit.origins.map(({ start }) => start);
  }

  /** Counted from 1. */
  lineInUnit(offset: number): number {
    return lastNotAbove(this.lineStarts, offset) + 1;
  }

  ofOffset(offset: number): SourceLine {
    const { file, line, start } = this.unit.origins[lastNotAbove(this.originStarts, offset)];
    return { file, line: line + this.lineInUnit(offset) - this.lineInUnit(start) };
  }

  ofLine(lineInUnit: number): SourceLine {
    return this.ofOffset(this.lineStarts[lineInUnit - 1] ?? this.unit.text.length);
  }

  ofToken(index: number): SourceLine {
    return this.ofOffset(this.unit.tokens[index].start);
  }

  /** As "fir.v:12". */
  placeOf(token: number): string {
    return describeLine(this.ofToken(token));
  }
}

export function describeLine({ file, line }: SourceLine): string {
  return `${file}:${line}`;
}

/** The texts of the tokens from `first` to before `end`. */
export function wordsOf({ tokens }: Pick<Unit, 'tokens'>, first: number, end: number): string[] {
  return tokens.slice(first, end).map(({ text }) => text);
}

/** The tokens as text, with macros expanded and without comments. */
export function spell({ tokens }: Unit, { first, last }: Span): string {
  const words = tokens.slice(first, last + 1).map(({ text, isGlued }, at) => {
    const lead = isGlued || at === 0 ? '' : ' ';
    return lead + text + (text.startsWith('\\') ? ' ' : '');
  });
  return words.join('');
}

/** Whether the span has a text of its own: it cuts neither a macro's use nor an `ifdef. */
export function isEditable({ tokens }: Unit, { first, last }: Span): boolean {
  const [from, to] = [tokens[first], tokens[last]];
  if (tokens[first - 1]?.start === from.start || tokens[last + 1]?.start === to.start) return false;
  return tokens.slice(first, last + 1).every((each) => each.conditionals === from.conditionals);
}
