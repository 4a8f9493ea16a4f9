import { InputError } from '../errors.ts';

/** An exact number; the denominator is positive. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
/** Like the next: more admits longer numbers, and lets a bad file take more time and memory. */
export const LONGEST_WORD = 400;
const LARGEST_EXPONENT = 400;

/** Null unless the text is a decimal number, with or without a point and an exponent. */
export function parseDecimal(text: string): Fraction | null {
  const match = text.length <= LONGEST_WORD ? DECIMAL.exec(text) : null;
  if (!match) return null;
  const [, sign, whole, decimals = '', exponent = '0'] = match;
  if (whole + decimals === '' || Math.abs(Number(exponent)) > LARGEST_EXPONENT) return null;
  const digits = BigInt(whole + decimals) * (sign === '-' ? -1n : 1n);
  const power = BigInt(exponent) - BigInt(decimals.length);
  return power < 0n
    ? { numerator: digits, denominator: 10n ** -power }
    : { numerator: digits * 10n ** power, denominator: 1n };
}

export function fractionOf(value: number): Fraction {
  const fraction = parseDecimal(String(value));
  if (!fraction) throw new InputError(`${value} is no finite number; give one that is.`);
  return fraction;
}

function parseRow(text: string, place: string): Fraction[] {
  if (/,\s*,|^\s*,/.test(text)) {
    throw new InputError(`There is an empty entry ${place}; write 0, or drop the comma.`);
  }
  const tokens = text.split(/[\s,]+/).filter((token) => token !== '');
  return tokens.map((token) => {
    const number = parseDecimal(token.replace('\u2212', '-'));
    if (number) return number;
    const shown = JSON.stringify(token.slice(0, 40));
    throw new InputError(`${shown} ${place} is no number; write decimals such as -29 or 1.5e-3.`);
  });
}

/** The value of an option: rows end at semicolons. */
export function parseInlineRows(text: string, option: string): Fraction[][] {
  return text
    .split(/[;\n]/)
    .map((row) => parseRow(row, `in ${option}`))
    .filter((row) => row.length > 0);
}
