// Expressions from single bits, and back.
import {
  concat,
  constant,
  type Expression,
  not,
  repeat,
  type Signal,
  slice,
} from '../circuit/expression.ts';

/** One bit of a signal, or its inverse. Without a signal it is that constant. */
export interface Bit {
  readonly signal: Signal | null;
  readonly index: number;
  readonly isInverted: boolean;
}

/** The places from `low` up to, but not with, `end`. */
export interface Run {
  readonly low: number;
  readonly end: number;
}

/** Cuts the places up to `length` wherever one does not continue the one before. */
export function runsOf(length: number, continues: (at: number, low: number) => boolean): Run[] {
  const runs: Run[] = [];
  for (let low = 0, end = 1; end <= length; end++) {
    if (end < length && continues(end, low)) continue;
    runs.push({ low, end });
    low = end;
  }
  return runs;
}

/** The bits, lowest first, in as few slices and repeats as they allow. */
export function expressionOf(bits: readonly Bit[]): Expression {
  const stepAt = (at: number): number => bits[at].index - bits[at - 1].index;
  const runs = runsOf(bits.length, (at, low) => {
    const [before, bit] = [bits[at - 1], bits[at]];
    if (bit.signal !== before.signal) return false;
    if (bit.signal === null) return true;
    const isRegular = at - low === 1 ? [0, 1].includes(stepAt(at)) : stepAt(at) === stepAt(at - 1);
    return bit.isInverted === before.isInverted && isRegular;
  });
  const parts = runs.map(({ low, end }) => {
    const { signal, index, isInverted } = bits[low];
    if (signal === null) {
      const digits = bits.slice(low, end).map((bit) => Number(bit.isInverted));
      return constant(BigInt(`0b${digits.reverse().join('')}`), end - low);
    }
    const isRepeated = bits[end - 1].index === index;
    const run = slice(signal, index, isRepeated ? 1 : end - low);
    const value = isInverted ? not(run) : run;
    return isRepeated ? repeat(value, end - low) : value;
  });
  return concat(...parts.reverse());
}

/** Of a word that is only wiring and inversions, or of any single bit. */
export function bitAt(word: Expression, at: number): Expression {
  if (word.width === 1) return word;
  switch (word.kind) {
    case 'slice':
      return slice(word.signal, word.low + at, 1);
    case 'constant':
      return constant(word.value >> BigInt(at), 1);
    case 'repeat':
      return word.bit;
    case 'not':
      return not(bitAt(word.operand, at));
    case 'concat': {
      const lowest = word.parts.at(-1)!;
      if (at < lowest.width) return bitAt(lowest, at);
      return bitAt(concat(...word.parts.slice(0, -1)), at - lowest.width);
    }
    default:
      throw new TypeError(`A bit cannot be taken from a ${word.kind}.`);
  }
}
