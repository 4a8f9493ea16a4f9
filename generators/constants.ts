// From the user's numbers, or from the options that describe them, to the constants of a plan.
import { bandsOf, type FilterSpecification } from './coefficients/design/design.ts';
import { isWhole, times, timesPowerOfTwo } from './coefficients/fraction.ts';
import { type Fraction, fractionOf } from './coefficients/parse.ts';
import {
  quantise,
  type Quantised,
  type Quantising,
  round,
  toNumber,
} from './coefficients/quantise.ts';
import { transitionPeak } from './coefficients/response.ts';
import { transformMatrix } from './coefficients/transforms.ts';
import { inRows } from './collections.ts';
import { designedBy, type DesigningOptions, DESIGNS, maskOf } from './designing.ts';
import { InputError } from './errors.ts';
import { flag } from './flag.ts';
import { requireShape, requireTaps } from './limits.ts';
import { asColumn } from './numbers/vectors.ts';
import { refuseStray, requireAtMostOne } from './options/given.ts';
import type { Options } from './options/table.ts';
import type { Constants, GivenConstants } from './tuning/choose.ts';

export type ConstantOptions = DesigningOptions & Pick<Options, 'errorBound' | 'asSlots'>;
export type Rows = readonly (readonly Fraction[])[];

export interface Taps {
  readonly constants: Constants;
  /** Null where the scale is yet to be chosen, under a mask or an error bound. */
  readonly quantised: Quantised | null;
  readonly specification?: FilterSpecification;
  /** Of a designed filter, between its bands. */
  readonly peak?: ReturnType<typeof transitionPeak>;
}

function quantiseRows(rows: Rows, options: Quantising): Quantised {
  requireAtMostOne(options, ['fracBits', 'coefBits', 'peak']);
  requireShape(rows);
  return quantise(rows.flat(), options);
}

/** `given` is undefined where the options design the filter. */
export function tapsOf(given: readonly Fraction[] | undefined, options: ConstantOptions): Taps {
  const { fracBits, length, errorBound } = options;
  const mask = maskOf(options);
  requireAtMostOne(options, DESIGNS);
  const isFitted = mask && !given;
  const chooser = isFitted ? flag('ripple') : errorBound !== undefined && flag('errorBound');
  if (chooser) {
    refuseStray(
      options,
      ['coefBits', 'peak'],
      `contradicts ${chooser}, which chooses the scale; use ${flag('fracBits')} to fix it.`,
    );
  }
  if (isFitted) return { constants: { mask, length, fracBits }, quantised: null };
  if (given) {
    const idle = mask ? (['length'] as const) : DESIGNS;
    refuseStray(options, idle, 'is for designing a filter, and these taps are given; drop it.');
  }

  const designed = mask ? undefined : designedBy(options);
  const values = designed?.reals.map(fractionOf) ?? given;
  if (!values) {
    throw new InputError(
      `There are no taps; give a file, ${flag('taps')}, or band edges such as ${flag('lowpass')}.`,
    );
  }
  const quantised = quantiseRows([values], options);
  requireTaps(quantised.integers);
  const constants = {
    matrix: asColumn(quantised.integers),
    reals: values.map(toNumber),
    fracBits,
    scale: quantised.scale,
    ...(mask && { heldTo: mask }),
  };
  const specification = designed?.specification;
  const peak = specification && transitionPeak(constants.reals, bandsOf(specification));
  return { constants, quantised: chooser ? null : quantised, specification, peak };
}

/** Nothing where no transform is named. */
export function transformRowsOf({ transform, size }: ConstantOptions): Rows | undefined {
  if (transform && size) return transformMatrix(transform, size);
  if (transform === undefined && size === undefined) return undefined;
  throw new InputError(
    `${flag('transform')} and ${flag('size')} go together; give both, as in ${flag('transform')} dct ${flag('size')} 8.`,
  );
}

export function matrixOf(
  rows: Rows,
  options: ConstantOptions,
): { constants: GivenConstants & Constants; quantised: Quantised } {
  const quantised = quantiseRows(rows, options);
  const matrix = inRows(quantised.integers, rows[0].length);
  const asSlots = options.asSlots ?? options.slots !== undefined;
  return { constants: { matrix, asSlots, scale: quantised.scale }, quantised };
}

/**
 * Real biases are in the units of the sums as the user wrote them, and so get the constants' scale
 * and the inputs'. `origin` is what messages call them.
 */
export function scaleBiases(
  biases: readonly Fraction[],
  origin: string,
  constants: Constants,
  { inputFracBits = 0, errorBound }: ConstantOptions,
): { bias: bigint[]; scale: number } {
  if ('mask' in constants || errorBound !== undefined) {
    throw new InputError(
      `${flag('biasFile')} needs the scale of the taps, which is yet to be chosen; give the integer with ${flag('bias')}.`,
    );
  }
  const factor = timesPowerOfTwo(fractionOf(constants.scale ?? 1), inputFracBits);
  const scale = (constants.scale ?? 1) * 2 ** inputFracBits;
  const values = biases.map((value) => times(value, factor));
  if (scale !== 1 || values.every(isWhole)) return { bias: values.map(round), scale };
  throw new InputError(
    `${origin} has fractions, and the sums are whole numbers; scale both with ${flag('fracBits')} or ${flag('inputFracBits')}.`,
  );
}
