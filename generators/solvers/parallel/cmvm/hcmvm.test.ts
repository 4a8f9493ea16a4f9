import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solveChecked, toColumn, toMatrix } from '../../../../testing/graphs.ts';
import { canonicalise, digitCount } from '../../../numbers/vectors.ts';
import { h2mc } from './h2mc.ts';
import { DifferenceCosts, startDecomposition, takeDifferences } from './hcmvm-differences.ts';
import { hcmvm } from './hcmvm.ts';

const parse = (text) => toMatrix(text.split('; ').map((row) => row.split(' ')));

describe('Table IV of Aksoy et al. (2012)', () => {
  const matrix = parse('7 8 2 13; 12 11 7 13; 5 8 2 15; 7 11 7 11');

  it('takes the printed differences, in two rounds', () => {
    const context = { digits: 'csd', expired: () => false };
    const vectorsOf = ({ open }) => open.map(({ vector }) => vector);
    const first = takeDifferences(startDecomposition(matrix, Infinity, 'csd'), context);
    expect(vectorsOf(first)).toEqual(parse('5 0 0 2; 0 3 5 -2; 1 0 0 -1; 5 8 2 15'));
    const second = takeDifferences(first, context);
    expect(vectorsOf(second)).toEqual(parse('2 4 1 8; 0 3 5 -2; 5 0 0 2; 1 0 0 -1'));
    expect(takeDifferences(second, context)).toBeNull();
  });

  it('goes from 19 adders to 13', async () => {
    expect((await solveChecked(h2mc, matrix)).adders).toBe(19);
    expect((await solveChecked(hcmvm, matrix)).adders).toBe(13);
  });
});

describe('hcmvm', () => {
  // Fig. 5 of Aksoy, Flores and Monteiro's tutorial, and Fig. 1 of their paper on approximation.
  it.each([
    ['11 17; 19 33', undefined, 5, 4],
    ['11 17; 19 33', 3, 7, 3],
    ['23 37; 11 25', undefined, 6, 5],
    ['23 37; 11 25', 3, 7, 3],
  ])('does as well as printed on %s with limit %s', async (text, maxDepth, adders, depth) => {
    const result = await solveChecked(hcmvm, parse(text), { maxDepth });
    expect(result.adders).toBeLessThanOrEqual(adders);
    expect(result.depth).toBeLessThanOrEqual(depth);
  });

  it('spends one adder on each row that the optimal part reaches', async () => {
    const proven = { adders: 3, optimal: 'global' };
    expect(await solveChecked(hcmvm, parse('5 4 2; 1 4 0; 2 0 1'))).toMatchObject(proven);
    expect(await solveChecked(hcmvm, parse('2 1 1; 1 1 0; 1 0 1'))).toMatchObject(proven);
    expect(await solveChecked(hcmvm, toColumn([43, 29, 7]))).toMatchObject(proven);
  });

  it('counts the digits of differences as plain arithmetic does', () => {
    const vectors = fc.integer({ min: 1, max: 90 }).chain((bits) => {
      const most = 1n << BigInt(bits);
      const vector = fc.array(fc.bigInt(-most, most), { minLength: 2, maxLength: 2 });
      return fc.tuple(vector, vector).filter((both) => both.every(canonicalise));
    });
    fc.assert(
      fc.property(vectors, fc.constantFrom('csd', 'binary'), ([a, b], digits) => {
        const costs = new DifferenceCosts([a, b], digits);
        for (let shift = 0; shift <= costs.mostShift(0, 1); shift++) {
          const difference = a.map((entry, column) => entry - (b[column] << BigInt(shift)));
          expect(costs.of(0, 1, shift, Infinity)).toBe(digitCount(difference, digits));
        }
      }),
      { numRuns: 500 },
    );
  });
});
