// Xilinx .coe: "keyword = value;", where the rest of a line after a semicolon is a comment.
import { InputError } from '../../../errors.ts';
import { flag } from '../../../flag.ts';
import {
  cutShort,
  type Format,
  type Found,
  placeOf,
  requireCount,
  type SourceFile,
  type Word,
} from '../file.ts';
import { linesOf, trimmed, withoutComments, wordsOf } from '../lines.ts';
import { numbersOf, type Radix, statedInteger } from '../numbers.ts';
import { refuseSplitNumbers } from '../split-numbers.ts';
import { refuseStatedSets } from './coe-sets.ts';

interface Statement {
  readonly keyword: string;
  readonly words: Word[];
}

const DATA = ['coefdata', 'memory_initialization_vector'];
const RADIX = ['radix', 'memory_initialization_radix', 'coefficient_radix'];
const WIDTH = ['coefficient_width'];
const LENGTH = ['number_of_taps'];
const KEYWORDS = [...DATA, ...RADIX, ...WIDTH, ...LENGTH];

function keywordOf(text: string): string | undefined {
  return /^([a-z]\w{0,60})\s*=/i.exec(text)?.[1].toLowerCase();
}

/** The statements of a line, each with its semicolon, and without the comment after them. */
function piecesOf(file: SourceFile, { text, line }: Word): Word[] {
  if (text.startsWith(';')) return [{ text, line }];
  const parts = text.split(';').map((part) => part.trim());
  const comment = parts.findIndex(
    (part, index) => index > 0 && !KEYWORDS.includes(keywordOf(part) ?? ''),
  );
  // One number after a semicolon may be a comment, such as an index; several are values.
  const rest = comment > 0 ? parts.slice(comment).join(';') : '';
  if (/^[+-]?\d[\d\s,.;+-]*$/.test(rest) && /[,;-]/.test(rest)) {
    throw outsideData(file, { text: parts[comment], line });
  }
  return parts
    .slice(0, comment < 0 ? undefined : comment)
    .map((part, index) => ({ text: index < parts.length - 1 ? `${part};` : part, line }));
}

function outsideData(file: SourceFile, piece: Word): InputError {
  return new InputError(
    `${placeOf(file, piece)} belongs to no keyword; part values by commas, and end only the last with a semicolon.`,
  );
}

function statementsOf(file: SourceFile): Statement[] {
  const lines = linesOf(file, withoutComments(file, /(?:#|\/\/|--(?![\d.]))[^\n]*/g)).map(trimmed);
  const statements: Statement[] = [];
  // A semicolon that starts a line ends the values only if no more of them follow.
  let state = 'closed' as 'closed' | 'open' | 'perhaps closed';
  let afterComma = false;
  for (const piece of lines.flatMap((line) => piecesOf(file, line))) {
    if (piece.text.startsWith(';')) {
      if (state === 'open' && (piece.text === ';' || !afterComma)) state = 'perhaps closed';
      continue;
    }
    const keyword = keywordOf(piece.text);
    if (keyword) statements.push({ keyword, words: [] });
    else if (state === 'closed') throw outsideData(file, piece);
    state = piece.text.endsWith(';') ? 'closed' : 'open';
    const values = piece.text.slice(keyword ? piece.text.indexOf('=') + 1 : 0).replace(';', '');
    const { words } = statements.at(-1)!;
    const continued = afterComma || words.length === 0 ? values : values.replace(/^,/, '');
    for (const word of wordsOf({ text: continued, line: piece.line })) words.push(word);
    afterComma = values.endsWith(',');
  }
  if (state === 'open') throw cutShort(file, 'the semicolon after its last value');
  return statements;
}

function setting(
  file: SourceFile,
  statements: readonly Statement[],
  keywords: string[],
): number | undefined {
  const words = statements
    .filter(({ keyword }) => keywords.includes(keyword))
    .flatMap(({ words }) => words);
  const other = words.find(({ text }) => text !== words[0].text);
  if (other) throw new InputError(`${placeOf(file, other)} is a second ${keywords[0]}; keep one.`);
  return words.length > 0 ? statedInteger(file, words[0]) : undefined;
}

function radixOf(file: SourceFile, statements: readonly Statement[]): Radix {
  const radix = setting(file, statements, RADIX) ?? file.options.radix;
  if (radix === 2 || radix === 8 || radix === 10 || radix === 16) return radix;
  throw new InputError(
    radix === undefined
      ? `${file.name} states no radix; give ${flag('radix')}.`
      : `${file.name} states a radix of ${radix}; write 2, 10 or 16.`,
  );
}

function requireLength(file: SourceFile, length: number | undefined, count: number): void {
  if (length && count > length && count % length === 0) {
    throw new InputError(
      `${file.name} holds ${count / length} times its number_of_taps; give ${flag('sets', count / length)} and ${flag('set')}, or correct the length.`,
    );
  }
  requireCount(file, 'number_of_taps', length, count);
}

function read(file: SourceFile): Found {
  const statements = statementsOf(file);
  const notation = { radix: radixOf(file, statements), width: setting(file, statements, WIDTH) };
  const length = setting(file, statements, LENGTH);
  const lists = statements.filter(({ keyword }) => DATA.includes(keyword));
  refuseStatedSets(
    file,
    lists.map(({ words }) => words.length),
  );
  const blocks = lists.map(({ words }) => {
    // The length may be that of each set.
    const isOfEach = length !== undefined && length * (file.options.sets ?? 1) === words.length;
    if (!isOfEach) requireLength(file, length, words.length);
    if (notation.radix === 10) refuseSplitNumbers(file, words);
    return {
      rows: [words],
      numbers: (chosen: readonly Word[]) => numbersOf(file, chosen, notation),
    };
  });
  return { format: 'a Xilinx .coe file', blocks };
}

export const coe: Format = {
  recognises: (code) =>
    /^[ \t]*(?:\w[^\n]{0,200};[ \t]{0,20})?(?:coefdata|memory_initialization_vector)\s*=(?!\s*(?:[[({]|np\.))/im.test(
      code,
    ),
  read,
};
