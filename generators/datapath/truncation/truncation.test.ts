import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { errorFiguresOf } from '../../../flow/verify/error-figures.ts';
import { circuitFault, runCircuit } from '../../../testing/circuits.ts';
import { buildBlock, buildFilter, buildSlotBlock } from '../../../testing/designs.ts';
import { expectLintClean, expectVerifies, hasVerilator } from '../../../testing/hardware.ts';
import { ConstantsError } from '../../errors.ts';
import { headerOf } from '../../header.ts';
import { benchOf } from '../../../flow/verify/bench.ts';
import { adversarialWords } from '../../../testing/adversary.ts';

const CASES = Number(process.env.SHIFTADD_TEST_CASES ?? 150);
const TAPS = [854n, -276n, -2250n, -3129n, 265n, 8467n, 17515n, 8467n, 265n, -3129n, -2250n];
const FAITHFUL = { rounding: 'faithful', effort: 'fast' };

const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const constant = fc.oneof(fc.bigInt(-9n, 9n), fc.bigInt(-700n, 700n), fc.bigInt(-40000n, 40000n));
const settings = fc.record({
  inputWidth: fc.constantFrom(2, 4, 5, 8, 12, 16),
  unsigned: fc.boolean(),
  dropBits: fc.integer({ min: 0, max: 18 }),
  maxError: sometimes(fc.constantFrom(0.5, 0.75, 1, 2.5, 9)),
  architecture: fc.constantFrom('parallel', 'parallel', 'pipelined'),
  interface: fc.constantFrom('stream', 'bare', 'axis'),
  target: fc.constantFrom('ice40-hx8k', 'xc7', 'osu018', 'umc180'),
  algorithm: fc.constantFrom('recode', 'hcmvm', 'hosangadi', 'generic'),
  datapath: fc.constantFrom(undefined, undefined, 'plain'),
  freq: fc.constantFrom(undefined, undefined, undefined, 120, 170),
  limit: sometimes(
    fc.record({
      outputWidth: fc.constantFrom(1, 4, 9),
      overflow: fc.constantFrom('wrap', 'saturate'),
      unsignedOutput: fc.boolean(),
    }),
  ),
});
const filters = fc
  .tuple(
    fc.array(constant, { maxLength: 7 }),
    fc.constantFrom('plain', 'symmetric'),
    fc.constantFrom(
      {},
      {},
      { form: 'direct' },
      { form: 'hybrid1', split: 1 },
      { form: 'hybrid2', split: 1 },
    ),
    sometimes(fc.bigInt(-99999n, 99999n)),
  )
  .map(([some, shape, form, bias]) => (options) => {
    const taps = [...some, 37n, ...(shape === 'plain' ? [] : some.toReversed())];
    const split = form.split && Math.min(taps.length, 3);
    return buildFilter(taps, {
      ...options,
      ...form,
      split,
      bias: bias === undefined ? bias : [bias],
    });
  });
const blocks = fc
  .tuple(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 3 }))
  .chain(([columns, rows]) =>
    fc.tuple(
      fc.array(fc.array(constant, { minLength: columns, maxLength: columns }), {
        minLength: rows,
        maxLength: rows,
      }),
      sometimes(fc.array(fc.bigInt(-99999n, 99999n), { minLength: rows, maxLength: rows })),
    ),
  )
  .map(
    ([matrix, bias]) =>
      (options) =>
        buildBlock(matrix, { ...options, bias }),
  );

/** Null where the options do not suit the constants. */
async function built(build, { limit, freq, ...options }) {
  const clock = options.target === 'umc180' ? {} : { freq };
  return build({ ...FAITHFUL, ...options, ...limit, ...clock }).catch((error) => {
    if (error instanceof ConstantsError) return null;
    throw error;
  });
}

it('keeps its bound in every form, architecture and interface, by proof and by simulation', () =>
  fc.assert(
    fc.asyncProperty(fc.oneof(filters, blocks), settings, async (build, options) => {
      const design = await built(build, options);
      fc.pre(design !== null);
      expect(circuitFault(design)).toBeUndefined();
      expect(design.maxError).toBeLessThanOrEqual(options.maxError ?? 0.9999999);
    }),
    { numRuns: CASES },
  ));

/** The greatest error in LSBs over every input, or every history of a filter. */
function worstError(design, rows, isFilter) {
  const [{ width }] = design.dataInputs;
  const count = rows[0].length;
  const { dropBits } = design.behaviour.shaping;
  const all = Array.from({ length: 2 ** (width * count) }, (_, number) =>
    rows[0].map((_, at) => BigInt((number >> (width * at)) & (2 ** width - 1))),
  );
  const outputs = runCircuit(
    design.circuit,
    isFilter ? all.flatMap((xs) => xs.toReversed().map((x) => [x])) : all,
  );
  const errors = all.flatMap((xs, number) =>
    rows.map((row, at) => {
      const exact = row.reduce((total, c, k) => total + c * BigInt.asIntN(width, xs[k]), 0n);
      const found = outputs[isFilter ? count * (number + 1) - 1 : number][at];
      const y = BigInt.asIntN(design.dataOutputs[at].width, found);
      return Math.abs(Number((y << BigInt(dropBits)) - exact)) / 2 ** dropBits;
    }),
  );
  return errors.reduce((a, b) => Math.max(a, b));
}

it('errs by no more than it reports, over every input of a narrow design', async () => {
  const row = fc.array(fc.bigInt(-2000n, 2000n), { minLength: 3, maxLength: 3 });
  const kinds = fc.constantFrom('transposed', 'direct', 'block');
  let cut = 0;
  await fc.assert(
    fc.asyncProperty(
      row,
      row,
      kinds,
      fc.integer({ min: 4, max: 9 }),
      async (a, b, kind, dropBits) => {
        const rows = kind === 'block' ? [a.with(0, 1357n), b] : [a.with(0, 1357n)];
        const options = {
          ...FAITHFUL,
          inputWidth: 4,
          dropBits,
          interface: 'bare',
          algorithm: 'hcmvm',
          target: 'xc7',
        };
        const design = await (kind === 'block'
          ? buildBlock(rows, options)
          : buildFilter(rows[0], { ...options, form: kind }));
        cut += Number(
          design.circuit.statements.some(({ signal }) => signal?.name.includes('_from')),
        );
        expect(worstError(design, rows, kind !== 'block')).toBeLessThanOrEqual(design.maxError);
        expect(design.maxError).toBeLessThan(1);
      },
    ),
    { numRuns: 15 },
  );
  expect(cut).toBeGreaterThan(7);
});

describe('a filter of 16 bits in and out', () => {
  const options = { dropBits: 16, target: 'ice40-hx8k', algorithm: 'hcub' };

  it.for([
    {},
    { form: 'direct' },
    { architecture: 'pipelined' },
    { freq: 120 },
    { target: 'osu018' },
  ])(
    'is smaller than one that rounds exact sums, and smaller still under a wider bound: %o',
    async (kind) => {
      const [exact, faithful, wide] = await Promise.all(
        [{ rounding: 'half-up' }, { rounding: 'faithful' }, { maxError: 8 }].map((rule) =>
          buildFilter(TAPS, {
            ...options,
            ...kind,
            ...rule,
            ...(kind.form && { algorithm: 'hcmvm' }),
          }),
        ),
      );
      expect(faithful.estimatedArea.value).toBeLessThan(0.9 * exact.estimatedArea.value);
      expect(wide.estimatedArea.value).toBeLessThan(0.95 * faithful.estimatedArea.value);
      expect(faithful.registerBits).toBeLessThan(exact.registerBits);
    },
  );

  it.for([
    { multipliers: 2, target: 'xc7', algorithm: 'best' },
    { freq: 150, interface: 'axis' },
  ])('passes in the real tools: %o', async (kind) => {
    const limit = { outputWidth: 14, overflow: 'saturate' };
    const design = await buildFilter(TAPS, { ...options, ...FAITHFUL, ...limit, ...kind });
    await expectVerifies(design);
    await expectVerifies(design, 'vhdl');
    if (hasVerilator) await expectLintClean(design);
  });

  it.for([FAITHFUL, { maxError: 2 }, { maxError: 8, target: 'xc7' }])(
    'comes near its bound, and keeps it, where the cuts are made to err the same way: %o',
    async (rule) => {
      const design = await buildFilter(TAPS, { ...options, ...rule });
      const words = [1, -1].flatMap((sign) => adversarialWords(design, sign));
      const bench = benchOf(design, { seed: 1, randomVectors: 0, words });
      const worst = Math.max(
        ...bench.errorsIn(runCircuit(design.circuit, bench.cycles)).map(Math.abs),
      );
      expect(worst).toBeLessThanOrEqual(design.maxError);
      expect(worst).toBeGreaterThan(0.7 * design.maxError);
    },
  );

  it('is told from a design with a wider bound by the test vectors', async () => {
    const wide = await buildFilter(TAPS, { ...options, maxError: 4 });
    const shaping = { ...wide.behaviour.shaping, maxError: undefined };
    expect(circuitFault({ ...wide, behaviour: { ...wide.behaviour, shaping } })).toMatch(
      /should be/,
    );
  });

  it('measures an error near that of rounding, whose RMS is 0.29', async () => {
    const { meanError, rmsError } = errorFiguresOf(
      await buildFilter(TAPS, { ...options, ...FAITHFUL }),
    );
    expect(Math.abs(meanError)).toBeLessThan(0.1);
    expect(rmsError).toBeGreaterThan(0.28);
    expect(rmsError).toBeLessThan(0.35);
  });

  it('says in the header what a zero input gives', async () => {
    for (const rule of [
      FAITHFUL,
      { maxError: 30 },
      { maxError: 100 },
      { bias: [200000], ...FAITHFUL },
    ]) {
      const design = await buildFilter(TAPS, { ...options, ...rule, interface: 'bare' });
      const [bits] = runCircuit(design.circuit, new Array(20).fill([0n])).at(-1);
      const idle = BigInt.asIntN(design.dataOutputs[0].width, bits);
      const said = headerOf(design).filter((line) => line.startsWith('A zero input'));
      expect(said).toEqual(idle === 0n ? [] : [`A zero input does not give zero, but: ${idle}`]);
    }
  });
});

it.for(['carry-save', 'digit-serial', 'folded', 'slots'])(
  'only rounds in %s hardware',
  async (kind) => {
    for (const [maxError, proven] of [
      [undefined, 31 / 32],
      [0.6, 0.5],
    ]) {
      const options = { ...FAITHFUL, dropBits: 5, inputWidth: 8, maxError };
      const design = await (kind === 'slots'
        ? buildSlotBlock([[37n, -91n]], options)
        : buildFilter([5n, -19n, 44n], { ...options, architecture: kind }));
      expect(circuitFault(design)).toBeUndefined();
      expect(design.maxError).toBe(proven);
    }
  },
);

it('proves a design whose split adder has a sign bit in both its parts', async () => {
  const taps = [-1017n, -526n, -849n, -547n, 146n, 1237n, -1353n, 1859n];
  const hardware = { target: 'osu018', architecture: 'pipelined', interface: 'axis', freq: 280 };
  const design = await buildFilter(taps, {
    ...FAITHFUL,
    ...hardware,
    algorithm: 'recode',
    inputWidth: 5,
    dropBits: 6,
  });
  expect(design.maxError).toBeLessThan(1);
  expect(circuitFault(design)).toBeUndefined();
});
