import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { largest, sum } from '../../../../numbers/integers.ts';
import { Random } from '../../../../numbers/random.ts';
import { Budget } from '../../../../search/budget.ts';
import { chooseAtRandom, chooseByHeuristic, groupByPattern } from './greedy-choices.ts';
import { chooseOptimally } from './optimal-choice.ts';
import { orderSums } from './reorder.ts';
import { extractPattern, newLine, recodeRow, ShareSearch } from './shares.ts';

const endless = () => new Budget(Infinity, () => false);
const subsets = (items) =>
  items.reduce((all, item) => all.flatMap((subset) => [subset, [...subset, item]]), [[]]);
const isDisjoint = (digits) => new Set(digits).size === digits.length;

/** The longest pattern with two disjoint occurrences, from every subset of every line. */
function longestByBruteForce(lines, reach) {
  const shapes = new Map();
  for (const digits of lines
    .flatMap((line) => subsets(line.digits))
    .filter(({ length }) => length > 1)) {
    const [head] = digits;
    const shape = digits
      .map((digit) => [
        digit.column - head.column,
        digit.shift - head.shift,
        digit.negate === head.negate,
      ])
      .join();
    shapes.set(shape, [...(shapes.get(shape) ?? []), digits]);
  }
  const isShare = (a, b) =>
    Math.abs(a[0].column - b[0].column) <= reach && isDisjoint([...a, ...b]);
  const shared = [...shapes.values()].filter((found) =>
    found.some((a) => found.some((b) => isShare(a, b))),
  );
  return largest(shared.map(([digits]) => digits.length));
}

describe('the search for shares', () => {
  it('finds the longest pattern in every round', () => {
    const matrices = fc.array(fc.array(fc.bigInt(-60n, 60n), { minLength: 3, maxLength: 3 }), {
      minLength: 1,
      maxLength: 4,
    });
    fc.assert(
      fc.property(matrices, fc.nat(2), (matrix, reach) => {
        const lines = matrix.map((row) => newLine(recodeRow(row)));
        const search = new ShareSearch(reach, 7, endless());
        for (let shares; shares?.length !== 0;) {
          shares = search.longestShares(lines);
          expect(shares[0]?.[0].digits.length ?? 0).toBe(longestByBruteForce(lines, reach));
          for (const chosen of chooseByHeuristic(groupByPattern(shares, reach), new Random(1)))
            extractPattern(lines, chosen);
        }
      }),
    );
  });
});

describe('the choices', () => {
  const digits = Array.from({ length: 12 }, (_, shift) => ({ column: 0, shift, negate: false }));
  const occurrenceOf = (places) => ({ digits: places.map((place) => digits[place]) });
  const gainOf = (chosen) => sum(chosen.map(({ length }) => Math.max(length - 1, 0)));
  const isFree = (occurrences) =>
    isDisjoint(occurrences.flatMap((occurrence) => occurrence.digits));

  it('never conflict, and graph-optimal gains what brute force does', () => {
    const occurrence = fc.uniqueArray(fc.nat(11), { minLength: 2, maxLength: 2 }).map(occurrenceOf);
    const candidate = fc.array(occurrence, { minLength: 2, maxLength: 3 });
    fc.assert(
      fc.property(fc.array(candidate, { minLength: 1, maxLength: 4 }), (candidates) => {
        const gains = subsets(candidates.flat())
          .filter(isFree)
          .map((taken) =>
            gainOf(candidates.map((all) => all.filter((one) => taken.includes(one)))),
          );
        const optimal = chooseOptimally(candidates, endless());
        expect(gainOf(optimal)).toBe(largest(gains));
        const greedy = [chooseAtRandom, chooseByHeuristic].map((choose) =>
          choose(candidates, new Random(1)),
        );
        for (const chosen of [optimal, ...greedy]) {
          expect(isFree(chosen.flat())).toBe(true);
          expect(chosen.length > 0).toBe(largest(gains) > 0);
        }
      }),
    );
  });

  it.each([1, 2, 3, 4])(
    'include a heuristic that avoids the pattern in the way of two others (seed %i)',
    (seed) => {
      const candidates = [
        [
          [1, 2],
          [5, 6],
        ],
        [
          [0, 1],
          [4, 5],
        ],
        [
          [2, 3],
          [6, 7],
        ],
      ].map((all) => all.map(occurrenceOf));
      expect(gainOf(chooseByHeuristic(candidates, new Random(seed)))).toBe(2);
    },
  );
});

describe('reordering', () => {
  const use = (node, shift, negate) => ({ node, shift, negate, delay: 0 });
  const lineOf = (row, patterns = []) => ({ ...newLine(recodeRow(row)), patterns });

  it('takes 871x on the way to 111463x for area, as in Fig. 2', () => {
    const lines = [
      lineOf([0n], [use(1, 14, false), use(2, 7, true), use(2, 0, true)]),
      lineOf([7n]),
      lineOf([25n]),
    ];
    const values = [1];
    for (const { terms } of orderSums(lines, 1, 'area').nodes) {
      values.push(
        sum(terms.map(({ node, shift, negate }) => values[node] * 2 ** shift * (negate ? -1 : 1))),
      );
    }
    expect(values.slice(-2)).toEqual([871, 111463]);
  });

  it('adds the narrowest first for area, and the earliest first for speed', () => {
    const lines = [lineOf([0n, 0n, 1n, 1024n], [use(1, 0, false)]), lineOf([1n, 1n, 0n, 0n])];
    const firstPair = (goal) =>
      orderSums(lines, 4, goal)
        .nodes[1].terms.map(({ node }) => node)
        .sort();
    expect(firstPair('area')).toEqual([2, 4]);
    expect(firstPair('speed')).toEqual([2, 3]);
  });
});
