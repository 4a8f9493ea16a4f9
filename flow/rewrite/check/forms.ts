// Affine forms with fractions for coefficients, over integer unknowns that each have a range.
import type { Range } from '../../../generators/numbers/range.ts';

export interface Unknown {
  /** Orders the unknowns. */
  readonly id: number;
  readonly min: bigint;
  readonly max: bigint;
  /** Set where the unknown is what is left of this integer form modulo 2^bits. */
  readonly remainder?: { readonly of: Form; readonly bits: bigint };
}

/** (constant + the sum of the terms) / 2^scale. No coefficient is zero. */
export interface Form {
  readonly terms: ReadonlyMap<Unknown, bigint>;
  readonly constant: bigint;
  readonly scale: bigint;
}

export function constantForm(constant: bigint): Form {
  return { terms: new Map(), constant, scale: 0n };
}

export function formOf(unknown: Unknown): Form {
  return { terms: new Map<Unknown, bigint>().set(unknown, 1n), constant: 0n, scale: 0n };
}

/** A form in the making. */
export class FormSum implements Form {
  readonly terms = new Map<Unknown, bigint>();
  constant = 0n;
  scale = 0n;

  /** Adds form * factor * 2^shift. The shift may be negative. */
  add(form: Form, factor: bigint, shift = 0n): this {
    const scale = form.scale - shift;
    if (scale > this.scale) this.rescale(scale);
    const weight = factor << (this.scale - scale);
    for (const [unknown, coefficient] of form.terms) {
      const total = (this.terms.get(unknown) ?? 0n) + coefficient * weight;
      if (total === 0n) this.terms.delete(unknown);
      else this.terms.set(unknown, total);
    }
    this.constant += form.constant * weight;
    return this;
  }

  addInteger(value: bigint): this {
    this.constant += value << this.scale;
    return this;
  }

  /** In lowest terms, so that scales do not pile up along a chain of adders. */
  finish(): Form {
    if (this.scale === 0n) return this;
    let bits = this.constant | (1n << this.scale);
    for (const coefficient of this.terms.values()) bits |= coefficient;
    if (bits & 1n) return this;
    this.rescale(this.scale - BigInt((bits & -bits).toString(2).length - 1));
    return this;
  }

  private rescale(scale: bigint): void {
    const by = scale - this.scale;
    for (const [unknown, coefficient] of this.terms) this.terms.set(unknown, coefficient << by);
    this.constant <<= by;
    this.scale = scale;
  }
}

/** Of the numerator, with each unknown free within its range. */
export function numeratorBounds({ terms, constant }: Form): Range {
  let [min, max] = [constant, constant];
  for (const [unknown, coefficient] of terms) {
    min += coefficient * (coefficient > 0n ? unknown.min : unknown.max);
    max += coefficient * (coefficient > 0n ? unknown.max : unknown.min);
  }
  return { min, max };
}

/** Of a form whose value is an integer. */
export function boundsOf(form: Form): Range {
  const { min, max } = numeratorBounds(form);
  return { min: -(-min >> form.scale), max: max >> form.scale };
}

export function withTerms(form: Form, keep: (unknown: Unknown) => boolean): Form {
  const terms = new Map<Unknown, bigint>();
  for (const [unknown, coefficient] of form.terms)
    if (keep(unknown)) terms.set(unknown, coefficient);
  return { terms, constant: form.constant, scale: form.scale };
}

/**
 * The same modulo 2^bits. A remainder differs from its whole by a multiple of a power of two, so as
 * much of its coefficient as turns that into a multiple of 2^bits goes to the whole.
 */
function unwrap(form: Form, bits: bigint): Form {
  for (const [unknown, coefficient] of form.terms) {
    const { remainder } = unknown;
    if (!remainder) continue;
    const significantBits = Math.max(Number(bits + form.scale - remainder.bits), 0);
    const moved = coefficient - BigInt.asIntN(significantBits, coefficient);
    if (moved === 0n) continue;
    const total = new FormSum().add(form, 1n).add(formOf(unknown), -moved, -form.scale);
    return unwrap(total.add(remainder.of, moved, -form.scale).finish(), bits);
  }
  return form;
}

/**
 * For a form whose value is an integer. Where its inputs have whole coefficients, the rest is an
 * integer too, and known if its bounds hold only one. That is how dropped low bits cancel.
 */
function settle(form: Form): Form {
  if (form.scale === 0n) return form;
  for (const [unknown, coefficient] of form.terms) {
    if (!unknown.remainder && BigInt.asUintN(Number(form.scale), coefficient) !== 0n) return form;
  }
  const { min, max } = boundsOf(withTerms(form, (unknown) => unknown.remainder !== undefined));
  if (min !== max) return form;
  const inputs = { ...withTerms(form, (unknown) => !unknown.remainder), constant: 0n };
  return new FormSum().add(inputs, 1n).addInteger(min).finish();
}

/** The same integer modulo 2^bits, with the least coefficients. */
export function leastModulo(given: Form, bits: bigint): Form {
  const { terms, constant, scale } = settle(unwrap(given, bits));
  const least = new Map<Unknown, bigint>();
  for (const [unknown, coefficient] of terms) {
    const residue = BigInt.asIntN(Number(bits + scale), coefficient);
    if (residue !== 0n) least.set(unknown, residue);
  }
  return { terms: least, constant, scale };
}
