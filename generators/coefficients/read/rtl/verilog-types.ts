// The ranges and element types that Verilog declarations state.
import { groupsAt, splitAt, type Tokens } from '../code/brackets.ts';
import { isName } from '../code/tokens.ts';
import {
  type Assignment,
  type Design,
  type ElementType,
  integerOf,
  lengthOf,
  OPEN_RANGE,
  type Range,
  type Type,
  widthOf,
} from './design.ts';
import { verilogLiteral } from './verilog-literals.ts';

const signed = (width: number): Type => {
  return { ranges: [], element: { width, sign: 'signed' }, isSingle: true };
};

export const STANDARD_TYPES: readonly (readonly [string, Type])[] = [
  ['byte', signed(8)],
  ['shortint', signed(16)],
  ['int', signed(32)],
  ['integer', signed(32)],
  ['longint', signed(64)],
];

/** Words of a declaration that say nothing of its numbers. */
const PLAIN =
  /^(?:parameter|localparam|const|static|automatic|var|typedef|input|output|inout|wire|reg|logic|bit|real|shortreal)$/;

/** More reads arrays of more dimensions, only to refuse them, and is copied for each name. */
const MOST_DIMENSIONS = 4;

/** "0:4", or a size. */
function rangeOf(tokens: Tokens, design: Design): Range {
  const bounds = splitAt(tokens, ':');
  const [left, right] = bounds.map((bound) => integerOf(verilogLiteral(bound, design)));
  if (right === undefined)
    return left > 0 ? { low: 0, high: left - 1, descends: false } : OPEN_RANGE;
  // As in N-1:0, where N is not known.
  const descends = left > right || (Number.isNaN(left) && right <= 1);
  return descends ? { low: right, high: left, descends } : { low: left, high: right, descends };
}

function rangesAt(tokens: Tokens, start: number, design: Design): { ranges: Range[]; end: number } {
  const { groups, end } = groupsAt(tokens, start, '[');
  for (const { text } of groups.flat()) design.bounds.add(text.replace('`', ''));
  return { ranges: groups.slice(0, MOST_DIMENSIONS).map((group) => rangeOf(group, design)), end };
}

export function startsDeclaration(tokens: Tokens, at: number): boolean {
  const { text } = tokens[at];
  if (PLAIN.test(text) || text === 'signed') return true;
  return isName(tokens[at]) && isName(tokens[at + 1]);
}

/** The type before the first name of a declaration, and where that name is. */
export function typeAt(tokens: Tokens, start: number, design: Design): { type: Type; end: number } {
  let named: Type | undefined;
  let sign: ElementType['sign'];
  let at = start;
  for (; isName(tokens[at]); at++) {
    const { text } = tokens[at];
    if (text === 'signed' || text === 'unsigned') sign = text;
    else if (PLAIN.test(text)) continue;
    else if (named || !isName(tokens[groupsAt(tokens, at + 1, '[').end])) break;
    else
      named = design.types.get(text) ?? {
        ranges: [],
        element: { isComplex: /complex(?!ity)/.test(text) },
      };
  }
  const { ranges, end } = rangesAt(tokens, at, design);
  // The last packed range of plain bits is that of a word.
  const bits = named ? undefined : ranges.pop();
  const element = {
    ...(named?.element ?? { width: bits && widthOf(lengthOf(bits)) }),
    ...(sign && { sign }),
  };
  const isSingle = ranges.length === 0 && (named ? named.isSingle : bits !== undefined);
  return { type: { ranges: [...ranges, ...(named?.ranges ?? [])], element, isSingle }, end };
}

/** The bits that [23:12], [12 +: 12] or [23 -: 12] select. Undefined for an index. */
function selectedBits(tokens: Tokens, design: Design): Range | undefined {
  const [left, right] = splitAt(tokens, ':');
  if (!right) return undefined;
  const direction = left.at(-1)?.text;
  if (direction !== '+' && direction !== '-') return rangeOf(tokens, design);
  const [base, width] = [left.slice(0, -1), right].map((bound) =>
    integerOf(verilogLiteral(bound, design)),
  );
  const low = direction === '+' ? base : base - width + 1;
  return { low, high: low + width - 1, descends: true };
}

/** Other vectors that are set in parts are control words. */
const PACKED = /coef|tap|weight/i;

/**
 * As "taps[23:12]" is word 1 of a vector of taps. The vector then has the type of an array of such
 * words, so a part of another width has no index.
 */
export function packedWord(
  name: string,
  groups: readonly Tokens[],
  design: Design,
): Pick<Assignment, 'type' | 'indices'> | undefined {
  const vector = design.types.get(name);
  const bits = groups.length === 1 && PACKED.test(name) && selectedBits(groups[0], design);
  const width = bits && widthOf(lengthOf(bits));
  if (!vector || !bits || !width || !bits.descends) return undefined;
  const count = Math.floor((vector.element.width ?? NaN) / width);
  const words = { ranges: [{ low: 0, high: count - 1, descends: false }], element: { width } };
  const type = vector.isSingle ? words : vector;
  design.types.set(name, type);
  const isWord = type.element.width === width && bits.low % width === 0;
  return { type, indices: [isWord ? bits.low / width : NaN] };
}

/** Adds the ranges that follow a name. */
export function withUnpacked(
  type: Type,
  tokens: Tokens,
  start: number,
  design: Design,
): { type: Type; end: number } {
  const { ranges, end } = rangesAt(tokens, start, design);
  if (ranges.length === 0) return { type, end };
  const all = [...ranges, ...type.ranges].slice(0, MOST_DIMENSIONS);
  return { type: { ranges: all, element: type.element }, end };
}
