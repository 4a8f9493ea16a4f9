import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { circuitFault } from '../../testing/circuits.ts';
import { buildBlock, buildFilter, buildSlotBlock } from '../../testing/designs.ts';
import { expectLintClean, expectVerifies, hasVerilator } from '../../testing/hardware.ts';
import { assignmentsOf } from '../circuit/circuit.ts';
import { ClockError, ConstantsError } from '../errors.ts';
import { sourcesOf } from '../sources.ts';

const CASES = Number(process.env.SHIFTADD_TEST_CASES ?? 100) / 4;
const constant = fc.oneof(fc.bigInt(-9n, 9n), fc.bigInt(-30000n, 30000n));
const sometimes = (...values) => fc.constantFrom(undefined, undefined, ...values);
/** Clocks at which every measure is taken. */
const FASTEST = { 'ice40-hx8k': 180, 'ice40-up5k': 75, xc7: 650, osu018: 550 };
const common = {
  target: fc.constantFrom(...Object.keys(FASTEST)),
  effort: fc.constant('fast'),
  share: fc.integer({ min: 20, max: 100 }),
  inputWidth: fc.constantFrom(1, 3, 8, 16, 30),
  unsigned: fc.boolean(),
  interface: fc.constantFrom('stream', 'stream', 'bare', 'axis'),
};
const shapings = sometimes(
  { dropBits: 1, rounding: 'half-even' },
  { dropBits: 0, rounding: 'floor', width: 6, overflow: 'saturate' },
);

/** Gives whether the design was built: a clock or a shaping may be out of its reach. */
async function expectExact(build, constants, { share, ...options }) {
  const freq = Math.round((share * FASTEST[options.target]) / 100);
  const design = await build(constants, { ...options, freq }).catch((error) => {
    if (!(error instanceof ConstantsError)) throw error;
  });
  if (!design) return false;
  expect(circuitFault(design)).toBeUndefined();
  expect(design.timing.estimatedMhz).toBeGreaterThanOrEqual(freq);
  return true;
}

it('keeps a filter exact in every form and architecture', async () => {
  const taps = fc
    .array(constant, { minLength: 2, maxLength: 7 })
    .filter((all) => all.some(Boolean));
  const structure = fc.constantFrom(
    {},
    { form: 'direct' },
    { form: 'hybrid2', split: 2 },
    { architecture: 'pipelined', addersPerStage: 2 },
    { architecture: 'carry-save' },
    { architecture: 'digit-serial', digitSize: 4 },
    { architecture: 'folded', algorithm: 'mcm-mux' },
    { architecture: 'folded', algorithm: 'generic', fold: 3 },
    { algorithm: 'generic' },
    { algorithm: 'best', multipliers: 2, objective: 'adders' },
    { algorithm: 'boullis', delayLimit: 2 },
  );
  let built = 0;
  const property = fc.asyncProperty(
    taps,
    fc.boolean(),
    structure,
    fc.record(common),
    shapings,
    async (half, isMirrored, structure, given, shaping) => {
      const isOfDigits = structure.digitSize && given.interface === 'bare';
      const options = {
        algorithm: 'hcmvm',
        ...given,
        ...structure,
        ...(!isOfDigits && { shaping }),
      };
      const all = isMirrored ? [...half, ...half.toReversed()] : half;
      built += Number(await expectExact(buildFilter, all, options));
    },
  );
  await fc.assert(property, { numRuns: Math.ceil(2 * CASES) });
  expect(built).toBeGreaterThan(CASES);
});

it('keeps a block exact, with inputs or with time slots', async () => {
  const matrix = fc.array(fc.array(constant, { minLength: 2, maxLength: 2 }), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.asyncProperty(
    matrix,
    fc.boolean(),
    fc.record(common),
    shapings,
    async (rows, hasSlots, given, shaping) => {
      const options = { ...given, shaping, algorithm: hasSlots ? 'mcm-mux' : 'hcmvm' };
      await expectExact(hasSlots ? buildSlotBlock : buildBlock, rows, options);
    },
  );
  await fc.assert(property, { numRuns: Math.ceil(CASES) });
});

describe('a filter for a clock', () => {
  const HALF = [854n, -276n, -2250n, -3129n, 265n, 8467n, 17515n];
  const TAPS = [...HALF, 21477n, ...HALF.toReversed()];
  const filter = (options) =>
    buildFilter(TAPS, { algorithm: 'hcub', target: 'ice40-hx8k', ...options });
  const refusalOf = (options) => filter(options).then(expect.unreachable, (error) => error);

  it('gets no register that the clock does not need', async () => {
    const [free, slow, fast] = await Promise.all(
      [undefined, 20, 100].map((freq) => filter({ freq })),
    );
    expect(slow.circuit).toEqual(free.circuit);
    const pipelined = await filter({ architecture: 'pipelined' });
    expect(fast.registerBits).toBeGreaterThan(free.registerBits);
    expect(fast.registerBits).toBeLessThan(pipelined.registerBits);
  });

  it.each(['ice40-hx8k', 'xc7'])('on %s is refused with the highest clock', async (target) => {
    const refusal = await refusalOf({ target, freq: 5000 });
    expect(refusal).toBeInstanceOf(ClockError);
    const { highestMhz, message } = refusal;
    expect(message).toContain(`the highest is --freq ${highestMhz}.`);
    expect(circuitFault(await filter({ target, freq: highestMhz }))).toBeUndefined();
    expect(await refusalOf({ target, freq: 1.03 * highestMhz })).toBeInstanceOf(ClockError);
  });

  it.each([
    [{ target: 'umc180', freq: 100 }, 'has no delay model'],
    [{ freqMargin: 10 }, '--freq-margin needs a clock'],
  ])('refuses %j', async (options, cause) => {
    expect((await refusalOf(options)).message).toContain(cause);
  });

  it('takes its enables and its reset from registers, and copies those', async () => {
    const options = { target: 'osu018', interface: 'axis', resetStyle: 'async' };
    const { highestMhz } = await refusalOf({ ...options, freq: 5000 });
    const design = await filter({ ...options, freq: highestMhz });
    const names = assignmentsOf(design.circuit).map(({ signal }) => signal.name);
    expect(names).toEqual(expect.arrayContaining(['rst_held_copy2', 'advance_copy2']));
    expect(sourcesOf(design)['fir.v']).toContain('(* keep *) always');
    await expectVerifies(design);
    await expectVerifies(design, 'vhdl');
  });

  it.each([
    { freq: 150, resetPolarity: 'low' },
    { freq: 170, interface: 'axis', resetStyle: 'async' },
    { freq: 150, form: 'direct', algorithm: 'hcmvm', interface: 'bare' },
    { freq: 120, architecture: 'folded', algorithm: 'mcm-mux', fold: 3, interface: 'bare' },
    { freq: 130, architecture: 'digit-serial', digitSize: 8, interface: 'axis' },
    { freq: 450, target: 'xc7', algorithm: 'generic', dropBits: 12, rounding: 'half-even' },
  ])('is right in both languages: %j', async (options) => {
    const design = await filter(options);
    expect(design.closure.isRetimed).toBe(true);
    await expectVerifies(design);
    await expectVerifies(design, 'vhdl');
    if (hasVerilator) await expectLintClean(design);
  });
});
