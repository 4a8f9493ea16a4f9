import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solveChecked, toColumn, toMatrix, UMC180 } from '../../../testing/graphs.ts';
import { hasSuite, suite } from '../../../testing/suites.ts';
import { gateArea } from '../../cost/gates.ts';
import { lutArea } from '../../cost/luts.ts';
import { leastDepth } from '../../graph/bounds.ts';
import { best } from './best.ts';
import { hcmvm } from './cmvm/hcmvm.ts';
import { hcub } from './mcm/hcub/hcub.ts';

const fast = { effort: 'fast' };

const costs = fc.constantFrom(
  undefined,
  gateArea(UMC180, { width: 16, signed: false }),
  gateArea(UMC180, { width: 4, signed: true }),
  lutArea({ adderBit: 1, invertedBit: 1 }, { width: 8, signed: true }),
);

function matrices(rows, columns, bits) {
  const entry = fc.bigInt(-(2n ** BigInt(bits)), 2n ** BigInt(bits));
  return fc.integer({ min: 1, max: columns }).chain((length) =>
    fc.array(fc.array(entry, { minLength: length, maxLength: length }), {
      minLength: 1,
      maxLength: rows,
    }),
  );
}

/** The fewest adders within a depth, by trying every sequence of sums. */
function bruteForce(targets, maxDepth) {
  const limit = 2 ** (Math.max(...targets).toString(2).length + 1);
  const odd = (value) => (value === 0 || value % 2 ? value : odd(value / 2));
  function reaches(depths, adders) {
    const missing = targets.filter((target) => !depths.has(target)).length;
    if (missing === 0 || missing > adders) return missing === 0;
    const next = new Map();
    for (const [u, uDepth] of depths) {
      for (const [v, vDepth] of depths) {
        const depth = Math.max(uDepth, vDepth) + 1;
        for (let shifted = u; shifted < 2 * limit && depth <= maxDepth; shifted *= 2) {
          for (const w of [odd(shifted + v), odd(Math.abs(shifted - v))]) {
            if (w > 0 && w < limit && !depths.has(w))
              next.set(w, Math.min(depth, next.get(w) ?? depth));
          }
        }
      }
    }
    return [...next].some((entry) => reaches(new Map([...depths, entry]), adders - 1));
  }
  let adders = 0;
  while (!reaches(new Map([[1, 0]]), adders)) adders++;
  return adders;
}

describe('best', () => {
  it.each([
    ['lists', matrices(6, 1, 14)],
    ['wide lists', matrices(3, 1, 70)],
    ['rows', matrices(1, 8, 10)],
    ['matrices', matrices(4, 4, 6)],
    ['wide matrices', matrices(2, 2, 33)],
  ])('gives valid graphs for %s, under any cost and depth limit', async (_, arbitrary) => {
    await fc.assert(
      fc.asyncProperty(
        arbitrary,
        costs,
        fc.constantFrom(0, 1, 4, Infinity),
        async (matrix, cost, slack) => {
          const maxDepth = leastDepth(matrix) + slack;
          const result = await solveChecked(best, matrix, { ...fast, cost, maxDepth });
          expect(result.depth).toBeLessThanOrEqual(maxDepth);
          expect(result.lowerBound).toBeLessThanOrEqual(result.cost);
        },
      ),
      { numRuns: 25 },
    );
  });

  it('agrees with brute force on small lists, and never claims a wrong bound', async () => {
    const odd = fc.integer({ min: 1, max: 127 }).map((half) => 2 * half + 1);
    await fc.assert(
      fc.asyncProperty(
        fc.uniqueArray(odd, { minLength: 1, maxLength: 2 }),
        fc.boolean(),
        async (targets, isLimited) => {
          const maxDepth = isLimited ? leastDepth(toColumn(targets)) : Infinity;
          const fewest = bruteForce(targets, maxDepth);
          const result = await solveChecked(best, toColumn(targets), { maxDepth });
          expect(result.adders).toBe(fewest);
          expect(result.lowerBound).toBeLessThanOrEqual(fewest);
        },
      ),
      { numRuns: 30, examples: [[[91, 151], true]] },
    );
  });

  // Figures 4 and 5 of the tutorial by Aksoy, Flores and Monteiro.
  it.each([
    [[[51], [77]], undefined, 3],
    [[[51], [77]], 2, 4],
    [
      [
        [11, 17],
        [19, 33],
      ],
      undefined,
      5,
    ],
    [
      [
        [11, 17],
        [19, 33],
      ],
      3,
      7,
    ],
  ])('is no worse than the tutorial on %j at depth %s', async (rows, maxDepth, printed) => {
    const { adders } = await solveChecked(best, toMatrix(rows), { maxDepth });
    expect(adders).toBeLessThanOrEqual(printed);
  });

  it('proves single constants at their known minima', async () => {
    for (const [constant, minimum] of [
      [11, 2],
      [43, 3],
      [683, 4],
      [14709, 5],
      [111463, 4],
    ]) {
      expect(await solveChecked(best, toColumn([constant]))).toMatchObject({
        adders: minimum,
        optimal: 'global',
      });
    }
  });

  it('beats Hcub on a hard list, free and at minimum depth', async () => {
    const list = toColumn([35437, 41913, 47651, 50237, 52909, 55787, 58133, 60491, 62813, 64941]);
    for (const maxDepth of [undefined, 'min']) {
      const [ours, theirs] = await Promise.all(
        [best, hcub].map((each) => solveChecked(each, list, { ...fast, maxDepth })),
      );
      expect(ours.adders).toBeLessThan(theirs.adders);
    }
  });

  it('beats HCMVM on a matrix, and trades adders for area when asked', async () => {
    const matrix = toMatrix([
      [40, 44, -65, -119],
      [7, 112, 108, 36],
      [49, -126, -77, -21],
      [120, 85, -57, 30],
    ]);
    const cost = gateArea(UMC180, { width: 8, signed: true });
    expect((await solveChecked(best, matrix, fast)).adders).toBeLessThan(
      (await solveChecked(hcmvm, matrix)).adders,
    );
    const blind = {
      ...best,
      solve: (problem, context) =>
        best.solve(problem, { ...context, cost: { ...cost, countsAdders: true } }),
    };
    const [aware, unaware] = await Promise.all(
      [best, blind].map((each) => solveChecked(each, matrix, { ...fast, cost })),
    );
    expect(aware.cost).toBeLessThan(unaware.cost);
  });

  it('solves a row as the transpose of its list', async () => {
    const row = await solveChecked(best, toMatrix([[344, -1178, -1150, -1048, -478, 560]]));
    const list = await solveChecked(best, toColumn([344, -1178, -1150, -1048, -478, 560]));
    expect(row).toMatchObject({ adders: list.adders + 5, optimal: 'global' });
  });

  it.each([undefined, 'min'])(
    'spends nothing on zero, repeated, negated or shifted lines at depth %s',
    async (maxDepth) => {
      const plain = await solveChecked(
        best,
        toMatrix([
          [5, 7],
          [1, 3],
        ]),
        { maxDepth },
      );
      const moreRows = toMatrix([
        [5, 7],
        [0, 0],
        [-10, -14],
        [1, 3],
        [4, 12],
      ]);
      const moreColumns = toMatrix([
        [5, 0, 7, -20, 14],
        [1, 0, 3, -4, 6],
      ]);
      expect((await solveChecked(best, moreRows, { maxDepth })).adders).toBe(plain.adders);
      expect((await solveChecked(best, moreColumns, { maxDepth })).adders).toBeLessThanOrEqual(
        plain.adders + 2,
      );
    },
  );

  it('depends on the seed alone, and stops when time is up', async () => {
    const matrix = toMatrix([
      [93, -47, 77],
      [-101, 106, 68],
      [-35, 55, -77],
    ]);
    const solve = async (options) =>
      (await solveChecked(best, matrix, { ...fast, ...options })).graph;
    expect(await solve({ seed: 7 })).toEqual(await solve({ seed: 7 }));
    for (const constants of [
      matrix,
      toColumn([5901, 7213, 14709]),
      toMatrix([[5901, 7213, 14709]]),
    ]) {
      await solveChecked(best, constants, { effort: 'high', maxDepth: 'min', expired: () => true });
    }
  });

  it.skipIf(!hasSuite('image'))('reaches the published minima of the image filters', async () => {
    for (const { coefficients, peers } of suite('image')) {
      expect((await solveChecked(best, toColumn(coefficients))).adders).toBe(peers.satOptimum);
    }
  });
});
