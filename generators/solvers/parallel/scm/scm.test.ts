import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { combinations, soleOperands } from '../../../numbers/a-operation.ts';
import { rankingCosts } from './chains.ts';
import { minimalChain, minimalChainWithin } from './minimal-chain.ts';

const odd = (value) => (value % 2 === 0 && value !== 0 ? odd(value / 2) : value);

/** What one adder makes of the values, in plain arithmetic. */
function sums(values, limit) {
  const found = new Set();
  for (const u of values) {
    for (const v of values) {
      for (let shifted = u; shifted <= 2 * limit; shifted *= 2) {
        found.add(odd(shifted + v)).add(odd(Math.abs(shifted - v)));
      }
    }
  }
  return [...found].filter((value) => value > 0 && value <= limit);
}

/** The cost of everything that four adders make, from every sequence of operations. */
function bruteForceCosts(limit) {
  const costs = new Map([[1, 0]]);
  (function extend(values) {
    for (const value of sums(values, limit)) {
      costs.set(value, Math.min(costs.get(value) ?? Infinity, values.length));
      if (values.length < 4 && !values.includes(value)) extend([...values, value]);
    }
  })([1]);
  return costs;
}

function expectChain(constant, fundamentals) {
  const made = [1];
  for (const value of fundamentals) {
    expect(sums(made, 4 * constant)).toContain(value);
    made.push(value);
  }
  expect(made.at(-1)).toBe(odd(constant));
}

/** The fewest adders for each odd constant below 2^bits, at index constant >> 1. */
function costTable(bits) {
  const limit = 2 ** (bits + 1) - 1;
  const cappedCost = rankingCosts([2 ** bits - 1]);
  const isCheap = (value) => cappedCost(value) < 5;
  return Uint8Array.from({ length: 2 ** (bits - 1) }, (_, index) => {
    const value = 2 * index + 1;
    const isListed =
      isCheap(value) ||
      combinations(value, 1, limit).some(isCheap) ||
      soleOperands(value).some(isCheap);
    return isListed ? cappedCost(value) : minimalChainWithin(value, limit).fundamentals.length;
  });
}

describe('single constants', () => {
  const table = costTable(19);

  it('counts the costs below 2^19 as published', () => {
    const counts = [0, 0, 0, 0, 0, 0];
    for (const cost of table) counts[cost]++;
    expect(counts).toEqual([1, 35, 735, 13526, 145637, 102210]);
  });

  it('agrees with brute force on every constant of 10 bits', () => {
    const costs = bruteForceCosts(2047);
    const small = costTable(10);
    for (let constant = 1; constant < 1024; constant += 2) {
      expect(small[constant >> 1]).toBe(costs.get(constant));
      expect(minimalChain(constant).fundamentals).toHaveLength(costs.get(constant));
    }
  });

  it('finds a proven chain as short as the table says, up to 19 bits', () => {
    fc.assert(
      fc.property(fc.noBias(fc.integer({ min: 1, max: 2 ** 19 - 1 })), (constant) => {
        const { fundamentals, proven } = minimalChain(constant);
        expectChain(constant, fundamentals);
        expect([fundamentals.length, proven]).toEqual([table[odd(constant) >> 1], true]);
      }),
      { numRuns: 200 },
    );
  });

  it('proves the first constant of each cost', () => {
    [1, 3, 11, 43, 683, 14709, 699829].forEach((constant, cost) => {
      const { fundamentals, proven } = minimalChain(constant);
      expectChain(constant, fundamentals);
      expect([fundamentals.length, proven]).toEqual([cost, true]);
    });
  });

  it('finds a wide product of five factors that take one adder each', () => {
    const constant = 5 * 17 * 31 * 65 * 257;
    const { fundamentals } = minimalChain(constant);
    expectChain(constant, fundamentals);
    expect(fundamentals.length).toBeLessThanOrEqual(5);
  });

  it('ignores sign and factors of two, and declines what it cannot serve', () => {
    expect(minimalChain(-28)).toEqual({ fundamentals: [7], proven: true });
    for (const constant of [0, 1.5, 2 ** 26 + 1]) expect(minimalChain(constant)).toBeNull();
  });

  it('ranks targets by their cost', () => {
    const targets = [3, 11, 43, 683, 14709];
    expect(targets.map(rankingCosts(targets))).toEqual([1, 2, 3, 4, 5]);
  });
});
