// Constants as a JSON file holds them.
import { z } from 'zod';
import { type Fraction, parseDecimal } from '../../generators/coefficients/parse.ts';

const CURE = 'give a number, in quotes if it is beyond ±2^53';

/** JSON.parse has already rounded a larger number. */
function isExact(value: unknown): value is number | bigint | string {
  if (typeof value === 'bigint') return true;
  if (typeof value === 'number') return Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  return typeof value === 'string' && parseDecimal(value) !== null;
}

export const fraction: z.ZodType<Fraction> = z
  .custom<number | bigint | string>(isExact, CURE)
  .transform((value) => parseDecimal(String(value))!);

export const integer: z.ZodType<bigint> = z
  .custom<number | bigint | string>(
    (value) => isExact(value) && /^-?\d+$/.test(String(value)),
    CURE.replace('number', 'whole number'),
  )
  .transform((value) => BigInt(value));
