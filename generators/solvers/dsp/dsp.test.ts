import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { architectureOf } from '../../../testing/designs.ts';
import { solveChecked, toColumn, toMatrix, UMC180 } from '../../../testing/graphs.ts';
import { dspBlocks, plainMultipliers } from '../../cost/dsp.ts';
import { gateArea } from '../../cost/gates.ts';
import { lutArea } from '../../cost/luts.ts';
import { adderCount } from '../../cost/model.ts';
import { InputError } from '../../errors.ts';
import { csdDigits } from '../../numbers/digits.ts';
import { best } from '../parallel/best.ts';
import { exactCse } from '../parallel/mcm/cse/exact-cse.ts';
import { bestDsp } from './best/best-dsp.ts';
import { freyja } from './freyja.ts';
import { freyr } from './freyr.ts';

const MAC16 = {
  widePort: 16,
  narrowPort: 16,
  slicePort: 16,
  signedOnly: false,
  leastProductWidth: 11,
};
const pipelined = (addersPerStage) => architectureOf('pipelined', { addersPerStage });

function run(algorithm, constants, count, options = {}) {
  const matrix = Array.isArray(constants[0]) ? toMatrix(constants) : toColumn(constants);
  return solveChecked(algorithm, matrix, {
    multipliers: plainMultipliers(count),
    effort: 'fast',
    ...options,
  });
}

const odd = (value) => (value % 2 === 0 ? odd(value / 2) : Math.abs(value));

/** The pairs of constants that the value's canonical digits split into. */
function splitsOf(value) {
  const digits = csdDigits(BigInt(value)).map(
    ({ shift, negate }) => (negate ? -1 : 1) * 2 ** shift,
  );
  return Array.from({ length: 2 ** digits.length - 2 }, (_, index) => {
    const part = digits.reduce((all, digit, at) => all + ((index + 1) & (1 << at) ? digit : 0), 0);
    return [odd(part), odd(value - part)];
  });
}

/** The fewest adders for the open constants, by trying each split and each multiplier. */
function fewestAdders([value, ...open], made, multipliers) {
  if (value === undefined) return 0;
  if (made.includes(value)) return fewestAdders(open, made, multipliers);
  const next = [...made, value];
  return Math.min(
    multipliers > 0 ? fewestAdders(open, next, multipliers - 1) : Infinity,
    ...splitsOf(value).map((parts) => 1 + fewestAdders([...parts, ...open], next, multipliers)),
  );
}

describe('freyja', () => {
  it("gives the paper's figures for 3133 and 3359", async () => {
    expect(await run(freyja, [3133, 3359], 0)).toMatchObject({ adders: 6, multipliers: 0 });
    expect(await run(freyja, [3133, 3359], 1)).toMatchObject({ adders: 3, multipliers: 1 });
  });

  it('equals a search through every split', async () => {
    const constants = fc.array(fc.integer({ min: 20, max: 170 }), { minLength: 2, maxLength: 3 });
    await fc.assert(
      fc.asyncProperty(constants, fc.nat(2), async (values, count) => {
        const result = await run(freyja, values, count);
        expect(result.adders).toBe(fewestAdders(values.map(odd), [1], count));
        expect(result.optimal).not.toBeNull();
      }),
      { numRuns: 25 },
    );
  });

  it('is exact CSE without multipliers', async () => {
    const options = { digits: 'msd', cost: gateArea(UMC180, { width: 12, signed: true }) };
    const { cost } = await run(exactCse, [29, 43, 171], 0, options);
    expect((await run(freyja, [29, 43, 171], 0, options)).cost).toBe(cost);
  });

  it('gives a multiplier to an intermediate constant where that is best', async () => {
    const { adders, graph } = await run(freyja, [173 * 8 + 1, 173 * 32 - 1, 173 + 1024], 1);
    expect(adders).toBe(3);
    expect(graph.nodes.filter(({ op }) => op === 'mul')).toMatchObject([{ constant: 173n }]);
  });

  it('refuses a network that is too large', async () => {
    const refusal = run(freyja, [2 ** 25 - 1], 1, { digits: 'binary' });
    await expect(refusal).rejects.toThrow(InputError);
  });
});

describe('freyr', () => {
  it("gives the paper's figures for its two examples", async () => {
    expect(await run(freyr, [171, 211], 1)).toMatchObject({ adders: 2, multipliers: 1 });
    expect((await run(freyr, [3133, 3359], 1)).adders).toBeLessThanOrEqual(3);
  });
});

describe.for([freyja, freyr, bestDsp])('$name', (algorithm) => {
  it('counts two blocks for a wide input, and spends none on a product left in logic', async () => {
    const options = (width) => ({
      cost: adderCount({ width, signed: true }),
      multipliers: dspBlocks(MAC16, 3),
    });
    expect(await run(algorithm, [171, 211, 29], 3, options(24))).toMatchObject({
      multipliers: 1,
      dsps: 2,
    });
    expect(await run(algorithm, [11, 13], 3, options(4))).toMatchObject({ multipliers: 0 });
  });

  it('keeps a pipeline within the fewest stages of adders alone', async () => {
    const { schedule } = await run(algorithm, [171, 211, 683, 45, 91], 1, {
      architecture: pipelined(1),
    });
    expect(schedule.length).toBeLessThanOrEqual(3);
  });

  it('answers once its time is up', async () => {
    const result = await run(algorithm, [3133, 3359, 7195], 1, { expired: () => true });
    expect(result.multipliers).toBe(1);
  });
});

describe('best with multipliers', () => {
  it('needs no adder with a multiplier for each constant', async () => {
    const result = await run(bestDsp, [171, -422, 683], 3, { architecture: pipelined(1) });
    expect(result).toMatchObject({ adders: 0, schedule: { length: 1 }, optimal: 'global' });
  });

  it('finds the fewest intermediates for five random constants', async () => {
    // By exhaustive search, no set with one intermediate will do.
    const result = await run(bestDsp, [4481, 4969, 7467, 7893, 7897], 2, { effort: 'normal' });
    expect(result.adders).toBe(5);
  });

  it('multiplies a sum', async () => {
    expect((await run(bestDsp, [[683, 683, -1366]], 1)).adders).toBe(2);
    const butterfly = [
      [683, 683],
      [171, -171],
    ];
    expect((await run(bestDsp, butterfly, 2)).adders).toBe(2);
  });

  it('multiplies the inputs of a row where a sum would take two blocks', async () => {
    const options = {
      cost: adderCount({ width: 17, signed: true }),
      multipliers: dspBlocks(MAC16, 3),
    };
    expect(await run(bestDsp, [[683, 2731, 1451]], 3, options)).toMatchObject({
      adders: 2,
      dsps: 3,
    });
  });

  it('builds a constant that is wider than the block from several', async () => {
    const result = await run(bestDsp, [0xb6d5ab6d], 3, { multipliers: dspBlocks(MAC16, 3) });
    expect(result.adders).toBeLessThanOrEqual(2);
  });

  it('is never dearer than without them, on a list that has sharing to lose', async () => {
    const cost = lutArea({ adderBit: 1, invertedBit: 1 }, { width: 16, signed: true });
    const constants = [29, 43, 171, 211, 683, 1451, 59, 117];
    const without = await run(best, constants, 0, { cost });
    expect((await run(bestDsp, constants, 1, { cost })).cost).toBeLessThan(without.cost);
  });
});

describe('every search with DSP blocks', () => {
  const entry = (most) => fc.integer({ min: -most, max: most });
  const matrices = (most, columns) =>
    fc.integer({ min: 1, max: columns }).chain((length) =>
      fc.array(fc.array(entry(most), { minLength: length, maxLength: length }), {
        minLength: 1,
        maxLength: 4,
      }),
    );
  const input = fc.record({ width: fc.integer({ min: 1, max: 24 }), signed: fc.boolean() });
  const settings = fc.record({
    cost: fc.oneof(
      input.map((format) => adderCount(format)),
      input.map((format) => gateArea(UMC180, format)),
      input.map((format) => lutArea({ adderBit: 1, invertedBit: 1 }, format)),
    ),
    architecture: fc.constantFrom(architectureOf('parallel'), pipelined(1), pipelined(2)),
    multipliers: fc.oneof(
      fc.nat(4).map(plainMultipliers),
      fc.nat(4).map((count) => dspBlocks(MAC16, count)),
    ),
  });
  const depths = fc.constantFrom(undefined, 'min');

  it.for([
    ['freyja', freyja, matrices(300, 1), fc.constant(undefined), 25],
    ['freyr', freyr, matrices(300, 1), fc.constant(undefined), 15],
    ['best, lists', bestDsp, matrices(70000, 1), depths, 30],
    ['best, matrices', bestDsp, matrices(500, 3), depths, 25],
  ])(
    'computes its matrix within the budget: %s',
    async ([, algorithm, problems, limits, numRuns]) => {
      await fc.assert(
        fc.asyncProperty(problems, settings, limits, async (matrix, options, maxDepth) => {
          const { dsps, multipliers } = await run(algorithm, matrix, 0, { ...options, maxDepth });
          expect(dsps).toBeLessThanOrEqual(options.multipliers.count);
          expect(multipliers).toBeLessThanOrEqual(dsps);
        }),
        { numRuns },
      );
    },
  );
});
