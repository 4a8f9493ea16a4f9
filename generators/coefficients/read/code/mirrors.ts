// Loops and accessors that mirror a list by way of a variable or a pointer, in any language.
import { LONGEST_WORD } from '../../parse.ts';
import type { Tokens } from './brackets.ts';
import { textOf } from './tokens.ts';

/** In tokens. More follows a value further from its list, and is scanned at each mention. */
const BEFORE = 16;
const AFTER = 80;

/** As [N - 1 - i]. The names of counters are short, unlike those of offsets. */
const BACKWARDS = String.raw`[[(][^[\]=;\n]{1,40}- ?[a-z]{1,3}(?: ?[-+] ?\d)?[\])]`;
/** What follows the list's name, and what precedes it, in "v = h[i];". */
const ELEMENT = /^[[(][^[\]\n]{1,40}[\])] ?(?:as \w+)?[;\n]/;
const ASSIGNED = /(\w+)(?:: ?\w+)? ?= ?(?:\([\w ]+\) ?|&)?$/;
/** As "for i, v in ipairs(" and "for (int v :". */
const LOOP_VARIABLE = /\bfor\b[^;{\n]*?(\w+)\)?(?: in | ?: ?)&?(?:\w+\()?$/;
/** Around the name in "return h[N - i];", where the element is no factor. */
const BRANCH = /(?:\breturn|[?:]|\belse ?\{?) ?-?$/;
const WHOLE_VALUE = new RegExp(String.raw`^${BACKWARDS} ?(?:[;:}\n]|$|(?:if|for|end)\b)`);
/** As "*q-- = *p++;". */
const POINTER_COPY = /\*(?:--)?(\w+)(?:--|\+\+)? ?= ?-?\*(?:--)?(\w+)(?:--|\+\+)? ?;/;

function storesBackwards(code: string, variable: string): boolean {
  const value = String.raw`[-*]?${variable}\b(?! ?[*[(=])`;
  const stores = String.raw`${BACKWARDS} ?=(?:[^=;\n]{1,40}=)? ?${value}`;
  const prepends = String.raw`\b(?:insert|push_front|unshift|appendleft)\((?:[^\n;]{1,40}, ?)?${value}`;
  return new RegExp(`${stores}|${prepends}`).test(code);
}

function copiesBackwards(code: string, pointer: string): boolean {
  const [copy = '', ...pointers] = POINTER_COPY.exec(code) ?? [];
  return copy.includes('--') && pointers.includes(pointer);
}

/** Whether the list that is named at `at` is read from its end there, or stored so just after. */
export function mirrorsAt(tokens: Tokens, at: number): boolean {
  const earlier = tokens.slice(Math.max(0, at - BEFORE), at);
  const before = textOf([...earlier, { ...tokens[at], text: '' }]).slice(-LONGEST_WORD);
  const [isBranch, looped, assigned] = [BRANCH, LOOP_VARIABLE, ASSIGNED].map((pattern) =>
    pattern.exec(before),
  );
  if (!isBranch && !looped && !assigned) return false;
  const after = textOf(tokens.slice(at + 1, at + AFTER)).slice(0, LONGEST_WORD);
  if (isBranch && WHOLE_VALUE.test(after)) return true;
  const variable = (looped ?? (ELEMENT.test(after) ? assigned : null))?.[1];
  if (variable && storesBackwards(after, variable)) return true;
  return assigned !== null && copiesBackwards(after, assigned[1]);
}
