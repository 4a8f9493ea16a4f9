// From the literals of an HDL to the numbers that words of their type hold.
import { InputError } from '../../../errors.ts';
import { flag } from '../../../flag.ts';
import { isWhole, times, timesPowerOfTwo, whole } from '../../fraction.ts';
import type { Fraction } from '../../parse.ts';
import { evaluate, evaluateInteger } from '../code/arithmetic.ts';
import { counted, placeOf, type SourceFile, type Word } from '../file.ts';
import { numbersOf } from '../numbers.ts';
import type { Constants, ElementType, Entry, Literal } from './design.ts';

const DIGITS = { b: /^[01]+$/, o: /^[0-7]+$/, d: /^\d+$/, x: /^[\da-f]+$/ };
export type Base = keyof typeof DIGITS;

/** Null for unknown bits such as x and z. */
export function digitsValue(digits: string, base: Base): bigint | null {
  const plain = digits.replaceAll('_', '').toLowerCase();
  if (!DIGITS[base].test(plain)) return null;
  return BigInt(base === 'd' ? plain : `0${base}${plain}`);
}

export function negated(literal: Literal | null): Literal | null {
  return literal && { ...literal, value: times(literal.value, whole(-1n)) };
}

/** Halves go away from zero, as in both languages. */
export function rounded({ numerator, denominator }: Fraction): Fraction {
  const half = numerator < 0n ? -denominator : denominator;
  return whole((2n * numerator + half) / (2n * denominator));
}

/** A named constant, or arithmetic on decimals and such names. */
export function calculated(text: string, constants: Constants): Literal | null {
  if (constants.has(text)) return constants.get(text)!;
  // "154 -47" lacks a comma.
  if (/\d [-+]\d/.test(text) && /^[-+\d ]+$/.test(text)) return null;
  const plain = text.replace(/\b\d[\d_]*/g, (digits) => digits.replaceAll('_', ''));
  const names = (name: string): Fraction | undefined => constants.get(name)?.value;
  const integer = evaluateInteger(plain, names);
  if (integer !== null) return { value: whole(integer) };
  // Among reals, a quotient of two integers is still cut off.
  const mayBeCut = /\^|(?<![\w.])\w+[ )]*\/[ (-]*\w+(?![\w.])/.test(plain);
  const value = mayBeCut ? null : evaluate(plain, names);
  return value && { value };
}

/** The signed value in a word of `width` bits, or null if it does not fit. */
function inWord(literal: Literal, width: number, wraps: boolean): bigint | null {
  const { radix, bits = width, isRigid } = literal;
  const value = literal.value.numerator / literal.value.denominator;
  const half = 1n << BigInt(width - 1);
  if (isRigid && bits < width && value >> BigInt(bits - 1) > 0n) return null;
  if (value >= -half && value < half) return value;
  if (value > 0n && value < 2n * half) return wraps ? value - 2n * half : value;
  // A longer pattern may only repeat the sign.
  const extended = BigInt.asIntN(bits, value);
  return radix && bits > width && extended < 0n && extended >= -half ? extended : null;
}

/** Null if it does not fit the type. */
export function stored(literal: Literal, type: ElementType): Fraction | null {
  const { value, radix, isSigned } = literal;
  const width = type.width ?? literal.bits;
  if (width === undefined || (type.fracBits !== undefined && !radix)) return value;
  if (!isWhole(value)) return null;
  const wraps = type.sign ? type.sign === 'signed' : radix !== undefined || isSigned === true;
  const integer = inWord(literal, width, wraps);
  return integer === null ? null : timesPowerOfTwo(whole(integer), -(type.fracBits ?? 0));
}

/** A name that gets a second value, as under `ifdef, has none that is sure. */
export function define(
  constants: Constants,
  name: string,
  literal: Literal | null,
  type: ElementType = {},
): void {
  let constant = literal && { ...literal, bits: type.width ?? literal.bits };
  if (literal && type.sign) {
    const value = stored(literal, type);
    constant = value && { value, bits: type.fracBits === undefined ? type.width : undefined };
  }
  const earlier = constants.get(name);
  const agrees =
    earlier === undefined ||
    (earlier?.value.numerator === constant?.value.numerator &&
      earlier?.value.denominator === constant?.value.denominator);
  constants.set(name, agrees ? constant : null);
}

function literalIn(file: SourceFile, entry: Entry): Literal {
  if (entry.literal) return entry.literal;
  throw new InputError(
    `${placeOf(file, entry)} is no constant that can be read without running the source; write its value as a number that fits its width.`,
  );
}

/** As a plain file would have it, where the user's width decides. */
function plainWord({ text, line }: Word, { value, radix, bits = 0 }: Literal): Word {
  if (!isWhole(value)) return { text, line };
  const integer = value.numerator / value.denominator;
  if (!radix) return { text: String(integer), line };
  const digits = (integer < 0n ? -integer : integer).toString(radix);
  const padded = digits.padStart(Math.ceil(bits / Math.log2(radix)), '0');
  return { text: `${integer < 0n ? '-' : ''}${radix === 2 ? '0b' : '0x'}${padded}`, line };
}

function remarkOnSigns(
  file: SourceFile,
  entries: readonly Entry[],
  values: readonly Fraction[],
  types: readonly ElementType[],
): void {
  const widths = entries.map(({ literal }, at) => types[at].width ?? literal!.bits);
  const wrapped = values.findIndex(
    ({ numerator }, at) => numerator < 0n && entries[at].literal!.value.numerator > 0n,
  );
  if (wrapped >= 0) file.notes.add(`Took the words as ${widths[wrapped]}-bit two's complement.`);
  const large = values.findIndex(
    ({ numerator }, at) =>
      !types[at].sign && widths[at] && numerator >> BigInt(widths[at] - 1) > 0n,
  );
  if (large < 0) return;
  const cure = flag('wordWidth', widths[large]);
  if (values.some(({ numerator }) => numerator < 0n)) {
    throw new InputError(
      `${placeOf(file, entries[large])} has its top bit set, beside negative values; give ${cure} if that is its sign.`,
    );
  }
  file.notes.add(`Took the values as unsigned; ${cure} makes the top bit a sign.`);
}

export function valuesOf(
  file: SourceFile,
  entries: readonly Entry[],
  declared: ElementType,
): Fraction[] {
  const { wordWidth } = file.options;
  const literals = entries.map((entry) => literalIn(file, entry));
  const types = entries.map(({ type = declared }): ElementType =>
    wordWidth === undefined ? type : { ...type, sign: 'signed' },
  );
  const isSettled = ({ bits, radix }: Literal, at: number): boolean => {
    const width = types[at].width ?? bits;
    return wordWidth === undefined ? !radix || width !== undefined : width === wordWidth;
  };
  if (!literals.every(isSettled)) {
    const words = entries.map((entry, at) => plainWord(entry, literals[at]));
    return numbersOf(file, words, { radix: 10 });
  }
  const values = literals.map((literal, at) => {
    const value = stored(literal, types[at]);
    if (value) return value;
    throw new InputError(
      `${placeOf(file, entries[at])} does not fit a word of ${counted(types[at].width ?? literal.bits!, 'bit')}; correct it, or the width.`,
    );
  });
  remarkOnSigns(file, entries, values, types);
  return values;
}
