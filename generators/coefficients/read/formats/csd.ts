// Signed digits, as pyfda and textbooks write CSD: +0- is 4 - 1, and 0.+0- is 1/2 - 1/8.
import { InputError } from '../../../errors.ts';
import { flag } from '../../../flag.ts';
import { LONGEST_WORD } from '../../parse.ts';
import type { Format, Found, SourceFile } from '../file.ts';
import { BLOCK_COMMENT, withoutComments } from '../lines.ts';
import { refuseFailedCells } from '../table/cells.ts';
import { readTable } from '../table/table.ts';

/** Dashes start a comment only before a space. Alone on a line they are a ruler. */
const COMMENTS = new RegExp(
  String.raw`${BLOCK_COMMENT}|(?:#|%|//|(?<![^\n])-- )[^\n]*|(?<![^\n])-{3,}(?![^\n])`,
  'g',
);
const CELL = /[^\s,;|"'[\]]+/g;
const DIGITS = /^[-+0]*\.?[-+0]+\.?$/;
/** As "h[3] =". */
const ASSIGNED = /^[ \t]*\w{1,60} ?[[(] {0,9}\d{1,9}[\])] {0,9}[=:]/;
const INDEX_OR_LABEL = /^[ \t"]*(?:[1-9]\d{0,8}"?[\s,;]|\p{L}[^\s,;]*)/u;

function areDigits(cell: string): boolean {
  return cell.length <= LONGEST_WORD / 2 && DIGITS.test(cell);
}

/** No decimal has a sign after a zero. */
function showsDigits(line: string): boolean {
  return (
    /0\.?[-+]/.test(line) &&
    line.match(CELL)!.some((cell) => areDigits(cell) && /0\.?[-+]/.test(cell))
  );
}

function hasDecimals(line: string): boolean {
  return /[1-9]/.test(line.replace(ASSIGNED, '').replace(INDEX_OR_LABEL, ''));
}

function isTitle(line: string): boolean {
  const cells = line.match(CELL) ?? [];
  const startsWithText = /\p{L}/u.test(cells[0] ?? '');
  return startsWithText
    ? cells.length < 2 || !cells.slice(1).every(areDigits)
    : !cells.some(areDigits) && /\p{L}/u.test(line);
}

/** Exact, as each binary place takes one decimal place. */
function decimalOf(cell: string): string {
  const [whole, fraction = ''] = cell.split('.');
  let value = 0n;
  for (const digit of whole + fraction) value = 2n * value + BigInt('-0+'.indexOf(digit) - 1);
  const places = fraction.length;
  return places === 0 ? String(value) : `${value * 5n ** BigInt(places)}e-${places}`;
}

function read(file: SourceFile): Found {
  const { radix, wordWidth } = file.options;
  if (radix !== undefined || wordWidth !== undefined) {
    const given = flag(radix === undefined ? 'wordWidth' : 'radix');
    throw new InputError(
      `${file.name} holds signed digits (CSD), which need no ${given}; drop it.`,
    );
  }
  refuseFailedCells(file);
  const lines = withoutComments(file, COMMENTS)
    .split('\n')
    .map((whole, at) => {
      const label = ASSIGNED.exec(whole)?.[0] ?? '';
      const line = whole.slice(label.length);
      if (isTitle(line)) return whole;
      if (hasDecimals(line)) {
        throw new InputError(
          `Line ${at + 1} of ${file.name} has decimals, while the file has signed digits (CSD) too; keep one kind.`,
        );
      }
      const cells = line.replace(/['[\]]/g, '');
      return label + cells.replace(CELL, (cell) => (areDigits(cell) ? decimalOf(cell) : cell));
    });
  return { ...readTable({ ...file, text: lines.join('\n') }), format: 'signed digits, CSD' };
}

/** A table with decimals beside the digits is left to the reader of tables. */
function recognises(_: string, { text }: SourceFile): boolean {
  if (!/0\.?[-+]/.test(text)) return false;
  const lines = text.replace(COMMENTS, '').split('\n');
  const shown = lines.filter(showsDigits);
  return shown.length > 0 && !shown.some(hasDecimals);
}

export const signedDigits: Format = { recognises, read };

/** A flat list of strings, which would otherwise pass for a script. */
export const quotedSignedDigits: Format = {
  recognises: (code, file) => /^\s*\[[-+0.,"'\s]+\]\s*$/.test(code) && recognises(code, file),
  read,
};
