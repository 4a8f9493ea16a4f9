import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solveChecked, toColumn } from '../../../../../testing/graphs.ts';
import { oddPart } from '../../../../numbers/integers.ts';
import { Budget } from '../../../../search/budget.ts';
import { best } from '../../best.ts';
import { leastAddersAtAnyWidth } from './any-width.ts';
import { exactGb } from './exact-gb.ts';
import { classOf } from './residues.ts';

const PRIME = 2n ** 31n - 1n;
const bound = (targets, hoped) =>
  leastAddersAtAnyWidth(targets, hoped, new Budget(1e8, () => false));

describe('residue classes', () => {
  it('are the same for every shift and sign, and are one of them', () => {
    fc.assert(
      fc.property(fc.bigInt(1n, PRIME - 1n), (residue) => {
        const shifts = Array.from({ length: 31 }, (_, shift) => (residue << BigInt(shift)) % PRIME);
        const members = [...shifts, ...shifts.map((value) => PRIME - value)].map(Number);
        expect(new Set(members.map(classOf)).size).toBe(1);
        expect(members).toContain(classOf(Number(residue)));
      }),
    );
  });
});

describe('the bound at any width', () => {
  it('is never above a graph that exists, however wide its intermediates', () => {
    const steps = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(9), fc.boolean(), fc.nat(3)), {
      minLength: 2,
      maxLength: 7,
    });
    fc.assert(
      fc.property(steps, (sums) => {
        const values = [1n];
        const targets = [];
        for (const [u, v, shift, subtracts, role] of sums) {
          const second = values[v % values.length] * (subtracts ? -1n : 1n);
          const value = oddPart((values[u % values.length] << BigInt(shift)) + second);
          if (value === 0n || values.includes(value)) continue;
          values.push(value);
          if (role > 0 && value < 2n ** 26n) targets.push(Number(value));
        }
        expect(bound(targets, targets.length + 3)).toBeLessThanOrEqual(values.length - 1);
      }),
      { numRuns: 150 },
    );
  });

  it('reaches the known minima of single constants', () => {
    expect([3, 11, 43, 683].map((constant) => bound([constant], 5))).toEqual([1, 2, 3, 4]);
  });

  it.each([best, exactGb])(
    'keeps $name from a false claim where a wide intermediate saves an adder',
    async (algorithm) => {
      const targets = [33, 561, 631, 953];
      expect((await solveChecked(algorithm, toColumn([...targets, 5049]))).adders).toBe(5);
      expect(await solveChecked(algorithm, toColumn(targets))).toMatchObject({
        adders: 6,
        optimal: 'restricted',
        restrictedBound: 6,
        lowerBound: 5,
      });
    },
  );
});
