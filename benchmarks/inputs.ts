// Constants for the benchmarks.
import { readFileSync } from 'node:fs';
import { packagePath } from '../flow/package.ts';
import {
  designFilter,
  type FilterSpecification,
} from '../generators/coefficients/design/design.ts';
import { fractionOf } from '../generators/coefficients/parse.ts';
import { quantise } from '../generators/coefficients/quantise.ts';
import type { Random } from '../generators/numbers/random.ts';
import type { Matrix } from '../generators/numbers/vectors.ts';

type Filter = FilterSpecification & { name: string; peak: number };

export const TUTORIAL_FILTERS: readonly Filter[] = JSON.parse(
  readFileSync(packagePath('benchmarks/filters/tutorial.json'), 'utf8'),
).filters;

export function tutorialTaps(name: string): bigint[] {
  const filter = TUTORIAL_FILTERS.find((each) => each.name === name)!;
  return quantise(designFilter(filter).map(fractionOf), { peak: BigInt(filter.peak) }).integers;
}

export function between(random: Random, least: number, most: number): number {
  return least + random.below(most - least + 1);
}

/** Falling off from the middle like a low-pass filter's. `half` counts the middle one. */
export function symmetricTaps(random: Random, half: number, peak: number): Matrix {
  const side = Array.from({ length: half }, (_, at) => {
    const size = (peak / (1 + at)) * (0.2 + 0.8 * random.fraction());
    return BigInt(Math.round(at > 0 && random.chance(0.4) ? -size : size));
  });
  return [...side.slice(1).reverse(), ...side].map((tap) => [tap]);
}

/** Those of a list are positive. */
export function randomConstants(
  random: Random,
  rows: number,
  columns: number,
  bits: number,
): Matrix {
  const least = columns === 1 ? 3 : -(2 ** bits);
  const entry = (): bigint => BigInt(between(random, least, 2 ** bits));
  return Array.from({ length: rows }, () => Array.from({ length: columns }, entry));
}
