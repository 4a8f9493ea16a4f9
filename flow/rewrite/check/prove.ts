// Two linear maps are equal modulo 2^w when their coefficients are. Each side's cells are evaluated
// to forms over the same unknown inputs, and the difference of each pair of outputs must vanish.
import type { WordFormat } from '../../../generators/numbers/range.ts';
import type { Claim, InputWord } from './claim.ts';
import { addBits, Evaluation, Unprovable } from './evaluation.ts';
import { leastModulo, Total } from './forms.ts';
import { KnownInteger, Unknowns } from './integers.ts';
import { vanishes } from './vanishing.ts';

function unknownWord(unknowns: Unknowns, width: number, signed: boolean): KnownInteger {
  const span = 1n << BigInt(width);
  const min = signed ? -span / 2n : 0n;
  return new KnownInteger(unknowns, unknowns.input(min, min + span - 1n), width);
}

function evaluateReplacement(
  unknowns: Unknowns,
  { inputs, cells }: Claim['after'],
  words: readonly KnownInteger[],
): Evaluation {
  const evaluation = new Evaluation(unknowns);
  words.forEach((word, at) => evaluation.drive(inputs[at], word));
  for (const cell of cells) evaluation.evaluate(cell);
  return evaluation;
}

function firstUnequalOutput({ before, after, inputs, hints }: Claim): number {
  const unknowns = new Unknowns();
  const words = new Map<InputWord, KnownInteger>();
  const wordOf = (word: InputWord): KnownInteger => {
    if (!words.has(word)) words.set(word, unknownWord(unknowns, word.nets.length, word.signed));
    return words.get(word)!;
  };
  const old = new Evaluation(unknowns);
  for (const cell of before.cells) {
    old.evaluate(
      cell,
      hints.get(cell)?.map((hint) => ({ ...hint, value: wordOf(hint.word) })),
    );
  }
  const replaced = evaluateReplacement(unknowns, after, inputs.map(wordOf));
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
  const unknowns = new Unknowns();
  const words = formats.map(({ width, signed }) => unknownWord(unknowns, width, signed));
  const evaluation = evaluateReplacement(unknowns, after, words);
  return after.outputs.every((bits) => {
    const { terms } = leastModulo(
      addBits(new Total(), evaluation.read(bits), 1n),
      BigInt(bits.length),
    );
    return [...terms.keys()].every(({ remainder }) => !remainder);
  });
}
