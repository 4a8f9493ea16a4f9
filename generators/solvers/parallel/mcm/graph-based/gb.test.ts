import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solveChecked, toColumn } from '../../../../../testing/graphs.ts';
import { hasSuite, suite } from '../../../../../testing/suites.ts';
import { lutArea } from '../../../../cost/luts.ts';
import { DEFAULT_INPUT } from '../../../../cost/model.ts';
import { sum } from '../../../../numbers/integers.ts';
import { approxGb, approximateSearch, removeRedundant } from './approx-gb.ts';
import { bhm } from './bhm.ts';
import { exactGb } from './exact-gb.ts';
import { ragN } from './rag-n.ts';
import { searchMinimum } from './search-minimum.ts';

const never = () => false;
const odd = (value) => (value % 2 === 0 && value !== 0 ? odd(value / 2) : value);
const solve = (algorithm, constants, options = {}) =>
  solveChecked(algorithm, toColumn(constants), options);

/** What one more adder makes of the values, in plain arithmetic. */
function successors(values, limit) {
  const found = new Set();
  for (const u of values) {
    for (const v of values) {
      for (let shifted = u; shifted <= 2 * limit; shifted *= 2) {
        found.add(odd(shifted + v)).add(odd(Math.abs(shifted - v)));
      }
    }
  }
  return [...found].filter((value) => value > 0 && value <= limit && !values.includes(value));
}

/** Tries every sequence of intermediates, with no pruning. */
function bruteForceAdders(targets) {
  const limit = 2 ** (Math.max(...targets).toString(2).length + 1);
  function succeeds(values, spare) {
    if (targets.every((target) => values.includes(target))) return true;
    const next = successors(values, limit);
    const reached = next.filter((value) => targets.includes(value));
    if (reached.length > 0) return succeeds([...values, ...reached], spare);
    return spare > 0 && next.some((value) => succeeds([...values, value], spare - 1));
  }
  let spare = 0;
  while (!succeeds([1], spare)) spare++;
  return targets.length + spare;
}

const targetSets = (bits, maxLength) =>
  fc.uniqueArray(
    fc.noBias(fc.integer({ min: 1, max: 2 ** (bits - 1) - 1 })).map((half) => 2 * half + 1),
    { minLength: 1, maxLength },
  );

describe.each([bhm, ragN, approxGb, exactGb])('$name', (algorithm) => {
  it('computes any constants', async () => {
    const constants = fc.array(fc.integer({ min: -4096, max: 4096 }), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(constants, async (list) => {
        await solve(algorithm, list, { effort: 'fast' });
      }),
      { numRuns: 20 },
    );
  });

  it('serves its widest constants, even when the time is up', async () => {
    const top = 2 ** algorithm.widestConstant;
    await solve(algorithm, [top - 1, top - 1234567, 11184811], { expired: () => true });
  });
});

describe('exact-gb', () => {
  it('agrees with brute force', () => {
    fc.assert(
      fc.property(fc.oneof(targetSets(8, 4), targetSets(10, 6)), (targets) => {
        const adders = bruteForceAdders(targets);
        const { fundamentals, leastAdders } = searchMinimum(targets, 99, Infinity, never);
        expect([fundamentals.length, leastAdders]).toEqual([adders, adders]);
        expect(searchMinimum(targets, adders, Infinity, never)).toEqual({
          fundamentals: null,
          leastAdders: adders,
        });
      }),
      { numRuns: 60 },
    );
  });

  it('proves the examples of the thesis', async () => {
    expect(await solve(exactGb, [307, 439])).toMatchObject({ adders: 4, optimal: 'global' });
    expect(await solve(exactGb, [27, 41, 67])).toMatchObject({ adders: 4, optimal: 'global' });
  });

  it('finds four intermediates in a row', () => {
    expect(searchMinimum([14709], 99, Infinity, never).fundamentals).toHaveLength(5);
  });

  it('keeps to what it has proven when the steps or the time run out', async () => {
    const targets = [48563, 27349, 59797, 43691, 38573];
    const { fundamentals, leastAdders } = searchMinimum(targets, 99, 1e5, never);
    expect(fundamentals).toBeNull();
    expect(leastAdders).toBeGreaterThan(targets.length);
    expect(searchMinimum(targets, 99, 1e7, never).leastAdders).toBeGreaterThan(leastAdders);
    expect((await solve(exactGb, targets, { expired: () => true })).optimal).toBeNull();
  });

  it('bounds the adders but claims no minimum area', async () => {
    const cost = lutArea({ adderBit: 1, invertedBit: 1 }, DEFAULT_INPUT);
    const result = await solve(exactGb, [307, 439], { cost });
    expect(result).toMatchObject({ leastAdders: 4, optimal: null });
  });
});

describe('approx-gb', () => {
  it('picks the intermediates of Figure 4.14 of the thesis', () => {
    const fundamentals = approximateSearch([287, 307, 487], never);
    expect(fundamentals.toSorted((a, b) => a - b)).toEqual([5, 25, 287, 307, 487]);
  });

  it('drops the redundant intermediate of Figure 4.15', () => {
    expect(removeRedundant([287, 411], [9, 287, 31, 411], never)).toEqual([287, 31, 411]);
  });

  it('is minimal where it needs at most two intermediates', () => {
    fc.assert(
      fc.property(targetSets(9, 5), (targets) => {
        const adders = approximateSearch(targets, never).length;
        fc.pre(adders <= targets.length + 2);
        expect(adders).toBe(bruteForceAdders(targets));
      }),
      { numRuns: 30 },
    );
  });
});

describe('the baselines', () => {
  it('rag-n makes a lone target by its minimal chain', async () => {
    expect((await solve(ragN, [111463])).adders).toBe(4);
  });

  it('bhm adds the term nearest to the error', async () => {
    // 33 << 5 is nearest to 1065, and leaves 9, which takes one adder.
    expect((await solve(bhm, [1065])).adders).toBe(3);
  });
});

describe.skipIf(!hasSuite('aksoy'))('Table 4.18 of the thesis', () => {
  const solveAll = (algorithm) =>
    Promise.all(suite('aksoy', 'AKSOY08').map((filter) => solve(algorithm, filter.coefficients)));

  it('exact-gb proves every filter', async () => {
    const results = await solveAll(exactGb);
    // Filter 5 is printed as 20, but its one intermediate 127 is enough.
    const minima = [22, 41, 16, 34, 19, 37, 21, 31, 21, 31, 16];
    expect(results.map(({ adders }) => adders)).toEqual(minima);
    expect(results.every(({ optimal }) => optimal === 'global')).toBe(true);
  });

  it.each([
    ['rag-n', 317, ragN],
    ['approx-gb', 290, approxGb],
  ])('%s needs no more than the printed %i adders', async (_, printed, algorithm) => {
    const results = await solveAll(algorithm);
    expect(sum(results.map(({ adders }) => adders))).toBeLessThanOrEqual(printed);
  });
});
