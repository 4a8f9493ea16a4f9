// Biases from a file. They are in the units of the sums as the user wrote them, and so get the
// constants' scale and the inputs'.
import { isWhole, times, timesPowerOfTwo } from '../generators/coefficients/fraction.ts';
import { fractionOf } from '../generators/coefficients/parse.ts';
import { round } from '../generators/coefficients/quantise.ts';
import { InputError } from '../generators/errors.ts';
import { describeFactor } from '../generators/text.ts';
import type { Constants } from '../generators/tuning/choose.ts';
import { type ConstantOptions, readFile } from './constants.ts';
import { remark } from './output.ts';

export async function withBiasFile(
  constants: Constants,
  options: ConstantOptions,
): Promise<Constants> {
  const { biasFile, inputFracBits = 0, errorBound } = options;
  if (biasFile === undefined) {
    if (options.inputFracBits === undefined) return constants;
    throw new InputError(
      '--input-frac-bits scales the biases of a file; add --bias-file, or drop it.',
    );
  }
  if ('mask' in constants || errorBound !== undefined) {
    throw new InputError(
      '--bias-file needs the scale of the taps, which is yet to be chosen; give the integer with --bias.',
    );
  }
  const { rows, origin } = await readFile(biasFile, {}, 'list');
  const factor = timesPowerOfTwo(fractionOf(constants.scale ?? 1), inputFracBits);
  const scale = (constants.scale ?? 1) * 2 ** inputFracBits;
  const values = rows.flat().map((value) => times(value, factor));
  if (scale === 1 && !values.every(isWhole)) {
    throw new InputError(
      `${origin} has fractions, and the sums are whole numbers; scale both with --frac-bits or --input-frac-bits.`,
    );
  }
  const scaling = scale === 1 ? '' : `, scaled them by ${describeFactor(scale)} and rounded`;
  remark(`Read the biases from ${origin}${scaling}.`);
  return { ...constants, bias: values.map(round) };
}
