// Quartus .mif: settings, then "address : words;" in any order between CONTENT BEGIN and END.
import { InputError } from '../../../errors.ts';
import { LIMITS } from '../../../limits.ts';
import {
  cutShort,
  type Format,
  type Found,
  placeOf,
  type SourceFile,
  textsOf,
  type Word,
} from '../file.ts';
import { linesOf, MOST_PIECES, tooLarge, withoutComments } from '../lines.ts';
import { looksLikeNumber, numbersOf, type Radix, statedInteger } from '../numbers.ts';

const RADIXES = new Map<string, Radix>([
  ['BIN', 2],
  ['OCT', 8],
  ['DEC', 10],
  ['UNS', 10],
  ['HEX', 16],
]);

function tokensOf(file: SourceFile): Word[] {
  const code = withoutComments(file, /--[^\n]*|%[^%]*%/g);
  return linesOf(file, code).flatMap(({ text, line }) =>
    (text.match(/[\w-]+|\.\.|\S/g) ?? []).map((token) => ({ text: token, line })),
  );
}

function indexOf(tokens: readonly Word[], keyword: string): number {
  return tokens.findIndex(({ text }) => text.toUpperCase() === keyword);
}

function setting(header: readonly Word[], keyword: string): Word | undefined {
  const at = indexOf(header, keyword);
  return at >= 0 && header[at + 1]?.text === '=' ? header[at + 2] : undefined;
}

function size(file: SourceFile, header: readonly Word[], keyword: string): number {
  const word = setting(header, keyword);
  if (word) return statedInteger(file, word);
  throw new InputError(`${file.name} states no ${keyword}; add it before CONTENT BEGIN.`);
}

/** Hexadecimal, unless the file says otherwise. */
function radixOf(file: SourceFile, word: Word | undefined): Radix {
  if (!word) return 16;
  const radix = RADIXES.get(word.text.toUpperCase());
  if (radix) return radix;
  throw new InputError(`${placeOf(file, word)} is no radix; write BIN, OCT, DEC, UNS or HEX.`);
}

function entriesOf(tokens: readonly Word[]): Word[][] {
  const entries: Word[][] = [[]];
  for (const token of tokens) {
    if (token.text === ';') entries.push([]);
    else entries.at(-1)!.push(token);
  }
  return entries.filter((entry) => entry.length > 0);
}

/** "A : D0 D1" fills addresses from A on; "[A..B] : D0 D1" repeats its words over the range. */
function parseEntry(
  file: SourceFile,
  entry: readonly Word[],
  radix: Radix,
): { first: number; last: number; words: Word[] } {
  const colon = entry.findIndex(({ text }) => text === ':');
  const words = entry.slice(colon + 1);
  const place = textsOf(entry.slice(0, Math.max(colon, 0))).join(' ');
  const ends = /^(\w+)$/.exec(place) ?? /^\[ (\w+) \.\. (\w+) \]$/.exec(place);
  const addresses = (ends?.slice(1) ?? []).map((text) =>
    looksLikeNumber(text, radix) && (radix === 16 || /^\d+$/.test(text))
      ? parseInt(text, radix)
      : NaN,
  );
  const [first, last = first + words.length - 1] = addresses;
  const isOne = words.every(({ text }) => /^[\w-]/.test(text));
  if (isOne && words.length > 0 && words.length <= last - first + 1) return { first, last, words };
  const text = textsOf(entry.slice(0, 12)).join(' ');
  throw new InputError(
    `${placeOf(file, { text, line: entry[0].line })} is no entry; write "address : word;" in the stated radixes.`,
  );
}

/** As in Quartus, a later entry replaces an earlier one. */
function memoryOf(file: SourceFile, content: readonly Word[], depth: number, radix: Radix): Word[] {
  if (depth > LIMITS.matrixEntries) throw tooLarge(file);
  const memory = new Array<Word | undefined>(depth).fill(undefined);
  let writes = 0;
  for (const entry of entriesOf(content)) {
    const { first, last, words } = parseEntry(file, entry, radix);
    if (last >= depth) {
      throw new InputError(
        `Address ${last} on line ${entry[0].line} of ${file.name} is past its DEPTH of ${depth}; correct one of them.`,
      );
    }
    writes += last - first + 1;
    if (writes > MOST_PIECES) throw tooLarge(file);
    for (let at = first; at <= last; at++) memory[at] = words[(at - first) % words.length];
  }
  const missing = memory.indexOf(undefined);
  if (missing < 0) return memory as Word[];
  throw new InputError(
    `${file.name} has a DEPTH of ${depth} but no word at address ${missing}; add it, or correct the depth.`,
  );
}

function read(file: SourceFile): Found {
  const tokens = tokensOf(file);
  const [begin, end] = [indexOf(tokens, 'BEGIN'), indexOf(tokens, 'END')];
  if (begin < 0 || end < begin) throw cutShort(file, begin < 0 ? 'CONTENT BEGIN' : 'its END');
  const stray = tokens.slice(end + 1).find(({ text }) => text !== ';');
  if (stray) throw new InputError(`${placeOf(file, stray)} follows END; remove it.`);
  const header = tokens.slice(0, begin);
  const radix = radixOf(file, setting(header, 'DATA_RADIX'));
  const stated = size(file, header, 'WIDTH');
  // One bit more is how the user says that the words have no sign.
  const width = file.options.wordWidth === stated + 1 ? stated + 1 : stated;
  const notation = { radix, width, wraps: true };
  const addressRadix = radixOf(file, setting(header, 'ADDRESS_RADIX'));
  const words = memoryOf(
    file,
    tokens.slice(begin + 1, end),
    size(file, header, 'DEPTH'),
    addressRadix,
  );
  return {
    format: 'a Quartus .mif file',
    blocks: [{ rows: [words], numbers: (chosen) => numbersOf(file, chosen, notation) }],
  };
}

export const quartusMif: Format = {
  recognises: (code) => /\bcontent\s+begin\b|^[ \t]*(?:address|data)_radix[ \t]*=/im.test(code),
  read,
};
