import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { expectComputes, toColumn } from '../../../testing/graphs.ts';
import { InputError } from '../../errors.ts';
import { Random } from '../../numbers/random.ts';
import { best } from '../../solvers/parallel/best.ts';
import { exactCse } from '../../solvers/parallel/mcm/cse/exact-cse.ts';
import { exactGb } from '../../solvers/parallel/mcm/graph-based/exact-gb.ts';
import { hcub } from '../../solvers/parallel/mcm/hcub/hcub.ts';
import { solveWith } from '../../solvers/solve.ts';
import { chosenMatrix, keepsAllowances } from '../problem.ts';
import { tunableProblem } from '../tolerance.ts';
import { tuneWith } from '../tune.ts';
import { bestListTuner } from './best.ts';
import { exactCseTuner } from './exact-cse.ts';
import { lsMtcmTuner } from './ls-mtcm.ts';

const TUNERS = { 'exact-cse': exactCseTuner, 'ls-mtcm': lsMtcmTuner, best: bestListTuner };

async function tune(tuner, problem, options = {}) {
  const tuned = await tuneWith(tuner, best, problem, { effort: 'fast', ...options });
  expectComputes(tuned.graph, tuned.matrix);
  return tuned;
}

const listOf = (constants, tolerance, isFilter = false) =>
  tunableProblem(toColumn(constants), tolerance, { isFilter });

const setsOf = (sets, isFilter = false) =>
  listOf(
    sets.map(([first]) => first),
    { candidates: sets.map((set) => set.map(BigInt)) },
    isFilter,
  );

function randomConstants(count, bits, seed) {
  const random = new Random(seed);
  return Array.from({ length: count }, () => random.bits(bits));
}

/** The least that an algorithm for fixed constants reaches over every allowed combination. */
async function bruteForce(algorithm, problem, options = {}) {
  const combinations = problem.tunables.reduce(
    (heads, { candidates }) => heads.flatMap((head) => candidates.map((_, at) => [...head, at])),
    [[]],
  );
  let least = Infinity;
  for (const choices of combinations.filter((it) => keepsAllowances(problem, it))) {
    const matrix = chosenMatrix(problem, choices);
    const taps = matrix.filter(([tap]) => tap !== 0n).length;
    if (problem.countsTapAdders && taps === 0) continue;
    const { adders } = await solveWith(algorithm, matrix, options);
    least = Math.min(least, adders + (problem.countsTapAdders ? taps - 1 : 0));
  }
  return least;
}

/** Three constants, some near zero; as a list or a symmetric filter; with or without an allowance. */
const smallProblems = fc
  .record({
    half: fc.array(fc.oneof(fc.integer({ min: -2, max: 2 }), fc.integer({ min: -400, max: 400 })), {
      minLength: 3,
      maxLength: 3,
    }),
    roundings: fc.array(fc.integer({ min: -49, max: 49 }), { minLength: 3, maxLength: 3 }),
    slack: fc.option(fc.integer({ min: 0, max: 30 }), { freq: 3 }),
    isFilter: fc.boolean(),
  })
  .filter(({ half }) => half.some(Boolean))
  .map(({ half, roundings, slack, isFilter }) => {
    const mirrored = (values) => (isFilter ? [...values, values[1], values[0]] : values);
    const offsets = mirrored(roundings.map((rounding) => rounding / 100));
    const ideals = mirrored(half).map((constant, at) => constant + offsets[at]);
    const rounding = offsets.reduce((total, offset) => total + Math.abs(offset), 0);
    const bound = slack === null ? {} : { ideals, error: rounding + slack / 10 };
    return listOf(mirrored(half), { range: 1, ...bound }, isFilter);
  });

describe.each(Object.entries(TUNERS))('%s', (_, tuner) => {
  it("makes the paper's 39 and 83, each within 1, with two adders", async () => {
    const { adders, matrix } = await tune(tuner, listOf([39, 83], { range: 1 }));
    expect(adders).toBe(2);
    expect(matrix[0]).toEqual([40n]);
  });

  it('shares a magnitude between candidates of either sign and any shift', async () => {
    const sets = [
      [1371, -136],
      [-2901, 1189, 34],
      [0, 683],
    ];
    expect((await tune(tuner, setsOf(sets))).matrix).toEqual([[-136n], [34n], [0n]]);
  });

  it('spends the allowance on zero taps, which save an adder for each place', async () => {
    const { matrix, adders } = await tune(tuner, listOf([1, -5, 40, -5, 1], { error: 2 }, true));
    expect(matrix.flat()).toEqual([0n, -5n, 40n, -5n, 0n]);
    expect(adders).toBe(3);
  });

  it('leaves a filter one tap', async () => {
    const { matrix, adders } = await tune(tuner, listOf([1, 3, 2], { range: 3 }, true));
    expect(matrix.flat().filter(Boolean)).toHaveLength(1);
    expect(adders).toBe(0);
    const nearZero = listOf([1, 3], { candidates: [[0n], [0n, 7n]] }, true);
    expect((await tune(tuner, nearZero)).matrix).toEqual([[0n], [7n]]);
    const onlyZero = listOf([1, 3], { candidates: [[0n], [0n]] }, true);
    await expect(tune(tuner, onlyZero)).rejects.toThrow(InputError);
  });

  it('takes hundreds of candidates', async () => {
    expect((await tune(tuner, listOf([300, 700, -1500], { range: 100 }))).adders).toBe(1);
  });

  it('still answers when the time is up', async () => {
    const problem = listOf(randomConstants(12, 12, 1), { range: 2, error: 3 });
    expect((await tune(tuner, problem, { expired: () => true })).matrix).toHaveLength(12);
  });
});

describe('exact-cse', () => {
  it.each(['csd', 'msd', 'binary'])('proves the least of all combinations in %s', (digits) =>
    fc.assert(
      fc.asyncProperty(smallProblems, async (problem) => {
        const least = await bruteForce(exactCse, problem, { digits });
        const { adders, restrictedBound } = await tune(exactCseTuner, problem, { digits });
        expect([adders, restrictedBound]).toEqual([least, least]);
      }),
      { numRuns: 8 },
    ),
  );

  it("needs the paper's four adders for 39 and 83 where they may not move", async () => {
    expect((await tune(exactCseTuner, listOf([39, 83], { range: 1, error: 0 }))).adders).toBe(4);
  });

  it('gives a bound under its adders where it has no proof', async () => {
    const problem = listOf(randomConstants(6, 12, 2), { range: 2 });
    const hurried = await tune(exactCseTuner, problem, { expired: () => true });
    const { adders, restrictedBound } = await tune(exactCseTuner, problem);
    expect(restrictedBound).toBe(adders);
    expect(hurried.restrictedBound).toBeLessThan(adders);
    expect(hurried.adders).toBeGreaterThanOrEqual(adders);
  });

  it('refuses too large a network', async () => {
    const wide = listOf(randomConstants(2, 80, 3), { range: 1 });
    await expect(tune(exactCseTuner, wide)).rejects.toThrow(/at most 500000 operations/);
  });
});

describe('ls-mtcm', () => {
  it('comes within an adder of the least of all combinations', () =>
    fc.assert(
      fc.asyncProperty(smallProblems, async (problem) => {
        const least = await bruteForce(exactGb, problem);
        const { adders } = await tune(lsMtcmTuner, problem, { effort: 'normal' });
        expect([least, least + 1]).toContain(adders);
      }),
      { numRuns: 10 },
    ));

  it('refuses candidates that Hcub cannot take', async () => {
    const wide = listOf([2 ** 27 + 12345], { range: 1 });
    await expect(tune(lsMtcmTuner, wide)).rejects.toThrow(/up to 26 bits, not 28/);
  });
});

describe('best', () => {
  it('finds the least of all combinations, and bounds it', () =>
    fc.assert(
      fc.asyncProperty(smallProblems, async (problem) => {
        const least = await bruteForce(exactGb, problem);
        const { adders, restrictedBound } = await tune(bestListTuner, problem);
        expect(adders).toBe(least);
        expect(restrictedBound).toBeLessThanOrEqual(least);
      }),
      { numRuns: 15 },
    ));

  it.each([undefined, 6])('beats Hcub and ls-mtcm with an allowance of %s', async (error) => {
    const constants = randomConstants(30, 12, 4);
    const problem = listOf(constants, { range: 2, error });
    const searched = await tune(lsMtcmTuner, problem);
    expect(searched.adders).toBeLessThan((await solveWith(hcub, toColumn(constants))).adders);
    expect((await tune(bestListTuner, problem)).adders).toBeLessThanOrEqual(searched.adders);
  });

  it.each([18, 40])('is no worse than without tuning, at %i bits', async (bits) => {
    const constants = randomConstants(4, bits, 5);
    const untuned = await solveWith(best, toColumn(constants), { effort: 'fast' });
    const { adders } = await tune(bestListTuner, listOf(constants, { range: 1, error: 1 }));
    expect(adders).toBeLessThanOrEqual(untuned.adders);
  });

  it('moves only the constants that save an adder', async () => {
    const { matrix, adders } = await tune(bestListTuner, setsOf([[5], [11, 9, 21, 7], [683, 40]]));
    expect(matrix.flat()).toEqual([5n, 11n, 40n]);
    expect(adders).toBe(2);
  });

  it('tunes constants of any width', async () => {
    const shared = (1n << 70n) + (1n << 33n) + 1n;
    const { matrix, adders } = await tune(
      bestListTuner,
      listOf([8n * shared + 3n, 2n - 32n * shared], { range: 3 }),
    );
    expect(matrix.flat()).toEqual([8n * shared, -32n * shared]);
    expect(adders).toBe(2);
  });
});
