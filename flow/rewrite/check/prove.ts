// Two linear maps are equal modulo 2^w when their coefficients are. Each side's cells are evaluated
// to forms over the same unknown inputs, and the difference of each pair of outputs must vanish.
import type { WordFormat } from '../../../generators/numbers/range.ts';
import type { Claim, InputWord } from './claim.ts';
import { addBits, Evaluation, Unprovable } from './evaluation.ts';
import { leastModulo, Total } from './forms.ts';
import { Unknowns } from './integers.ts';
import { vanishes } from './vanishing.ts';

function evaluateReplacement(
  unknowns: Unknowns,
  { inputs, cells }: Claim['after'],
  words: readonly InputWord[],
): Evaluation {
  const evaluation = new Evaluation(unknowns);
  words.forEach((word, at) => evaluation.drive(inputs[at], unknowns.word(word)));
  for (const cell of cells) evaluation.evaluate(cell);
  return evaluation;
}

function firstUnequalOutput({ before, after, inputs, hints }: Claim): number {
  const unknowns = new Unknowns();
  const old = new Evaluation(unknowns);
  for (const cell of before.cells) old.evaluate(cell, hints.get(cell));
  const replaced = evaluateReplacement(unknowns, after, inputs);
  return before.outputs.findIndex((bits, at) => {
    if (after.outputs[at]?.length !== bits.length) return true;
    const difference = addBits(new Total(), old.read(bits), 1n);
    addBits(difference, replaced.read(after.outputs[at]), -1n);
    return !vanishes(difference.finish(), bits.length);
  });
}

/** Null for a proof, and else why there is none. */
export function prove(claim: Claim): string | null {
  try {
    const output = firstUnequalOutput(claim);
    return output < 0 ? null : `the coefficients of output ${output} differ`;
  } catch (error) {
    if (error instanceof Unprovable) return error.message;
    throw error;
  }
}

/** Whether the proof finds a linear map, right or wrong, in each output of a replacement. */
export function canFollow(after: Claim['after'], formats: readonly WordFormat[]): boolean {
  const words = after.inputs.map((nets, at) => ({ nets, signed: formats[at].signed }));
  const evaluation = evaluateReplacement(new Unknowns(), after, words);
  return after.outputs.every((bits) => {
    const { terms } = leastModulo(
      addBits(new Total(), evaluation.read(bits), 1n),
      BigInt(bits.length),
    );
    return [...terms.keys()].every(({ remainder }) => !remainder);
  });
}
