import { type Amplitude, fixedFactor } from './amplitude.ts';
import type { Point } from './reference.ts';

export interface LevelledFit {
  readonly amplitude: Amplitude;
  /** The size of the weighted error at every point of the reference. */
  readonly ripple: number;
}

// A power of two, so that rescaling a product rounds nothing.
const RESCALE = 2 ** 256;

/** The amplitude whose weighted error on the reference has one size and alternating signs. */
export function fitLevelled(
  reference: readonly Point[],
  targets: readonly number[],
  length: number,
): LevelledFit {
  const nodes = Float64Array.from(reference, ({ frequency }) => Math.cos(Math.PI * frequency));
  const weights = barycentricWeights(nodes);
  const factors = reference.map(({ frequency }) => fixedFactor(length, frequency));
  const signedWeights = reference.map(
    ({ band }, index) => (index % 2 === 0 ? 1 : -1) / band.weight,
  );

  // There is one more point than P has coefficients: the ripple is what cancels the extra degree.
  const leadingCoefficient = (values: readonly number[]): number =>
    weights.reduce((total, weight, index) => total + (weight * values[index]) / factors[index], 0);
  const ripple = leadingCoefficient(targets) / leadingCoefficient(signedWeights);

  const values = Float64Array.from(
    targets,
    (target, index) => (target - ripple * signedWeights[index]) / factors[index],
  );
  const amplitude: Amplitude = (frequency) =>
    fixedFactor(length, frequency) *
    interpolate(nodes, weights, values, Math.cos(Math.PI * frequency));
  return { amplitude, ripple: Math.abs(ripple) };
}

/** 1 / ∏(node − other), up to a common factor. The products outgrow a double's exponent. */
function barycentricWeights(nodes: Float64Array): Float64Array {
  const exponents = new Int32Array(nodes.length);
  const products = nodes.map((node, index) => {
    let product = 1;
    for (let other = 0; other < nodes.length; other++) {
      if (other !== index) product *= node - nodes[other];
      if (Math.abs(product) < 1 / RESCALE) {
        product *= RESCALE;
        exponents[index]--;
      } else if (Math.abs(product) > RESCALE) {
        product /= RESCALE;
        exponents[index]++;
      }
    }
    return product;
  });
  const least = exponents.reduce((a, b) => Math.min(a, b));
  return products.map((product, index) => RESCALE ** (least - exponents[index]) / product);
}

/** Lagrange's polynomial in barycentric form. */
function interpolate(
  nodes: Float64Array,
  weights: Float64Array,
  values: Float64Array,
  abscissa: number,
): number {
  let numerator = 0;
  let denominator = 0;
  for (let index = 0; index < nodes.length; index++) {
    if (abscissa === nodes[index]) return values[index];
    const term = weights[index] / (abscissa - nodes[index]);
    numerator += term * values[index];
    denominator += term;
  }
  return numerator / denominator;
}
