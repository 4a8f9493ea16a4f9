// Lists of numbers are most of a library, so plain decimals are read without making strings of them.
import { type Attribute, LibertyFault, quote } from './syntax.ts';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const [ZERO, POINT, MINUS, COMMA, SPACE] = [...'0.-, '].map((sign) => sign.charCodeAt(0));
/** So many digits and their power of ten are both exact, so that one division rounds as it should. */
const EXACT_DIGITS = 15;

function separates(code: number): boolean {
  return code === COMMA || code <= SPACE;
}

function numberInFull(word: string, attribute: Attribute): number {
  if (NUMBER.test(word) && Number.isFinite(Number(word))) return Number(word);
  throw new LibertyFault(`${attribute.name} has ${quote(word)} for a number`, attribute);
}

/** Adds the number that starts there to the list, and gives where it ends. */
function readNumber(text: string, start: number, attribute: Attribute, numbers: number[]): number {
  const negative = text.charCodeAt(start) === MINUS;
  let at = negative ? start + 1 : start;
  let whole = 0;
  let digits = 0;
  let scale = 1;
  let afterPoint = false;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      whole = whole * 10 + (code - ZERO);
      digits++;
      if (afterPoint) scale *= 10;
    } else if (code === POINT && !afterPoint) afterPoint = true;
    else break;
  }
  let end = at;
  while (end < text.length && !separates(text.charCodeAt(end))) end++;
  const plain = end === at && digits > 0 && digits <= EXACT_DIGITS;
  numbers.push(
    plain ? (negative ? -whole : whole) / scale : numberInFull(text.slice(start, end), attribute),
  );
  return end;
}

/** Every number in a list such as `("1, 2", "3, 4")`. */
export function numbersIn(attribute: Attribute): number[] {
  const numbers: number[] = [];
  for (const text of attribute.values) {
    for (let at = 0; at < text.length; at++) {
      if (!separates(text.charCodeAt(at))) at = readNumber(text, at, attribute, numbers);
    }
  }
  // A copy has no room to spare.
  return numbers.slice();
}
