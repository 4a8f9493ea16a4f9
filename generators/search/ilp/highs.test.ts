import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { minimise } from './highs.ts';
import { IntegerProgram } from './program.ts';

const UNHURRIED = { effort: 'normal', expired: () => false };

function knapsack(goods, capacity) {
  const program = new IntegerProgram();
  const load = goods.map(([worth, weight]) => [program.addVariable({ cost: -worth }), weight]);
  program.constrain(-Infinity, load, capacity);
  return program;
}

function bestWorth([good, ...rest], capacity) {
  if (!good) return 0;
  const taken = good[1] <= capacity ? good[0] + bestWorth(rest, capacity - good[1]) : 0;
  return Math.max(taken, bestWorth(rest, capacity));
}

describe('minimise', () => {
  it('solves knapsacks, with and without a start', async () => {
    const amount = fc.integer({ min: 1, max: 30 });
    const goods = fc.array(fc.tuple(amount, amount), { minLength: 1, maxLength: 9 });
    await fc.assert(
      fc.asyncProperty(goods, fc.nat(80), fc.boolean(), async (goods, capacity, starts) => {
        const program = knapsack(goods, capacity);
        const start = starts ? goods.map(() => 0) : undefined;
        const { values, bound, proven } = await minimise(program, UNHURRIED, { start });
        expect(proven).toBe(true);
        expect(program.costOf(values)).toBeCloseTo(-bestWorth(goods, capacity));
        expect(bound).toBeCloseTo(-bestWorth(goods, capacity));
      }),
      { numRuns: 40 },
    );
  });

  it.each([
    ['its relaxation', 5],
    ['whole numbers', 1],
  ])('proves a program infeasible in %s', async (_, total) => {
    const program = new IntegerProgram();
    const doubled = [0, 1].map(() => [program.addVariable(), 2]);
    program.constrain(total, doubled, total);
    expect(await minimise(program, UNHURRIED)).toEqual({
      values: null,
      bound: Infinity,
      proven: true,
    });
  });

  it('keeps its start and a true bound whenever time runs out', async () => {
    const goods = Array.from({ length: 14 }, (_, at) => [50 + ((at * 37) % 23), 40 + at * 3]);
    const start = goods.map(() => 0);
    for (const checks of [0, 1, 2, 4, 8]) {
      let asked = 0;
      const limits = { effort: 'normal', expired: () => asked++ >= checks };
      const result = await minimise(knapsack(goods, 333), limits, { start });
      expect(result.values).not.toBeNull();
      expect(result.bound).toBeLessThanOrEqual(-bestWorth(goods, 333));
      if (checks === 0) expect(result).toMatchObject({ values: start, proven: false });
    }
  });
});
