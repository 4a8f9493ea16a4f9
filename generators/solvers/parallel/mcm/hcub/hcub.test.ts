import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solveChecked, toColumn } from '../../../../../testing/graphs.ts';
import { leastDepth } from '../../../../graph/bounds.ts';
import { hcub } from './hcub.ts';

const DATA = new URL('../../../../../benchmarks/data/random-mcm.json', import.meta.url);
const { instances } = JSON.parse(readFileSync(DATA, 'utf8'));

describe('hcub', () => {
  it('gives valid graphs within any depth limit', async () => {
    const lists = fc.array(fc.bigInt(-(2n ** 18n), 2n ** 18n), { minLength: 1, maxLength: 8 });
    await fc.assert(
      fc.asyncProperty(
        lists,
        fc.constantFrom(0, 1, 300, Infinity),
        fc.boolean(),
        async (list, slack, isLate) => {
          const maxDepth = leastDepth(toColumn(list)) + slack;
          const { depth } = await solveChecked(hcub, toColumn(list), {
            maxDepth,
            expired: () => isLate,
          });
          expect(depth).toBeLessThanOrEqual(maxDepth);
        },
      ),
    );
  });

  it('needs no intermediate where the optimal part is enough', async () => {
    expect(await solveChecked(hcub, toColumn([43, 29, 7]))).toMatchObject({
      adders: 3,
      optimal: 'global',
    });
  });

  it.each([
    [undefined, 'hcub'],
    ['min', 'hcubMinDepth'],
  ])("is close to Spiral's own program at depth %s", async (maxDepth, peer) => {
    let [ours, theirs] = [0, 0];
    for (const { coefficients, peers } of instances.filter(({ group }) => /_n[12]0$/.test(group))) {
      ours += (await solveChecked(hcub, toColumn(coefficients), { maxDepth })).adders;
      theirs += peers[peer];
    }
    expect(Math.abs(ours / theirs - 1)).toBeLessThan(0.02);
  });
});
