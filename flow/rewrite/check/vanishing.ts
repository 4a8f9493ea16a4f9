// The last step of a proof: that the difference of two outputs is always a multiple of 2^width.
import { boundsOf, type Form, leastModulo, type Unknown } from './forms.ts';

const MOST_CASES = 4096n;

/** With those behind the remainders, each after the ones that it is made from. */
function unknownsIn(form: Form): Unknown[] {
  const found = new Set(form.terms.keys());
  for (const { remainder } of found) {
    for (const unknown of remainder?.of.terms.keys() ?? []) found.add(unknown);
  }
  return [...found].sort((a, b) => a.id - b.id);
}

function valueOf({ terms, constant, scale }: Form, values: ReadonlyMap<Unknown, bigint>): bigint {
  let numerator = constant;
  for (const [unknown, coefficient] of terms) numerator += coefficient * values.get(unknown)!;
  return numerator >> scale;
}

/** Words of a bit or two have many forms for the same function, but few values. */
function vanishesInEveryCase(form: Form, width: number): boolean {
  const unknowns = unknownsIn(form);
  const inputs = unknowns.filter(({ remainder }) => !remainder);
  const cases = inputs.reduce((count, { min, max }) => count * (max - min + 1n), 1n);
  if (cases > MOST_CASES) return false;
  const values = new Map<Unknown, bigint>();
  for (let each = 0n; each < cases; each++) {
    let digits = each;
    for (const unknown of unknowns) {
      const { min, max, remainder } = unknown;
      const count = max - min + 1n;
      values.set(unknown, remainder ? valueOf(remainder.of, values) & max : min + (digits % count));
      if (!remainder) digits /= count;
    }
    if (BigInt.asUintN(width, valueOf(form, values)) !== 0n) return false;
  }
  return true;
}

export function vanishes(difference: Form, width: number): boolean {
  const least = leastModulo(difference, BigInt(width));
  const { min, max } = boundsOf(least);
  return min === max ? BigInt.asUintN(width, min) === 0n : vanishesInEveryCase(least, width);
}
