// Affine forms over bits that may each be 0 or 1, at several ages. The coefficients are exact, in
// fixed point.
import { CheckError } from '../errors.ts';

/** The part of a form that has one age. */
interface Layer {
  readonly coefficients: ReadonlyMap<number, bigint>;
  /** The sums of those of each sign. */
  readonly negative: bigint;
  readonly positive: bigint;
}

/** A long filter's forms share most of their layers, so these are scaled without being copied. */
interface ScaledLayer {
  readonly layer: Layer;
  readonly factor: bigint;
}

export interface Form {
  readonly constant: bigint;
  readonly layers: ReadonlyMap<number, ScaledLayer>;
}

/** A form so many cycles ago, times a factor in fixed point. */
export interface Summand {
  readonly form: Form;
  readonly age: number;
  readonly factor: bigint;
}

export interface Interval {
  readonly least: bigint;
  readonly most: bigint;
}

function layerOf(coefficients: Map<number, bigint>): Layer {
  let [negative, positive] = [0n, 0n];
  for (const [variable, coefficient] of coefficients) {
    if (coefficient === 0n) coefficients.delete(variable);
    else if (coefficient < 0n) negative += coefficient;
    else positive += coefficient;
  }
  return { coefficients, negative, positive };
}

export class Forms {
  readonly one: bigint;
  private readonly fractionBits: bigint;

  constructor(fractionBits: number) {
    this.fractionBits = BigInt(fractionBits);
    this.one = 1n << this.fractionBits;
  }

  variable(number: number): Form {
    const layer = layerOf(new Map([[number, this.one]]));
    return { constant: 0n, layers: new Map([[0, { layer, factor: this.one }]]) };
  }

  sum(summands: readonly Summand[], constant: bigint): Form {
    const byAge = new Map<number, ScaledLayer[]>();
    let total = constant;
    for (const { form, age, factor } of summands) {
      if (factor === 0n) continue;
      total += this.times(form.constant, factor);
      for (const [own, scaled] of form.layers) {
        const parts = byAge.get(own + age) ?? [];
        parts.push({ layer: scaled.layer, factor: this.times(scaled.factor, factor) });
        byAge.set(own + age, parts);
      }
    }
    const layers = [...byAge].map(([age, parts]) => [age, this.joined(parts)] as const);
    return { constant: total, layers: new Map(layers) };
  }

  /** The whole numbers that it can be. */
  intervalOf({ constant, layers }: Form): Interval {
    let [least, most] = [constant, constant];
    for (const { layer, factor } of layers.values()) {
      const [low, high] =
        factor < 0n ? [layer.positive, layer.negative] : [layer.negative, layer.positive];
      least += this.times(low, factor);
      most += this.times(high, factor);
    }
    return { least: -(-least >> this.fractionBits), most: most >> this.fractionBits };
  }

  private joined(parts: readonly ScaledLayer[]): ScaledLayer {
    if (parts.length === 1) return parts[0];
    const coefficients = new Map<number, bigint>();
    for (const { layer, factor } of parts) {
      for (const [variable, coefficient] of layer.coefficients) {
        const before = coefficients.get(variable) ?? 0n;
        coefficients.set(variable, before + this.times(coefficient, factor));
      }
    }
    return { layer: layerOf(coefficients), factor: this.one };
  }

  private times(a: bigint, b: bigint): bigint {
    if (b === this.one) return a;
    const product = a * b;
    if ((product & (this.one - 1n)) === 0n) return product >> this.fractionBits;
    throw new CheckError('The proof of the error bound has too few fraction bits.');
  }
}
