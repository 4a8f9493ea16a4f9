// The bits of an integer that is known as a form. Bits low to high - 1 are worth
// (form mod 2^high - form mod 2^low) / 2^low, so all reasoning about ranges is about remainders.
import { getOrInsert } from '../../../generators/collections.ts';
import { gcd } from '../../../generators/numbers/integers.ts';
import type { InputWord } from './equivalence.ts';
import {
  boundsOf,
  constantForm,
  type Form,
  formOf,
  FormSum,
  leastModulo,
  numeratorBounds,
  type Unknown,
  withTerms,
} from './forms.ts';

const ZERO = constantForm(0n);

function divideDown(a: bigint, positive: bigint): bigint {
  return (a - (((a % positive) + positive) % positive)) / positive;
}

/**
 * A form over inputs alone, in lowest terms, that is negative exactly where the given one is. So
 * 3x and 7x have the same sign. The given form stays where its remainders could tip the balance.
 */
function simplestOfSameSign(form: Form): Form {
  const rest = numeratorBounds(withTerms(form, (unknown) => unknown.remainder !== undefined));
  let divisor = 0n;
  for (const [{ remainder }, coefficient] of form.terms) {
    if (!remainder) divisor = gcd(coefficient, divisor);
  }
  if (divisor === 0n || rest.max - rest.min >= 1n << form.scale) return form;
  const terms = new Map<Unknown, bigint>();
  for (const [unknown, coefficient] of form.terms) {
    if (!unknown.remainder) terms.set(unknown, coefficient / divisor);
  }
  return { terms, constant: divideDown(rest.max, divisor), scale: 0n };
}

/** The sign, where one unknown of two values decides it. */
function signFromOneBit(form: Form): Form | undefined {
  for (const unknown of form.terms.keys()) {
    if (unknown.max - unknown.min !== 1n) continue;
    const others = withTerms(form, (other) => other !== unknown);
    const [atMin, atMax] = [unknown.min, unknown.max].map((value) => {
      const constant = form.constant + value * form.terms.get(unknown)!;
      const { min, max } = boundsOf({ ...others, constant });
      return max < 0n ? -1n : min >= 0n ? 0n : undefined;
    });
    if (atMin === undefined || atMax === undefined) continue;
    const slope = atMax - atMin;
    return new FormSum().add(formOf(unknown), slope).addInteger(atMin - slope * unknown.min);
  }
  return undefined;
}

/** Makes the unknowns of one proof. */
export class Unknowns {
  private count = 0;
  private readonly words = new Map<InputWord, KnownInteger>();
  private readonly signs = new Map<string, Form>();

  input(min: bigint, max: bigint): Form {
    return formOf({ id: this.count++, min, max });
  }

  /** The same for the same word. */
  word(word: InputWord): KnownInteger {
    return getOrInsert(this.words, word, () => {
      const width = word.nets.length;
      const span = 1n << BigInt(width);
      const min = word.signed ? -span / 2n : 0n;
      return new KnownInteger(this, this.input(min, min + span - 1n), width);
    });
  }

  remainder(of: Form, bits: bigint): Form {
    return formOf({ id: this.count++, min: 0n, max: (1n << bits) - 1n, remainder: { of, bits } });
  }

  /** -1 where the form is negative, and else 0. Equal signs get equal forms, as far as can be seen. */
  signOf(given: Form): Form {
    const form = simplestOfSameSign(given);
    const terms = [...form.terms].sort(([a]: [Unknown, bigint], [b]) => a.id - b.id);
    if (terms[0][1] < 0n) {
      const complement = new FormSum().add(form, -1n).addInteger(-1n);
      return new FormSum().add(this.signOf(complement), -1n).addInteger(-1n);
    }
    const key = `${form.scale} ${form.constant} ${terms.map(([{ id }, by]) => `${id}*${by}`).join()}`;
    return getOrInsert(this.signs, key, () => signFromOneBit(form) ?? this.newSign(form));
  }

  /** As the form with all its bits shifted out, so that bounds know how the two go together. */
  private newSign(form: Form): Form {
    const { min, max } = boundsOf(form);
    const bits = BigInt((max > -min - 1n ? max : -min - 1n).toString(2).length);
    return new FormSum().add(form, 1n, -bits).add(this.remainder(form, bits), -1n, -bits);
  }
}

export class KnownInteger {
  private readonly unknowns: Unknowns;
  private readonly form: Form;
  private readonly remainders: (Form | undefined)[] = [ZERO];

  /** The form need only be right modulo 2^width. */
  constructor(unknowns: Unknowns, form: Form, width: number) {
    this.unknowns = unknowns;
    this.form = leastModulo(form, BigInt(width));
  }

  /** For a form that is known to be 0 or 1, whatever its bounds say. */
  static bit(unknowns: Unknowns, form: Form): KnownInteger {
    const bit = new KnownInteger(unknowns, form, 1);
    bit.remainders[1] = form;
    return bit;
  }

  /** Adds bits low to high - 1, as an unsigned number, times factor * 2^shift. */
  addBitsTo(total: FormSum, low: number, high: number, factor: bigint, shift: number): void {
    const by = BigInt(shift - low);
    total.add((this.remainders[high] ??= this.modulo(BigInt(high))), factor, by);
    if (low > 0) total.add((this.remainders[low] ??= this.modulo(BigInt(low))), -factor, by);
  }

  /** Affine in the form and its sign where it wraps around at most once; else a new unknown. */
  private modulo(bits: bigint): Form {
    // A form that needs no reducing comes first, so that all its bits speak of the same sign.
    return (
      this.withinTwoSpans(this.form, bits) ??
      this.withinTwoSpans(leastModulo(this.form, bits + 1n), bits) ??
      this.withinTwoSpans(leastModulo(this.form, bits), bits) ??
      this.unknowns.remainder(this.form, bits)
    );
  }

  private withinTwoSpans(form: Form, bits: bigint): Form | undefined {
    const { min, max } = boundsOf(form);
    const [first, last] = [min >> bits, max >> bits];
    if (last - first > 1n) return undefined;
    const moved = last === 0n ? form : new FormSum().add(form, 1n).addInteger(-last << bits);
    if (first === last) return moved;
    return new FormSum().add(moved, 1n).add(this.unknowns.signOf(moved), -1n, bits);
  }
}
