import { InputError } from './errors.ts';
import { flag } from './flag.ts';
import { bitLength } from './numbers/integers.ts';
import { isZero, type Matrix, type Vector } from './numbers/vectors.ts';

export const LIMITS = {
  /** Taps of a filter, and rows or columns of a matrix. */
  length: 4096,
  matrixEntries: 256 * 256,
  constantBits: 256,
  inputBits: 64,
  outputBits: 512,
  /** Of all the constants that are tuned. */
  candidates: 2_000_000,
  slots: 256,
  channels: 1024,
  lanes: 64,
  /** Of a graph that was made elsewhere. */
  graphNodes: 200_000,
  graphShift: 1024,
  jsonDepth: 100,
  /** Of constants, a graph, an experiment, and whatever else people write. */
  fileBytes: 16 * 2 ** 20,
  sampleBytes: 64 * 2 ** 20,
  /** Of a Verilog source, a netlist and results. Node holds no text much longer. */
  designBytes: 500 * 2 ** 20,
} as const;

/** Refuses a ragged or oversized table of constants. */
export function requireShape(rows: readonly (readonly unknown[])[]): void {
  const columns = rows[0]?.length ?? 0;
  if (columns === 0) throw new InputError('There are no constants; give at least one.');
  const ragged = rows.findIndex((row) => row.length !== columns);
  if (ragged >= 0) {
    throw new InputError(
      `Row ${ragged + 1} has length ${rows[ragged].length} but row 1 has length ${columns}; give every row an entry for each input.`,
    );
  }
  const longest = Math.max(rows.length, columns);
  if (longest > LIMITS.length || rows.length * columns > LIMITS.matrixEntries) {
    throw new InputError(
      `${rows.length}×${columns} constants are past the limit of ${LIMITS.length} a side and ${LIMITS.matrixEntries} in all; split the design.`,
    );
  }
}

export function requireWithinLimits(matrix: Matrix): void {
  requireShape(matrix);
  const wide = matrix.flat().find((entry) => bitLength(entry) > LIMITS.constantBits);
  if (wide !== undefined) {
    throw new InputError(
      `A constant of ${bitLength(wide)} bits is past the limit of ${LIMITS.constantBits}; quantise with ${flag('coefBits')}.`,
    );
  }
}

export function requireTaps(taps: Vector): void {
  requireWithinLimits([taps]);
  if (isZero(taps)) throw new InputError('Every tap is zero; give at least one that is not.');
}
