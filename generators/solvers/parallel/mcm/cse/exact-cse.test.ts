import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solveChecked, toColumn, toMatrix } from '../../../../../testing/graphs.ts';
import { hasSuite, suite } from '../../../../../testing/suites.ts';
import { gateArea } from '../../../../cost/gates.ts';
import { lutArea } from '../../../../cost/luts.ts';
import { adderCount } from '../../../../cost/model.ts';
import { graphCost } from '../../../../cost/price.ts';
import { InputError } from '../../../../errors.ts';
import { costlyRows } from '../../../../graph/bounds.ts';
import { GraphBuilder } from '../../../../graph/builder.ts';
import { Random } from '../../../../numbers/random.ts';
import { exactCse } from './exact-cse.ts';

const UMC180 = { fullAdder: 58, halfAdder: 32, halfAdderWithOne: 35, inverter: 6 };
const UNSIGNED_GATES = gateArea(UMC180, { width: 16, signed: false });
const MODELS = [
  adderCount(),
  UNSIGNED_GATES,
  gateArea(UMC180, { width: 8, signed: true }),
  lutArea({ adderBit: 1, invertedBit: 0.5 }, { width: 12, signed: true }),
];

/** The signed powers of two of each form of the value, by trying every digit at every place. */
function forms(value, digits) {
  const all = (rest, power) => {
    if (rest === 0) return [[]];
    if (power > 2 * Math.abs(value)) return [];
    if (rest % (2 * power) === 0) return all(rest, 2 * power);
    return [power, -power].flatMap((it) => all(rest - it, 2 * power).map((form) => [it, ...form]));
  };
  const found = all(value, 1);
  if (digits === 'binary') return found.filter((form) => form.every((it) => it * value > 0));
  const fewest = found.filter((form) => found.every((other) => other.length >= form.length));
  const isSparse = (form) => form.every((it, at) => !at || Math.abs(it / form[at - 1]) > 2);
  return digits === 'msd' ? fewest : fewest.filter(isSparse);
}

function normal(row) {
  if (row.every((entry) => entry % 2 === 0)) return normal(row.map((entry) => entry / 2));
  const sign = Math.sign(row.find((entry) => entry !== 0));
  return row.map((entry) => entry * sign + 0);
}

/** One of the two parts of each split of the row. */
function digitParts(row, digits) {
  const subsetSums = (form) => form.reduce((sums, it) => sums.flatMap((s) => [s, s + it]), [0]);
  return row
    .map((entry) => [...new Set(forms(entry, digits).flatMap(subsetSums))])
    .reduce((parts, sums) => parts.flatMap((part) => sums.map((s) => [...part, s])), [[]])
    .filter((part) => part.some(Boolean) && part.some((entry, at) => entry !== row[at]));
}

function generalParts([value]) {
  const rank = (odd) => (odd ^ (3 * odd)).toString(2).replaceAll('0', '').length * 1e6 + odd;
  const limit = 2 ** (value.toString(2).length + 1);
  const isEarlier = (part) => normal([part])[0] < limit && rank(normal([part])[0]) < rank(value);
  return Array.from({ length: limit }, (_, at) => 2 * at + 1 - limit)
    .filter((part) => part !== value && isEarlier(part) && isEarlier(value - part))
    .map((part) => [part]);
}

/** Prices one adder by building it into a graph. */
function adderPrice(model, parts) {
  const builder = new GraphBuilder(parts[0].length, false);
  const [first, second] = toMatrix(parts).map((part) => builder.recode(part));
  const operands = graphCost(model, builder.finish([first, second]));
  return graphCost(model, builder.finish([builder.add(first, second)])) - operands;
}

/** Tries every split for every term that is needed. */
function bruteForce(matrix, { digits, cost, maxDepth }, ceiling) {
  const rows = costlyRows(matrix).map((row) => row.map(Number).join());
  const known = new Map();
  function splitsOf(key) {
    if (known.has(key)) return known.get(key);
    const row = key.split(',').map(Number);
    const splits = (digits === 'general' ? generalParts(row) : digitParts(row, digits))
      .map((part) => [part, row.map((entry, at) => entry - part[at])])
      .filter(([first, second]) => digits === 'general' || first.join() <= second.join())
      .map((parts) => ({
        price: adderPrice(cost, parts),
        needs: parts
          .map(normal)
          .filter((part) => part.reduce((total, entry) => total + Math.abs(entry), 0) > 1)
          .map(String),
      }));
    splits.sort((a, b) => a.price - b.price);
    known.set(key, splits);
    return splits;
  }
  // Only saves time: a result under the true optimum still fails, as nothing is found.
  let best = ceiling + 1;
  function extend(chosen, open, spent) {
    const unmade = [...new Set(open)].filter((it) => !chosen.has(it));
    if (unmade.reduce((total, it) => total + splitsOf(it)[0].price, spent) >= best) return;
    const [key] = unmade;
    const depth = (it) => Math.max(0, ...chosen.get(it).map(depth)) + 1;
    if (key === undefined) {
      if (rows.every((row) => depth(row) <= maxDepth)) best = spent;
      return;
    }
    for (const { price, needs } of splitsOf(key)) {
      extend(new Map(chosen).set(key, needs), [...open, ...needs], spent + price);
    }
  }
  extend(new Map(), rows, 0);
  return best;
}

/** `slack` is how far the depth limit lies above the least one. */
async function expectOptimal(matrix, digits, cost, slack) {
  const shallow = await solveChecked(exactCse, matrix, { digits, cost, maxDepth: 'min' });
  const options = { digits, cost, maxDepth: shallow.depth + slack };
  const result = await solveChecked(exactCse, matrix, options);
  expect(result.cost).toBe(bruteForce(matrix, options, result.cost));
  expect(result.optimal).not.toBeNull();
}

const lists = (max) => fc.array(fc.integer({ min: -max, max }), { minLength: 1, maxLength: 3 });
const systems = fc.constantFrom('csd', 'msd', 'binary');
const models = fc.constantFrom(...MODELS);
const slacks = fc.constantFrom(0, 1, Infinity);

describe('exact-cse against brute force', () => {
  it('on lists', async () => {
    await fc.assert(
      fc.asyncProperty(lists(240), systems, models, slacks, (constants, ...rest) =>
        expectOptimal(toColumn(constants), ...rest),
      ),
      { numRuns: 40 },
    );
  });

  it('on lists of general numbers', async () => {
    await fc.assert(
      fc.asyncProperty(lists(60), models, slacks, (constants, ...rest) =>
        expectOptimal(toColumn(constants), 'general', ...rest),
      ),
      { numRuns: 25 },
    );
  });

  it('on small matrices', async () => {
    const entry = fc.integer({ min: -11, max: 11 });
    // The rows of the identity keep the two columns from being merged, rescaled or negated.
    const rows = fc.array(fc.tuple(entry, entry), { minLength: 1, maxLength: 2 });
    await fc.assert(
      fc.asyncProperty(rows, systems, models, slacks, (rows, ...rest) =>
        expectOptimal(toMatrix([[1, 0], [0, 1], ...rows]), ...rest),
      ),
      { numRuns: 40 },
    );
  });
});

describe('exact-cse', () => {
  it.each([
    ['csd', 4],
    ['binary', 3],
  ])('makes 5a + 7b and a + 3b in %s with the printed %i adders', async (digits, adders) => {
    const matrix = toMatrix([
      [5, 7],
      [1, 3],
    ]);
    expect((await solveChecked(exactCse, matrix, { digits })).adders).toBe(adders);
  });

  it('proves a lone constant, where the relaxation bounds little', async () => {
    const result = await solveChecked(exactCse, toColumn([14709]));
    // No graph at all makes 14709 with fewer than five adders.
    expect(result).toMatchObject({ adders: 5, optimal: 'restricted' });
  });

  it('takes wide constants that have few digits', async () => {
    const pattern = 2n ** 70n + 1n;
    const result = await solveChecked(exactCse, [[pattern], [(pattern << 200n) - pattern]]);
    expect(result.adders).toBe(2);
  });

  it('claims no optimum when out of time, and bounds the true one', async () => {
    const matrix = toColumn([683, 1237]);
    const { adders } = await solveChecked(exactCse, matrix);
    const hurried = await solveChecked(exactCse, matrix, { expired: () => true });
    expect(hurried.optimal).toBeNull();
    expect(hurried.restrictedBound).toBeLessThan(adders);
    expect(hurried.adders).toBeGreaterThanOrEqual(adders);
  });

  it('gives the same graph twice', async () => {
    const run = () => solveChecked(exactCse, toColumn([1717, 2861, 699]), { cost: UNSIGNED_GATES });
    expect((await run()).graph).toEqual((await run()).graph);
  });

  const random = new Random(1);
  const dense = Array.from({ length: 8 }, () => Array.from({ length: 8 }, () => random.bits(8)));
  it.each([
    [
      [[0x9e3779b97f4a7c15n]],
      'msd',
      /1 constant of up to \d+ non-zero msd digits; use best or hcub/,
    ],
    [[[2n ** 40n + 1n]], 'general', /41 bits/],
    [dense, 'csd', /8×8 matrix.*best, hcmvm or h2mc/],
    [
      toMatrix([
        [3, 5],
        [7, 1],
      ]),
      'general',
      /one input, not 2/,
    ],
  ])('refuses what it cannot serve (%#)', async (matrix, digits, message) => {
    const error = await solveChecked(exactCse, matrix, { digits }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

describe.skipIf(!hasSuite('aksoy'))(
  "exact-cse on the first seven filters of the thesis's Table 4.7",
  () => {
    it.each([
      [{ digits: 'csd' }, [10, 18, 16, 29, 34, 23, 35]],
      [{ digits: 'msd' }, [10, 18, 16, 29, 34, 22, 34]],
      [{ digits: 'general' }, [10, 17, 15, 28, 34, 20, 29]],
      [{ digits: 'binary', maxDepth: 'min' }, [10, 18, 18, 29, 35, 25, 32]],
      [{ digits: 'msd', cost: UNSIGNED_GATES }, [9213, 16394, 16218, 27410, 31326, 22816, 33871]],
    ])('reaches the known optima (%#)', async (options, optima) => {
      for (const [at, { coefficients }] of suite('aksoy', 'AKSOY06').slice(0, 7).entries()) {
        const result = await solveChecked(exactCse, toColumn(coefficients), options);
        expect(result.cost).toBe(optima[at]);
        expect(result.optimal).not.toBeNull();
      }
    });
  },
);
