import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { toMatrix } from '../../../../testing/graphs.ts';
import { PAPER_SLOT_PRICES } from '../../../cost/slots.ts';
import { slotFactors, slotMatrix } from '../../../graph/slots/evaluate.ts';
import { Random } from '../../../numbers/random.ts';
import { solveSlotsWith } from '../solve.ts';
import { constantsOf } from './arrays.ts';
import { Estimates } from './estimates.ts';
import {
  asMcmMux,
  fromCommonTerms,
  fromSynthesised,
  orpheus,
  synthesiseArrays,
} from './orpheus.ts';
import {
  FEWEST_TERMS,
  LIGHTEST_ODD_TERMS,
  LIGHTEST_TERMS,
  splitIntoCommonTerms,
  splitsOf,
} from './partial-terms.ts';
import { Synthesis } from './synthesis.ts';

const input = { width: 8, signed: true };
const context = () => ({
  input,
  prices: PAPER_SLOT_PRICES,
  countsAdders: false,
  effort: 'fast',
  random: new Random(1),
  expired: () => false,
});
const solve = (rows, options = {}) =>
  solveSlotsWith(orpheus, toMatrix(rows), { cost: { input, countsAdders: false }, ...options });
const text = (arrays) => arrays.map((array) => array.join(' ')).join('; ');
const equation = ({ first, second, subtracts }) =>
  `[${first.array.join(' ')}]<<${first.shift} ${subtracts.map((minus) => (minus ? '-' : '+')).join('')} [${second.array.join(' ')}]<<${second.shift}`;

describe("the paper's example", () => {
  const EXAMPLE = toMatrix([
    [5, 5],
    [2, 1],
    [12, 10],
    [92, 196],
  ]);
  const HARD = [23n, 49n];
  const estimates = new Estimates(context());
  const afterStep2 = new Synthesis(EXAMPLE, estimates);
  afterStep2.realiseOptimally();

  it('step 1 drops signs, shifts and repeats', () => {
    const { waiting } = new Synthesis([...EXAMPLE, [-24n, 20n]], estimates);
    expect(text(waiting)).toBe('5 5; 2 1; 6 5; 23 49');
  });

  it('steps 2 and 4 leave [23 49]', () => {
    const { realised, fixedConstants, waiting } = afterStep2;
    expect(text(realised.map(({ array }) => array))).toBe('1 1; 5 5; 2 1; 6 5');
    expect(equation(realised[3].operation)).toBe('[2 1]<<0 ++ [1 1]<<2');
    expect([...fixedConstants]).toEqual([1n, 5n]);
    expect(waiting).toEqual([HARD]);
    expect(afterStep2.selectTarget()).toEqual(HARD);
  });

  it('step 5 takes an adder/subtractor, and a multiplexer and an adder for [3 6]', () => {
    const { operation, cost } = fromSynthesised(HARD, afterStep2, estimates);
    expect(equation(operation)).toBe('[3 6]<<3 -+ [1 1]<<0');
    expect(cost).toBe(14 * 98 + 11 * 2 * 14 + 10 * 67);
  });

  it('step 6 takes a multiplexer and four adders', () => {
    const adderBits = (asMcmMux(HARD, afterStep2, estimates).cost - 14 * 2 * 14) / 67;
    // 23 and 49, each after 3 or 7.
    expect([10 + 13 + 10 + 14, 10 + 13 + 11 + 14, 11 + 13 + 11 + 14]).toContain(adderBits);
  });

  it('step 7 finds three terms, and with weights 8 + 15 and 64 - 15', async () => {
    const { first, second } = await splitIntoCommonTerms(HARD, FEWEST_TERMS, context());
    expect(new Set(first.array).size + new Set(second.array).size).toBe(3);
    const lightest = await splitIntoCommonTerms(HARD, LIGHTEST_TERMS, context());
    expect(equation(lightest)).toBe('[1 8]<<3 +- [15 15]<<0');
  });

  it('step 8 takes step 5', async () => {
    const { cost } = fromSynthesised(HARD, afterStep2, estimates);
    const third = await fromCommonTerms(HARD, afterStep2, estimates, context());
    expect(cost).toBeLessThan(asMcmMux(HARD, afterStep2, estimates).cost);
    expect(cost).toBeLessThanOrEqual(third.cost);
  });

  it('step 9 makes both arrays by one operation each', async () => {
    const { realised } = await synthesiseArrays(EXAMPLE, context());
    expect(realised.slice(4).map(({ operation }) => equation(operation))).toEqual([
      '[5 5]<<0 -+ [2 1]<<0',
      '[3 6]<<3 -+ [1 1]<<0',
    ]);
  });

  it('step 10 completes the operators of Figure 3', async () => {
    const { operators } = await solve(EXAMPLE);
    expect(operators.map(({ kind }) => kind)).toEqual(['add', 'mux', 'add', 'addsub', 'addsub']);
  });
});

describe('step 7', () => {
  it('splits every minimal form in two', () => {
    // 23 is 16 + 8 - 1 and 32 - 8 - 1.
    const splits = splitsOf(23n).toSorted(([a], [b]) => Number(a - b));
    expect(text(splits)).toBe('7 16; 8 15; 15 8; 16 7; 24 1; 31 8; 32 9');
  });

  it('reaches the optimum of a search through all splits', async () => {
    const targets = fc.tuple(
      fc.constantFrom(11n, 45n, 151n),
      fc.bigInt(0n, 200n),
      fc.bigInt(0n, 200n),
    );
    const objectives = fc.constantFrom(FEWEST_TERMS, LIGHTEST_TERMS, LIGHTEST_ODD_TERMS);
    const property = fc.asyncProperty(targets, objectives, async (target, objective) => {
      const weigh = (terms) =>
        [...new Set(terms.map(objective.variableOf))].reduce(
          (total, term) => total + objective.weightOf(term),
          0,
        );
      const [as, bs, cs] = target.map(splitsOf);
      const weights = as.flatMap((a) =>
        bs.flatMap((b) => cs.map((c) => weigh([a[0], b[0], c[0]]) + weigh([a[1], b[1], c[1]]))),
      );
      const { first, second } = await splitIntoCommonTerms(target, objective, context());
      expect(weigh(constantsOf(first)) + weigh(constantsOf(second))).toBe(Math.min(...weights));
    });
    await fc.assert(property, { numRuns: 25 });
  });
});

describe('orpheus', () => {
  it('is within a tenth of Table II', async () => {
    const { cost, adders, multiplexers } = await solve([[256, 162, 50, 26, 15, 8, 4, 2, 1]]);
    expect([adders, multiplexers]).toEqual([2, 2]);
    expect(cost).toBeLessThanOrEqual(1.1 * 4452);
  });

  it('has the operators of Table III', async () => {
    const { cost, operators } = await solve([[362, 392, 473]]);
    const kinds = operators.map(({ kind, inputs }) => (kind === 'mux' ? inputs : kind));
    expect(kinds).toEqual(['add', 3, 3, 'sub', 'sub']);
    expect(cost).toBeLessThanOrEqual(1.1 * 4036);
  });

  it('gives exact outputs, with any signs and zeros', async () => {
    const constant = fc.oneof(fc.integer({ min: -300, max: 300 }), fc.constantFrom(0, 1, -1, 64));
    const matrices = fc.integer({ min: 1, max: 4 }).chain((length) =>
      fc.array(fc.array(constant, { minLength: length, maxLength: length }), {
        minLength: 1,
        maxLength: 3,
      }),
    );
    const property = fc.asyncProperty(matrices, async (rows) => {
      expect(slotMatrix((await solve(rows)).graph)).toEqual(toMatrix(rows));
    });
    await fc.assert(property, { numRuns: 40 });
  });

  it('takes the widest constants, and those with the most digits', async () => {
    const rows = [[2 ** 26 - 1, 0x2aaaaab]];
    expect(slotMatrix((await solve(rows, { effort: 'fast' })).graph)).toEqual(toMatrix(rows));
  });

  it('selects from an MCM block once the time is up', async () => {
    const { graph } = await solve([[362, 392, 473]], { expired: () => true });
    expect(graph.nodes.at(-1).op).toBe('mux');
    expect(slotFactors(graph).at(-1)).toEqual([362n, 392n, 473n]);
  });
});
