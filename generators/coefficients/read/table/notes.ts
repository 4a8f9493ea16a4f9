// Doubts about what a table's text leaves open. None of them changes what is read.
import { InputError } from '../../../errors.ts';
import { flag } from '../../../flag.ts';
import { quoted } from '../../../text.ts';
import { someOf, type SourceFile } from '../file.ts';
import type { Row } from './cells.ts';
import { countsUp } from './text.ts';

/** Hexadecimal and binary words can pass for decimals, but decimals are seldom padded. */
export function notePadding(file: SourceFile, rows: readonly Row[]): void {
  if (file.options.radix !== undefined) return;
  const padded = rows
    .flatMap(({ cells }) => cells)
    .find((cell) => /^0\d[\dE]*$|^[01]{8,}$/i.test(cell));
  if (padded)
    file.notes.add(
      `Took words such as ${quoted(padded)} as decimal; ${flag('radix')} says otherwise.`,
    );
}

/** A blank line or a comment may be an empty cell, or the start of another set. */
export function noteBreaks(file: SourceFile, data: readonly Row[]): void {
  const steps = data.slice(1).map(({ line }, at) => line - data[at].line);
  const usual = steps.reduce((least, step) => Math.min(least, step), Infinity);
  const lines = steps.flatMap((step, at) => (step > usual ? String(data[at].line + 1) : []));
  if (lines.length === 0) return;
  file.notes.add(`Read on past the breaks among the numbers, on these lines: ${someOf(lines)}.`);
}

/** More finds the count in longer headers, and takes more taps for one by chance. */
const LONGEST_HEADER = 8;

/** Less finds lower rates, and takes a large first tap for one more often. */
const LOWEST_RATE = 1000;

/** Measuring tools put the number of samples or their rate above them, among other bare numbers. */
export function refuseBareHeader(file: SourceFile, data: readonly Row[]): void {
  if (!data.every(({ cells }) => cells.length === 1)) return;
  const isRate = (cell: string): boolean => /^\d+$/.test(cell) && Number(cell) >= LOWEST_RATE;
  const fact = data.slice(0, LONGEST_HEADER).find(({ cells: [cell] }, at) => {
    const samples = data.slice(at + 1).map(({ cells }) => Math.abs(Number(cells[0])));
    const areFractions = samples.every((sample) => sample <= 1) && !samples.every(Number.isInteger);
    return samples.length > 2 && areFractions && (cell === String(samples.length) || isRate(cell));
  });
  if (!fact) return;
  const isCount = Number(fact.cells[0]) === data.length - 1 - data.indexOf(fact);
  throw new InputError(
    `${quoted(fact.text)} on line ${fact.line} of ${file.name} seems to ${isCount ? 'count' : 'be the rate of'} the values after it; remove the header, or write ${fact.text}.0 if it is a tap.`,
  );
}

/** Only with two columns can such a line pass for a row. */
export function noteSizeRow(file: SourceFile, [first, ...others]: readonly Row[]): void {
  if (others.length < 2 || first.cells.join() !== `${others.length},2`) return;
  file.notes.add(
    `Took ${quoted(first.text)} on line ${first.line} as values; remove the line if it is the table's size.`,
  );
}

/** pandas heads unnamed columns 0, 1, 2, … even where it saves no index. */
export function noteCountingRow(file: SourceFile, [first, ...others]: readonly Row[]): void {
  if (others.length === 0 || !first.cells.every((cell, at) => cell === String(at))) return;
  const isUnlike =
    first.cells.length > 1
      ? !countsUp([first, ...others].map(({ cells }) => cells[0]))
      : others.every(({ cells }) => cells[0].includes('.'));
  if (!isUnlike) return;
  file.notes.add(
    `Took ${quoted(first.text)} on line ${first.line} as values; remove the line if it is a header.`,
  );
}
