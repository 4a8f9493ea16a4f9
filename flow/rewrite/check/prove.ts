// Two linear maps are equal modulo 2^w when their coefficients are. Each side's cells are evaluated
// to forms over the same unknown inputs, and the difference of each pair of outputs must vanish.
import type { WordFormat } from '../../../generators/numbers/range.ts';
import type { Equivalence, InputWord } from './equivalence.ts';
import { addBits, Evaluation, Unprovable } from './evaluation.ts';
import { boundsOf, type Form, FormSum, leastModulo, type Unknown } from './forms.ts';
import { Unknowns } from './integers.ts';

/** More proves wider inputs by trying every value, and takes as many evaluations. */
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

function vanishes(difference: Form, width: number): boolean {
  const least = leastModulo(difference, BigInt(width));
  const { min, max } = boundsOf(least);
  return min === max ? BigInt.asUintN(width, min) === 0n : vanishesInEveryCase(least, width);
}

function evaluateReplacement(
  unknowns: Unknowns,
  { inputs, cells }: Equivalence['after'],
  words: readonly InputWord[],
): Evaluation {
  const evaluation = new Evaluation(unknowns);
  words.forEach((word, at) => evaluation.drive(inputs[at], unknowns.word(word)));
  for (const cell of cells) evaluation.evaluate(cell);
  return evaluation;
}

function firstUnequalOutput({ before, after, inputs, hints }: Equivalence): number {
  const unknowns = new Unknowns();
  const old = new Evaluation(unknowns);
  for (const cell of before.cells) old.evaluate(cell, hints.get(cell));
  const replaced = evaluateReplacement(unknowns, after, inputs);
  return before.outputs.findIndex((bits, at) => {
    if (after.outputs[at]?.length !== bits.length) return true;
    const difference = addBits(new FormSum(), old.read(bits), 1n);
    addBits(difference, replaced.read(after.outputs[at]), -1n);
    return !vanishes(difference.finish(), bits.length);
  });
}

/** Null for a proof, and else why there is none. */
export function prove(equivalence: Equivalence): string | null {
  try {
    const output = firstUnequalOutput(equivalence);
    return output < 0 ? null : `the coefficients of output ${output} differ`;
  } catch (error) {
    if (error instanceof Unprovable) return error.message;
    throw error;
  }
}

/** Whether the proof finds a linear map, right or wrong, in each output of a replacement. */
export function canFollow(after: Equivalence['after'], formats: readonly WordFormat[]): boolean {
  const words = after.inputs.map((nets, at) => ({ nets, signed: formats[at].signed }));
  const evaluation = evaluateReplacement(new Unknowns(), after, words);
  return after.outputs.every((bits) => {
    const { terms } = leastModulo(
      addBits(new FormSum(), evaluation.read(bits), 1n),
      BigInt(bits.length),
    );
    return [...terms.keys()].every(({ remainder }) => !remainder);
  });
}
