// What a program gives, checked, since types do not bind JavaScript.
import { z } from 'zod';
import { Place } from '../flow/validation.ts';
import { type Fraction, fractionOf } from '../generators/coefficients/parse.ts';
import { offered, type Product, schemaOf, type Table } from '../generators/options/entry.ts';
import { SOURCE_OPTIONS, type SourceOptions } from '../generators/options/sources.ts';
import { type Options, OPTIONS } from '../generators/options/table.ts';
import { anyText, type TextType, type ValueType } from '../generators/options/value-types.ts';
import type { Algorithm } from './types.ts';

export type LibraryOptions = Omit<Options, 'algorithm'> &
  Omit<SourceOptions, 'graph'> & {
    readonly algorithm?: string | Algorithm;
    readonly graph?: unknown;
    readonly biases?: Fraction[];
  };

/** A typed array stands for a list, in a list too. */
export function asPlain(value: unknown, depth = 2): unknown {
  if (ArrayBuffer.isView(value)) return Array.from(value as Uint8Array);
  return Array.isArray(value) && depth > 1 ? value.map((each) => asPlain(each, depth - 1)) : value;
}

export const reals = z.array(
  z
    .custom<number | bigint>(
      (value) =>
        typeof value === 'bigint' ||
        (Math.abs(value as number) <= Number.MAX_SAFE_INTEGER && typeof value === 'number'),
      'give a whole number or a fraction, as a bigint beyond ±2^53',
    )
    .transform((value) =>
      typeof value === 'bigint' ? { numerator: value, denominator: 1n } : fractionOf(value),
    ),
);

/** A list, a number or a text means what the flag makes of it. */
function withSchema(type: TextType<unknown>): ValueType<unknown> {
  if ('schema' in type) return type as ValueType<unknown>;
  const schema = z
    .unknown()
    .refine((value) => type.parse(String(value)) !== undefined, `give ${type.expected}`)
    .transform((value) => type.parse(String(value)));
  return { ...type, schema };
}

const algorithm = z.custom(
  (value) => typeof value === 'string' || typeof (value as Algorithm | null)?.solve === 'function',
  'give a name, or an object with "name" and "solve"',
);

const { graph, biasFile } = SOURCE_OPTIONS;
const TABLE: Table = {
  ...Object.fromEntries(
    Object.entries(SOURCE_OPTIONS).map(([name, entry]) => [
      name,
      { ...entry, type: withSchema(entry.type) },
    ]),
  ),
  ...OPTIONS,
  algorithm: {
    ...OPTIONS.algorithm,
    type: { ...anyText, schema: algorithm } as ValueType<unknown>,
  },
  graph: { ...graph, type: { ...anyText, schema: z.unknown() } as ValueType<unknown> },
  biases: {
    ...biasFile,
    absentFrom: [],
    type: { ...anyText, schema: reals } as ValueType<unknown>,
  },
};

const READING = 'Reading a file';

export const READING_SCHEMA = schemaOf(
  Object.fromEntries(Object.entries(TABLE).filter(([, { group }]) => group === READING)),
);

export function parseOptions(product: Product, given: unknown): LibraryOptions {
  const entries = Object.entries(offered(TABLE, [product], 'library')).filter(
    ([name, { group }]) => group !== READING && (product !== 'solve' || name !== 'asSlots'),
  );
  const place = new Place('The options');
  const plain = Object.entries(place.parse(z.looseObject({}), given)).map(([name, value]) => [
    name,
    asPlain(value),
  ]);
  return place.parse(
    schemaOf(Object.fromEntries(entries)),
    Object.fromEntries(plain),
  ) as LibraryOptions;
}
