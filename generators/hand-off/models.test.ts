import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { columnsOf, respond } from '../../flow/verify/own-samples.ts';
import { buildBlock, buildFilter, buildSlotBlock } from '../../testing/designs.ts';
import { scratchFolder } from '../../testing/hardware.ts';
import { hasCompilers, modelOutputs } from '../../testing/models.ts';
import { ConstantsError } from '../errors.ts';
import { Random } from '../numbers/random.ts';
import { rangeOfFormat } from '../numbers/range.ts';
import { sourcesOf } from '../sources.ts';
import { printC } from './c.ts';
import { modelOf } from './model.ts';

const CASES = Number(process.env.SHIFTADD_TEST_CASES ?? 12);
const TAPS = [-301n, 1907n, 4711n, 0n, 977n, -65n, 13n];

/** Whole periods of every rate and lane, with runs at full scale. */
function framesFor(design) {
  const random = new Random(3);
  return Array.from({ length: 144 }, (_, at) =>
    Array.from({ length: columnsOf(design) }, (_, column) => {
      const port = design.dataInputs[design.behaviour.kind === 'filter' ? 0 : column];
      const { min, max } = rangeOfFormat(port);
      if (port.name === 'sel') return BigInt(at % design.behaviour.slots[0].length);
      return at % 48 < 16 ? random.pick([min, max]) : min + random.bits(port.width);
    }),
  );
}

async function expectModelsAgree(design, flags) {
  const frames = framesFor(design);
  const { verification, outputs } = await respond(design, sourcesOf(design), frames);
  expect(verification.failure).toBeUndefined();
  expect(outputs.length).toBeGreaterThan(20);
  const { c, python } = await modelOutputs(design, frames, await scratchFolder(), flags);
  expect(python).toEqual(outputs.flat());
  expect(c).toEqual(outputs.flat());
}

const constant = fc.oneof(fc.bigInt(-4000n, 4000n), fc.constantFrom(0n, 1n, -64n));
const precision = fc.record({
  target: fc.constantFrom('ice40-hx8k', 'xc7', 'osu018'),
  effort: fc.constant('fast'),
  algorithm: fc.constantFrom('recode', 'hcmvm'),
  inputWidth: fc.constantFrom(6, 12),
  unsigned: fc.boolean(),
  dropBits: fc.integer({ min: 1, max: 11 }),
  rounding: fc.constantFrom('faithful', 'faithful', 'faithful', 'half-up', 'half-even', 'floor'),
  architecture: fc.constantFrom('parallel', 'pipelined'),
});
const limits = fc.constantFrom(
  {},
  { outputWidth: 7, overflow: 'saturate' },
  { outputWidth: 5, overflow: 'wrap' },
  { unsignedOutput: true, overflow: 'saturate' },
);
const rates = fc.constantFrom(
  {},
  { form: 'direct' },
  { decimate: 3 },
  { interpolate: 2 },
  { interpolate: 3, decimate: 2, channels: 2 },
  { channels: 6, decimate: 2, interface: 'axis' },
  { lanes: 2 },
  { lanes: 2, decimate: 3 },
);

describe.skipIf(!hasCompilers)(
  'the models in C and Python give what the simulated HDL gives',
  () => {
    it('for random filters', () =>
      fc.assert(
        fc.asyncProperty(
          fc.array(constant, { maxLength: 12 }),
          precision,
          limits,
          rates,
          fc.constantFrom(undefined, [777], [-5000]),
          async (taps, common, limit, rate, bias) =>
            expectModelsAgree(
              await buildFilter([2731n, -1365n, ...taps], { ...common, ...limit, ...rate, bias }),
            ),
        ),
        { numRuns: 2 * CASES },
      ));

    it('for random blocks', () =>
      fc.assert(
        fc.asyncProperty(
          fc.array(constant, { minLength: 5, maxLength: 5 }),
          precision,
          limits,
          async (rest, common, limit) => {
            const matrix = [[2731n, ...rest.slice(0, 2)], rest.slice(2)];
            await expectModelsAgree(
              await buildBlock(matrix, { ...common, ...limit, bias: [900, -31] }),
            );
          },
        ),
        { numRuns: CASES },
      ));

    const FAITHFUL = { dropBits: 12, rounding: 'faithful', inputWidth: 12, effort: 'fast' };
    it.for([
      { architecture: 'mac', decimate: 2, channels: 2, ...FAITHFUL },
      { architecture: 'folded', fold: 3, ...FAITHFUL },
      { architecture: 'digit-serial', digitSize: 4, ...FAITHFUL },
      { architecture: 'carry-save', ...FAITHFUL },
      { target: 'ice40-hx8k', freq: 150, ...FAITHFUL },
      { target: 'ice40-up5k', multipliers: 2, ...FAITHFUL },
      { target: 'xc7', maxError: 6, ...FAITHFUL },
      { interface: 'bare', inputWidth: 60 },
      { inputWidth: 58, dropBits: 3, rounding: 'half-even', outputWidth: 66, overflow: 'wrap' },
    ])('under %j', async (options) => expectModelsAgree(await buildFilter(TAPS, options)));

    it('for time slots, and as C++', async () => {
      const design = await buildSlotBlock(
        [
          [362n, -392n, 473n],
          [5n, 0n, 9n],
        ],
        { effort: 'fast' },
      );
      await expectModelsAgree(design, ['-x', 'c++']);
    });
  },
);

it('refuses a model in C where no integer is wide enough', async () => {
  const design = await buildBlock([[(1n << 100n) + 1n]], { inputWidth: 40, algorithm: 'recode' });
  expect(() => printC(modelOf(design))).toThrow(ConstantsError);
  expect(() => printC(modelOf(design))).toThrow(/Python/);
});
