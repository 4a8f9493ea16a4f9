import fc from 'fast-check';
import { expect, it } from 'vitest';
import { planOf } from '../../../flow/run.ts';
import { loadTarget } from '../../../flow/targets.ts';
import { circuitFault, runCircuit } from '../../../testing/circuits.ts';
import { buildBlock, buildFilter, buildSlotBlock } from '../../../testing/designs.ts';
import { narrowestOf, withInputs } from '../../cost/model.ts';
import { graphCost } from '../../cost/price.ts';
import { ConstantsError } from '../../errors.ts';
import { roundest } from './placements.ts';

const COLOUR = [
  [66n, 129n, 25n],
  [-38n, -74n, 112n],
  [112n, -94n, -18n],
];
const TO_BYTES = {
  inputFormats: ['u8', 'u8', 'u8'],
  dropBits: 8,
  rounding: 'half-up',
  outputWidth: 8,
  unsignedOutput: true,
  overflow: 'saturate',
  effort: 'fast',
  target: 'xc7',
};

it('takes the value of a range with the most low zeros', () =>
  fc.assert(
    fc.property(fc.integer({ min: -300, max: 300 }), fc.nat(70), (min, span) => {
      const zerosOf = (value) => (value === 0 ? Infinity : Math.log2(value & -value));
      const all = Array.from({ length: span + 1 }, (_, at) => min + at);
      const best = all.reduce((a, b) => (zerosOf(b) > zerosOf(a) ? b : a));
      expect(roundest({ min: BigInt(min), max: BigInt(min + span) })).toBe(BigInt(best));
    }),
  ));

it('converts RGB to YCbCr as BT.601 lists it, with at most one adder for each bias and its rounding', async () => {
  const design = await buildBlock(COLOUR, { ...TO_BYTES, bias: [4096, 32768, 32768] });
  const colours = [
    [0n, 0n, 0n],
    [255n, 255n, 255n],
    [255n, 0n, 0n],
    [0n, 0n, 255n],
  ];
  expect(runCircuit(design.circuit, colours).map((row) => row.map(Number))).toEqual([
    [16, 128, 128],
    [235, 128, 128],
    [82, 90, 240],
    [41, 240, 110],
  ]);
  expect(design.totalAdders).toBeLessThan(design.adders + 3);
});

it.for(['parallel', 'pipelined'])(
  'takes no adder for a constant above a small tap: %s',
  async (architecture) => {
    const options = { inputWidth: 6, algorithm: 'recode', architecture };
    const exact = await buildFilter([1n, 90n, 1n], options);
    const biased = await buildFilter([1n, 90n, 1n], {
      ...options,
      bias: [-640],
      dropBits: 7,
      rounding: 'half-up',
    });
    expect(circuitFault(biased)).toBeUndefined();
    expect([biased.totalAdders, biased.latency]).toEqual([exact.totalAdders, exact.latency]);
  },
);

const constant = fc.oneof(fc.bigInt(-9n, 9n), fc.bigInt(-900n, 900n));
const bias = fc.tuple(constant, fc.constantFrom(1n, 64n, 4096n)).map(([a, b]) => a * b);
const shapings = fc.constantFrom(
  {},
  { dropBits: 3, rounding: 'half-up' },
  { dropBits: 2, rounding: 'half-even' },
  { dropBits: 1, unsignedOutput: true, overflow: 'saturate' },
  { outputWidth: 6, unsignedOutput: true },
  { dropBits: 2, outputWidth: 7, unsignedOutput: true, overflow: 'saturate' },
);
const hardware = fc.record({
  architecture: fc.constantFrom('parallel', 'parallel', 'pipelined', 'carry-save', 'digit-serial'),
  target: fc.constantFrom('ice40-hx8k', 'xc7', 'osu018'),
  interface: fc.constantFrom('stream', 'axis'),
  algorithm: fc.constantFrom('recode', 'hcmvm'),
});
const tripleOf = (arbitrary) => fc.array(arbitrary, { minLength: 3, maxLength: 3 });
const builders = fc.oneof(
  fc
    .tuple(
      tripleOf(tripleOf(constant)),
      tripleOf(bias),
      tripleOf(fc.constantFrom('u1', 'u8', 's1', 's4', 's12')),
    )
    .map(
      ([matrix, bias, inputFormats]) =>
        (options) =>
          buildBlock(matrix, { ...options, bias, inputFormats }),
    ),
  fc.tuple(tripleOf(constant), bias, fc.constantFrom('transposed', 'direct'), fc.boolean()).map(
    ([taps, bias, form, unsigned]) =>
      (options) =>
        buildFilter([...taps, 21n], { ...options, bias: [bias], form, unsigned, inputWidth: 7 }),
  ),
);

it('adds any bias exactly, in every architecture and at every format', () =>
  fc.assert(
    fc.asyncProperty(builders, shapings, hardware, async (build, shaping, options) => {
      const design = await build({ ...shaping, ...options }).catch((error) => {
        fc.pre(!(error instanceof ConstantsError));
        throw error;
      });
      expect(circuitFault(design)).toBeUndefined();
    }),
    { numRuns: 150 },
  ));

it('adds one behind time-multiplexed hardware', async () => {
  const options = { inputWidth: 6, effort: 'fast', bias: [-77] };
  expect(circuitFault(await buildSlotBlock([[37n, -91n]], options))).toBeUndefined();
  const folded = await buildFilter([5n, -19n, 44n], { ...options, architecture: 'folded' });
  expect(circuitFault(folded)).toBeUndefined();
});

it('keeps a wired constant right where the proof needs its operand wider', async () => {
  const options = {
    inputWidth: 4,
    dropBits: 13,
    maxError: 1,
    algorithm: 'hcub',
    datapath: 'plain',
  };
  for (const bias of [119616, 118784, -32640]) {
    const design = await buildFilter([563n, -112n, -10622n], {
      ...options,
      target: 'xc7',
      bias: [bias],
    });
    expect(circuitFault(design)).toBeUndefined();
  }
});

it('shares sums among the narrow inputs, where they cost least', async () => {
  const matrix = [
    [11n, 19n, -30n, 19n, -2n, 1n],
    [8n, -13n, 30n, -28n, -14n, -7n],
    [4n, -6n, -23n, -29n, -31n, -28n],
  ];
  const inputFormats = ['s24', 'u2', 's3', 's24', 'u2', 'u1'];
  const options = { target: 'xc7', effort: 'fast' };
  const { search, specification } = planOf({
    product: 'block',
    constants: { matrix },
    options: { ...options, inputFormats },
    target: loadTarget('xc7'),
  });
  const model = withInputs(
    search.costOf(narrowestOf(specification.inputFormats)),
    specification.inputFormats,
  );
  const priced = await buildBlock(matrix, { ...options, inputFormats });
  const blind = await buildBlock(matrix, { ...options, inputWidth: 24 });
  const [own, other] = [priced, blind].map(({ graphs }) => graphCost(model, graphs[0].graph));
  expect(own).toBeLessThan(0.9 * other);
});
