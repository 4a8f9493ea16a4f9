// Constant arrays of integers or reals in a VHDL package, as pyfda exports them.
import { InputError } from '../../../errors.ts';
import { quoted } from '../../../text.ts';
import { nestedRows, parseList } from '../code/lists.ts';
import { textOf, type Token, tokenise, withoutLineEnds } from '../code/tokens.ts';
import {
  type Block,
  type Format,
  type Found,
  requireCount,
  type SourceFile,
  type Word,
} from '../file.ts';
import { BLOCK_COMMENT } from '../lines.ts';
import { numbersOf } from '../numbers.ts';

/** In tokens. More read longer declarations, and are scanned for each constant and type. */
const LONGEST_HEAD = 30;
const RANGE = /\( ?(\w+)(?: ?- ?(\d+))? (to|downto) (\w+)(?: ?- ?(\d+))? ?\)/;

/** What the declarations so far say: integer constants, and the text of array types. */
type Known = Map<string, string>;

function lengthOf(file: SourceFile, name: string, type: string, known: Known): number | undefined {
  const range = RANGE.exec(type) ?? RANGE.exec(known.get(type)?.split(' of ', 1)[0] ?? '');
  if (!range) return undefined;
  if (range[3] === 'downto') {
    throw new InputError(
      `${quoted(name)} in ${file.name} has a descending range, so its order is in doubt; write it with "to".`,
    );
  }
  const bound = (term: string, less = '0'): number =>
    Number(known.get(term) ?? term) - Number(less);
  const length = bound(range[4], range[5]) - bound(range[1], range[2]) + 1;
  return Number.isNaN(length) ? undefined : length;
}

/** 16#FFFD# and x"FFFD" become 0xFFFD. pyfda writes a further # before the base. */
function withPrefix({ text, line }: Word): Word {
  const based = /^(-?)(?:#?(16|2)#(\w+)#|(x?)"(\w+)")$/i.exec(text);
  if (!based) return { text, line };
  const prefix = based[2] === '16' || based[4] ? '0x' : '0b';
  return { text: based[1] + prefix + (based[3] ?? based[5]), line };
}

function headAt(tokens: readonly Token[], at: number): Token[] {
  const head = tokens.slice(at, at + LONGEST_HEAD);
  const end = head.findIndex(({ text }) => text === ';');
  return end < 0 ? head : head.slice(0, end);
}

function read(file: SourceFile): Found {
  const tokens = withoutLineEnds(tokenise(file, String.raw`${BLOCK_COMMENT}|--[^\n]*`));
  const known: Known = new Map();
  const blocks: Block[] = [];
  for (let at = 0; at < tokens.length; at++) {
    if (!/^(?:constant|type)$/i.test(tokens[at].text)) continue;
    const head = headAt(tokens, at);
    const lower = (from: number, to?: number): string =>
      textOf(head.slice(from, to)).slice(0, 200).toLowerCase();
    const assignment = head.findIndex(({ text }) => text === ':=');
    if (assignment < 0 || head[assignment + 1]?.text !== '(') {
      known.set(lower(1, 2), lower(assignment + 1));
      continue;
    }
    const name = head[1].text;
    const list = parseList(file, tokens, at + assignment + 1, false);
    const rows = nestedRows(file, list);
    const numbers: Block['numbers'] = (words) => {
      const values = numbersOf(file, words.map(withPrefix), { radix: 10 });
      const length = lengthOf(file, name, lower(3, assignment), known);
      requireCount(file, `The range of ${quoted(name)}`, length, words.length);
      return values;
    };
    if (list.entries.length > 1) blocks.push({ name, rows, numbers });
    at = list.end - 1;
  }
  return { format: 'a VHDL package', blocks };
}

export const vhdlPackage: Format = {
  recognises: (code) => /\bconstant\s+\w+\s*:[^:;]{1,200}:=\s*\(/i.test(code),
  read,
};
