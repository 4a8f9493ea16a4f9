// The initialisers of arrays in C and C++, as in the headers that MATLAB's filter designer writes.
import { inRows } from '../../../collections.ts';
import { InputError } from '../../../errors.ts';
import { flag } from '../../../flag.ts';
import { quoted } from '../../../text.ts';
import { isWhole, whole } from '../../fraction.ts';
import { type Fraction, LONGEST_WORD } from '../../parse.ts';
import { evaluate, evaluateInteger } from '../code/arithmetic.ts';
import { closerOf } from '../code/brackets.ts';
import { type Listed, withChanges } from '../code/changes.ts';
import { parseKeyedList } from '../code/keys.ts';
import { holdsNumbers, type List, nestedRows, wordsIn } from '../code/lists.ts';
import { isName, textOf, type Token, tokenise } from '../code/tokens.ts';
import {
  type Block,
  complex,
  type Format,
  type Found,
  noteOnlyBlock,
  placeOf,
  recursive,
  requireCount,
  type SourceFile,
  type Word,
} from '../file.ts';
import { BLOCK_COMMENT } from '../lines.ts';
import { numbersOf, prefixRadix } from '../numbers.ts';

interface Declaration {
  readonly name?: string;
  readonly type: string;
  /** As written, such as "N + 1"; empty where the initialiser sets it. */
  readonly sizes: readonly string[];
  readonly isField?: boolean;
}

/** In tokens. More read longer declarations, and are scanned again at each brace. */
const LONGEST_DECLARATION = 60;
const CAST = /\((?:const |signed |unsigned )?(?:float|double|short|int|long|char|\w+_[tT])\) ?/g;
const INTEGER_TYPE =
  /\b(?:u?int\d*(?:_[tT])?|short|long(?! double)|char|q\d+_t|[su]\d+|ap_u?int)\b/;

/** Integer constants, from #define and from "NAME = 11;". One that has two values is unknown. */
function constantsOf(tokens: readonly Token[]): Map<string, number> {
  const constants = new Map<string, number>();
  tokens.forEach((token, at) => {
    const isMacro = tokens[at - 1]?.text === 'define';
    if (!isName(token) || !(isMacro || tokens[at + 1]?.text === '=')) return;
    const value = /^\(?([1-9]\d{0,8})[uUlL]*\)? ?[\n;,}]/.exec(
      textOf(tokens.slice(at + (isMacro ? 1 : 2), at + 7)),
    );
    if (!value) return;
    const isOther = (constants.get(token.text) ?? Number(value[1])) !== Number(value[1]);
    constants.set(token.text, isOther ? NaN : Number(value[1]));
  });
  return constants;
}

/** What stands before the brace at `at`, if that declares an array. */
function declarationBefore(tokens: readonly Token[], at: number): Declaration | null {
  const before = tokens.slice(Math.max(0, at - LONGEST_DECLARATION), at);
  const text = textOf(before)
    .slice(-LONGEST_WORD)
    .replace(/#[^\n]*/g, '')
    .replace(/\s+/g, ' ');
  const own = text
    .split(/[;{}]/)
    .at(-1)!
    .replace(/__attribute__ ?\(\(.*\)\)|\bPROGMEM\b/, '')
    .trim();
  if (text.trim() === '') return { type: '', sizes: [] };
  const array = /^(.*?)(\w+) ?((?:\[[^\]]*\] ?)+) *=?$/.exec(own);
  if (array) return { type: array[1], name: array[2], sizes: array[3].match(/(?<=\[)[^\]]*/g)! };
  const container =
    /^(.*(?:(?:array|vector) ?<.*?(?:, ?(\w+) ?)?>|\[\])) ?(\w+) ?=?(?: ?new \w+\[\])?$/.exec(own);
  if (container)
    return { type: container[1], name: container[3], sizes: container[2] ? [container[2]] : [] };
  const field = /(?:^|[ ,])\.(\w+) ?=$/.exec(own);
  return field && { type: '', name: field[1], sizes: [], isField: true };
}

function sizeOf(
  size: string | undefined,
  constants: ReadonlyMap<string, number>,
): number | undefined {
  const names = (name: string): Fraction | undefined => {
    const value = constants.get(name);
    return value ? whole(BigInt(value)) : undefined;
  };
  const total = evaluateInteger((size ?? '').replace(/\b(\d+)[uU]\b/g, '$1'), names);
  return total !== null && total > 0n ? Number(total) : undefined;
}

/** Of the signed types whose width is the same on every machine. */
function signedWidth(type: string): number | undefined {
  if (/\bunsigned\b/.test(type)) return undefined;
  const bits = /\b(?:int|s|ap_int ?< ?)(\d+)(?:_[tT])?\b/.exec(type);
  const fraction = /\bq(7|15|31|63)_t\b/.exec(type);
  if (bits || fraction) return bits ? Number(bits[1]) : Number(fraction![1]) + 1;
  if (/\bsigned char\b/.test(type)) return 8;
  return /\bshort\b/.test(type) ? 16 : undefined;
}

/** Without casts and suffixes. */
function bareLiteral({ text, line }: Word): Word {
  if (text.length > LONGEST_WORD) return { text, line };
  const uncast = text
    .replace(CAST, '')
    .replace(/^\(([-+\w.]+)\)$/, '$1')
    .replace(/^([+-]) /, '$1');
  const suffix = prefixRadix(uncast) ? /[ul]+$/i : /(?<=[\d.])(?:f|[ul]{1,3})\b/gi;
  return { text: uncast.replace(suffix, ''), line };
}

/** A leading zero means octal. Integer quotients and ^ do not mean in C what they seem to. */
function cDecimal(text: string): Fraction | null {
  if (text.length > LONGEST_WORD) return null;
  const octal = /^([+-]?)0(\d+)$/.exec(text);
  if (octal)
    return /[89]/.test(text)
      ? null
      : whole(BigInt(`0o${octal[2]}`) * (octal[1] === '-' ? -1n : 1n));
  return /\^|\*\*|(?<![\d.])\d+[ )]*\/[ (-]*\d+(?![\d.])/.test(text) ? null : evaluate(text);
}

/** A cast of a whole value to an integer type wraps it. One that would cut off a fraction is refused. */
function afterCast(file: SourceFile, word: Word, value: Fraction): Fraction {
  const type = /^\(([\w ]+)\) ?(?:[-+]?[\w.]+|\([^()]*\))$/.exec(word.text)?.[1] ?? '';
  if (!INTEGER_TYPE.test(type)) return value;
  if (!isWhole(value)) {
    throw new InputError(
      `${placeOf(file, word)} casts a fraction to an integer; write the result.`,
    );
  }
  const width = signedWidth(type);
  return width ? whole(BigInt.asIntN(width, value.numerator / value.denominator)) : value;
}

function valuesOf(file: SourceFile, type: string, words: readonly Word[]): Fraction[] {
  const { wordWidth } = file.options;
  const own = signedWidth(type) ?? signedWidth(words[0].text.slice(0, 40));
  // Narrower words are often kept in a wider type.
  const width = wordWidth !== undefined && wordWidth !== own ? undefined : own;
  const values = numbersOf(file, words.map(bareLiteral), {
    radix: 10,
    width,
    wraps: true,
    decimal: cDecimal,
  }).map((value, at) => afterCast(file, words[at], value));
  const fraction = INTEGER_TYPE.test(type) ? values.findIndex((value) => !isWhole(value)) : -1;
  if (fraction < 0) return values;
  throw new InputError(
    `${placeOf(file, words[fraction])} is no integer, unlike its array; correct one of them.`,
  );
}

/** A size such as [ROWS * COLS] does not say which way the values run. */
function refuseFlatMatrix(
  file: SourceFile,
  label: string,
  sizes: readonly string[],
  line: number,
): void {
  const isProduct =
    sizes.length === 1 && /^(?:[a-z_]\w* ?\* ?[a-z_]\w*|\d+ ?\* ?\d+)$/i.test(sizes[0].trim());
  if (!isProduct || file.options.wants === 'list') return;
  throw new InputError(
    `${label} on line ${line} of ${file.name} has the size ${sizes[0].trim()}, so it may be a matrix; give its number of rows with ${flag('sets')}, or 1 for a list.`,
  );
}

function blockOf(
  file: SourceFile,
  { name, type, sizes }: Declaration,
  list: List,
  constants: ReadonlyMap<string, number>,
): Block {
  const rows = nestedRows(file, list);
  const numbers: Block['numbers'] = (words) => {
    const label = quoted(name ?? '');
    if (/complex(?!ity)|\bcint|\bcfloat/i.test(type)) throw complex(file, `the array ${label}`);
    if (/(?<![a-z])iir(?![a-z])|IIR/.test(name ?? ''))
      throw recursive(file, `the name ${label} says`);
    if (rows.length === 1) refuseFlatMatrix(file, label, sizes, list.line);
    const values = valuesOf(file, type, words);
    const counts = sizes.map((size) => sizeOf(size, constants));
    const total = counts.reduce((a: number, b) => a * (b ?? NaN), 1);
    if (sizes.length > 0 && total > 0)
      requireCount(file, `The size of ${label}`, total, rows.flat().length);
    return values;
  };
  // An array of two dimensions may be written without its inner braces.
  const width = rows.length === 1 && sizes.length === 2 && sizeOf(sizes[1], constants);
  return { name, rows: width ? inRows(rows[0], width) : rows, rowsAreSets: true, numbers };
}

/** As "= {0}" clears the state of a filter. */
function isCleared(list: List): boolean {
  const words = wordsIn(list);
  return words.length === 1 && Number(bareLiteral(words[0]).text) === 0;
}

function read(file: SourceFile): Found {
  const tokens = tokenise(file, String.raw`${BLOCK_COMMENT}|//[^\n]*|\\\n`);
  const constants = constantsOf(tokens);
  const arrays: Listed[] = [];
  let from = 0;
  for (let at = 0; at < tokens.length; at++) {
    if (tokens[at].text !== '{') continue;
    const declaration = at - from > 1 || from === 0 ? declarationBefore(tokens, at) : null;
    from = at;
    if (!declaration) continue;
    const list = parseKeyedList(file, tokens.slice(at, closerOf(tokens, at) + 1), 0);
    const end = at + list.end;
    if (holdsNumbers(list) && !isCleared(list)) {
      const block = blockOf(file, declaration, list, constants);
      arrays.push({ block, start: at, end, isField: declaration.isField });
    }
    at = end - 1;
  }
  const blocks = withChanges(file, tokens, arrays);
  noteOnlyBlock(file, blocks);
  return { format: 'a C array', blocks };
}

export const cArrays: Format = {
  recognises: (code) =>
    code.trimStart().startsWith('{') ||
    /(?:\]|> ?\w{1,80})[\w ()".]{0,80}(?:=\s{0,80})?\{|\]\s*=\s*\{|\.\w{1,80} ?= ?\{\s*[-\d]/.test(
      code.includes('{') ? code : '',
    ),
  read,
};
