// Arrays, slices and vectors that are written out in Rust.
import { InputError } from '../../../errors.ts';
import { quoted } from '../../../text.ts';
import { type Fraction, LONGEST_WORD } from '../../parse.ts';
import { evaluate, evaluateInteger } from '../code/arithmetic.ts';
import { closerOf, endAt, type Tokens } from '../code/brackets.ts';
import { type Listed, withChanges } from '../code/changes.ts';
import { holdsNumbers, nestedRows, parseList } from '../code/lists.ts';
import { textOf, tokenise, withoutLineEnds } from '../code/tokens.ts';
import {
  type Block,
  complex,
  type Format,
  type Found,
  noteOnlyBlock,
  requireCount,
  type SourceFile,
  type Word,
} from '../file.ts';
import { BLOCK_COMMENT } from '../lines.ts';
import { numbersOf, prefixRadix } from '../numbers.ts';

/** In tokens. More read longer declarations, and are scanned at each of them. */
const LONGEST_HEAD = 40;
/** A character, or the mark of a lifetime, which opens no string. */
const OWN_TOKENS = String.raw`'\\?.'|'|\d[\d_]*\.\d[\d_]*(?:[eE][-+]?\d+)?\w*`;

/** Without casts to floats, suffixes and underscores. */
function bareLiteral({ text, line }: Word): Word {
  if (text.length > LONGEST_WORD) return { text, line };
  const suffix = prefixRadix(text) ? /_?[iu](?:8|16|32|64)$/ : /(?<=[\d.])_?[iuf](?:8|16|32|64)\b/g;
  const uncast = text.replace(/^(-?\d+\.?\d*) as f(?:32|64)$/, '$1');
  return { text: uncast.replace(suffix, '').replace(/(?<=\d)_(?=\d)/g, ''), line };
}

/** A quotient of integers is cut off, and ^ is no power. */
function rustDecimal(text: string): Fraction | null {
  return text.includes('^') || (text.includes('/') && !text.includes('.')) ? null : evaluate(text);
}

/** A signed type gives the width of hexadecimal words, and of those that are cast to it. */
function valuesOf(file: SourceFile, type: string, words: readonly Word[]): Fraction[] {
  const bits = /\bi(8|16|32|64)\b/.exec(type)?.[1];
  const cast = ` as i${bits}`;
  const isCast = ({ text }: Word): boolean => text.endsWith(cast);
  const literals = words.map((word) =>
    bareLiteral(isCast(word) ? { ...word, text: word.text.slice(0, -cast.length) } : word),
  );
  const hasWords = words.some((word) => isCast(word) || prefixRadix(word.text));
  // Narrower words are often kept in a wider type.
  const isOwn = bits && hasWords && (file.options.wordWidth ?? Number(bits)) === Number(bits);
  const word = isOwn && { width: Number(bits), wraps: true };
  return numbersOf(file, literals, { radix: 10, decimal: rustDecimal, ...word });
}

function blockOf(file: SourceFile, name: string, type: string, rows: Word[][]): Block {
  const numbers: Block['numbers'] = (words) => {
    if (/\bComplex/.test(type)) throw complex(file, `the array ${quoted(name)}`);
    const size = evaluateInteger(/; ?([^;\]]+)\]$/.exec(type)?.[1] ?? '', () => undefined);
    const count = rows.length > 1 ? rows.length : rows[0].length;
    if (size !== null && size > 1n)
      requireCount(file, `The size of ${quoted(name)}`, Number(size), count);
    return valuesOf(file, type, words);
  };
  return { name, rows, rowsAreSets: true, numbers };
}

/** The array that the declaration at `at` lists, if it lists one. */
function listedAt(file: SourceFile, tokens: Tokens, at: number): Listed | null {
  const head = tokens.slice(at + (tokens[at + 1]?.text === 'mut' ? 2 : 1), at + LONGEST_HEAD);
  const sign = endAt(head, 0, ['=', ';']);
  const opener = head.findIndex(({ text }, index) => index > sign && !/^(?:&|vec|!)$/.test(text));
  if (head[sign]?.text !== '=' || head[opener]?.text !== '[') return null;
  const start = tokens.indexOf(head[opener], at);
  const closer = closerOf(tokens, start);
  // As [0; 16] clears the state of a filter.
  if (tokens.slice(start, closer).some(({ text }) => text === ';')) return null;
  const listed = tokens.slice(start, closer + 1).filter(({ text }) => text !== '&');
  const list = parseList(file, listed, 0, false);
  const [{ text: name, line }, type] = [head[0], textOf(head.slice(2, sign))];
  if (!holdsNumbers(list) && !/\bComplex/.test(type)) return null;
  const block = blockOf(file, name, type, nestedRows(file, list));
  const isPlain = /^(?:\.to_vec\(\))?(?:;|$)/.test(textOf(tokens.slice(closer + 1, closer + 6)));
  const fault = new InputError(
    `${quoted(name)} on line ${line} of ${file.name} is computed from its list, and code is not run; run it, and save the result as text.`,
  );
  return { block: isPlain ? block : { ...block, fault }, start, end: closer + 1 };
}

function read(file: SourceFile): Found {
  const tokens = withoutLineEnds(tokenise(file, String.raw`${BLOCK_COMMENT}|//[^\n]*`, OWN_TOKENS));
  const arrays: Listed[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const array = /^(?:const|static|let)$/.test(tokens[at].text) && listedAt(file, tokens, at);
    if (!array) continue;
    arrays.push(array);
    at = array.end - 1;
  }
  const blocks = withChanges(file, tokens, arrays);
  noteOnlyBlock(file, blocks);
  return { format: 'a Rust array', blocks };
}

const TYPED =
  /\b(?:const|static|let)(?: mut)? \w{1,80} ?: ?(?:&(?:'\w{1,20} )?)?\[+ ?(?:[iuf]\d+\b|\w{1,40}(?:<\w+>)?;)/;
const UNTYPED = /= ?vec!\[|\blet mut \w|^[ \t]*(?:pub )?fn \w{1,80}[(<]/m;

export const rust: Format = {
  recognises: (code) => TYPED.test(code) || UNTYPED.test(code),
  read,
};
