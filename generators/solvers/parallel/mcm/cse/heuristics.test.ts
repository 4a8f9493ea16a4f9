import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solveChecked, toColumn } from '../../../../../testing/graphs.ts';
import { hasSuite, suite } from '../../../../../testing/suites.ts';
import { InputError } from '../../../../errors.ts';
import { recode } from '../../baselines/recode.ts';
import { assume } from './assume.ts';
import { exactCse } from './exact-cse.ts';
import { numeric } from './numeric.ts';

const lists = (bits, maxLength) =>
  fc
    .array(fc.noBias(fc.integer({ min: -(2 ** bits), max: 2 ** bits })), {
      minLength: 1,
      maxLength,
    })
    .map(toColumn);
const depths = fc.constantFrom('min', 5, undefined);

describe('assume', () => {
  it('lies between the exact optimum and no sharing, within the depth limit', async () => {
    const systems = fc.constantFrom('csd', 'msd', 'binary');
    await fc.assert(
      fc.asyncProperty(lists(8, 6), systems, depths, async (matrix, digits, maxDepth) => {
        const [greedy, exact, unshared] = await Promise.all(
          [assume, exactCse, recode].map((it) => solveChecked(it, matrix, { digits, maxDepth })),
        );
        expect(greedy.adders).toBeGreaterThanOrEqual(exact.adders);
        expect(greedy.adders).toBeLessThanOrEqual(unshared.adders);
        if (maxDepth === 'min') expect(greedy.depth).toBe(unshared.depth);
      }),
      { numRuns: 40 },
    );
  });

  it.each([undefined, 'min'])(
    'looks ahead to a shared partial term (depth %s)',
    async (maxDepth) => {
      // 273 = 256 + 17 and 1089 = 1024 + 65 have three partial terms each, and only 17 in common.
      const { adders } = await solveChecked(assume, toColumn([273, 1089]), { maxDepth });
      expect(adders).toBe(3);
    },
  );

  it('finishes its graph when out of time', async () => {
    const options = { maxDepth: 'min', expired: () => true };
    expect((await solveChecked(assume, toColumn([1717, 2861, 3499]), options)).depth).toBe(3);
  });

  it('refuses a constant with too many digits', async () => {
    await expect(solveChecked(assume, [[0x9e3779b97f4a7c15n]])).rejects.toThrow(InputError);
  });
});

describe('numeric', () => {
  it('gives a graph within the depth limit, and no worse than no sharing', async () => {
    const variants = fc.constantFrom([], ['depth-control']);
    const matrices = fc.oneof(lists(8, 8), lists(16, 8), lists(24, 3));
    await fc.assert(
      fc.asyncProperty(matrices, variants, depths, async (matrix, variants, maxDepth) => {
        const result = await solveChecked(numeric, matrix, { variants, maxDepth });
        expect(result.adders).toBeLessThanOrEqual((await solveChecked(recode, matrix)).adders);
        if (maxDepth === 'min') expect(result.depth).toBe(result.leastDepth);
      }),
      { numRuns: 150 },
    );
  });

  it("makes 29 as 35 - 2·3, the paper's example, with no partial term", async () => {
    expect((await solveChecked(numeric, toColumn([3, 35, 29]))).adders).toBe(3);
  });

  it('takes the shallower of two pairs under depth control', async () => {
    // 3 and 11 offer 23 = 2·11 + 1 at level 3, and 23 = 8·3 - 1 at level 2.
    const options = { variants: ['depth-control'] };
    expect((await solveChecked(numeric, toColumn([3, 11, 23]), options)).depth).toBe(2);
  });
});

describe.skipIf(!hasSuite('aksoy'))("the heuristics on their authors' filters", () => {
  it.each([
    ['ASSUME-A in CSD', assume, { digits: 'csd' }, 9, 252],
    ['ASSUME-A in MSD', assume, { digits: 'msd' }, 9, 246],
    ['ASSUME-D in MSD', assume, { digits: 'msd', maxDepth: 'min' }, 9, 247],
    ['numeric', numeric, {}, 10, 271],
    ['numeric with depth control', numeric, { variants: ['depth-control'] }, 10, 274],
  ])('%s comes close to its printed total', async (_, algorithm, options, count, printed) => {
    let total = 0;
    for (const { coefficients } of suite('aksoy', 'AKSOY06').slice(0, count)) {
      total += (await solveChecked(algorithm, toColumn(coefficients), options)).adders;
    }
    expect(Math.abs(total / printed - 1)).toBeLessThan(0.02);
  });
});
