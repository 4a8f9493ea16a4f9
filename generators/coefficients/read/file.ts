// What every reader is given, and what it hands back.
import { InputError } from '../../errors.ts';
import { quoted } from '../../text.ts';
import type { Fraction } from '../parse.ts';

export interface ReadOptions {
  readonly radix?: 2 | 10 | 16;
  /** The values are two's complement words of this many bits. */
  readonly wordWidth?: number;
  /** Which row, column or array, from 0. */
  readonly set?: number;
  /** The file's one list is this many sets of equal length. */
  readonly sets?: number;
  readonly wants: 'list' | 'table';
  /** If set, fixed-point words of a stated format are given as the fractions that they stand for. */
  readonly fracBits?: number;
}

export interface SourceFile {
  readonly name: string;
  /** Every line ends in a line feed alone. */
  readonly text: string;
  readonly options: ReadOptions;
  /** Sentences for the user, added to as the file is read. */
  readonly notes: Set<string>;
}

export interface Word {
  readonly text: string;
  readonly line: number;
}

/** What a file says of the dimensions of a flat list. */
export interface Shape {
  readonly sizes: readonly number[];
  readonly line: number;
  /** hls4ml has the inputs first and the outputs last. */
  readonly outputsLast?: boolean;
}

/** A list or a table, still as text: only the one that is chosen becomes numbers. */
export interface Block {
  readonly name?: string;
  readonly rows: readonly (readonly Word[])[];
  /** Otherwise the sets of a table run along its longer side. */
  readonly rowsAreSets?: boolean;
  readonly numbers: (words: readonly Word[]) => Fraction[];
  readonly shape?: Shape;
  /** Why it cannot be read, which matters only if it is chosen. */
  readonly fault?: InputError;
}

export interface Found {
  readonly format: string;
  readonly blocks: readonly Block[];
  /** Set where the blocks are the named rows or columns of one table. */
  readonly blocksAre?: 'rows' | 'columns';
  /** The file has more rows or columns than its blocks, so `--set 0` says something. */
  readonly hasMore?: boolean;
}

export interface Format {
  /** `code` is the text without anything that may be a comment. */
  readonly recognises: (code: string, file: SourceFile) => boolean;
  readonly read: (file: SourceFile) => Found;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** "a, b, c" or "a, b, c, d, …". */
export function someOf(names: readonly string[]): string {
  return [...names.slice(0, 4), ...(names.length > 4 ? ['…'] : [])].join(', ');
}

export function placeOf(file: SourceFile, { text, line }: Word): string {
  return `${quoted(text)} on line ${line} of ${file.name}`;
}

export function cutShort(file: SourceFile, missing: string): InputError {
  return new InputError(`${file.name} seems cut short, as it lacks ${missing}; export it again.`);
}

export function recursive(file: SourceFile, sign: string): InputError {
  return new InputError(
    `${file.name} holds a recursive (IIR) filter, as ${sign}; give the taps of an FIR filter.`,
  );
}

export function complex(file: SourceFile, sign: string): InputError {
  return new InputError(
    `${file.name} holds complex coefficients (${sign}); give the real and the imaginary parts as two files.`,
  );
}

/** A statement that changes an array, or builds another from it. */
export interface Change {
  readonly line: number;
  readonly kind: 'changes' | 'computes' | 'builds other values from';
}

export function notRun(file: SourceFile, name: string, { line, kind }: Change): InputError {
  return new InputError(
    `Line ${line} of ${file.name} ${kind} ${quoted(name)}, and code is not run; run it, and save the result as text.`,
  );
}

export function requireCount(
  file: SourceFile,
  declaration: string,
  declared: number | undefined,
  found: number,
): void {
  if (declared === undefined || declared === found) return;
  throw new InputError(
    `${declaration} in ${file.name} calls for ${counted(declared, 'value')}, but it holds ${found}; export the file again, or correct the length.`,
  );
}

export function isPalindrome(words: readonly Word[]): boolean {
  return words.every(({ text }, at) => text === words[words.length - 1 - at].text);
}

export function textsOf(words: readonly Word[]): string[] {
  return words.map(({ text }) => text);
}

/** Says which array was read, where the file has only one. */
export function noteOnlyBlock(file: SourceFile, blocks: readonly Block[]): void {
  if (blocks.length === 1 && blocks[0].name) file.notes.add(`Took ${quoted(blocks[0].name)}.`);
}
