// The constant expressions of VHDL: numbers, bit strings, and the conversions of the IEEE packages.
import { isWhole, timesPowerOfTwo, whole } from '../../fraction.ts';
import { LONGEST_WORD } from '../../parse.ts';
import { inside, splitAt, type Tokens } from '../code/brackets.ts';
import { isName, textOf } from '../code/tokens.ts';
import { type Design, integerOf, type Literal, widthOf } from './design.ts';
import { type Base, calculated, digitsValue, negated, rounded, stored } from './values.ts';

const BIT_STRING = /^(\d*)([us]?)([boxd]?)["'](\w+)["']$/;
/** pyfda writes a further # before the base. */
const BASED = /^#?(2|8|10|16)#(\w+)#$/;
const BASES: Record<string, Base> = { 2: 'b', 8: 'o', 10: 'd', 16: 'x' };
const DIGIT_BITS = { b: 1, o: 3, d: NaN, x: 4 };
const CAST = /^(?:unsigned|std_u?logic_vector|bit_vector|to_std_?u?logic_?vector|to_slv)$/;
const SIZED = /^(?:(?:to|conv)_(?:un)?signed|conv_std_logic_vector|resize)$/;

function bitString([, size, sign, letter, digits]: RegExpExecArray): Literal | null {
  const base = (letter || 'b') as Base;
  const value = digitsValue(digits, base);
  const spanned = digits.replaceAll('_', '').length * DIGIT_BITS[base];
  const bits = widthOf(size ? Number(size) : spanned);
  if (value === null || bits === undefined) return null;
  const extended = sign === 's' && base !== 'd' ? BigInt.asIntN(spanned, value) : value;
  const pattern = BigInt.asUintN(bits, extended);
  if (pattern !== extended && BigInt.asIntN(bits, pattern) !== extended) return null;
  return { value: whole(pattern), bits, radix: base === 'b' ? 2 : 16, isRigid: true };
}

/** As "11" & x"FFFD". */
function concatenation(parts: readonly (Literal | null)[]): Literal | null {
  let [value, bits] = [0n, 0];
  for (const part of parts) {
    if (!part?.bits || !part.isRigid) return null;
    value = (value << BigInt(part.bits)) + part.value.numerator;
    bits += part.bits;
  }
  return widthOf(bits) ? { value: whole(value), bits, radix: 2, isRigid: true } : null;
}

function sized(name: string, { value, radix, bits }: Literal, size: number): Literal | null {
  // What a wider word makes of a bit string depends on a type that it does not show.
  if (!isWhole(value) || (radix && bits)) return null;
  const literal = { value, bits: widthOf(size), isSigned: /_signed/.test(name) };
  if (radix && name === 'conv_std_logic_vector') return { ...literal, radix };
  const fitted = stored(literal, {});
  // A decimal that turns negative has overflowed, while 16#FD# was meant as a pattern.
  const hasOverflowed = !radix && fitted && fitted.numerator < 0n && value.numerator > 0n;
  return fitted && !hasOverflowed ? { ...literal, value: fitted } : null;
}

/** Rounds to the lowest bit. A value that is not on it needs that bit to be known. */
function fixedPoint({ value }: Literal, high: number, low: number, sign: number): Literal | null {
  const width = widthOf(high - low + 1);
  if (!width || !widthOf(Math.abs(low) + 1)) return { value };
  const { numerator } = rounded(timesPowerOfTwo(value, -low));
  const end = 1n << BigInt(width - sign);
  const [least, most] = [sign ? -end : 0n, end - 1n];
  const saturated = numerator < least ? least : numerator > most ? most : numerator;
  return { value: timesPowerOfTwo(whole(saturated), low) };
}

function converted(name: string, [first, ...sizes]: (Literal | null)[]): Literal | null {
  if (!first) return null;
  const [size, low] = [integerOf(sizes[0]), integerOf(sizes[1])];
  if (SIZED.test(name)) return sizes.length === 1 ? sized(name, first, size) : null;
  if (/^to_[su]fixed$/.test(name) && !first.radix && sizes.length <= 2) {
    return fixedPoint(first, size, low, name === 'to_sfixed' ? 1 : 0);
  }
  if (sizes.length > 0) return null;
  if (name === 'integer' || name === 'round') return { value: rounded(first.value) };
  if (name !== 'signed') return CAST.test(name) ? first : null;
  const value = stored(first, { sign: 'signed' });
  return value && { value, bits: first.bits, isSigned: true };
}

function parsed(tokens: Tokens, design: Design): Literal | null {
  const within = (part: Tokens): Literal | null => parsed(part, design);
  const text = textOf(tokens).toLowerCase();
  if (/^\( ?others ?=> ?'0' ?\)$/.test(text)) return { value: whole(0n) };
  const inner = inside(tokens, '(');
  if (inner) return within(inner);
  const bits = BIT_STRING.exec(text);
  if (bits) return bitString(bits);
  const based = BASED.exec(text);
  if (based) {
    const value = digitsValue(based[2], BASES[based[1]]);
    const radix = based[1] === '10' ? undefined : based[1] === '2' ? 2 : 16;
    const bits = radix === 2 && text.startsWith('#') ? based[2].length : undefined;
    return value === null ? null : { value: whole(value), radix, bits };
  }
  const parts = splitAt(tokens, '&');
  if (parts.length > 1) return concatenation(parts.map(within));
  const isQualified = tokens[1]?.text === "'";
  const operands = isName(tokens[0]) && inside(tokens.slice(isQualified ? 2 : 1), '(');
  const name = tokens[0]?.text.toLowerCase().split('.').at(-1) ?? '';
  if (operands && isQualified && name !== 'signed') return within(operands);
  if (operands && name !== 'real') return converted(name, splitAt(operands, ',').map(within));
  const value = calculated(text.replace(/\breal ?\(/g, '(1.0*'), design.constants);
  // A sign before a sum belongs to its first term alone.
  const isNegation = tokens[0]?.text === '-' && splitAt(tokens, '+', '-').length === 2;
  return value ?? (isNegation ? negated(within(tokens.slice(1))) : null);
}

export function vhdlLiteral(tokens: Tokens, design: Design): Literal | null {
  return textOf(tokens).length > LONGEST_WORD ? null : parsed(tokens, design);
}
