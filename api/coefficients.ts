import { Place } from '../flow/validation.ts';
import { isWhole } from '../generators/coefficients/fraction.ts';
import { toNumber } from '../generators/coefficients/quantise.ts';
import { decodeCoefficients } from '../generators/coefficients/read/decode.ts';
import { readCoefficients as read } from '../generators/coefficients/read/read.ts';
import { InputError } from '../generators/errors.ts';
import type { SourceOptions } from '../generators/options/sources.ts';
import { READING_SCHEMA } from './options.ts';
import type { Coefficients, ReadingOptions } from './types.ts';

/** The numbers in a file's bytes or text. Its `name` goes into messages, and can tell its format. */
export function readCoefficients(
  content: string | Uint8Array,
  name: string,
  options: ReadingOptions = {},
): Coefficients {
  if (typeof content !== 'string' && !(content instanceof Uint8Array)) {
    throw new InputError("The content is neither a text nor bytes; give the file's.");
  }
  const reading = new Place('The options').parse(READING_SCHEMA, options) as SourceOptions;
  const text = typeof content === 'string' ? content : decodeCoefficients(content, name);
  const { rows, format, notes } = read(text, name, { ...reading, wants: 'table' });
  const values = rows.map((row) =>
    row.map((each) => (isWhole(each) ? each.numerator / each.denominator : toNumber(each))),
  );
  return {
    values: values.length === 1 || values[0].length === 1 ? values.flat() : values,
    format,
    notes,
  };
}
