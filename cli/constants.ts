// Where a command's constants come from: a file, an option, or a filter specification.
import {
  hasOwnConstants,
  readGraph,
  refuseBesideGraph,
  withGraph,
} from '../flow/outside/stored-graph.ts';
import { parseInlineRows } from '../generators/coefficients/parse.ts';
import type { Quantised } from '../generators/coefficients/quantise.ts';
import { decodeCoefficients } from '../generators/coefficients/read/decode.ts';
import { readCoefficients } from '../generators/coefficients/read/read.ts';
import {
  type ConstantOptions,
  matrixOf,
  type Rows,
  type Taps,
  tapsOf,
  transformRowsOf,
} from '../generators/constants.ts';
import { symmetryOf } from '../generators/dataflow/forms.ts';
import { DESIGNS, maskOf } from '../generators/designing.ts';
import { InputError } from '../generators/errors.ts';
import { asColumn, type Vector } from '../generators/numbers/vectors.ts';
import type { SourceOptions } from '../generators/options/sources.ts';
import { describeFactor } from '../generators/text.ts';
import type { Constants, GivenConstants } from '../generators/tuning/choose.ts';
import { warnOfPeak } from './choices.ts';
import { displayName, readBytes, readText } from './files.ts';
import { refuseStray, requireAtMostOne } from './flags.ts';
import { counted, remark } from './output.ts';

/** Numbers, and a phrase for where they are from if that is a file. */
interface Values {
  readonly rows: Rows;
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
  if (/"graph"\s*:\s*\{/.test(text)) {
    remark(`Only the constants of ${name} are read; fir and block build its graph with --graph.`);
  }
  return { rows, origin: `${name} (${format})` };
}

function refuseReading(options: SourceOptions): void {
  refuseStray(
    options,
    ['radix', 'wordWidth', 'set', 'sets'],
    'is for reading a file; give one, or drop it.',
  );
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

async function givenTaps(
  file: string | undefined,
  options: ConstantOptions,
): Promise<Values | undefined> {
  if (file !== undefined) return readFile(file, options, 'list');
  if (options.taps === undefined) return undefined;
  const rows = parseInlineRows(options.taps, '--taps');
  if (rows.length < 2 || rows.every((row) => row.length === 1)) return { rows: [rows.flat()] };
  throw new InputError(
    `--taps holds a table of ${rows.length} rows, which may be several sets; put the taps in one row or one column.`,
  );
}

export async function loadTaps(file: string | undefined, options: ConstantOptions): Promise<Taps> {
  requireAtMostOne(options, DESIGNS);
  requireAtMostOne(options, ['taps', ...(maskOf(options) ? [] : DESIGNS)], file);
  if (file === undefined) refuseReading(options);
  const { rows, origin } = (await givenTaps(file, options)) ?? {};
  const taps = tapsOf(rows?.flat(), options);
  const { constants, quantised, peak } = taps;
  if (origin && 'matrix' in constants) {
    remark(`Read ${describeTaps(constants.matrix.flat())}, from ${origin}.`);
  }
  if (quantised) remark(...describeScale(quantised, origin !== undefined));
  if (peak) remark(...warnOfPeak(peak));
  return taps;
}

async function givenRows(file: string | undefined, options: ConstantOptions): Promise<Values> {
  const { constants, matrix, slots } = options;
  const transform = transformRowsOf(options);
  if (transform) return { rows: transform };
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

function describeRows(rows: Rows, asSlots: boolean): string {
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
  const { constants, quantised } = matrixOf(rows, options);
  if (origin) remark(`Read ${describeRows(rows, constants.asSlots!)} from ${origin}.`);
  remark(...describeScale(quantised, origin !== undefined));
  return constants;
}

/** Of `fir` or `block`, with the graph where that is given. */
export async function loadDesignConstants(
  product: 'fir' | 'block',
  file: string | undefined,
  options: ConstantOptions,
): Promise<Constants> {
  const load = async (): Promise<Constants> =>
    product === 'fir' ? (await loadTaps(file, options)).constants : loadMatrix(file, options);
  if (options.graph === undefined) return load();
  const graph = readGraph(await readText(options.graph), displayName(options.graph));
  if (file !== undefined || hasOwnConstants(options))
    return withGraph(product, graph, await load());
  refuseBesideGraph(graph, options);
  return withGraph(product, graph);
}
