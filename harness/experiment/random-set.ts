import { z } from 'zod';
import { InputError } from '../../generators/errors.ts';
import { LIMITS } from '../../generators/limits.ts';
import { bitLength } from '../../generators/numbers/integers.ts';
import { Random } from '../../generators/numbers/random.ts';
import type { Matrix } from '../../generators/numbers/vectors.ts';
import { integer } from './numbers.ts';

/** Like the next: more admits larger sets, all of which are held in memory. */
const MOST_MEMBERS = 10_000;
const MOST_ENTRIES = 10_000_000;

const side = z.int().min(1).max(LIMITS.length);

export const randomSetSchema = z.strictObject({
  count: z.int().min(1).max(MOST_MEMBERS),
  rows: side,
  columns: side.default(1),
  min: integer,
  max: integer,
  odd: z.boolean().default(false),
  distinct: z.boolean().default(false),
  seed: z.int().min(0).default(1),
});

type RandomSet = z.infer<typeof randomSetSchema>;

function below(bound: bigint, random: Random): bigint {
  for (;;) {
    const value = random.bits(bitLength(bound - 1n));
    if (value < bound) return value;
  }
}

/** Stored results name members by number, so what a seed draws must never change. */
export function drawSet(set: RandomSet): Matrix[] {
  const { count, rows, columns, min, max, odd, distinct, seed } = set;
  const [first, step] = odd ? [min | 1n, 2n] : [min, 1n];
  const choices = max < first ? 0n : (max - first) / step + 1n;
  const needed = distinct ? rows * columns : 1;
  if (choices < needed) {
    throw new InputError(
      `From ${min} to ${max} there are ${choices} values to draw, and ${needed} needed; widen the range.`,
    );
  }
  if (count * rows * columns > MOST_ENTRIES) {
    throw new InputError(
      `${count} times ${rows}×${columns} constants are past the limit of ${MOST_ENTRIES}; draw fewer.`,
    );
  }
  const random = new Random(seed);
  return Array.from({ length: count }, () => {
    const taken = new Set<bigint>();
    const draw = (): bigint => {
      let index = below(choices, random);
      while (taken.has(index)) index = below(choices, random);
      if (distinct) taken.add(index);
      return first + step * index;
    };
    return Array.from({ length: rows }, () => Array.from({ length: columns }, draw));
  });
}
