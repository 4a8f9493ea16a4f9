import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { architectureOf } from '../../../testing/designs.ts';
import { anyMatrix, leastOverDigitGraphs, smallProblem } from '../../../testing/digit-graphs.ts';
import { solveChecked, toColumn, toMatrix, UMC180 } from '../../../testing/graphs.ts';
import { hasSuite, suite } from '../../../testing/suites.ts';
import { gateArea } from '../../cost/gates.ts';
import { lutArea } from '../../cost/luts.ts';
import { adderCount, DEFAULT_INPUT } from '../../cost/model.ts';
import { InputError } from '../../errors.ts';
import { sum } from '../../numbers/integers.ts';
import { recode } from '../parallel/baselines/recode.ts';
import { exactCse } from '../parallel/mcm/cse/exact-cse.ts';
import { carrySaveBest } from './best.ts';
import { carrySaveExactCse } from './exact-cse.ts';

const gates = gateArea(UMC180, DEFAULT_INPUT);
const luts = lutArea({ adderBit: 1, invertedBit: 1 }, { width: 8, signed: false });
const solve = (algorithm, matrix, options = {}) =>
  solveChecked(algorithm, matrix, { architecture: architectureOf('carry-save'), ...options });
const blocksOf = (operands) => operands.filter(({ value }) => value > 1).length;

describe('exact-cse for carry-save blocks', () => {
  it('matches brute force, in blocks and in area', async () => {
    await fc.assert(
      fc.asyncProperty(
        smallProblem,
        fc.boolean(),
        async ({ constants, digits, maxDepth }, isArea) => {
          const price = (value) => (isArea ? 58 * (16 + Math.ceil(Math.log2(value))) : 1);
          const least = leastOverDigitGraphs(constants, digits, maxDepth ?? Infinity, (made) =>
            sum([...made].map(([value, operands]) => blocksOf(operands) * price(value))),
          );
          const options = { digits, maxDepth, cost: isArea ? gates : adderCount() };
          const result = await solve(carrySaveExactCse, toColumn(constants), options);
          expect([result.cost, result.restrictedBound]).toEqual([least, least]);
        },
      ),
      { numRuns: 30 },
    );
  });

  it('matches brute force over operations of one block, as the approximate algorithm', async () => {
    await fc.assert(
      fc.asyncProperty(smallProblem, async ({ constants, digits }) => {
        const least = leastOverDigitGraphs(constants, digits, Infinity, (made) => {
          const blocks = [...made.values()].map(blocksOf);
          return blocks.includes(2) ? Infinity : sum(blocks);
        });
        const options = { digits, variants: ['approximate'] };
        expect((await solve(carrySaveExactCse, toColumn(constants), options)).cost).toBe(least);
        const general = await solve(carrySaveExactCse, toColumn(constants), { digits: 'general' });
        expect(general.cost).toBeLessThanOrEqual(least);
      }),
      { numRuns: 20 },
    );
  });

  it("takes the thesis's two blocks for 51, and none for a sum of two inputs", async () => {
    expect((await solve(carrySaveExactCse, toColumn([51]))).cost).toBe(2);
    expect((await solve(carrySaveExactCse, toColumn([3, 5, 7, 30]))).cost).toBe(0);
  });

  it('shares three terms between the rows of a matrix', async () => {
    const matrix = toMatrix([
      [1, 1, 1, 2],
      [1, 1, 1, -4],
    ]);
    for (const variant of ['exact', 'approximate']) {
      expect((await solve(carrySaveExactCse, matrix, { variants: [variant] })).cost).toBe(3);
    }
  });

  it('converts the graph with the fewest adders, and claims nothing for it', async () => {
    const matrix = toColumn([75, 155, 203, 299, 427, 603, 683, 845, 107, 171]);
    const converted = await solve(carrySaveExactCse, matrix, { variants: ['converted'] });
    expect(converted.adders).toBe((await solveChecked(exactCse, matrix)).adders);
    expect(converted.cost).toBeGreaterThan((await solve(carrySaveExactCse, matrix)).cost);
    expect([converted.optimal, converted.restrictedBound]).toEqual([null, null]);
  });

  it('refuses what operations of one block cannot serve', async () => {
    const shallow = { variants: ['approximate'], maxDepth: 2 };
    await expect(solve(carrySaveExactCse, toColumn([85]), shallow)).rejects.toThrow(/depth of 3/);
    const general = solve(carrySaveExactCse, toMatrix([[3, 5]]), { digits: 'general' });
    await expect(general).rejects.toThrow(InputError);
  });

  it.skipIf(!hasSuite('aksoy')).each([
    ['csd', 'exact', [16, 28, 31, 25]],
    ['msd', 'exact', [16, 27, 31, 21]],
    ['msd', 'approximate', [16, 27, 31, 21]],
    ['general', 'approximate', [15, 25, 31, 21]],
  ])("gives the thesis's Table 7.2, filters 1 to 4: %s, %s", async (digits, variant, printed) => {
    const found = [];
    for (const { coefficients } of suite('aksoy', 'AKSOY06').slice(2, 6)) {
      const options = { digits, variants: [variant] };
      found.push((await solve(carrySaveExactCse, toColumn(coefficients), options)).cost);
    }
    expect(found).toEqual(printed);
  });
});

describe('best for carry-save blocks', () => {
  it('serves any matrix, cost and depth limit, and is no worse than no sharing', async () => {
    await fc.assert(
      fc.asyncProperty(
        anyMatrix,
        fc.constantFrom(adderCount(), gates, luts),
        fc.constantFrom(undefined, 'min'),
        fc.boolean(),
        async (matrix, cost, maxDepth, isExpired) => {
          const options = { cost, maxDepth, effort: 'fast', expired: () => isExpired };
          const result = await solve(carrySaveBest, matrix, options);
          if (maxDepth) expect(result.depth).toBe(result.leastDepth);
          expect(result.cost).toBeLessThanOrEqual((await solve(recode, matrix, options)).cost);
        },
      ),
      { numRuns: 20 },
    );
  });

  it('is no worse than exact CSE under any digits', async () => {
    const matrix = toColumn([1755, 1189, 843]);
    const { cost } = await solve(carrySaveBest, matrix);
    for (const digits of carrySaveExactCse.digits) {
      expect(cost).toBeLessThanOrEqual((await solve(carrySaveExactCse, matrix, { digits })).cost);
    }
  });
});
