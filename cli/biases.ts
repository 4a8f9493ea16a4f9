import { type ConstantOptions, scaleBiases } from '../generators/constants.ts';
import { InputError } from '../generators/errors.ts';
import { describeFactor } from '../generators/text.ts';
import type { Constants } from '../generators/tuning/choose.ts';
import { readFile } from './constants.ts';
import { remark } from './output.ts';

export async function withBiasFile(
  constants: Constants,
  options: ConstantOptions,
): Promise<Constants> {
  if (options.biasFile === undefined) {
    if (options.inputFracBits === undefined) return constants;
    throw new InputError(
      '--input-frac-bits scales the biases of a file; add --bias-file, or drop it.',
    );
  }
  const { rows, origin } = await readFile(options.biasFile, {}, 'list');
  const { bias, scale } = scaleBiases(rows.flat(), origin!, constants, options);
  const scaling = scale === 1 ? '' : `, scaled them by ${describeFactor(scale)} and rounded`;
  remark(`Read the biases from ${origin}${scaling}.`);
  return { ...constants, bias };
}
