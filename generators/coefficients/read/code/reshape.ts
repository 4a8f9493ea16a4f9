// A list that is reshaped where it is written. NumPy fills rows first, and MATLAB columns.
import { inRows, transposed } from '../../../collections.ts';

export interface Reshape {
  /** The expression without the call. */
  readonly rest: string;
  /** NumPy's -1 stands for the size that is left. */
  readonly sizes: readonly [number, number];
  readonly byRows: boolean;
}

const SIZES = String.raw`[[(]?(?<rows>-?\d{1,9})[, ]+(?<columns>-?\d{1,9})[\])]?(?:, ?order ?= ?['"](?<order>[CF])['"])?\)`;
const OPERAND = String.raw`(?<operand>[\w.]*\( ?\w+ ?(?:, ?dtype ?= ?[\w.]+)?\))`;
const METHOD = new RegExp(String.raw`^${OPERAND} ?\.reshape\(${SIZES}`);
const CALL = new RegExp(
  String.raw`^(?<library>np\.|numpy\.)?reshape\( ?(?<operand>\w+) ?, ?${SIZES}`,
);

/** The call with which `expression` starts. Python's bare reshape is NumPy's. */
export function reshapeIn(expression: string, isPython: boolean): Reshape | null {
  const method = METHOD.exec(expression);
  const found = method ?? CALL.exec(expression);
  if (!found) return null;
  const { operand, library, rows, columns, order } = found.groups!;
  return {
    rest: operand + expression.slice(found[0].length),
    sizes: [Number(rows), Number(columns)],
    byRows: order !== 'F' && (isPython || method !== null || library !== undefined),
  };
}

/** Null unless `rows` are one row of as many values as the sizes call for. */
export function reshaped<Value>(rows: Value[][], { sizes, byRows }: Reshape): Value[][] | null {
  const [values] = rows;
  const [height, width] = sizes.map((size, at) =>
    size === -1 ? values.length / sizes[1 - at] : size,
  );
  const fits = [height, width].every((size) => Number.isInteger(size) && size > 0);
  if (rows.length > 1 || !fits || height * width !== values.length) return null;
  return byRows ? inRows(values, width) : transposed(inRows(values, height));
}
