// Exact products, quotients and powers, such as 1/16 or 2^-15. Only the integers of widths and
// bounds have sums: "154 -47" in a list is far likelier to lack a comma than to mean 107.
import { bitLength } from '../../../numbers/integers.ts';
import { inverse, isWhole, times, whole } from '../../fraction.ts';
import { type Fraction, LONGEST_WORD, parseDecimal } from '../../parse.ts';

export type Names = (name: string) => Fraction | undefined;

/** More admits larger powers, and lets a short expression take more time and memory. */
const MOST_BITS = 4096;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z_][\w.]*|\*\*|<<|\.?[*/^]|\S/gi;
/** As NumPy 2 prints the members of a list. */
const SCALAR_TYPE = /\b(?:np|numpy)\.(?:float\d+|u?int\d+(?=\(-?\d+\))|(?:long)?double)(?=\()/g;

function bitsOf({ numerator, denominator }: Fraction): number {
  return bitLength(numerator) + bitLength(denominator);
}

function raised(base: Fraction, exponent: Fraction): Fraction | null {
  const power = exponent.numerator / exponent.denominator;
  const size = power < 0n ? -power : power;
  if (!isWhole(exponent) || base.numerator === 0n || size * BigInt(bitsOf(base)) > MOST_BITS)
    return null;
  const result = { numerator: base.numerator ** size, denominator: base.denominator ** size };
  return power < 0n ? inverse(result) : result;
}

function truncated({ numerator, denominator }: Fraction): bigint {
  return numerator / denominator;
}

function valueOf(text: string, names: Names, inIntegers: boolean): Fraction | null {
  const plain = parseDecimal(text);
  if (plain || text.length > LONGEST_WORD) return plain;
  const tokens = text.replace(SCALAR_TYPE, '').match(TOKEN) ?? [];
  let at = 0;

  const take = (...choices: string[]): string | undefined =>
    choices.includes(tokens[at]) ? tokens[at++] : undefined;

  function atom(): Fraction | null {
    if (take('(')) {
      const inner = expression();
      return take(')') ? inner : null;
    }
    const token = tokens[at++] ?? '';
    const value = parseDecimal(token) ?? names(token) ?? null;
    return inIntegers && value && !isWhole(value) ? null : value;
  }

  function signed(operand: () => Fraction | null): Fraction | null {
    const sign = take('-', '+');
    const value = operand();
    return value && sign === '-' ? times(value, whole(-1n)) : value;
  }

  function power(): Fraction | null {
    const base = atom();
    if (!base || !take('^', '.^', '**')) return base;
    const exponent = signed(atom);
    return exponent && raised(base, exponent);
  }

  function product(): Fraction | null {
    let value = signed(power);
    while (value && bitsOf(value) <= MOST_BITS) {
      const operator = take('*', '.*', '/', './');
      if (!operator) return value;
      const operand = signed(power);
      const divides = operator.endsWith('/');
      if (!operand || (divides && operand.numerator === 0n)) return null;
      value = times(value, divides ? inverse(operand) : operand);
      if (inIntegers && !isWhole(value)) return null;
    }
    return null;
  }

  function sum(): Fraction | null {
    let value = product();
    for (let sign = take('+', '-'); value && sign; sign = take('+', '-')) {
      const term = product();
      if (!term || !isWhole(term) || !isWhole(value)) return null;
      value = whole(truncated(value) + (sign === '-' ? -1n : 1n) * truncated(term));
    }
    return value;
  }

  function expression(): Fraction | null {
    if (!inIntegers) return product();
    const value = sum();
    if (!value || !take('<<')) return value;
    const places = sum();
    const factor = places && raised(whole(2n), places);
    return factor && times(value, factor);
  }

  const value = expression();
  return at === tokens.length ? value : null;
}

/** Null for anything else. */
export function evaluate(text: string, names: Names = () => undefined): Fraction | null {
  return valueOf(text, names, false);
}

/** Null too where a quotient would be cut off, and for ^, which is no power among integers. */
export function evaluateInteger(text: string, names: Names): bigint | null {
  const value = /[.^]/.test(text) ? null : valueOf(text, names, true);
  return value && isWhole(value) ? truncated(value) : null;
}
