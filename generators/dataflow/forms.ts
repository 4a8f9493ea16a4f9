// The filter forms of Aksoy, Flores and Monteiro, "A Tutorial on Multiplierless Design of FIR
// Filters" (2014), section 3, as data: an input delay line, matrices, and an output delay line.
import { InputError } from '../errors.ts';
import { flag } from '../flag.ts';
import { type Matrix, transposeMatrix, type Vector } from '../numbers/vectors.ts';

export const FORMS = ['transposed', 'direct', 'hybrid1', 'hybrid2', 'hybrid3'] as const;
export type Form = (typeof FORMS)[number];

/** An earlier sample, or with a pre-adder its sum with (or difference from) a second one. */
export interface SectionInput extends Tap {
  readonly mirror?: Tap & { readonly negate: boolean };
}

/** A place on the input line of a lane, which is 0 if left out. */
export interface Tap {
  readonly delay: number;
  readonly lane?: number;
}

/** A multiplier block. Its outputs join the output line, each that many samples before the end. */
export interface Section {
  readonly inputs: readonly SectionInput[];
  readonly matrix: Matrix;
  readonly outputDelays: readonly number[];
  /** Where there are several output lines, the one that each row joins. */
  readonly lines?: readonly number[];
}

export type Symmetry = 'symmetric' | 'antisymmetric' | 'none';

function multiples(count: number, step = 1, start = 0): number[] {
  return Array.from({ length: count }, (_, index) => start + index * step);
}

function plainInputs(delays: readonly number[]): SectionInput[] {
  return delays.map((delay) => ({ delay }));
}

/** Zero taps at either end only delay the response, so they do not count. */
function support(taps: Vector): { start: number; inner: Vector } {
  const start = taps.findIndex((tap) => tap !== 0n);
  return { start, inner: taps.slice(start, taps.findLastIndex((tap) => tap !== 0n) + 1) };
}

export function symmetryOf(taps: Vector): Symmetry {
  const { inner } = support(taps);
  const mirrors = (sign: bigint): boolean =>
    inner.every((tap, index) => tap === sign * inner[inner.length - 1 - index]);
  if (mirrors(1n)) return 'symmetric';
  return mirrors(-1n) ? 'antisymmetric' : 'none';
}

function direct(taps: Vector): Section {
  const symmetry = symmetryOf(taps);
  if (symmetry === 'none') {
    return { inputs: plainInputs(multiples(taps.length)), matrix: [taps], outputDelays: [0] };
  }
  const { start, inner } = support(taps);
  const half = inner.slice(0, Math.ceil(inner.length / 2));
  const inputs = half.map((_, index): SectionInput => {
    const delay = start + index;
    const mirror = { delay: start + inner.length - 1 - index, negate: symmetry !== 'symmetric' };
    return mirror.delay === delay ? { delay } : { delay, mirror };
  });
  return { inputs, matrix: [half], outputDelays: [0] };
}

/** Direct-form subsections, with one register of each moved to the output line. */
function hybrid1(taps: Vector, count: number): Section[] {
  const length = Math.floor(taps.length / count);
  const firstLength = taps.length - length * (count - 1);
  return multiples(count).map((index) => {
    const end = firstLength + index * length;
    const start = index === 0 ? 0 : end - length;
    return {
      inputs: plainInputs(multiples(end - start, 1, start - index)),
      matrix: [taps.slice(start, end)],
      outputDelays: [index],
    };
  });
}

/** The taps in rows of `length`, the last one filled up with zeros. */
function inRows(taps: Vector, length: number): Matrix {
  return multiples(Math.ceil(taps.length / length), length).map((start) =>
    multiples(length, 1, start).map((index) => taps[index] ?? 0n),
  );
}

function hybrid2(taps: Vector, split: number): Section {
  const matrix = inRows(taps, split);
  const outputDelays = multiples(matrix.length, split);
  return { inputs: plainInputs(multiples(split)), matrix, outputDelays };
}

function hybrid3(taps: Vector, split: number): Section {
  const columns = inRows(taps, split);
  return {
    inputs: plainInputs(multiples(columns.length, split)),
    matrix: transposeMatrix(columns),
    outputDelays: multiples(split),
  };
}

function requireSplit(form: Form, split: number | undefined, length: number): number {
  if (split === undefined) {
    throw new InputError(
      `${flag('form', form)} needs ${flag('split')} N, with N from 1 to ${length}.`,
    );
  }
  if (!Number.isInteger(split) || split < 1 || split > length) {
    throw new InputError(
      `${flag('split', split)} does not suit ${length} taps; use 1 to ${length}.`,
    );
  }
  return split;
}

/** `split` is the tutorial's s, k or r. */
export function sectionsOf(taps: Vector, form: Form, split?: number): Section[] {
  if (split !== undefined && !form.startsWith('hybrid')) {
    throw new InputError(
      `${flag('split', split)} does not go with ${flag('form', form)}; drop it, or choose hybrid1, hybrid2 or hybrid3.`,
    );
  }
  switch (form) {
    case 'transposed':
      return [hybrid2(taps, 1)];
    case 'direct':
      return [direct(taps)];
    case 'hybrid1':
      return hybrid1(taps, requireSplit(form, split, taps.length));
    case 'hybrid2':
      return [hybrid2(taps, requireSplit(form, split, taps.length))];
    case 'hybrid3':
      return [hybrid3(taps, requireSplit(form, split, taps.length))];
  }
}
