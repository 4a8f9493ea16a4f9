// The operations that can make a term: sections 4.1.1.1 and 4.2.1 of Aksoy, "Optimization
// Algorithms for the Multiple Constant Multiplications Problem" (2009).
import { lowZeros } from '../../../../numbers/a-operation.ts';
import {
  csdWeight,
  type Digit,
  digitsOf,
  type DigitSystem,
  digitValue,
  msdForms,
  type PlacedDigit,
} from '../../../../numbers/digits.ts';
import { ceilLog2 } from '../../../../numbers/integers.ts';
import {
  canonicalise,
  digitCount,
  type ScaledVector,
  type Vector,
} from '../../../../numbers/vectors.ts';

/** Two parts that add up to a term. */
export type Split = readonly [ScaledVector, ScaledVector];

/** A search space. Its parts always come before their term in some order, so it has no loops. */
export interface Splitter {
  /** At most how many splits the term has, without listing them; Infinity for far too many. */
  count(term: Vector): number;
  splits(term: Vector): Iterable<Split>;
  /** Where `splits` is long: a short list that holds every split with both parts among `terms`. */
  shortlist?(term: Vector, terms: readonly Vector[]): Iterable<Split>;
}

function formsOf(entry: bigint, system: DigitSystem): Digit[][] {
  return system === 'msd' ? msdForms(entry) : [digitsOf(entry, system)];
}

/** Every way to write the term, one form for each entry. */
export function decompositions(term: Vector, system: DigitSystem): PlacedDigit[][] {
  let written: PlacedDigit[][] = [[]];
  term.forEach((entry, column) => {
    if (entry === 0n) return;
    const forms = formsOf(entry, system).map((form) => form.map((digit) => ({ ...digit, column })));
    written = written.flatMap((digits) => forms.map((form) => [...digits, ...form]));
  });
  return written;
}

/** How many `decompositions` there are. */
export function countForms(term: Vector, system: DigitSystem): number {
  return system === 'msd' ? term.reduce((count, entry) => count * msdForms(entry).length, 1) : 1;
}

function* partitions(term: Vector, digits: readonly PlacedDigit[]): Generator<Split> {
  const subsets: Vector[] = [term.map(() => 0n)];
  // The first digit stays in the other part, so that no partition comes twice.
  for (const digit of digits.slice(1)) {
    const [column, weight] = [digit.column, digitValue(digit)];
    for (const subset of subsets.slice()) {
      const part = subset.with(column, subset[column] + weight);
      subsets.push(part);
      yield [canonicalise(term.map((entry, at) => entry - part[at]))!, canonicalise(part)!];
    }
  }
}

/** The network of a term with n digits has up to 3^n / 2 operations. */
const MOST_DIGITS = 16;

function digitSplitter(system: DigitSystem): Splitter {
  return {
    count(term) {
      const digits = digitCount(term, system);
      if (digits > MOST_DIGITS) return Infinity;
      return (2 ** (digits - 1) - 1) * countForms(term, system);
    },
    *splits(term) {
      for (const digits of decompositions(term, system)) yield* partitions(term, digits);
    },
  };
}

export function part(value: number): ScaledVector {
  const shift = lowZeros(Math.abs(value));
  return { canonical: [BigInt(Math.abs(value) >> shift)], shift, negate: value < 0 };
}

/** The order of the thesis's Nset, by CSD digits and then by value. It rules out loops. */
export function isSimpler(operand: number, value: number): boolean {
  return (csdWeight(operand) - csdWeight(value) || operand - value) < 0;
}

/** The Nset holds the odd numbers of up to one bit more. */
function precedes(operand: number, value: number): boolean {
  return operand < 2 ** (ceilLog2(value) + 1) && isSimpler(operand, value);
}

/** value = ±operand + a shifted partner. */
function* generalSplits(value: number, operands: Iterable<number>): Generator<Split> {
  for (const operand of operands) {
    if (!precedes(operand, value)) continue;
    for (const signed of [operand, -operand]) {
      const rest = Math.abs(value - signed);
      if (precedes(rest >> lowZeros(rest), value)) yield [part(signed), part(value - signed)];
    }
  }
}

function* oddNumbersBelow(limit: number): Generator<number> {
  for (let value = 1; value < limit; value += 2) yield value;
}

const generalSplitter: Splitter = {
  count: ([value]) => 2 ** (ceilLog2(value) + 1),
  splits: ([value]) => generalSplits(Number(value), oddNumbersBelow(2 ** (ceilLog2(value) + 1))),
  shortlist: ([value], terms) =>
    generalSplits(
      Number(value),
      terms.map(([operand]) => Number(operand)),
    ),
};

/** `general` takes terms of one input only, of at most `FUNDAMENTAL_BITS` bits. */
export function splitterFor(system: DigitSystem): Splitter {
  return system === 'general' ? generalSplitter : digitSplitter(system);
}
