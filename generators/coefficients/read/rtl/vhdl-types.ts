// The ranges and element types that VHDL declarations state.
import { endAt, groupsAt, splitAt, type Tokens } from '../code/brackets.ts';
import {
  type Design,
  type ElementType,
  integerOf,
  lengthOf,
  only,
  OPEN_RANGE,
  type Range,
  type Type,
  widthOf,
} from './design.ts';
import { vhdlLiteral } from './vhdl-literals.ts';

/** More reads arrays of more dimensions, only to refuse them, and takes more stack. */
const MOST_DIMENSIONS = 4;

const single = (element: ElementType): Type => ({ ranges: [], element, isSingle: true });
const NUMBERS: Type = { ranges: [OPEN_RANGE], element: {} };
const STANDARD = new Map<string, Type>([
  ['signed', single({ sign: 'signed' })],
  ['unsigned', single({ sign: 'unsigned' })],
  ['sfixed', single({ sign: 'signed', fracBits: 0 })],
  ['ufixed', single({ sign: 'unsigned', fracBits: 0 })],
  ['std_logic_vector', single({})],
  ['std_ulogic_vector', single({})],
  ['bit_vector', single({})],
  ['record', single({})],
  ['integer_vector', NUMBERS],
  ['real_vector', NUMBERS],
]);

/** "0 to 4", "natural range 4 downto 0", or one index. */
export function rangeOf(tokens: Tokens, design: Design): Range {
  const bounds = splitAt(tokens, 'range').at(-1)!;
  const [left, right] = splitAt(bounds, 'to', 'downto').map((bound) =>
    integerOf(vhdlLiteral(bound, design)),
  );
  if (right === undefined) return Number.isNaN(left) ? OPEN_RANGE : only(left);
  const descends = bounds[endAt(bounds, 0, ['to', 'downto'])].text === 'downto';
  return descends ? { low: right, high: left, descends } : { low: left, high: right, descends };
}

function withBits(element: ElementType, bits: Range): ElementType {
  const width = widthOf(lengthOf(bits));
  const isFixed = element.fracBits !== undefined && widthOf(Math.abs(bits.low) + 1);
  return { ...element, width, ...(isFixed && { fracBits: -bits.low }) };
}

/** Constraints fill the ranges that were left open, and then the element's. */
function constrained(type: Type, constraints: readonly Range[]): Type {
  const left = [...constraints];
  const ranges = type.ranges.map((range) =>
    range === OPEN_RANGE ? (left.shift() ?? range) : range,
  );
  return { ...type, ranges, element: left[0] ? withBits(type.element, left[0]) : type.element };
}

export function typeOf(tokens: Tokens, design: Design, depth = 0): Type {
  const name = tokens[0]?.text.toLowerCase().split('.').at(-1) ?? '';
  const { groups, end } = groupsAt(tokens, 1, '(');
  for (const { text } of groups.flat()) design.bounds.add(text.toLowerCase());
  const constraints = groups
    .flatMap((group) => splitAt(group, ','))
    .slice(0, MOST_DIMENSIONS)
    .map((range) => rangeOf(range, design));
  if (name === 'array' && depth < MOST_DIMENSIONS) {
    const { ranges, element } = typeOf(tokens.slice(end + 1), design, depth + 1);
    return { ranges: [...constraints, ...ranges].slice(0, MOST_DIMENSIONS), element };
  }
  if (/complex(?!ity)/.test(name)) return { ranges: [], element: { isComplex: true } };
  const known = design.types.get(name) ?? STANDARD.get(name);
  // A type from another package: its constraint is taken for that of an array.
  return known ? constrained(known, constraints) : { ranges: constraints, element: {} };
}
