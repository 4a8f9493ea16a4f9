import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solveChecked, toMatrix } from '../../../../testing/graphs.ts';
import { leastDepth } from '../../../graph/bounds.ts';
import { Random } from '../../../numbers/random.ts';
import { recode } from '../baselines/recode.ts';
import { h2mc } from './h2mc.ts';
import { hcmvm } from './hcmvm.ts';
import { hosangadi } from './hosangadi.ts';

const matrices = fc
  .tuple(fc.integer({ min: 1, max: 4 }), fc.constantFrom(1n, 3n, 8n, 30n, 70n))
  .chain(([columns, bits]) => {
    const entry = fc.bigInt(-(1n << bits), 1n << bits);
    const row = fc.array(entry, { minLength: columns, maxLength: columns });
    return fc.array(row, { minLength: 1, maxLength: 6 });
  });

describe.each([hosangadi, h2mc, hcmvm])('$name', (algorithm) => {
  it('computes any matrix within any limit, in no more adders than recoding', async () => {
    const systems = fc.constantFrom('csd', 'binary');
    const slacks = fc.constantFrom(0, 1, 2, 60, undefined);
    await fc.assert(
      fc.asyncProperty(matrices, systems, slacks, async (matrix, digits, slack) => {
        const maxDepth = slack === undefined ? slack : leastDepth(matrix, digits) + slack;
        const result = await solveChecked(algorithm, matrix, { digits, maxDepth });
        const plain = await solveChecked(recode, matrix, { digits });
        expect(result.depth).toBeLessThanOrEqual(maxDepth ?? Infinity);
        expect(result.adders).toBeLessThanOrEqual(plain.adders);
      }),
      { numRuns: 150 },
    );
  });

  it('gives a right graph whenever time runs out', async () => {
    await fc.assert(
      fc.asyncProperty(matrices, fc.nat(60), async (matrix, steps) => {
        const expired = () => steps-- <= 0;
        const result = await solveChecked(algorithm, matrix, { maxDepth: 'min', expired });
        expect(result.depth).toBe(result.leastDepth);
      }),
      { numRuns: 30 },
    );
  });
});

describe('the figures of Aksoy et al. (2012)', () => {
  it('shares two pairs in Fig. 3', async () => {
    const matrix = toMatrix([
      [3, 11],
      [5, 13],
    ]);
    expect((await solveChecked(hosangadi, matrix, { digits: 'binary' })).adders).toBe(4);
  });

  it('avoids the conflict of Table III', async () => {
    const matrix = toMatrix([
      [15, 43],
      [38, 51],
    ]);
    expect((await solveChecked(h2mc, matrix)).adders).toBe(7);
  });

  it.each([
    { algorithm: hosangadi, printed: 116.26 },
    { algorithm: h2mc, printed: 114.1 },
    { algorithm: hcmvm, printed: 96.27 },
    // HCMVM-DC's mean, as the authors of da4ml reprint it.
    { algorithm: hcmvm, printed: 117.2, maxDepth: 'min' },
  ])('$algorithm.name is within 1.5 % of $printed on 8×8', async (run) => {
    const random = new Random(1);
    const row = () => Array.from({ length: 8 }, () => BigInt(129 + random.below(127)));
    const runs = 50;
    let total = 0;
    for (let done = 0; done < runs; done++) {
      const matrix = Array.from({ length: 8 }, row);
      total += (await solveChecked(run.algorithm, matrix, { maxDepth: run.maxDepth })).adders;
    }
    expect(Math.abs(total / runs / run.printed - 1)).toBeLessThan(0.015);
  });
});
