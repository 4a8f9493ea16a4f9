// The constant expressions of Verilog and SystemVerilog: sized literals, casts and arithmetic.
import { isWhole, whole } from '../../fraction.ts';
import { LONGEST_WORD } from '../../parse.ts';
import { inside, splitAt, type Tokens } from '../code/brackets.ts';
import { textOf } from '../code/tokens.ts';
import { type Design, type ElementType, integerOf, type Literal, widthOf } from './design.ts';
import { type Base, calculated, digitsValue, negated, rounded, stored } from './values.ts';

const BASED = /^([\d_]*)\s*'(s?)([bodh])\s*(\w+)$/i;

/** As a token, with its unknown bits. */
export const BASED_TOKEN = String.raw`(?:\d[\d_]{0,9}[ \t]{0,9})?'[sS]?[bodhBODH][ \t]{0,9}[\w?]*`;

function based([, size, sign, letter, digits]: RegExpExecArray): Literal | null {
  const base = letter.toLowerCase().replace('h', 'x') as Base;
  const value = digitsValue(digits, base);
  const bits = size ? widthOf(Number(size)) : undefined;
  if (value === null || (size && (!bits || value >> BigInt(bits) > 0n))) return null;
  const radix = base === 'd' ? undefined : base === 'b' ? 2 : 16;
  if (!sign || !bits) return { value: whole(value), bits, radix };
  return { value: whole(BigInt.asIntN(bits, value)), bits, radix, isSigned: true };
}

function cast(operand: Literal | null, type: ElementType): Literal | null {
  if (!operand) return null;
  const literal = isWhole(operand.value) ? operand : { value: rounded(operand.value) };
  const bits = type.width ?? literal.bits;
  if (!type.sign || !bits) return stored(literal, type) && { ...literal, bits };
  const value = stored(literal, type);
  return value && { value, bits, isSigned: type.sign === 'signed' };
}

/** $signed(x), signed'(x), 12'(x) and word_t'(x). */
function converted(name: string, operand: Literal | null, design: Design): Literal | null {
  if (name === '$signed' || name === "signed'") return cast(operand, { sign: 'signed' });
  if (name === '$rtoi' && operand) {
    return { value: whole(operand.value.numerator / operand.value.denominator) };
  }
  if (!name.endsWith("'")) return null;
  const type = design.types.get(name.slice(0, -1));
  if (type && !design.constants.has(name.slice(0, -1))) return cast(operand, type.element);
  const width = widthOf(integerOf(calculated(name.slice(0, -1), design.constants)));
  return width ? cast(operand, { width }) : null;
}

function parsed(tokens: Tokens, design: Design): Literal | null {
  const text = textOf(tokens);
  if (text === "'0") return { value: whole(0n) };
  const literal = BASED.exec(text);
  if (literal) return based(literal);
  const inner = inside(tokens, '(');
  if (inner) return parsed(inner, design);
  const [inverted, increment, ...more] = text.startsWith('~') ? splitAt(tokens, '+') : [];
  if (increment && more.length === 0 && inverted.length === 2) {
    const isOne = integerOf(parsed(increment, design)) === 1;
    return isOne ? negated(parsed(inverted.slice(1), design)) : null;
  }
  // A sign before a sum belongs to its first term alone.
  if (/^[-+]/.test(text) && splitAt(tokens, '+', '-').length === 2) {
    const operand = parsed(tokens.slice(1), design);
    return text.startsWith('-') ? negated(operand) : operand;
  }
  const start = tokens[1]?.text === "'" ? 2 : 1;
  const operand = inside(tokens.slice(start), '(');
  if (operand) return converted(textOf(tokens.slice(0, start)), parsed(operand, design), design);
  return calculated(text.replaceAll('`', ''), design.constants);
}

export function verilogLiteral(tokens: Tokens, design: Design): Literal | null {
  return textOf(tokens).length > LONGEST_WORD ? null : parsed(tokens, design);
}
