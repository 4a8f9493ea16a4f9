// Adders on words of bits, lowest first. Operands and results all have one width.
import { type Literal, type Logic, not } from './logic.ts';

export type Word = readonly Literal[];

export type Adder = (logic: Logic, a: Word, b: Word, carryIn: Literal) => Word;

/** The bits above this many only repeat the top one. */
export function significantWidth(word: Word): number {
  let width = word.length;
  while (width > 1 && word[width - 2] === word[width - 1]) width--;
  return width;
}

function signExtended(word: Word, width: number): Word {
  return Array.from({ length: width }, (_, at) => word[Math.min(at, word.length - 1)]);
}

/** `carryOutOf` is asked for each position in turn. */
function sumWith(
  logic: Logic,
  [a, b]: readonly [Word, Word],
  carryIn: Literal,
  carryOutOf: (at: number, carry: Literal) => Literal,
): Word {
  const top = Math.max(significantWidth(a), significantWidth(b)) - 1;
  const sums: Literal[] = [];
  let carry = carryIn;
  for (let at = 0; at <= top; at++) {
    sums.push(logic.parity(a[at], b[at], carry));
    if (at < top) carry = carryOutOf(at, carry);
  }
  // The sign has the inputs of the bit below it, so one full adder gives both.
  sums.push(logic.majority(a[top], b[top], not(carry)));
  return signExtended(sums, a.length);
}

export const rippleAdder: Adder = (logic, a, b, carryIn) =>
  sumWith(logic, [a, b], carryIn, (at, carry) => logic.majority(a[at], b[at], carry));

/** A run of positions: whether it makes a carry, and whether it passes one on. */
interface Span {
  readonly generate: Literal;
  readonly propagate: Literal;
}

function joinSpans(logic: Logic, high: Span, low: Span): Span {
  return {
    generate: logic.or(high.generate, logic.and(high.propagate, low.generate)),
    propagate: logic.and(high.propagate, low.propagate),
  };
}

/**
 * A span joins the one below it once it would have to wait for that no longer. Operands that arrive
 * together get Sklansky's tree; those that come out of other adders get one that suits their skew.
 */
export const prefixAdder: Adder = (logic, a, b, carryIn) => {
  const arrivalOf = ({ generate, propagate }: Span): number =>
    Math.max(logic.arrivalOf(generate), logic.arrivalOf(propagate));
  const spans: Span[] = [];
  return sumWith(logic, [a, b], carryIn, (at) => {
    let span = {
      generate: at === 0 ? logic.majority(a[0], b[0], carryIn) : logic.and(a[at], b[at]),
      propagate: logic.or(a[at], b[at]),
    };
    while (spans.length > 0 && arrivalOf(spans[spans.length - 1]) <= arrivalOf(span)) {
      span = joinSpans(logic, span, spans.pop()!);
    }
    spans.push(span);
    return spans.reduceRight((high, low) => joinSpans(logic, high, low)).generate;
  });
};
