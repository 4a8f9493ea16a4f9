// JSON objects and Python's dictionaries. JSON.parse would round integers past 2^53.
import { InputError } from '../../../errors.ts';
import { quoted } from '../../../text.ts';
import { evaluate } from '../code/arithmetic.ts';
import { holdsNumbers, type List, nestedRows, parseList, wordsIn } from '../code/lists.ts';
import { nesting, type Token, tokenise, unquoted, withoutLineEnds } from '../code/tokens.ts';
import {
  type Block,
  cutShort,
  type Format,
  type Found,
  noteOnlyBlock,
  placeOf,
  requireCount,
  type Shape,
  someOf,
  type SourceFile,
  type Word,
} from '../file.ts';
import { BLOCK_COMMENT } from '../lines.ts';
import { numbersOf } from '../numbers.ts';
import { isOtherPart, mayBeDenominator, refuseComplexParts } from '../roles.ts';
import { productOf } from '../shapes.ts';
import { namesShape } from '../stated-shapes.ts';

interface Member {
  readonly key: string;
  readonly list: List;
  /** The single values of the object that holds it. */
  readonly siblings: ReadonlyMap<string, Word>;
}

const COEFFICIENTS = /taps|coef|^(?:ba|matrix|constants|numerator)$/i;
const FILTER_PARTS = /^(?:[abh]|num)$/i;
const LENGTH = /^(?:n_?taps|num_?taps|length)$/i;

function holdsCoefficients(key: string): boolean {
  return COEFFICIENTS.test(key) && !namesShape(key);
}

function startsListOfObjects(tokens: readonly Token[], at: number): boolean {
  return tokens[at + 1]?.text === '{';
}

/** Every list of numbers, under the nearest key. */
function membersOf(file: SourceFile, tokens: readonly Token[]): Member[] {
  const members: Member[] = [];
  const objects = [new Map<string, Word>()];
  let key = '';
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const siblings = objects.at(-1)!;
    if ((objects.length === 1 && nesting(token) <= 0) || token.text.startsWith('...')) {
      throw new InputError(`${placeOf(file, token)} is no JSON; correct it.`);
    }
    if (tokens[at + 1]?.text === ':') key = unquoted(token.text);
    else if (token.text === '[' && !startsListOfObjects(tokens, at)) {
      const list = parseList(file, tokens, at, false);
      if (holdsNumbers(list)) members.push({ key, list, siblings });
      at = list.end - 1;
    } else if (nesting(token) > 0) objects.push(new Map());
    else if (nesting(token) < 0) refuseParts(file, objects.pop()!);
    else if (tokens[at - 1].text === ':' && /^\d/.test(token.text)) siblings.set(key, token);
  }
  if (objects.length > 1) throw cutShort(file, 'a closing bracket');
  return members;
}

/** A value such as {"re": 1, "im": 2}. */
function refuseParts(file: SourceFile, object: ReadonlyMap<string, Word>): void {
  if (object.size === 2) refuseComplexParts(file, [...object.keys()]);
}

function shapeOf(siblings: Member['siblings']): Shape | undefined {
  const [rows, columns] = [siblings.get('rows'), siblings.get('columns') ?? siblings.get('cols')];
  return rows && columns && { sizes: [Number(rows.text), Number(columns.text)], line: rows.line };
}

function blocksOf(file: SourceFile, { key, list, siblings }: Member): Block[] {
  const written = nestedRows(file, list);
  const rows = written.map((row) => row.map(({ text, line }) => ({ text: unquoted(text), line })));
  // Strings may hold words of any radix.
  const radix = written[0][0].text === rows[0][0].text ? 10 : undefined;
  const numbers: Block['numbers'] = (words) => {
    const stated = [...siblings].find(([name]) => LENGTH.test(name));
    if (stated && rows.length === 1)
      requireCount(file, quoted(stated[0]), Number(stated[1].text), words.length);
    return numbersOf(file, words, { radix, decimal: evaluate });
  };
  if (key === 'ba' && rows.length === 2) {
    return rows.map((row, index) => ({ name: key[index], rows: [row], numbers }));
  }
  return [{ name: key || undefined, rows, rowsAreSets: true, shape: shapeOf(siblings), numbers }];
}

/** A denominator that is a number, not a list. */
function constantDenominators(file: SourceFile, members: readonly Member[]): Block[] {
  if (members.length !== 1) return [];
  const [{ key, siblings }] = members;
  const numbers: Block['numbers'] = (words) => numbersOf(file, words, { radix: 10 });
  return [...siblings]
    .filter(([name]) => mayBeDenominator(name, new Set([key])))
    .map(([name, word]) => ({ name, rows: [[word]], numbers }));
}

/** A list such as "input_shape" may as well speak of other data. */
function isShapeOf(list: List, counts: ReadonlySet<number>): boolean {
  const sizes = wordsIn(list).map(({ text }) => Number(text));
  return sizes.length > 1 && sizes.every((size) => size > 1) && counts.has(productOf(sizes));
}

function read(file: SourceFile): Found {
  const all = membersOf(
    file,
    withoutLineEnds(tokenise(file, String.raw`${BLOCK_COMMENT}|(?://|#)[^\n]*`)),
  );
  const hasCoefficients = all.some(({ key }) => holdsCoefficients(key));
  // pyfda's "ba" is the whole filter, which its other lists only repeat.
  const isWhole = all.some(({ key }) => key === 'ba');
  const counts = new Set(
    all.filter(({ key }) => holdsCoefficients(key)).map(({ list }) => wordsIn(list).length),
  );
  const isKept = ({ key, list }: Member): boolean =>
    !hasCoefficients ||
    holdsCoefficients(key) ||
    FILTER_PARTS.test(key) ||
    key === 'shape' ||
    (namesShape(key) && isShapeOf(list, counts)) ||
    (!isWhole && isOtherPart(key));
  const members = all.filter(isKept);
  const skipped = all.filter((member) => !isKept(member)).map(({ key }) => quoted(key));
  if (skipped.length > 0) file.notes.add(`Skipped the lists ${someOf(skipped)}.`);
  const blocks = members.flatMap((member) => blocksOf(file, member));
  noteOnlyBlock(file, blocks);
  return { format: 'JSON', blocks: [...blocks, ...constantDenominators(file, members)] };
}

export const json: Format = {
  recognises: (code) => /^(?:\[\s*)?\{\s*["'}]/.test(code.trimStart()),
  read,
};
