// Lines and words, under a bound on the work: a huge file is refused before it is taken apart.
import { InputError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import { lineAt } from '../../text.ts';
import { cutShort, type SourceFile, type Word } from './file.ts';

/** Lines, or words and marks: enough for the largest matrix in the wordiest notation. */
export const MOST_PIECES = 16 * LIMITS.matrixEntries;

export function tooLarge(file: SourceFile): InputError {
  return new InputError(
    `${file.name} holds far more than the limit of ${LIMITS.length} values a side and ${LIMITS.matrixEntries} in all; give a file of the coefficients alone.`,
  );
}

/** Brackets within brackets. More admits odder files, and takes more stack. */
export const DEEPEST = 100;

export function tooDeep(file: SourceFile, line: number): InputError {
  return new InputError(
    `The brackets on line ${line} of ${file.name} are nested past the limit of ${DEEPEST} levels; give a file of the coefficients alone.`,
  );
}

/** For text that is not taken apart into tokens. */
function requireShallow(file: SourceFile, text: string): void {
  let depth = 0;
  for (const { 0: bracket, index } of text.matchAll(/[[\](){}]/g)) {
    depth = Math.max(0, depth + ('[({'.includes(bracket) ? 1 : -1));
    if (depth > DEEPEST) throw tooDeep(file, lineAt(text, index));
  }
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** Runs to the end of the text if it is not closed, so that it is never scanned twice. */
export const BLOCK_COMMENT = String.raw`/\*[^]*?(?:\*/|$)`;

/** The comments of plain files. Two dashes before a digit are a slip, not a comment. */
export const COMMENTS = new RegExp(String.raw`${BLOCK_COMMENT}|(?:#|%|//|--(?![\d.]))[^\n]*`, 'g');

export function requireClosed(file: SourceFile, comment: string): void {
  if (comment.startsWith('/*') && !comment.endsWith('*/')) {
    throw cutShort(file, 'the */ that closes a comment');
  }
}

/** Keeps the line ends, and so the line numbers. */
export function withoutComments(file: SourceFile, comments: RegExp): string {
  return file.text.replace(comments, (comment) => {
    requireClosed(file, comment);
    return ' ' + '\n'.repeat(countLineEnds(comment));
  });
}

function requireFewPieces(file: SourceFile, text: string): void {
  const piece = /[\w.+-]+|\S|\t/g;
  for (let count = 0; piece.test(text); count++) {
    if (count > MOST_PIECES) throw tooLarge(file);
  }
}

/** The lines that are not blank. They keep their spaces, as a leading tab is an empty cell. */
export function linesOf(file: SourceFile, text: string): Word[] {
  const lines: Word[] = [];
  text.split('\n').forEach((line, index) => {
    if (line.trim() !== '') lines.push({ text: line, line: index + 1 });
  });
  requireShallow(file, text);
  requireFewPieces(file, text);
  return lines;
}

export function trimmed({ text, line }: Word): Word {
  return { text: text.trim(), line };
}

/** Splits at spaces and commas. Nothing before a comma gives an empty word. */
export function wordsOf({ text, line }: Word): Word[] {
  const cells = text.split(',').map((cell) => cell.trim());
  if (cells.at(-1) === '') cells.pop();
  return cells.flatMap((cell) => cell.split(/\s+/)).map((word) => ({ text: word, line }));
}
