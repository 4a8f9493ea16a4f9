// Adders that cover only the bits that their shifts leave to add. All work modulo 2^width of the
// result, which is exact because that width holds the result's range.
import { abs, trailingZeros } from '../numbers/integers.ts';
import type { WordFormat } from '../numbers/range.ts';
import type { CircuitBuilder } from './circuit.ts';
import {
  binary,
  concat,
  constant,
  type Expression,
  not,
  product,
  repeat,
  type Signal,
  slice,
} from './expression.ts';

/**
 * Constant bits that stand above a word in place of its extension. A signed word then has its sign
 * bit inverted, so either fill only adds a constant to the word.
 */
export type Fill = 'zeros' | 'ones';

/** That constant. */
export function fillOffset({ width, signed }: WordFormat, fill: Fill | undefined): bigint {
  if (fill === undefined) return 0n;
  const span = 1n << BigInt(width);
  return (signed ? span / 2n : 0n) - (fill === 'ones' ? span : 0n);
}

/** The integer signal << shift. The zeros under the shift are never stored or added. */
export interface Word {
  readonly signal: Signal;
  readonly shift: number;
  readonly fill?: Fill;
}

export interface Addition {
  readonly first: Word;
  readonly second: Word;
  readonly subtracts: boolean;
  /** The low bits of the sum, which are known to be zero. */
  readonly rightShift: number;
  /** A signal whose sign bit is also the result's, which then need not be computed. */
  readonly signFrom?: Signal;
  /** The operands always have the same sign bit. */
  readonly sameSigns?: boolean;
  /** The chain's carry in is the opposite one, so a sum gains a unit there and a difference loses one. */
  readonly flipsCarry?: boolean;
  /** For the comment: the result counts in units of this power of two. */
  readonly cutBits?: number;
  /** For the comment: by how much the result exceeds the value that its name stands for. */
  readonly offset?: bigint;
}

function signBit(signal: Signal): Expression {
  return slice(signal, signal.width - 1);
}

/** Bits low to low + width - 1 of a word, filled with zeros below and extended above. */
export function bitsOf({ signal, shift, fill }: Word, low: number, width: number): Expression {
  const clamp = (position: number): number => Math.min(Math.max(position, low), low + width);
  const start = clamp(shift);
  const end = clamp(shift + signal.width);
  const above = low + width - end;
  const extension =
    signal.signed && !fill
      ? repeat(signBit(signal), above)
      : constant(fill === 'ones' ? -1n : 0n, above);
  const invertsSign = signal.signed && fill && end === shift + signal.width && end > start;
  const own = invertsSign
    ? concat(not(signBit(signal)), slice(signal, start - shift, end - start - 1))
    : slice(signal, start - shift, end - start);
  return concat(extension, own, constant(0n, start - low));
}

function describeWord({ signal, shift }: Word): string {
  return shift === 0 ? signal.name : `(${signal.name} << ${shift})`;
}

function describeAddition(name: string, addition: Addition): string {
  const { first, second, subtracts, rightShift, flipsCarry, cutBits, offset } = addition;
  const total = `${describeWord(first)} ${subtracts ? '-' : '+'} ${describeWord(second)}`;
  const unit = 1n << BigInt(subtracts ? second.shift : Math.max(first.shift, second.shift));
  const carried = flipsCarry ? `${total} ${subtracts ? '-' : '+'} ${unit}` : total;
  return [
    `${name} = ${rightShift === 0 ? carried : `(${carried}) >> ${rightShift}`}`,
    ...(cutBits ? [`in units of 2^${cutBits}`] : []),
    ...(offset ? [`held with an offset of ${offset}`] : []),
  ].join(', ');
}

/** Equal sign bits cancel in the top position, and nextpnr's router can hang on a net used twice. */
function addFrom(low: number, width: number, addition: Addition): Expression {
  const { first, second, subtracts, sameSigns, flipsCarry } = addition;
  const endsInSign = ({ signal, shift }: Word): boolean => shift + signal.width <= low + width;
  const cancelled = sameSigns && width > 1 && endsInSign(first) && endsInSign(second) ? 1 : 0;
  const operand = (word: Word): Expression =>
    concat(constant(0n, cancelled), bitsOf(word, low, width - cancelled));
  if (flipsCarry)
    return binary(subtracts ? 'add' : 'subtract', operand(first), not(operand(second)));
  return binary(subtracts ? 'subtract' : 'add', operand(first), operand(second));
}

/** No borrow starts under the minuend, so the subtrahend's bits there are only inverted. */
function addWithFlippedCarry(width: number, addition: Addition): Expression {
  const { first, second, subtracts } = addition;
  const passing = Math.min(Math.max(first.shift, second.shift), width);
  const lower = bitsOf(first.shift <= second.shift ? first : second, 0, passing);
  const passed = subtracts && first.shift > second.shift ? not(lower) : lower;
  return concat(addFrom(passing, width - passing, addition), passed);
}

/** The bits under the shift of an added or subtracted operand go straight to the result. */
function addAboveShift(width: number, addition: Addition): Expression {
  if (addition.flipsCarry) return addWithFlippedCarry(width, addition);
  const { first, second, subtracts } = addition;
  const [lower, upper] =
    subtracts || first.shift <= second.shift ? [first, second] : [second, first];
  const passing = Math.min(upper.shift, width);
  const fillAbove = lower.fill ?? (lower.signal.signed ? undefined : 'zeros');
  const endsBelow = lower.shift + lower.signal.width <= passing;
  const added = bitsOf(upper, passing, width - passing);
  const passed = bitsOf(lower, 0, passing);
  if (endsBelow && !subtracts && fillAbove === 'zeros') return concat(added, passed);
  if (endsBelow && subtracts && fillAbove === 'ones') return concat(not(added), passed);
  return concat(addFrom(passing, width - passing, addition), passed);
}

/**
 * The dropped bits sum to 0 or to a power of two, so they carry exactly when one of their top
 * bits is set. An extra low bit feeds that carry in.
 */
function addWithDroppedCarry(width: number, addition: Addition): Expression {
  const { first, second, rightShift } = addition;
  if (rightShift === 1) return addFrom(0, width + 1, addition);
  const carry = binary('or', bitsOf(first, rightShift - 1, 1), bitsOf(second, rightShift - 1, 1));
  return binary(
    'add',
    concat(bitsOf(first, rightShift, width), constant(1n, 1)),
    concat(bitsOf(second, rightShift, width), carry),
  );
}

export function buildAdder(
  builder: CircuitBuilder,
  name: string,
  format: WordFormat,
  addition: Addition,
): Signal {
  const { rightShift, subtracts, signFrom } = addition;
  const sign = signFrom ? [signBit(signFrom)] : [];
  const width = format.width - sign.length;
  const comment = describeAddition(name, addition);
  if (rightShift === 0) {
    return builder.wire(name, format, concat(...sign, addAboveShift(width, addition)), comment);
  }
  // The dropped bits of a difference are equal, so they never borrow.
  if (subtracts) {
    const difference = addFrom(rightShift, width, addition);
    return builder.wire(name, format, concat(...sign, difference), comment);
  }
  const wide = addWithDroppedCarry(width, addition);
  const total = builder.wire(`${name}_sum`, { ...format, width: width + 1 }, wide, comment);
  return builder.wire(name, format, concat(...sign, slice(total, 1)));
}

/** The bits under the constant's lowest one pass by the adder, and so do those under the word's shift. */
export function buildConstantAdder(
  builder: CircuitBuilder,
  name: string,
  format: WordFormat,
  word: Word,
  addend: bigint,
): Signal {
  const below = Math.min(word.shift, format.width);
  const above = addend - BigInt.asUintN(below, addend);
  const passing = above === 0n ? format.width : Math.min(trailingZeros(above), format.width);
  const width = format.width - passing;
  const total = concat(
    binary('add', bitsOf(word, passing, width), constant(addend >> BigInt(passing), width)),
    bitsOf(word, below, passing - below),
    constant(addend, below),
  );
  return builder.wire(name, format, total, describeConstantSum(name, word, addend));
}

function describeConstantSum(name: string, word: Word, addend: bigint): string {
  return `${name} = ${describeWord(word)} ${addend < 0n ? '-' : '+'} ${abs(addend)}`;
}

/** For a constant with no bit beside the word's, but for its top one. Each bit above follows that. */
export function buildConstantWiring(
  builder: CircuitBuilder,
  name: string,
  format: WordFormat,
  word: Word,
  addend: bigint,
): Signal {
  const { signal, shift } = word;
  const top = shift + signal.width - 1;
  const whenLow = addend >> BigInt(top);
  const whenHigh = whenLow + (signal.signed ? -1n : 1n);
  const upper = Array.from({ length: format.width - top }, (_, at) => {
    const [low, high] = [whenLow, whenHigh].map((value) => (value >> BigInt(at)) & 1n);
    if (low === high) return constant(low, 1);
    return high === 1n ? signBit(signal) : not(signBit(signal));
  });
  const value = concat(
    ...upper.toReversed(),
    slice(signal, 0, signal.width - 1),
    constant(addend, shift),
  );
  return builder.wire(name, format, value, describeConstantSum(name, word, addend));
}

export function buildNegation(
  builder: CircuitBuilder,
  name: string,
  format: WordFormat,
  signal: Signal,
  flipsCarry = false,
): Signal {
  const operand = bitsOf({ signal, shift: 0 }, 0, format.width);
  const equation = `${name} = -${signal.name}`;
  if (flipsCarry) return builder.wire(name, format, not(operand), `${equation} - 1`);
  const value = binary('subtract', constant(0n, format.width), operand);
  return builder.wire(name, format, value, equation);
}

export function buildMultiplier(
  builder: CircuitBuilder,
  name: string,
  format: WordFormat,
  word: Word,
  factor: bigint,
): Signal {
  const value = product(bitsOf(word, 0, format.width), factor, word.signal.signed || factor < 0n);
  return builder.wire(name, format, value, `${name} = ${describeWord(word)} * ${factor}`);
}
