// Tables of cases for the readers of coefficient files.
import { describe, expect, it } from 'vitest';
import type { ReadOptions } from '../generators/coefficients/read/file.ts';
import { type Coefficients, readCoefficients } from '../generators/coefficients/read/read.ts';
import { InputError } from '../generators/errors.ts';

type Given = Partial<ReadOptions>;

/** A text, what it gives (a list, a matrix or a refusal), and perhaps options. */
type Case = readonly [text: string, expected: number[] | number[][] | RegExp, options?: Given];

export function read(text: string, options: Given = {}): Coefficients {
  return readCoefficients(text, 'f', { wants: 'list', ...options });
}

export function valuesOf(text: string, options?: Given): number[][] {
  return read(text, options).rows.map((row) =>
    row.map((each) => Number(each.numerator) / Number(each.denominator)),
  );
}

export function family(name: string, cases: readonly Case[]): void {
  describe(name, () => {
    it.each(cases.map(([text, expected, options]) => ({ text, expected, options })))(
      '$text $options',
      ({ text, expected, options }) => {
        if (expected instanceof RegExp) {
          expect(() => read(text, options), text).toThrow(InputError);
          expect(() => read(text, options), text).toThrow(expected);
        } else {
          const rows = Array.isArray(expected[0]) ? expected : [expected];
          expect(valuesOf(text, options), text).toEqual(rows);
        }
      },
    );
  });
}
