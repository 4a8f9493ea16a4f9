// What is known of the bits of a sum. All but the top one are taken for free variables, and the top
// one is what then remains of the sum. So a word that is read whole is exactly that sum, and one
// that is read without its low bits errs by just those variables.
import { CheckError } from '../errors.ts';
import type { Form, Forms, Interval, Summand } from './forms.ts';

/** A bit so many cycles ago, and perhaps inverted. */
export interface Wire {
  /** Each equals it. A top bit has two where its sum could have a sign or none. */
  readonly forms: readonly Form[];
  readonly age: number;
  readonly isInverted: boolean;
}

export type Bit = 0 | 1 | Wire;
export type Weighted = readonly (readonly [bit: Bit, weight: bigint])[];

interface Reading extends Interval {
  readonly form: Form;
  /** Of the form alone. The better its terms cancel, the less it is. */
  readonly span: bigint;
}

export function isWire(bit: Bit): bit is Wire {
  return typeof bit === 'object';
}

export function inverse(bit: Bit): Bit {
  return isWire(bit) ? { ...bit, isInverted: !bit.isInverted } : bit === 0 ? 1 : 0;
}

export function aged(bit: Bit, cycles: number): Bit {
  return isWire(bit) ? { ...bit, age: bit.age + cycles } : bit;
}

export function weighted(bits: readonly Bit[], signed: boolean, factor = 1n): Weighted {
  return bits.map((bit, at) => {
    const weight = factor << BigInt(at);
    return [bit, signed && at === bits.length - 1 ? -weight : weight];
  });
}

/** Modulo its width a word is the same with or without a sign, so either reading will do. */
function readingsOf(bits: readonly Bit[], factor = 1n): Weighted[] {
  return [true, false].map((signed) => weighted(bits, signed, factor));
}

/** The upper bits that all values share, lowest first. One bit is always left, to stand for the sum. */
function fixedBits({ least, most }: Interval, width: number): Bit[] {
  const fixed: Bit[] = [];
  for (let at = BigInt(width - 1); at > 0n && least >> at === most >> at; at--) {
    fixed.unshift((least >> at) & 1n ? 1 : 0);
  }
  return fixed;
}

export class Sums {
  private readonly forms: Forms;
  private readonly keepsLooseForms: boolean;
  private variables = 0;

  /**
   * A top bit's second form may come from a looser reading of its sum. Some sums need that one. But
   * where one part of a split adder takes it and the next part cannot, their terms do not cancel.
   */
  constructor(forms: Forms, keepsLooseForms = true) {
    this.forms = forms;
    this.keepsLooseForms = keepsLooseForms;
  }

  freeBit(): Wire {
    return { forms: [this.forms.variable(this.variables++)], age: 0, isInverted: false };
  }

  /** The narrowest form, and the least interval that either it or the bits' own limits give. */
  read(terms: Weighted): Reading {
    const weights = new Map<Wire['forms'], Map<number, bigint>>();
    let constant = 0n;
    for (const [bit, weight] of terms) {
      if (isWire(bit) ? bit.isInverted : bit === 1) constant += weight;
      if (!isWire(bit)) continue;
      const byAge = weights.get(bit.forms) ?? new Map<number, bigint>();
      byAge.set(bit.age, (byAge.get(bit.age) ?? 0n) + (bit.isInverted ? -weight : weight));
      weights.set(bit.forms, byAge);
    }
    const wires = [...weights].flatMap(([forms, byAge]) =>
      [...byAge].map(([age, weight]) => ({ forms, age, weight })),
    );
    const { one } = this.forms;
    let summands = wires.map(({ forms: [form], age, weight }) => ({
      form,
      age,
      factor: weight * one,
    }));
    let best = this.readingOf(summands, constant);
    wires.forEach(({ forms: [, form] }, at) => {
      if (!form) return;
      const tried = summands.with(at, { ...summands[at], form });
      const other = this.readingOf(tried, constant);
      if (other.span < best.span) [best, summands] = [other, tried];
    });
    const [least, most] = [-1n, 1n].map((sign) =>
      wires.reduce((end, { weight }) => (weight * sign > 0n ? end + weight : end), constant),
    );
    return {
      ...best,
      least: best.least > least ? best.least : least,
      most: best.most < most ? best.most : most,
    };
  }

  /** first + second + carry, modulo their width. `name` is for a fault's message. */
  add(first: readonly Bit[], second: readonly Bit[], carryIn: Bit, name: string): Bit[] {
    const known: Bit[] = [];
    let carry = carryIn;
    // A position with one wire at most only passes that on.
    for (let at = 0; at < first.length; at++) {
      const bits = [first[at], second[at], carry];
      const [wire = 0, other] = bits.filter(isWire);
      if (other) break;
      const ones = bits.filter((bit) => bit === 1).length;
      known.push(ones % 2 === 1 ? inverse(wire) : wire);
      carry = ones === 0 ? 0 : ones === 1 ? wire : 1;
    }
    const [a, b] = [first, second].map((bits) => bits.slice(known.length));
    if (a.length === 0) return known;
    const readings = readingsOf(a).flatMap((one) =>
      readingsOf(b).map((other): Weighted => [...one, ...other, [carry, 1n]]),
    );
    return [...known, ...this.bitsOf(readings, a.length, name)];
  }

  multiply(operand: readonly Bit[], factor: bigint, name: string): Bit[] {
    return this.bitsOf(readingsOf(operand, factor), operand.length, name);
  }

  /**
   * A reading serves if its values lie within two halves of the word's range, for then none wraps.
   * The lower half is an even one for a word without a sign, and an odd one for a word with one.
   */
  private bitsOf(readings: readonly Weighted[], width: number, name: string): Bit[] {
    const top = BigInt(width - 1);
    const sums = readings.map((terms) => this.read(terms)).sort((a, b) => Number(a.span - b.span));
    const fitting = sums.flatMap((sum) =>
      [sum.least >> top, (sum.least >> top) - 1n]
        .filter((lower) => sum.most >> top <= lower + 1n)
        .map((lower) => ({ sum, lower })),
    );
    if (fitting.length === 0) {
      throw new CheckError(`The proof of the error bound finds that ${name} may wrap.`);
    }
    const [first] = fitting;
    const fixed = fixedBits(first.sum, width);
    const free = Array.from({ length: width - 1 - fixed.length }, () => this.freeBit());
    const other = fitting
      .filter(
        ({ sum, lower }) =>
          (lower ^ first.lower) & 1n && (this.keepsLooseForms || sum.span === first.sum.span),
      )
      .slice(0, 1);
    const unsigned = { ...first, lower: (first.sum.least >> BigInt(free.length)) & ~1n };
    const ways = fixed.length > 0 ? [unsigned] : [first, ...other];
    const forms = ways.map(({ sum, lower }) => this.topBitOf(sum.form, lower, free));
    return [...free, { forms, age: 0, isInverted: false }, ...fixed];
  }

  /** What remains is 0 in the lower half and 1 in the upper. The bit is that, or its inverse. */
  private topBitOf(form: Form, lower: bigint, free: readonly Wire[]): Form {
    const { one } = this.forms;
    const top = BigInt(free.length);
    const sign = lower & 1n ? -1n : 1n;
    const summands = [
      { form, age: 0, factor: (sign * one) >> top },
      ...free.map(({ forms }, at) => ({
        form: forms[0],
        age: 0,
        factor: (-sign * one) >> (top - BigInt(at)),
      })),
    ];
    return this.forms.sum(summands, ((lower & 1n) - sign * lower) * one);
  }

  private readingOf(summands: readonly Summand[], constant: bigint): Reading {
    const form = this.forms.sum(summands, constant * this.forms.one);
    const { least, most } = this.forms.intervalOf(form);
    return { form, least, most, span: most - least };
  }
}
