// Tells titles and labels from numbers with a slip in them, which must never be skipped.
import { looksLikeNumber, type Radix } from '../numbers.ts';

const NO_VALUE = /^[+-]?(?:nan|inf|infinity|null|none|n\/?a|true|false)$/i;
const COUNTED_NOUN = /^\d[\d.]*[ -]?(?:taps?|points?|bits?|[kmg]?hz|coef\w*|st|nd|rd|th)\b/i;
const DATE = /^(?:\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4})\b/;

/** Names of single values that stand beside taps. */
export const SETTING = /^(?:fs|fc|gain|rate|order|cutoff|bands?|edges|ripple|beta|version|rev)$/i;

export function isText(cell: string, radix?: Radix): boolean {
  const text = cell.slice(0, 100);
  const [first] = text.split(/\s/, 1);
  if (COUNTED_NOUN.test(text) || DATE.test(text)) return true;
  if (NO_VALUE.test(text) || looksLikeNumber(text, radix)) return false;
  if (/^[^\p{L}\d]*\d/u.test(first)) return false;
  const mayBeDigits = /\d/.test(first) && looksLikeNumber(first.replace(/[OoIl]/g, '0'));
  if (mayBeDigits || /^[+-]?[ij]\*?[\d.]+$/.test(first)) return false;
  return /\p{L}/u.test(text) || /^[-=_*:]{3,}$/.test(text);
}

/** Whether the cells count up by one, from one of `starts` if those are given. */
export function countsUp(cells: readonly string[], starts?: readonly number[]): boolean {
  const first = Number(cells[0]);
  if (!Number.isInteger(first) || (starts && !starts.includes(first))) return false;
  return cells.every((cell, index) => cell !== '' && Number(cell) === first + index);
}
