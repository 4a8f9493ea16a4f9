import fc from 'fast-check';
import { expect, it } from 'vitest';
import { generateHdl, planOf } from '../flow/run.ts';
import { loadTarget } from '../flow/targets.ts';
import { toColumn } from '../testing/graphs.ts';
import { ARCHITECTURE_NAMES } from './architectures/catalogue.ts';
import { FORMS } from './dataflow/forms.ts';
import { ConstantsError, InputError } from './errors.ts';
import { ALGORITHMS, SLOT_ALGORITHMS } from './solvers/catalogue.ts';

const target = loadTarget('ice40-hx8k');
const matrix = toColumn([7, -29, 43, 3]);
const orderOf = (options, product = 'fir', constants = { matrix }) => ({
  product,
  constants,
  options,
  target,
});
const sometimes = (...values) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: 4 }, fc.constantFrom(...values));

function refusalOf(order) {
  try {
    planOf(order);
    return undefined;
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error;
  }
}

it('refuses all that cannot be built, so that what it plans is built', async () => {
  const options = fc.record({
    algorithm: fc.constantFrom(...[...ALGORITHMS, ...SLOT_ALGORITHMS].map(({ name }) => name)),
    architecture: sometimes(...ARCHITECTURE_NAMES),
    form: sometimes(...FORMS),
    split: sometimes(2, 9),
    digits: sometimes('binary', 'csd', 'msd', 'general'),
    maxDepth: sometimes(1, 2, 3, 'min'),
    multipliers: sometimes(0, 1),
    delayLimit: sometimes(1),
    tuneRange: sometimes(1),
    interface: sometimes('bare', 'axis'),
    dropBits: sometimes(2, 40),
    objective: fc.constant('adders'),
    effort: fc.constant('fast'),
  });
  let built = 0;
  const property = fc.asyncProperty(options, async (options) => {
    if (refusalOf(orderOf(options))) return;
    const failure = await generateHdl(orderOf(options)).then(
      () => void built++,
      (error) => error,
    );
    // Only a search can tell that tuned constants do not suit, or that it finds no graph.
    if (failure) expect(failure).toBeInstanceOf(ConstantsError);
  });
  await fc.assert(property, { numRuns: 600 });
  expect(built).toBeGreaterThan(30);
});

it.for([
  [{ maxDepth: 1 }, true, /depth of 2/],
  [{ dropBits: 40 }, true, /leaves nothing/],
  [{ algorithm: 'hcub', form: 'direct' }, false, /block of 4 inputs/],
  [{ architecture: 'carry-save', multipliers: 1 }, false, /use parallel or pipelined/],
  [{ errorBound: 1000 }, true, /every tap be zero/],
  [{ digitSize: 2 }, false, /use --architecture digit-serial/],
  [{ algorithm: 'exact-cse', digits: 'general', tuneRange: 1 }, false, /cannot tune/],
])(
  'refuses %j, and tells whether the constants are at fault',
  ([options, isOfConstants, message]) => {
    const error = refusalOf(orderOf(options));
    expect(error.message).toMatch(message);
    expect(error instanceof ConstantsError).toBe(isOfConstants);
  },
);

it('leaves a depth limit to the tuning, which may meet it', () => {
  expect(refusalOf(orderOf({ maxDepth: 1, tuneRange: 4 }))).toBeUndefined();
});

it.for([{ algorithm: 'none' }, { form: 'hybrid1' }])(
  'refuses %j before it designs for a mask',
  (options) => {
    const mask = { kind: 'lowpass', edges: [0.2, 0.5], ripple: [0.01, 0.01] };
    expect(refusalOf(orderOf({}, 'fir', { mask }))).toBeUndefined();
    expect(refusalOf(orderOf(options, 'fir', { mask }))).toBeDefined();
  },
);

it.for(['solve', 'taps', 'block'])('folds no %s', (product) => {
  expect(refusalOf(orderOf({ architecture: 'folded' }, product)).message).toMatch(/is for fir/);
});
