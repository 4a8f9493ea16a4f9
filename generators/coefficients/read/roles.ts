// What the names of arrays, rows and columns say: a denominator, an imaginary part, a band edge.
import { InputError } from '../../errors.ts';
import { requireShape } from '../../limits.ts';
import { largest } from '../../numbers/integers.ts';
import { quoted } from '../../text.ts';
import { inverse, times } from '../fraction.ts';
import type { Fraction } from '../parse.ts';
import {
  type Block,
  complex,
  cutShort,
  isPalindrome,
  placeOf,
  recursive,
  someOf,
  type SourceFile,
  type Word,
} from './file.ts';

const DENOMINATOR = /\b(?:den|denom|denominators?|feedback)\b/;
const SECTIONS = /\b(?:sos|biquads?)\b/;
const IMAGINARY = /\b(?:im|imag|imaginary)\b/;
const HALF = /\b(?:first|one|only(?: the)?) half\b(?!.band)|\bhalf of the (?:taps|coef)/i;
/** As "h[(N + 1) / 2] = {", and the pre-adder in "h[i] * (x[i] + x[N - 1 - i])". */
const HALF_IN_CODE =
  /\/ ?2[ +1)]{0,6}\] ?= ?\{|\( ?(\w{1,40})[[(]\w{1,9}[\])] ?[-+] ?\1[[(][^\n\]]{1,30}- ?[a-z]/;
const EDGES =
  /^(?:fs|bands?|(?:band )?edges|(?:pass|stop) ?bands?|cutoffs?|freqs?|frequency|frequencies)$/;
const LEVELS = /^(?:desired|ripples?)$/;
const SIZES = /^(?:shape|size|dims)$/;
/** More takes longer lists of positive taps for the dimensions of an array. */
const MOST_SIZES = 4;

/** "firCoeffs_A2" gives "fir coeffs a 2". */
function spelled({ name = '' }: Pick<Block, 'name'>): string {
  const parts = name.slice(0, 100).match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? [];
  return parts.join(' ').toLowerCase();
}

function isList({ rows }: Block): boolean {
  return rows.length === 1 || rows.every((row) => row.length === 1);
}

function lengthOf({ rows }: Block): number {
  return rows.length === 1 ? rows[0].length : rows.length;
}

function valuesOf(block: Block): Fraction[] {
  if (block.fault) throw block.fault;
  const words = block.rows.flat();
  requireShape([words]);
  return block.numbers(words);
}

/** The list `b` to which this one is the `a`. Two sets may be named a and b too, in that order. */
function numeratorOf(block: Block, index: number, places: Map<string, number>): number | undefined {
  const name = spelled(block);
  if (!/\ba\b/.test(name) || !isList(block)) return undefined;
  const place = places.get(name.replace(/\ba\b/, 'b'));
  if (place === undefined) return undefined;
  return place < index || Number(block.rows[0][0].text) === 1 ? place : undefined;
}

function dividedBy(block: Block, divisor: Fraction): Block {
  const factor = inverse(divisor);
  return { ...block, numbers: (words) => block.numbers(words).map((each) => times(each, factor)) };
}

/** The constant that a denominator is, if it feeds nothing back. */
function gainOf(file: SourceFile, denominator: Block): Fraction {
  const [first, ...others] = valuesOf(denominator);
  const isConstant = first.numerator !== 0n && others.every(({ numerator }) => numerator === 0n);
  if (isConstant && isList(denominator)) return first;
  throw recursive(file, `its denominator ${quoted(denominator.name!)} is not just 1`);
}

/** Refuses a recursive filter; drops the denominators of one that is not. */
export function withoutDenominators(file: SourceFile, blocks: readonly Block[]): Block[] {
  const places = new Map(blocks.map((block, index) => [spelled(block), index]));
  const kept: (Block | null)[] = [...blocks];
  blocks.forEach((block, index) => {
    const name = spelled(block);
    if (SECTIONS.test(name))
      throw recursive(file, `${quoted(block.name!)} lists second-order sections`);
    const partner = numeratorOf(block, index, places);
    if (partner === undefined && !DENOMINATOR.test(name)) return;
    const gain = gainOf(file, block);
    if (partner !== undefined && lengthOf(blocks[partner]) < lengthOf(block)) {
      throw cutShort(file, 'a tap for each term of its denominator');
    }
    kept[index] = null;
    if (gain.numerator === gain.denominator) {
      file.notes.add('The denominator is 1, so the filter is an FIR filter.');
      return;
    }
    const place = partner ?? (blocks.length === 2 ? 1 - index : index);
    const numerator = kept[place];
    if (!numerator) throw recursive(file, `its denominator ${quoted(block.name!)} is not just 1`);
    kept[place] = dividedBy(numerator, gain);
    file.notes.add(`Divided by the constant denominator ${block.rows[0][0].text}.`);
  });
  return kept.filter((block) => block !== null);
}

/** Whether a single value of this name may belong to the filter, unlike a rate or an order. */
export function mayBeDenominator(name: string, arrays: ReadonlySet<string | undefined>): boolean {
  return DENOMINATOR.test(spelled({ name })) || (name === 'a' && arrays.has('b'));
}

/** Whether a list of this name makes the filter beside it recursive or complex. */
export function isOtherPart(name: string): boolean {
  return [DENOMINATOR, SECTIONS, IMAGINARY].some((pattern) => pattern.test(spelled({ name })));
}

/** Values such as h[0] = 1 that outnumber every list are more likely the taps than those are. */
export function refuseCompetingValues(
  file: SourceFile,
  numbered: readonly Word[],
  listLengths: readonly number[],
): void {
  if (numbered.length < 3 || listLengths.length === 0 || numbered.length <= largest(listLengths))
    return;
  throw new InputError(
    `${placeOf(file, numbered[0])} starts numbered values, beside a list that may be the taps too; make one of them a comment.`,
  );
}

/** A name alone does not make a setting: "shape" may be a pulse, and "passband" a filter. */
function looksLikeSetting(block: Block, isAlone: boolean): boolean {
  const name = spelled(block);
  if (![EDGES, LEVELS, SIZES].some((names) => names.test(name))) return false;
  const words = block.rows.flat();
  const values = words.map(({ text }) => parseFloat(text));
  if (words.length < 3) return true;
  const hasNegative = values.some((value) => value < 0);
  if (LEVELS.test(name)) return !isAlone || !hasNegative;
  if (SIZES.test(name)) {
    const areSizes = values.every((value) => Number.isInteger(value) && value > 0);
    return areSizes && words.length <= MOST_SIZES && !(isAlone && isPalindrome(words));
  }
  const rises = values.some((value, at) => value > values[at - 1]);
  const falls = values.some((value, at) => value < values[at - 1]);
  return !(rises && falls && (isAlone || (isList(block) && (hasNegative || isPalindrome(words)))));
}

export function withoutSettings(file: SourceFile, blocks: readonly Block[]): Block[] {
  const isSetting = (block: Block): boolean => looksLikeSetting(block, blocks.length === 1);
  const names = blocks.filter(isSetting).map(({ name }) => quoted(name!));
  if (names.length > 0) file.notes.add(`Skipped the settings ${someOf(names)}.`);
  return blocks.filter((block) => !isSetting(block));
}

/** The rest of a filter may be mirrored in another file, or by the way it is indexed. */
export function noteHalf(file: SourceFile, block: Block): void {
  const isCalledHalf = /\bhalf\b(?! band)/.test(spelled(block)) || HALF.test(file.text);
  if (!(isCalledHalf || HALF_IN_CODE.test(file.text)) || isPalindrome(block.rows.flat())) return;
  const list = block.name ? quoted(block.name) : 'The list';
  file.notes.add(`${list} may be half of a filter; it was read as it stands.`);
}

/** Names such as re and im, or I and Q. Without its partner, "im" may as well be an image. */
export function imaginaryPartAmong(names: readonly (string | undefined)[]): string | undefined {
  const spellings = new Set(names.map((name) => spelled({ name })));
  const hasReal = [...spellings].some((spelling) => /\b(?:re|real)\b/.test(spelling));
  return names.find((name) => {
    const spelling = spelled({ name });
    const isQuadrature = /\bq$/.test(spelling) && spellings.has(spelling.replace(/q$/, 'i'));
    const isImaginary = IMAGINARY.test(spelling) && (hasReal || !/\bim \w/.test(spelling));
    return names.length > 1 && (isQuadrature || isImaginary);
  });
}

export function refuseComplexParts(file: SourceFile, names: readonly string[]): void {
  const imaginary = imaginaryPartAmong(names);
  if (imaginary) throw complex(file, `${quoted(imaginary)} is an imaginary part`);
}

/** Labels of single values, such as b0, b1, a1. */
export function refuseFeedbackLabels(file: SourceFile, labels: readonly string[]): void {
  const spellings = labels.map((name) => spelled({ name }));
  if (spellings.includes('a 1') && spellings.includes('b 1')) {
    throw recursive(file, 'it names the terms of a numerator b and a denominator a');
  }
}
