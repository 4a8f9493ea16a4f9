// What the readers of VHDL and Verilog both make of a source: constants, types and assignments.
import { isWhole } from '../../fraction.ts';
import type { Fraction } from '../../parse.ts';
import type { Tokens } from '../code/brackets.ts';
import type { Word } from '../file.ts';

export interface Literal {
  readonly value: Fraction;
  /** The width that it states itself. */
  readonly bits?: number;
  /** Set for a bit pattern, whose top bit may be a sign. */
  readonly radix?: 2 | 16;
  readonly isSigned?: boolean;
  /** The language does not widen it, so it is wrong in a wider word. */
  readonly isRigid?: boolean;
}

export interface ElementType {
  readonly width?: number;
  /** Unset for plain bits. */
  readonly sign?: 'signed' | 'unsigned';
  /** The bits after the point of a fixed-point type. */
  readonly fracBits?: number;
  readonly isComplex?: boolean;
}

/** A bound that is not known is NaN. */
export interface Range {
  readonly low: number;
  readonly high: number;
  readonly descends: boolean;
}

export interface Type {
  /** The outermost first. */
  readonly ranges: readonly Range[];
  readonly element: ElementType;
  /** It is known to be no array. */
  readonly isSingle?: boolean;
}

export const OPEN_RANGE: Range = { low: NaN, high: NaN, descends: false };
export const UNKNOWN_TYPE: Type = { ranges: [], element: {} };

export interface Entry extends Word {
  /** Null unless it is a constant that is understood. */
  readonly literal: Literal | null;
  /** Where it has a declaration of its own. */
  readonly type?: ElementType;
}

export interface Item {
  /** The indices that it is for; unset where its position says. */
  readonly choices?: readonly Range[] | 'others';
  readonly value: Entry | Aggregate;
}

export interface Aggregate {
  readonly items: readonly Item[];
  readonly line: number;
  /** Words joined into one vector, which does not say where index 0 is. */
  readonly isJoined?: boolean;
}

/** A branch of a case statement. */
export interface Branch {
  /** The same for all branches of the statement. */
  readonly statement: object;
  readonly choices: NonNullable<Item['choices']>;
  /** The width of its labels. */
  readonly bits?: number;
}

export interface Assignment {
  readonly name: string;
  readonly type: Type;
  /** NaN for one that is computed. */
  readonly indices: readonly number[];
  readonly value: Entry | Aggregate;
  readonly branch?: Branch;
}

/** Null for a name that has several values, or one that is not understood. */
export type Constants = Map<string, Literal | null>;

export interface Design {
  readonly constants: Constants;
  /** Of types and of signals. */
  readonly types: Map<string, Type>;
  readonly assignments: Assignment[];
  /** The names in the ranges of declarations. They are widths or lengths, and so no taps. */
  readonly bounds: Set<string>;
}

export type LiteralOf = (tokens: Tokens, design: Design) => Literal | null;

export function emptyDesign(): Design {
  return { constants: new Map(), types: new Map(), assignments: [], bounds: new Set() };
}

export function isAggregate(value: Entry | Aggregate): value is Aggregate {
  return 'items' in value;
}

export function entriesIn(value: Entry | Aggregate): Entry[] {
  return isAggregate(value) ? value.items.flatMap((item) => entriesIn(item.value)) : [value];
}

/** NaN unless it is a whole number. */
export function integerOf(literal: Literal | null | undefined): number {
  if (!literal || !isWhole(literal.value)) return NaN;
  const value = Number(literal.value.numerator / literal.value.denominator);
  return Number.isSafeInteger(value) ? value : NaN;
}

export function only(index: number): Range {
  return { low: index, high: index, descends: false };
}

export function lengthOf({ low, high }: Range): number {
  return high - low + 1;
}

/** Undefined unless the width is known and sensible. */
export function widthOf(bits: number): number | undefined {
  return bits > 0 && bits <= WIDEST ? bits : undefined;
}

/** More admits wider vectors as single words, and lets a short literal take more memory. */
const WIDEST = 1024;
