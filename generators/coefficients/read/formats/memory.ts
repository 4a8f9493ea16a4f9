// Files for $readmemh and $readmemb, and the Xilinx .mif, which is a binary word a line.
import { isRectangular } from '../../../collections.ts';
import { InputError } from '../../../errors.ts';
import { flag } from '../../../flag.ts';
import { type Format, type Found, placeOf, type SourceFile, type Word } from '../file.ts';
import { COMMENTS, linesOf, withoutComments, wordsOf } from '../lines.ts';
import { numbersOf, type Radix, RADIX_NAMES } from '../numbers.ts';
import { refuseFailedCells } from '../table/cells.ts';

const ADDRESS = /(?:^|\s)@[\da-f]/i;
/** Shorter words of zeros and ones may well be hexadecimal, or padded decimals. */
const SURELY_BINARY = 8;

/** The length of the words, if they are zeros and ones of one length, padded with zeros. */
function paddedBinaryLength(code: string): number | undefined {
  if (/[^01\s]/.test(code) || !/(?:^|\s)0[01]{3}/.test(code)) return undefined;
  const word = /[01]+/g;
  const { length } = word.exec(code)![0];
  let count = 1;
  for (let match = word.exec(code); match; match = word.exec(code), count++) {
    if (match[0].length !== length) return undefined;
  }
  return count > 1 ? length : undefined;
}

function radixOf(file: SourceFile, code: string): Radix {
  if (file.options.radix) return file.options.radix;
  if ((paddedBinaryLength(code) ?? 0) >= SURELY_BINARY) {
    file.notes.add(`Took the words as binary; ${flag('radix')} says otherwise.`);
    return 2;
  }
  throw new InputError(
    `${file.name} holds memory words of no stated radix; give ${flag('radix')} 2, 10 or 16, and ${flag('wordWidth')} for hexadecimal.`,
  );
}

function addressOf(file: SourceFile, word: Word): number {
  if (/^@[\da-f]{1,12}$/i.test(word.text)) return parseInt(word.text.slice(1), 16);
  throw new InputError(`${placeOf(file, word)} is no address; write one such as @1F.`);
}

function inAddressOrder(file: SourceFile, words: readonly Word[]): Word[] {
  const placed: { address: number; word: Word }[] = [];
  let next = 0;
  for (const word of words) {
    if (word.text.startsWith('@')) next = addressOf(file, word);
    else placed.push({ address: next++, word });
  }
  placed.sort((a, b) => a.address - b.address);
  const first = placed[0]?.address ?? 0;
  placed.forEach(({ address, word }, index) => {
    if (address === first + index) return;
    const fault = address < first + index ? 'is a second word at' : 'follows a gap at';
    const at = Math.min(address, first + index).toString(16);
    throw new InputError(`${placeOf(file, word)} ${fault} @${at}; give each address one word.`);
  });
  if (first > 0) file.notes.add(`The first word is the one at @${first.toString(16)}.`);
  return placed.map(({ word }) => word);
}

/** An address before each word, without its @, which a simulator would take for data. */
function refuseAddressColumn(file: SourceFile, rows: readonly Word[][]): void {
  const counts = (radix: number): boolean =>
    rows.every(
      (row, index) =>
        row.length === 2 &&
        parseInt(row[0].text, radix) === parseInt(rows[0][0].text, radix) + index,
    );
  if (rows.length < 3 || !(counts(10) || counts(16))) return;
  throw new InputError(
    `The first column of ${file.name} seems to count its words; take the second with ${flag('set')} 1.`,
  );
}

function read(file: SourceFile): Found {
  refuseFailedCells(file);
  const code = withoutComments(file, COMMENTS);
  const lines = linesOf(file, code).map(wordsOf);
  const radix = radixOf(file, code);
  const { wants, set } = file.options;
  const hasAddresses = ADDRESS.test(code);

  // To a simulator, line ends mean no more than spaces.
  const isList = hasAddresses || (set === undefined && (wants === 'list' || !isRectangular(lines)));
  if (isList && !hasAddresses) refuseAddressColumn(file, lines);
  const rows = isList ? [inAddressOrder(file, lines.flat())] : lines;
  return {
    format: `${RADIX_NAMES[radix]} words`,
    blocks: [{ rows, numbers: (words) => numbersOf(file, words, { radix }) }],
  };
}

function recognises(code: string, { options: { radix } }: SourceFile): boolean {
  if (/[,;:=|"]/.test(code)) return false;
  if (/^[ \t]*@[\da-f]/im.test(code)) return true;
  // No simulator loads fractions, so those come from a spreadsheet.
  if (radix === 2 && /\.[01]/.test(code)) return false;
  return radix === undefined ? paddedBinaryLength(code) !== undefined : radix !== 10;
}

export const memoryWords: Format = { recognises, read };
