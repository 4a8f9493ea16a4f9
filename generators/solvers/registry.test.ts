import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { architectureOf } from '../../testing/designs.ts';
import { expectComputes, toColumn, toMatrix } from '../../testing/graphs.ts';
import { plainMultipliers } from '../cost/dsp.ts';
import { lutArea } from '../cost/luts.ts';
import { CheckError } from '../errors.ts';
import { leastDepth } from '../graph/bounds.ts';
import { GraphBuilder } from '../graph/builder.ts';
import { ALGORITHMS } from './catalogue.ts';
import { solve } from './registry.ts';
import { solveWith } from './solve.ts';

function requestsFor({
  matrices,
  limitsDepth,
  digits = [undefined],
  variants = [],
  architecture: kind,
  usesDsps,
}) {
  const entry = fc.bigInt(matrices ? -20n : -700n, matrices ? 20n : 700n);
  const rows = (length) =>
    fc.array(fc.array(entry, { minLength: length, maxLength: length }), {
      minLength: 1,
      maxLength: 4,
    });
  return fc.tuple(
    fc.integer({ min: 1, max: matrices ? 2 : 1 }).chain(rows),
    fc.record({
      architecture: fc.constant(
        architectureOf(kind ?? 'parallel', { addersPerStage: 1, digitSize: 2 }),
      ),
      multipliers: fc.constant(plainMultipliers(usesDsps ? 1 : 0)),
      maxDepth: fc.constantFrom(undefined, limitsDepth ? 'min' : undefined),
      digits: fc.constantFrom(...digits.filter((system) => system !== 'general')),
      variants: fc.tuple(...variants.map((group) => fc.constantFrom(...group))),
      cost: fc.constantFrom(
        undefined,
        lutArea({ adderBit: 1, invertedBit: 1 }, { width: 8, signed: true }),
      ),
    }),
  );
}

describe('every algorithm', () => {
  it.each(ALGORITHMS)('$name gives a valid graph within its limits', async (algorithm) => {
    await fc.assert(
      fc.asyncProperty(requestsFor(algorithm), async ([matrix, request]) => {
        // One block at a time cannot reach the least depth, and says so.
        fc.pre(!(request.maxDepth && request.variants.includes('approximate')));
        const result = await solve(matrix, {
          ...request,
          algorithm: algorithm.name,
          effort: 'fast',
        });
        expectComputes(result.graph, matrix);
        expect(result.lowerBound).toBeLessThanOrEqual(result.cost);
        expect(result.leastAdders).toBeLessThanOrEqual(result.adders);
        expect(result.leastDepth).toBeLessThanOrEqual(result.depth);
        if (request.maxDepth)
          expect(result.depth).toBeLessThanOrEqual(leastDepth(matrix, request.digits));
      }),
      { numRuns: 15 },
    );
  });

  it.each(ALGORITHMS)('$name takes constants that need no adder', async (algorithm) => {
    expect(await solveWith(algorithm, toColumn([0, 1, -8]))).toMatchObject({
      adders: 0,
      multipliers: 0,
    });
  });
});

describe('the baselines', () => {
  it("recode takes the tutorial's 6 and 8 adders", async () => {
    expect((await solve(toColumn([51, 77]), { algorithm: 'recode' })).adders).toBe(6);
    expect(
      (
        await solve(
          toMatrix([
            [11, 17],
            [19, 33],
          ]),
          { algorithm: 'recode' },
        )
      ).adders,
    ).toBe(8);
  });

  it('generic multiplies once for each distinct odd part, and claims nothing', async () => {
    const result = await solve(toColumn([51, -102, 77, 4]), { algorithm: 'generic' });
    expect(result).toMatchObject({ multipliers: 2, adders: 0, optimal: null });
  });
});

describe('solving', () => {
  it('does not trust a solver', async () => {
    const offByTwo = {
      name: 'faulty',
      solve({ matrix }) {
        const builder = new GraphBuilder(1);
        return { graph: builder.finish([builder.recode([matrix[0][0] + 2n])]) };
      },
    };
    await expect(solveWith(offByTwo, toColumn([29]))).rejects.toThrow(CheckError);
  });

  it('refuses what an algorithm cannot serve, naming those that can', async () => {
    await expect(solve([[2n ** 40n + 3n]], { algorithm: 'hcub' })).rejects.toThrow(/41 bits.*best/);
    await expect(solve(toColumn([29]), { algorithm: 'bhm', maxDepth: 3 })).rejects.toThrow(
      /--max-depth.*hcub/,
    );
    await expect(solve(toColumn([29]), { variants: ['none'] })).rejects.toThrow(/--variant none/);
  });
});
