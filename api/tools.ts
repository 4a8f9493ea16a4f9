// The entry `shiftadd/tools`, for Node: all of `shiftadd`, and what needs files or tools. All that it
// exports is promised to later releases.
import { locateModule, runModule } from '../flow/outside/module.ts';
import { loadTarget } from '../flow/targets.ts';
import { productsFor } from './products.ts';

export { ToolError } from '../flow/errors.ts';
export { CheckError, InputError } from '../generators/errors.ts';
export { bench } from './bench.ts';
export { readCoefficients } from './coefficients.ts';
export { handOff, testBench } from './products.ts';
export { measure, verify } from './testing.ts';
export type * from './tool-types.ts';
export type * from './types.ts';

/** Here a target may be a liberty file, and an algorithm the path of a module. */
export const { solve, solveSlots, block, fir, taps } = productsFor({
  targetNamed: loadTarget,
  moduleNamed(path, timeLimit) {
    const module = locateModule(path);
    return (problem) => runModule(module, problem, { timeLimit });
  },
});
