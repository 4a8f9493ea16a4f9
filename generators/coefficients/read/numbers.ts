// From words to exact numbers: decimals, and two's complement words in any radix.
import { InputError } from '../../errors.ts';
import { flag } from '../../flag.ts';
import { LIMITS } from '../../limits.ts';
import { isWhole, timesPowerOfTwo, whole } from '../fraction.ts';
import { type Fraction, LONGEST_WORD, parseDecimal } from '../parse.ts';
import { doubtDecimals, isBinaryFraction, withoutPoints } from './binary-fractions.ts';
import { complex, counted, placeOf, type SourceFile, type Word } from './file.ts';

export type Radix = 2 | 8 | 10 | 16;

/** What the file itself says of its numbers. */
export interface Notation {
  readonly radix?: Radix;
  readonly width?: number;
  /** Decimals too are stored words, in which the top bit is the sign. */
  readonly wraps?: boolean;
  /** The top bit is no sign. */
  readonly unsigned?: boolean;
  /** For a language with more forms of a decimal than digits and an exponent. */
  readonly decimal?: (text: string) => Fraction | null;
}

interface Literal {
  readonly word: Word;
  readonly value: Fraction;
  /** Of a bit pattern: its radix, and the bits that its digits span. */
  readonly pattern?: { readonly radix: Exclude<Radix, 10>; readonly bits: number };
}

export const RADIX_NAMES = { 2: 'binary', 8: 'octal', 10: 'decimal', 16: 'hexadecimal' };

const PATTERNS = {
  2: { prefix: '0b', digits: /^[01]+$/ },
  8: { prefix: '0o', digits: /^[0-7]+$/ },
  16: { prefix: '0x', digits: /^[\da-f]+$/i },
} as const;

/** As 2j, 0.5*i and j0.5. A name that ends in a digit and an i is none, nor is an i alone. */
const IMAGINARY =
  /(?<![\w.[])[\d.]+(?:e[+-]?\d+)?f? ?\*? ?[ij](?![\w[\]])|^[+-][ij]$|^[+-]?[ij](?:\*[\d.]*|[\d.]+)$|\bcomplex\w* ?[(<]/i;

/** The radix that a word such as 0x1F states. In a hexadecimal file, 0b1 is three digits. */
export function prefixRadix(text: string, radix: Radix = 10): Radix | undefined {
  if (/^[+-]?0x/i.test(text)) return 16;
  return radix !== 16 && /^[+-]?0b/i.test(text) ? 2 : undefined;
}

/** Says whether a word has the form of a number, without building it. */
export function looksLikeNumber(text: string, radix: Radix = 10): boolean {
  if (text.length > LONGEST_WORD) return false;
  const own = prefixRadix(text, radix) ?? radix;
  if (own === 10) return /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text);
  if (radix === 2 && isBinaryFraction(text)) return true;
  return PATTERNS[own].digits.test(digitsOf(text, radix));
}

function digitsOf(text: string, radix: Radix): string {
  const unsigned = text.replace(/^[+-]/, '');
  return unsigned.slice(prefixRadix(text, radix) ? 2 : 0).replaceAll('_', '');
}

/** The refusal of `word`. Its neighbours tell whether it is part of a complex number. */
export function badWord(
  file: SourceFile,
  word: Word,
  neighbours: readonly Word[] = [word],
  radix: Radix = 10,
): InputError {
  const imaginary = neighbours.find(({ text }) => IMAGINARY.test(text.slice(0, LONGEST_WORD)));
  if (imaginary)
    return complex(
      file,
      `${JSON.stringify(imaginary.text.slice(0, 60))} on line ${imaginary.line}`,
    );
  if (word.text === '') {
    return new InputError(
      `There is an empty entry on line ${word.line} of ${file.name}; write 0, or drop its separator.`,
    );
  }
  const place = placeOf(file, word);
  if (/^(?:\.\.|…)/.test(word.text)) {
    return new InputError(
      `${place} stands for values that were left out; save them all, as numpy.savetxt does.`,
    );
  }
  if (radix !== 10 && /^[+-]?[\da-f]*\.[\da-f]+$/i.test(word.text)) {
    return new InputError(
      `${place} is a fraction, and no ${RADIX_NAMES[radix]} word; write it in decimal or binary.`,
    );
  }
  if (radix !== 10) {
    return new InputError(`${place} is no ${RADIX_NAMES[radix]} word; correct it.`);
  }
  if (prefixRadix(word.text) && isBinaryFraction(word.text)) {
    return new InputError(`${place} is a binary fraction; give ${flag('radix')} 2.`);
  }
  const cure =
    looksLikeNumber(word.text, 16) && !looksLikeNumber(word.text)
      ? `for hexadecimal words give ${flag('radix')} 16 and ${flag('wordWidth')}`
      : 'write decimals such as -29 or 1.5e-3';
  return new InputError(`${place} is no number; ${cure}.`);
}

function literalOf(word: Word, fileRadix: Radix, notation: Notation): Literal | null {
  const { text } = word;
  const radix = prefixRadix(text, fileRadix) ?? fileRadix;
  if (radix === 10) {
    const value = (notation.decimal ?? parseDecimal)(text);
    return value && { word, value };
  }
  if (!looksLikeNumber(text, fileRadix)) return null;
  const digits = digitsOf(text, fileRadix);
  const magnitude = BigInt(PATTERNS[radix].prefix + digits);
  const value = whole(text.startsWith('-') ? -magnitude : magnitude);
  return { word, value, pattern: { radix, bits: digits.length * Math.log2(radix) } };
}

function requireAgreement(file: SourceFile, flag: string, given?: number, stated?: number): void {
  if (given === undefined || stated === undefined || given === stated) return;
  throw new InputError(
    `${flag} ${given} contradicts ${file.name}, which is written with ${stated}; drop ${flag}.`,
  );
}

function isNegative({ value }: Literal): boolean {
  return value.numerator < 0n;
}

/** Bit patterns have a sign only at a known width, which binary words of one length show. */
function evidentWidth(file: SourceFile, literals: readonly Literal[]): number | undefined {
  const patterns = literals.filter(({ pattern }) => pattern);
  if (patterns.length === 0 || patterns.some(isNegative)) return undefined;
  const { radix, bits } = patterns[0].pattern!;
  const isEven = literals.every(({ pattern }) => pattern?.radix === 2 && pattern.bits === bits);
  if (isEven && bits > 1) return bits;
  throw new InputError(
    `${file.name} holds ${RADIX_NAMES[radix]} words of no stated width, so their signs are unknown; give ${flag('wordWidth')}.`,
  );
}

/** As FFFFD is -3 in 18 bits: ones fill its digits from the sign bit up. */
function isSignExtended({ value, pattern }: Literal, width: number): boolean {
  if (!pattern || pattern.bits <= width) return false;
  return (
    BigInt.asUintN(pattern.bits, BigInt.asIntN(width, value.numerator)) === value.numerator &&
    value.numerator >> BigInt(width) > 0n
  );
}

function wordsOfWidth(
  file: SourceFile,
  literals: readonly Literal[],
  width: number,
  wraps: boolean,
): Fraction[] {
  const half = 1n << BigInt(width - 1);
  // Where some words show their sign in full, another with its top bit set is too large.
  const showsSigns = literals.some((each) => isNegative(each) || isSignExtended(each, width));
  const end = showsSigns ? half : 2n * half;
  let wrapped = 0;
  const values = literals.map((literal) => {
    const value = literal.value.numerator / literal.value.denominator;
    if ((value < -half || value >= end) && !isSignExtended(literal, width)) {
      throw new InputError(
        `${placeOf(file, literal.word)} does not fit a signed word of ${counted(width, 'bit')}; correct it, or the width.`,
      );
    }
    if (value < half || !(wraps || literal.pattern)) return whole(value);
    wrapped++;
    return whole(BigInt.asIntN(width, value));
  });
  if (wrapped > 0 || literals.some(({ pattern }) => pattern)) {
    file.notes.add(
      `Took the words as ${width}-bit two's complement: ${wrapped} of ${values.length} have the sign bit set.`,
    );
  }
  if (values.some(({ numerator }) => numerator >= half)) {
    file.notes.add(
      `Took the values as unsigned; ${flag('wordWidth', width)} makes those from ${half} on negative.`,
    );
  }
  return values;
}

function requireUseForWidth(file: SourceFile, literals: readonly Literal[], stated?: number): void {
  const isPlain = (literal: Literal): boolean =>
    !isWhole(literal.value) || (stated === undefined && !literal.pattern && isNegative(literal));
  const plain = literals.find(isPlain);
  if (!plain) return;
  throw new InputError(
    `${flag('wordWidth')} is for two's complement words, and ${placeOf(file, plain.word)} is none; drop it, or quantise with ${flag('coefBits')}.`,
  );
}

export function numbersOf(
  file: SourceFile,
  words: readonly Word[],
  notation: Notation = {},
): Fraction[] {
  const { wordWidth } = file.options;
  const radix = notation.radix ?? file.options.radix ?? 10;
  if (
    radix === 2 &&
    words.some(({ text }) => text.length <= LONGEST_WORD && isBinaryFraction(text))
  ) {
    const shifted = withoutPoints(words);
    return numbersOf(file, shifted.words, notation).map((value) =>
      timesPowerOfTwo(value, -shifted.places),
    );
  }
  if ((notation.radix ?? file.options.radix) === undefined) doubtDecimals(file, words);
  const prefixed = words.map(({ text }) => prefixRadix(text, radix)).find((each) => each);
  requireAgreement(file, flag('radix'), file.options.radix, prefixed ?? notation.radix);
  requireAgreement(file, flag('wordWidth'), wordWidth, notation.width);
  const literals = words.map((word) => {
    const literal = literalOf(word, radix, notation);
    if (literal) return literal;
    throw badWord(file, word, words, radix);
  });
  if (wordWidth !== undefined) requireUseForWidth(file, literals, notation.width);
  const width = wordWidth ?? notation.width ?? evidentWidth(file, literals);
  const values = literals.map(({ value }) => value);
  if (width === undefined || notation.unsigned || !values.every(isWhole)) return values;
  if (!Number.isInteger(width) || width < 1 || width > LIMITS.constantBits + 1) {
    throw new InputError(
      `Words of ${width} bits in ${file.name} are outside the limit of ${LIMITS.constantBits}; correct the width.`,
    );
  }
  return wordsOfWidth(file, literals, width, notation.wraps ?? wordWidth !== undefined);
}

/** A count or a width that a file states. */
export function statedInteger(file: SourceFile, word: Word): number {
  if (/^\d{1,9}$/.test(word.text)) return Number(word.text);
  throw new InputError(`${placeOf(file, word)} should be a whole number; correct it.`);
}
