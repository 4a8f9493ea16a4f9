import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { planOf } from '../flow/run.ts';
import { loadTarget } from '../flow/targets.ts';
import { exactOutputs } from '../flow/verify/reference.ts';
import { circuitFault } from '../testing/circuits.ts';
import { buildFilter } from '../testing/designs.ts';
import { expectLintClean, expectVerifies, hasVerilator } from '../testing/hardware.ts';
import scipy from './coefficients/design/scipy-rates.fixture.json' with { type: 'json' };
import { buildDesign } from './design.ts';
import { InputError } from './errors.ts';
import { asColumn } from './numbers/vectors.ts';

const CASES = Number(process.env.SHIFTADD_TEST_CASES ?? 150);
const TAPS = [-3n, 0n, 19n, 47n, 64n, 47n, 19n, 0n, -3n];
const QUICK = { inputWidth: 6, effort: 'fast', target: 'ice40-hx8k' };

it.for(Object.entries(scipy.upfirdn.results))(
  "has a reference that is SciPy's upfirdn at %s",
  ([ratio, results]) => {
    const [up, down] = ratio.split('/').map(Number);
    const behaviour = {
      kind: 'filter',
      taps: scipy.upfirdn.taps.map(BigInt),
      rates: { up, down, channels: 1, lanes: 1 },
    };
    const samples = scipy.upfirdn.samples.map((sample) => [BigInt(sample)]);
    expect(exactOutputs(behaviour, samples).flat().map(Number)).toEqual(results);
  },
);

/** Often fewer than a factor, and with so many zeros that whole phases are empty. */
const taps = fc
  .tuple(
    fc.array(fc.oneof(fc.constant(0n), fc.bigInt(-99n, 99n)), { maxLength: 5 }),
    fc.constantFrom(0n, 1n, -1n),
  )
  .map(([some, mirror]) => [
    ...some,
    37n,
    ...(mirror ? some.toReversed().map((tap) => mirror * tap) : []),
  ]);
const rates = fc
  .record({
    interpolate: fc.constantFrom(1, 1, 2, 3, 4),
    decimate: fc.constantFrom(1, 1, 2, 3, 5),
    spread: fc.constantFrom(
      {},
      {},
      { channels: 2 },
      { channels: 3 },
      { channels: 6 },
      { lanes: 2 },
      { lanes: 3 },
    ),
  })
  .map(({ spread, ...factors }) => ({ ...factors, ...spread }));
const graphs = fc.record({
  architecture: fc.constantFrom('parallel', 'parallel', 'pipelined', 'carry-save', 'digit-serial'),
  algorithm: fc.constantFrom('hcmvm', 'generic'),
  form: fc.constantFrom('transposed', 'transposed', 'direct'),
});
const macs = fc.record({ architecture: fc.constant('mac'), multipliers: fc.constantFrom(1, 3) });
const surroundings = fc.record({
  inputWidth: fc.constantFrom(4, 7),
  unsigned: fc.boolean(),
  interface: fc.constantFrom('stream', 'axis'),
  target: fc.constantFrom('ice40-hx8k', 'xc7', 'osu018'),
  freq: fc.constantFrom(undefined, undefined, undefined, 130),
});
const precisions = fc.constantFrom(
  {},
  {},
  { dropBits: 5, rounding: 'faithful' },
  { dropBits: 3, rounding: 'half-up', bias: [-77] },
);

// The bench has gaps, stalls under axis, and a reset at some place within a period.
it('equals upsampling, convolving and downsampling, in every architecture', () =>
  fc.assert(
    fc.asyncProperty(
      taps,
      rates,
      fc.oneof(graphs, macs),
      surroundings,
      precisions,
      async (own, ...options) => {
        const design = await buildFilter(own, Object.assign({ effort: 'fast' }, ...options)).catch(
          (error) => {
            fc.pre(!(error instanceof InputError));
            throw error;
          },
        );
        expect(circuitFault(design)).toBeUndefined();
      },
    ),
    { numRuns: CASES },
  ));

it('is right in each way that it weighs', () =>
  fc.assert(
    fc.asyncProperty(
      taps,
      fc.constantFrom(
        { decimate: 3 },
        { decimate: 2, channels: 2 },
        { interpolate: 3 },
        { lanes: 2 },
        { lanes: 4 },
      ),
      fc.constantFrom(
        {},
        { architecture: 'pipelined' },
        { dropBits: 5, rounding: 'faithful' },
        { form: 'hybrid2', split: 1 },
      ),
      async (own, shape, more) => {
        const matrix = asColumn(own);
        const options = { ...QUICK, ...shape, ...more, algorithm: 'generic' };
        const plan = planOf({
          product: 'fir',
          constants: { matrix },
          options,
          target: loadTarget('xc7'),
        });
        for (const variant of plan.variantsFor(matrix)) {
          expect(circuitFault(await buildDesign(variant)), variant.label).toBeUndefined();
        }
      },
    ),
    { numRuns: 60 },
  ));

it('builds no adder for a result that is thrown away, or for an inserted zero', async () => {
  const options = { ...QUICK, algorithm: 'recode', objective: 'adders' };
  const whole = await buildFilter(TAPS, options);
  const decimator = await buildFilter(TAPS, { ...options, decimate: 4 });
  const interpolator = await buildFilter(TAPS, {
    ...options,
    interpolate: 4,
    architecture: 'pipelined',
  });
  expect(decimator.registerBits).toBeLessThan(0.7 * whole.registerBits);
  expect(interpolator.totalAdders).toBeLessThan(whole.totalAdders);
  expect([decimator.interval, interpolator.interval]).toEqual([1, 4]);
});

it.for([
  { decimate: 2, channels: 2 },
  { interpolate: 3, decimate: 2, channels: 3, interface: 'axis' },
  { channels: 9, dropBits: 6, rounding: 'faithful' },
  { channels: 9, target: 'xc7' },
  { channels: 6, target: 'xc7', freq: 400, resetStyle: 'async' },
  { lanes: 2, decimate: 2 },
  { architecture: 'mac', channels: 2, interface: 'axis' },
  { architecture: 'mac', interpolate: 3, decimate: 2, multipliers: 2, freq: 60 },
])('passes in the real tools: %o', async (options) => {
  const algorithm = options.architecture ? 'best' : 'hcmvm';
  const design = await buildFilter(TAPS, { ...QUICK, algorithm, ...options });
  await expectVerifies(design);
  await expectVerifies(design, 'vhdl');
  if (hasVerilator) await expectLintClean(design);
});

describe('under a sample rate and a clock', () => {
  const LONG = Array.from({ length: 41 }, (_, at) =>
    BigInt(Math.round(9000 * Math.cos((at - 20) / 3) * 0.9 ** Math.abs(at - 20))),
  );
  const job = { inputWidth: 12, effort: 'fast', target: 'ice40-up5k', freq: 20 };

  it.for([
    ['48k', LONG, /^mac, 1 unit$/, 1],
    ['2M', LONG, /^mac, 3 units with pre-adders/, 1],
    ['20M', TAPS, /^parallel/, 1],
    ['35M', TAPS, /^parallel/, 2],
  ])('chooses for %s', async ([sampleRate, own, label, lanes]) => {
    const design = await buildFilter(own, { ...job, sampleRate });
    expect(design.candidates[0].label).toMatch(label);
    expect(design.dataInputs).toHaveLength(lanes);
    expect(design.interval).toBeLessThanOrEqual(
      (20e6 * lanes) / (parseFloat(sampleRate) * (sampleRate.endsWith('k') ? 1e3 : 1e6)),
    );
    expect(circuitFault(design)).toBeUndefined();
  });

  it('takes a great tap in parts, where that saves DSP blocks', async () => {
    const design = await buildFilter([...LONG, 100_000n], {
      ...job,
      sampleRate: 48_000,
      architecture: 'mac',
    });
    expect(design.dsps).toBe(1);
    expect(circuitFault(design)).toBeUndefined();
  });

  it.for([
    [{ sampleRate: '10M', architecture: 'mac', multipliers: 2 }, /DSP blocks, where 2 may be used/],
    [{ sampleRate: '15M', channels: 2 }, /would keep up with --sample-rate 10000000/],
    [
      { sampleRate: '1M', architecture: 'digit-serial', digitSize: 1 },
      /would keep up with --sample-rate \d+/,
    ],
  ])('refuses %o, with what would do', async ([options, reason]) => {
    await expect(buildFilter(LONG, { ...job, ...options })).rejects.toThrow(reason);
  });
});

it.for([
  [{ lanes: 2, channels: 2 }, /contradict/],
  [{ lanes: 2, architecture: 'mac' }, /several cycles for a sample/],
  [{ decimate: 2, architecture: 'folded' }, /use mac/],
  [{ decimate: 2, interface: 'bare' }, /needs a reset and a handshake/],
  [{ architecture: 'mac', algorithm: 'hcub' }, /no adder graph/],
  [{ architecture: 'auto' }, /--sample-rate and --freq/],
])('refuses %o', async ([options, reason]) => {
  await expect(buildFilter(TAPS, { ...QUICK, ...options })).rejects.toThrow(reason);
});
