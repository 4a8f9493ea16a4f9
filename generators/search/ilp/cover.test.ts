import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../numbers/random.ts';
import { solveCover } from './cover.ts';

const search = (expired = () => false) => ({ effort: 'normal', random: new Random(1), expired });

/** Items need only earlier ones. Some have no way, and some ways are free or cost a fraction. */
function randomProblem(seed) {
  const random = new Random(seed);
  const unit = random.pick([1, 0.25]);
  const network = Array.from({ length: 9 }, (_, item) =>
    Array.from({ length: random.chance(0.05) ? 0 : 1 + random.below(3) }, () => ({
      item,
      needs: random.shuffled([...Array(item).keys()]).slice(0, item > 3 ? 1 + random.below(3) : 0),
      cost: random.below(9) * unit,
    })),
  );
  return { network, required: [8, 7, random.below(7)], maxDepth: random.pick([2, 3, Infinity]) };
}

/** Tries every way, or none, for every item. */
function leastCost({ network, required, maxDepth }, levels = []) {
  const item = levels.length;
  if (item === network.length) return 0;
  const next = (level) => leastCost({ network, required, maxDepth }, [...levels, level]);
  const costs = network[item].map(({ needs, cost }) => {
    const level = Math.max(0, ...needs.map((need) => levels[need])) + 1;
    return level <= maxDepth && level < Infinity ? cost + next(level) : Infinity;
  });
  return Math.min(...costs, required.includes(item) ? Infinity : next(Infinity));
}

function expectCovers({ choice, cost }, { network, required, maxDepth }) {
  const levels = new Map();
  for (const [item, way] of choice) {
    expect(network[item]).toContain(way);
    levels.set(item, Math.max(0, ...way.needs.map((need) => levels.get(need))) + 1);
  }
  for (const item of required) expect(levels.get(item)).toBeLessThanOrEqual(maxDepth);
  expect([...choice.values()].reduce((total, way) => total + way.cost, 0)).toBe(cost);
}

describe('solveCover', () => {
  it('agrees with brute force, also on whether there is a cover', async () => {
    await fc.assert(
      fc.asyncProperty(fc.nat(), async (seed) => {
        const problem = randomProblem(seed);
        const cover = await solveCover(problem, search());
        expect(cover?.cost ?? Infinity).toBe(leastCost(problem));
        if (!cover) return;
        expectCovers(cover, problem);
        expect(cover).toMatchObject({ proven: true, bound: cover.cost });
      }),
      { numRuns: 150 },
    );
  });

  it('agrees with it on many problems side by side, which take the integer program', async () => {
    for (const maxDepth of [3, Infinity]) {
      const problems = Array.from({ length: 30 }, (_, seed) => ({
        ...randomProblem(seed),
        maxDepth,
      })).filter((problem) => leastCost(problem) < Infinity);
      const joined = { network: [], required: [], maxDepth };
      for (const { network, required } of problems) {
        const offset = joined.network.length;
        const move = (item) => item + offset;
        const moveWay = (way) => ({ ...way, item: move(way.item), needs: way.needs.map(move) });
        joined.network.push(...network.map((ways) => ways.map(moveWay)));
        joined.required.push(...required.map(move));
      }
      const cover = await solveCover(joined, search());
      expectCovers(cover, joined);
      const cost = problems.reduce((total, problem) => total + leastCost(problem), 0);
      expect(cover).toMatchObject({ cost, proven: true });
    }
  });

  it('gives a cover and a true bound when out of time', async () => {
    await fc.assert(
      fc.asyncProperty(fc.nat(), async (seed) => {
        const problem = randomProblem(seed);
        const cover = await solveCover(
          problem,
          search(() => true),
        );
        if (!cover) return;
        expectCovers(cover, problem);
        expect(cover.bound).toBeLessThanOrEqual(leastCost(problem));
        expect(cover.proven).toBe(cover.bound === cover.cost);
      }),
    );
  });

  it('finds the least vertex cover of the Petersen graph', async () => {
    const edges = [0, 1, 2, 3, 4].flatMap((at) => [
      [at, (at + 1) % 5],
      [at, at + 5],
      [at + 5, ((at + 2) % 5) + 5],
    ]);
    const network = [
      ...Array.from({ length: 10 }, (_, item) => [{ item, needs: [], cost: 1 }]),
      ...edges.map((ends, at) => ends.map((end) => ({ item: 10 + at, needs: [end], cost: 0 }))),
    ];
    const cover = await solveCover({ network, required: edges.map((_, at) => 10 + at) }, search());
    expect(cover).toMatchObject({ cost: 6, proven: true });
  });

  it('rejects a network with a loop', async () => {
    const network = [0, 1].map((item) => [{ item, needs: [1 - item], cost: 1 }]);
    await expect(solveCover({ network, required: [0] }, search())).rejects.toThrow('needs itself');
  });
});
