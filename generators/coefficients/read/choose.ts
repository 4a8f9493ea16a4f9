// From all that a file holds to the one list or matrix that is wanted.
import { inRows, isRectangular, transposed } from '../../collections.ts';
import { InputError } from '../../errors.ts';
import { flag } from '../../flag.ts';
import { requireShape } from '../../limits.ts';
import { largest } from '../../numbers/integers.ts';
import { quoted } from '../../text.ts';
import type { Fraction } from '../parse.ts';
import {
  type Block,
  counted,
  type Found,
  noteOnlyBlock,
  someOf,
  type SourceFile,
  type Word,
} from './file.ts';
import { imaginaryPartAmong, noteHalf, withoutDenominators, withoutSettings } from './roles.ts';
import { inSets, noteSymmetricRuns, withStatedShapes } from './shapes.ts';

type Rows = Block['rows'];

interface Choice {
  readonly block: Block;
  /** Such as "column 1" or the name of an array. */
  readonly label: string;
}

function isTable(rows: Rows): boolean {
  return rows.length > 1 && rows.some((row) => row.length > 1);
}

function requireEven(file: SourceFile, rows: Rows, cure: string): void {
  const odd = rows.find((row) => row.length !== rows[0].length);
  if (!odd) return;
  throw new InputError(
    `The row on line ${odd[0].line} of ${file.name} has length ${odd.length} but the first has length ${rows[0].length}; ${cure}.`,
  );
}

function numbersIn(file: SourceFile, block: Block): Fraction[][] {
  if (block.fault) throw block.fault;
  const rows = isTable(block.rows) ? block.rows : [block.rows.flat()];
  requireEven(file, rows, 'give every row an entry for each input');
  requireShape(rows);
  return inRows(block.numbers(rows.flat()), rows[0].length);
}

function wholeBlock(block: Block): Choice {
  const label = block.name ? quoted(block.name) : `the list on line ${block.rows[0][0].line}`;
  return { block, label };
}

function listsIn(file: SourceFile, block: Block): Choice[] {
  const { rows, name, rowsAreSets } = block;
  const isCut = (file.options.sets ?? 1) > 1;
  if (block.fault || !(isTable(rows) || isCut)) return [wholeBlock(block)];
  const byColumns = !rowsAreSets && rows.length > largest(rows.map((row) => row.length));
  if (byColumns) {
    requireEven(
      file,
      rows,
      `give each set a full column for ${flag('set')}, or put one list on one line`,
    );
  }
  return (byColumns ? transposed(rows) : rows).map((words, index) => ({
    block: { ...block, rows: [words] },
    label: `${byColumns ? 'column' : 'row'} ${index}${name ? ` of ${quoted(name)}` : ''}`,
  }));
}

/** Named rows or columns, as the one matrix that they form. */
function joined(file: SourceFile, blocks: readonly Block[], as: 'rows' | 'columns'): Block {
  const lists = blocks.map(({ rows }) => rows.flat());
  if (as === 'rows') return { rows: lists, numbers: blocks[0].numbers };
  if (isRectangular(lists)) return { rows: transposed(lists), numbers: blocks[0].numbers };
  throw new InputError(
    `The columns of ${file.name} differ in length, so they form no matrix; fill them, or pick one with ${flag('set')}.`,
  );
}

/** Two lists without names, the second 1, 0, 0, …: how pyfda saves an FIR filter by default. */
function isOverUnity(choices: readonly Choice[]): boolean {
  if (choices.length !== 2) return false;
  const words = choices[1].block.rows.flat();
  const isUnit = ({ text }: Word, index: number): boolean =>
    text !== '' && Number(text) === (index === 0 ? 1 : 0);
  return (
    words.length > 2 && words.length === choices[0].block.rows.flat().length && words.every(isUnit)
  );
}

function doubtAbout(file: SourceFile, choices: readonly Choice[]): string {
  const imaginary = imaginaryPartAmong(choices.map(({ block }) => block.name));
  if (imaginary) return `, but ${quoted(imaginary)} is the imaginary part of complex coefficients`;
  if (choices.length !== 2) return '';
  const second = choices[1].block.rows.flat();
  if (/^1\.?0*(?:e\+?0+)?$/.test(second[0].text)) {
    return ', unless they are the numerator and denominator of a recursive filter, which cannot be built';
  }
  const mayBeDecimals =
    choices[1].label === 'column 1' &&
    second.every(({ text }) => /^\d+$/.test(text)) &&
    /^-?\d+,\d+$/m.test(file.text);
  return mayBeDecimals ? ', or write points if its commas are decimal marks' : '';
}

function severalSets(file: SourceFile, choices: readonly Choice[]): InputError {
  const sets = choices.slice(0, 5).map(({ block, label }, index) => {
    return `${index} is ${label} with ${counted(block.rows.flat().length, 'value')}`;
  });
  return new InputError(
    `${file.name} holds ${choices.length} sets (${someOf(sets)}); pick one with ${flag('set')}${doubtAbout(file, choices)}.`,
  );
}

function pick(file: SourceFile, choices: readonly Choice[], hasMore: boolean): Block {
  const { set } = file.options;
  if (choices.length === 1 && (set === undefined || (set === 0 && hasMore)))
    return choices[0].block;
  if (set === undefined) {
    const areFaulty = choices.every(({ block }) => block.fault);
    throw areFaulty ? choices[0].block.fault! : severalSets(file, choices);
  }
  if (choices.length === 1) {
    throw new InputError(
      `${flag('set', set)} has nothing to pick, as ${file.name} holds one set; drop it, or cut the list with ${flag('sets')}.`,
    );
  }
  const choice = choices[set];
  if (!choice) {
    throw new InputError(
      `${flag('set', set)} is not among the ${choices.length} sets of ${file.name}; give 0 to ${choices.length - 1}.`,
    );
  }
  file.notes.add(`Took set ${set} of ${choices.length}: ${choice.label}.`);
  return choice.block;
}

function chosenBlock(file: SourceFile, found: Found, blocks: readonly Block[]): Block {
  const { set, sets, wants } = file.options;
  const hasMore = found.hasMore === true || found.blocks.length > 1 || sets !== undefined;
  if (wants === 'table' && set === undefined) {
    if (blocks.length === 1) return blocks[0];
    const isComplex = imaginaryPartAmong(blocks.map(({ name }) => name)) !== undefined;
    if (found.blocksAre && !isComplex) return joined(file, blocks, found.blocksAre);
  }
  if (wants === 'table' && blocks.length > 1) return pick(file, blocks.map(wholeBlock), hasMore);
  const choices = blocks.flatMap((block) => listsIn(file, block));
  if (set === undefined && blocks.length === 1 && isOverUnity(choices)) {
    file.notes.add(
      `Took ${choices[0].label} as the taps, and ${choices[1].label} as a denominator of 1.`,
    );
    return choices[0].block;
  }
  return pick(file, choices, hasMore);
}

export function choose(file: SourceFile, found: Found): Fraction[][] {
  const filled = found.blocks
    .map((block) => ({ ...block, rows: block.rows.filter((row) => row.length > 0) }))
    .filter(({ rows }) => rows.length > 0);
  const blocks = withoutDenominators(file, withoutSettings(file, withStatedShapes(file, filled)));
  if (blocks.length === 0) {
    throw new InputError(
      `${file.name} is empty of coefficients; it has no list of numbers, so give at least one.`,
    );
  }
  const { set, sets } = file.options;
  const block = chosenBlock(
    file,
    found,
    sets === undefined ? blocks : [inSets(file, blocks, sets)],
  );
  if (blocks.length === 1 && filled.length > 1) noteOnlyBlock(file, [block]);
  const rows = numbersIn(file, block);
  if (rows.length === 1 && set === undefined && sets === undefined)
    noteSymmetricRuns(file, rows[0]);
  noteHalf(file, block);
  return rows;
}
