// Where a command's constants come from: a file, an option, or a filter specification.
import { bandsOf, type FilterSpecification } from '../generators/coefficients/design/design.ts';
import { type Fraction, fractionOf, parseInlineRows } from '../generators/coefficients/parse.ts';
import {
  quantise,
  type Quantised,
  type Quantising,
  toNumber,
} from '../generators/coefficients/quantise.ts';
import { decodeCoefficients } from '../generators/coefficients/read/decode.ts';
import { readCoefficients } from '../generators/coefficients/read/read.ts';
import { transitionPeak } from '../generators/coefficients/response.ts';
import { transformMatrix } from '../generators/coefficients/transforms.ts';
import { symmetryOf } from '../generators/dataflow/forms.ts';
import { InputError } from '../generators/errors.ts';
import { requireShape, requireTaps } from '../generators/limits.ts';
import { asColumn, type Vector } from '../generators/numbers/vectors.ts';
import type { SourceOptions } from '../generators/options/sources.ts';
import type { Options } from '../generators/options/table.ts';
import { describeFactor } from '../generators/text.ts';
import type { Constants, GivenConstants } from '../generators/tuning/choose.ts';
import { warnOfPeak } from './choices.ts';
import { designedBy, type DesigningOptions, DESIGNS, maskOf } from './designing.ts';
import { displayName, readBytes } from './files.ts';
import { refuseStray, requireAtMostOne } from './flags.ts';
import { counted, remark } from './output.ts';

export type ConstantOptions = DesigningOptions & Pick<Options, 'errorBound' | 'asSlots'>;

export interface Taps {
  readonly constants: Constants;
  /** Null where the scale is yet to be chosen, under a mask or an error bound. */
  readonly quantised: Quantised | null;
  readonly specification?: FilterSpecification;
}

/** Numbers, and a phrase for where they are from if that is a file. */
interface Values {
  readonly rows: Fraction[][];
  readonly origin?: string;
}

export async function readFile(
  file: string,
  reading: SourceOptions,
  wants: 'list' | 'table',
): Promise<Values> {
  const name = displayName(file);
  const text = decodeCoefficients(await readBytes(file), name);
  const { rows, format, notes } = readCoefficients(text, name, { ...reading, wants });
  remark(...notes);
  return { rows, origin: `${name} (${format})` };
}

function refuseReading(options: SourceOptions): void {
  refuseStray(
    options,
    ['radix', 'wordWidth', 'set', 'sets'],
    'is for reading a file; give one, or drop it.',
  );
}

function quantiseRows(rows: readonly Fraction[][], options: Quantising): Quantised {
  requireAtMostOne(options, ['fracBits', 'coefBits', 'peak']);
  requireShape(rows);
  return quantise(rows.flat(), options);
}

/** Nothing for integers that the user has just typed. */
function describeScale({ scale, largestError }: Quantised, isFromFile: boolean): string[] {
  if (scale === 1 && largestError === 0) {
    return isFromFile
      ? ['They are integers, so the scale is 1 and there is no rounding error.']
      : [];
  }
  return [
    `Scaled by ${describeFactor(scale)} and rounded; the largest error is ${largestError.toFixed(2)} LSB.`,
  ];
}

export function describeTaps(taps: Vector): string {
  const symmetry = symmetryOf(taps);
  return `${counted(taps.length, 'tap')}, ${symmetry === 'none' ? 'not symmetric' : symmetry}`;
}

async function givenTaps(file: string | undefined, options: ConstantOptions): Promise<Values> {
  if (file !== undefined) return readFile(file, options, 'list');
  if (options.taps === undefined) {
    throw new InputError(
      'There are no taps; give a file, --taps, or band edges such as --lowpass.',
    );
  }
  const rows = parseInlineRows(options.taps, '--taps');
  if (rows.length < 2 || rows.every((row) => row.length === 1)) return { rows: [rows.flat()] };
  throw new InputError(
    `--taps holds a table of ${rows.length} rows, which may be several sets; put the taps in one row or one column.`,
  );
}

export async function loadTaps(file: string | undefined, options: ConstantOptions): Promise<Taps> {
  const { fracBits, length, errorBound } = options;
  const mask = maskOf(options);
  requireAtMostOne(options, DESIGNS);
  requireAtMostOne(options, ['taps', ...(mask ? [] : DESIGNS)], file);
  if (file === undefined) refuseReading(options);
  const isFitted = mask && file === undefined && options.taps === undefined;
  const chooser = isFitted ? '--ripple' : errorBound !== undefined && '--error-bound';
  if (chooser) {
    refuseStray(
      options,
      ['coefBits', 'peak'],
      `contradicts ${chooser}, which chooses the scale; use --frac-bits to fix it.`,
    );
  }
  if (isFitted) return { constants: { mask, length, fracBits }, quantised: null };
  if (mask)
    refuseStray(
      options,
      ['length'],
      'is for designing a filter, and these taps are given; drop it.',
    );

  const designed = mask ? undefined : designedBy(options);
  const specification = designed?.specification;
  const { rows, origin }: Values = designed
    ? { rows: [designed.reals.map(fractionOf)] }
    : await givenTaps(file, options);
  const quantised = quantiseRows(rows, options);
  const { integers } = quantised;
  requireTaps(integers);
  if (origin) remark(`Read ${describeTaps(integers)}, from ${origin}.`);
  if (!chooser) remark(...describeScale(quantised, origin !== undefined));
  const constants = {
    matrix: asColumn(integers),
    reals: rows[0].map(toNumber),
    fracBits,
    scale: quantised.scale,
    ...(mask && { heldTo: mask }),
  };
  if (specification) remark(...warnOfPeak(transitionPeak(constants.reals, bandsOf(specification))));
  return { constants, quantised: chooser ? null : quantised, specification };
}

async function givenRows(file: string | undefined, options: ConstantOptions): Promise<Values> {
  const { constants, matrix, slots, transform, size } = options;
  if ((transform === undefined) !== (size === undefined)) {
    throw new InputError(
      '--transform and --size go together; give both, as in --transform dct --size 8.',
    );
  }
  if (transform && size) return { rows: transformMatrix(transform, size) };
  if (matrix !== undefined) return { rows: parseInlineRows(matrix, '--matrix') };
  if (slots !== undefined) return { rows: parseInlineRows(slots, '--slots') };
  if (file === undefined && constants === undefined) {
    throw new InputError(
      'There are no constants; give a file, --constants, --matrix, --slots or --transform.',
    );
  }
  const { rows, origin }: Values =
    file === undefined
      ? { rows: [parseInlineRows(constants!, '--constants').flat()] }
      : await readFile(file, options, 'table');
  return { rows: rows.length > 1 || options.asSlots ? rows : asColumn(rows.flat()), origin };
}

function describeRows(rows: readonly Fraction[][], asSlots: boolean): string {
  const [outputs, columns] = [counted(rows.length, 'output'), rows[0].length];
  if (asSlots) return `${counted(columns, 'time slot')} for ${outputs}`;
  return columns > 1
    ? `a matrix of ${outputs} and ${columns} inputs`
    : counted(rows.length, 'constant');
}

export async function loadMatrix(
  file: string | undefined,
  options: ConstantOptions,
): Promise<GivenConstants & Constants> {
  requireAtMostOne(options, ['constants', 'matrix', 'slots', 'transform'], file);
  if (file === undefined) refuseReading(options);
  const { rows, origin } = await givenRows(file, options);
  const asSlots = options.asSlots ?? options.slots !== undefined;
  const quantised = quantiseRows(rows, options);
  if (origin) remark(`Read ${describeRows(rows, asSlots)} from ${origin}.`);
  remark(...describeScale(quantised, origin !== undefined));
  const columns = rows[0].length;
  const matrix = rows.map((_, row) => quantised.integers.slice(row * columns, (row + 1) * columns));
  return { matrix, asSlots, scale: quantised.scale };
}
