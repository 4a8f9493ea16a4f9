// The entry `shiftadd`, which needs nothing of Node. All that it exports is promised to later releases.
import { parseTarget } from '../flow/target-format.ts';
import { Place } from '../flow/validation.ts';
import { InputError } from '../generators/errors.ts';
import { oneOf } from '../generators/options/value-types.ts';
import { BUNDLED_TARGETS } from './bundled-targets.ts';
import { productsFor } from './products.ts';

export { CheckError, InputError } from '../generators/errors.ts';
export { readCoefficients } from './coefficients.ts';
export { handOff, testBench } from './products.ts';
export type * from './types.ts';

const targetNames = oneOf(Object.keys(BUNDLED_TARGETS) as (keyof typeof BUNDLED_TARGETS)[]);

export const { solve, solveSlots, block, fir, taps } = productsFor({
  targetNamed(given) {
    const name = new Place('The options', ['target']).parse(targetNames.schema, given);
    return parseTarget(name, JSON.stringify(BUNDLED_TARGETS[name]));
  },
  moduleNamed(path) {
    throw new InputError(
      `This entry reads no file; import ${path} and give its export, or use shiftadd/tools.`,
    );
  },
});
