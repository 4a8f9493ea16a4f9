import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PAPER_SLOT_PRICES, priceOperators } from '../../../cost/slots.ts';
import { SlotBuilder } from '../../../graph/slots/builder.ts';
import { checkSlotGraph } from '../../../graph/slots/evaluate.ts';
import { INPUT, shifted } from '../../../graph/slots/graph.ts';
import { operatorsOf } from '../../../graph/slots/operators.ts';
import { Random } from '../../../numbers/random.ts';
import { mcmMux } from '../baselines.ts';
import { orpheus } from '../orpheus/orpheus.ts';
import { solveSlotsWith } from '../solve.ts';
import { bestSlots } from './best-slots.ts';
import { graphOf, networkOf } from './convert.ts';
import { Moves } from './moves.ts';
import { Pricing } from './pricing.ts';
import { tidyNetwork } from './reshape.ts';
import { windowedGraph } from './windows.ts';

const BYTE = { width: 8, signed: true };
const LUT_PRICES = { unit: 'LUTs', add: 1, sub: 2, addsub: 2, muxInput: 0.7, muxBase: -0.4 };
const BY_AREA = { cost: { input: BYTE, countsAdders: false } };
const BY_ADDERS = { cost: { input: BYTE, countsAdders: true }, effort: 'fast' };

function tables(outputs, slots, bits) {
  const limit = 2n ** BigInt(bits) - 1n;
  const constant = fc.bigInt({ min: -limit, max: limit });
  return fc.integer({ min: 1, max: slots }).chain((length) => {
    const row = fc.array(constant, { minLength: length, maxLength: length });
    return fc.array(row, { minLength: 1, maxLength: outputs });
  });
}

function randomTable(outputs, slots, bits) {
  const random = new Random(outputs + slots);
  const constant = () => random.bits(bits) - 2n ** BigInt(bits - 1);
  return Array.from({ length: outputs }, () => Array.from({ length: slots }, constant));
}

const priceOf = (graph, prices) => priceOperators(operatorsOf(graph, BYTE), prices);

describe('against the paper and the other algorithms', () => {
  it.each([
    [[256n, 162n, 50n, 26n, 15n, 8n, 4n, 2n, 1n], 4452],
    [[362n, 392n, 473n], 4036],
  ])('is a tenth under the printed cost of %s', async (row, printed) => {
    const { cost } = await solveSlotsWith(bestSlots, [row], BY_AREA);
    expect(cost).toBeLessThanOrEqual(0.9 * printed);
  });

  it('is never dearer than mcm-mux or orpheus', async () => {
    const options = fc.record({
      effort: fc.constant('fast'),
      seed: fc.nat(),
      slotPrices: fc.constantFrom(PAPER_SLOT_PRICES, LUT_PRICES),
      cost: fc.record({
        input: fc.record({ width: fc.integer({ min: 4, max: 16 }), signed: fc.boolean() }),
        countsAdders: fc.boolean(),
      }),
    });
    await fc.assert(
      fc.asyncProperty(tables(3, 4, 7), options, async (slots, chosen) => {
        const { cost } = await solveSlotsWith(bestSlots, slots, chosen);
        for (const baseline of [mcmMux, orpheus]) {
          expect(cost).toBeLessThanOrEqual((await solveSlotsWith(baseline, slots, chosen)).cost);
        }
      }),
      { numRuns: 20 },
    );
  });
});

describe('against brute force', () => {
  const SHIFTS = [0, 1, 2, 3, 4];
  const TERMS = [null, ...SHIFTS.map((shift) => shifted(INPUT, shift))];
  const valueOf = (term) => (term ? 2 ** term.shift : 0);

  /** Every way for one adder, with multiplexers before and after it, to give the constant. */
  function settingsFor(constant) {
    const settings = [];
    for (const first of TERMS) {
      for (const second of TERMS) {
        for (const subtracts of [false, true]) {
          const sum = valueOf(first) + (subtracts ? -1 : 1) * valueOf(second);
          const shift = SHIFTS.find((each) => sum * 2 ** each === constant);
          if (shift !== undefined) settings.push({ first, second, subtracts, shift });
        }
      }
    }
    const bypass = TERMS.find((term) => valueOf(term) === constant);
    return bypass === undefined ? settings : [...settings, { ...settings[0], bypass }];
  }

  function graphFrom(settings) {
    const builder = new SlotBuilder(settings.length);
    const all = (runs) => settings.map((setting) => setting[runs]);
    const [first, second] = [builder.mux(all('first')), builder.mux(all('second'))];
    const sum = builder.add(first, second, all('subtracts'));
    const choices = settings.map((each) =>
      'bypass' in each ? each.bypass : shifted(sum, each.shift),
    );
    return builder.finish([builder.mux(choices)]);
  }

  it('matches or beats every graph of one adder', async () => {
    const constant = fc.integer({ min: -16, max: 20 }).filter((each) => settingsFor(each).length);
    const prices = fc.constantFrom(PAPER_SLOT_PRICES, LUT_PRICES);
    await fc.assert(
      fc.asyncProperty(constant, constant, prices, async (a, b, slotPrices) => {
        const pairs = settingsFor(a).flatMap((one) => settingsFor(b).map((other) => [one, other]));
        const least = Math.min(...pairs.map((pair) => priceOf(graphFrom(pair), slotPrices)));
        const row = [BigInt(a), BigInt(b)];
        const { cost } = await solveSlotsWith(bestSlots, [row], { ...BY_AREA, slotPrices });
        expect(cost).toBeLessThanOrEqual(least + 0.005);
      }),
      { numRuns: 30 },
    );
  });

  /** With exact signs, and without right shifts. */
  function fewestAdders(constant) {
    const shiftsOf = (value) => [0, 1, 2, 3, 4, 5, 6].map((shift) => value * 2 ** shift);
    function isWithin(values, adders) {
      const terms = [0, ...values.flatMap(shiftsOf)];
      if (terms.includes(constant)) return true;
      if (adders === 0) return false;
      const sums = new Set(terms.flatMap((a) => terms.flatMap((b) => [a + b, a - b])));
      return [...sums].some((sum) => isWithin([...values, sum], adders - 1));
    }
    return [0, 1, 2].find((adders) => isWithin([1], adders)) ?? 3;
  }

  it('takes no more adders for one output than its hardest slot does', async () => {
    await fc.assert(
      fc.asyncProperty(tables(1, 5, 6), async (slots) => {
        const { adders } = await solveSlotsWith(bestSlots, slots, BY_ADDERS);
        expect(adders).toBe(Math.max(...slots[0].map((each) => fewestAdders(Number(each)))));
      }),
      { numRuns: 8 },
    );
  });
});

describe('the search', () => {
  it('keeps the products, and a price no lower than the true one, through any moves', () => {
    const objective = { input: BYTE, prices: PAPER_SLOT_PRICES, countsAdders: false };
    const hasNoZeroRow = (slots) => slots.every((row) => row.some((each) => each !== 0n));
    fc.assert(
      fc.property(tables(4, 5, 9).filter(hasNoZeroRow), fc.nat(), (slots, seed) => {
        const start = windowedGraph(slots, 2 + (seed % 4));
        const network = networkOf(start);
        const pricing = new Pricing(network, 9, objective);
        expect(pricing.total).toBe(priceOf(start, PAPER_SLOT_PRICES));
        const moves = new Moves(network, pricing, 2 ** 10, new Random(seed));
        for (let move = 0; move < 100; move++) {
          if (!moves.make(pricing.total + 1000, 1000)) network.undo();
          pricing.update();
          tidyNetwork(network, pricing);
          network.keep();
          network.sweep(pricing.wiredSlots);
        }
        checkSlotGraph(graphOf(network), slots);
        expect(priceOf(graphOf(network), PAPER_SLOT_PRICES)).toBeLessThanOrEqual(pricing.total);
      }),
      { numRuns: 60 },
    );
  });

  it('gives the same graph for the same seed', async () => {
    const solve = () =>
      solveSlotsWith(bestSlots, randomTable(3, 3, 8), { ...BY_AREA, effort: 'fast', seed: 5 });
    expect((await solve()).graph).toEqual((await solve()).graph);
  });

  it.each([0, 20])('stops once the clock, read %i times, has run out', async (readings) => {
    let read = 0;
    const options = { ...BY_AREA, effort: 'high', expired: () => ++read > readings };
    await solveSlotsWith(bestSlots, randomTable(10, 6, 16), options);
    // The whole effort would read it some ten thousand times.
    expect(read).toBeGreaterThan(readings);
    expect(read).toBeLessThan(readings + 50);
  });

  it.each([
    [1, 3, 29],
    [2, 3, 31],
    [6, 4, 256],
    [1, 256, 10],
  ])('serves %i outputs by %i slots of %i bits', async (outputs, slots, bits) => {
    const table = randomTable(outputs, slots, bits);
    const { graph } = await solveSlotsWith(bestSlots, table, { ...BY_AREA, effort: 'fast' });
    checkSlotGraph(graph, table);
    const plain = windowedGraph(table, 2);
    expect(priceOf(graph, PAPER_SLOT_PRICES)).toBeLessThan(priceOf(plain, PAPER_SLOT_PRICES));
  });
});

it('does not let many outputs chain up', async () => {
  const slots = randomTable(24, 4, 12);
  const options = { ...BY_AREA, effort: 'fast' };
  const start = await solveSlotsWith(bestSlots, slots, { ...options, expired: () => true });
  const annealed = await solveSlotsWith(bestSlots, slots, options);
  expect(annealed.cost).toBeLessThan(start.cost);
  expect(annealed.depth).toBeLessThanOrEqual(start.depth + 1);
});
