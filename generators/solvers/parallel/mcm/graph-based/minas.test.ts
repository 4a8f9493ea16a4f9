import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solveChecked, toColumn } from '../../../../../testing/graphs.ts';
import { hasSuite, suite } from '../../../../../testing/suites.ts';
import { gateArea } from '../../../../cost/gates.ts';
import { lutArea } from '../../../../cost/luts.ts';
import { adderCount, DEFAULT_INPUT } from '../../../../cost/model.ts';
import { operationCost } from '../../../../cost/price.ts';
import { operationsFor } from '../../../../numbers/a-operation.ts';
import { sum } from '../../../../numbers/integers.ts';
import { contextFor } from '../../../solve.ts';
import { exactGb } from './exact-gb.ts';
import { minas, synthesizeMinArea } from './minas.ts';
import { PricedReadySet } from './priced-ready-set.ts';

const WEIGHTS = { fullAdder: 58, halfAdder: 32, halfAdderWithOne: 35, inverter: 6 };
const gates = gateArea(WEIGHTS, { width: 16, signed: false });
const MODELS = [
  gates,
  gateArea(WEIGHTS, DEFAULT_INPUT),
  gateArea(WEIGHTS, { width: 4, signed: false }),
  lutArea({ adderBit: 1, invertedBit: 1 }, DEFAULT_INPUT),
  adderCount(),
];
const solve = (constants, options = {}) => solveChecked(minas, toColumn(constants), options);

describe('minas', () => {
  it('computes any constants within the depth limit, under any cost model', async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.noBias(fc.integer({ min: -8192, max: 8192 })), { minLength: 1, maxLength: 8 }),
        fc.constantFrom(...MODELS),
        fc.constantFrom(undefined, 'min', 4),
        async (constants, cost, maxDepth) => {
          const { depth, leastDepth } = await solve(constants, { cost, maxDepth, effort: 'fast' });
          expect(depth).toBeLessThanOrEqual(maxDepth === 'min' ? leastDepth : (maxDepth ?? depth));
        },
      ),
      { numRuns: 25 },
    );
  });

  it('finds the cheapest graph of two adders, where there is one', async () => {
    const price = (value, u, v) =>
      Math.min(...operationsFor(value, u, v).map((operation) => operationCost(gates, operation)));
    for (const target of [11, 45, 93, 119, 465]) {
      const areas = Array.from({ length: 510 }, (_, half) => 2 * half + 3).map(
        (first) =>
          price(first, 1, 1) + Math.min(price(target, first, 1), price(target, first, first)),
      );
      expect((await solve([target], { cost: gates })).cost).toBe(Math.min(...areas));
    }
  });

  it('leaves out an intermediate that a later one has made redundant', async () => {
    const ready = new PricedReadySet(1023, gates, Infinity).start([287, 411]);
    for (const intermediate of [9, 31]) ready.add(intermediate);
    const operations = await synthesizeMinArea([287, 411], ready, contextFor(minas, {}));
    expect(operations.map(({ value }) => value).sort((a, b) => a - b)).toEqual([31, 287, 411]);
  });

  it('reaches further once a ready value has become shallower', () => {
    const ready = new PricedReadySet(1023, gates, 3).start([]);
    for (const value of [3, 11, 85]) ready.add(value);
    expect([ready.depthOf(85), ready.isSuccessor(681)]).toEqual([3, false]);
    ready.add(5);
    expect([ready.depthOf(85), ready.isSuccessor(681)]).toEqual([2, true]);
  });

  it.each([false, true])('serves its widest constants at least depth (expired: %s)', async (up) => {
    const constants = [2 ** minas.widestConstant - 1234567, 2796203];
    const options = { cost: gates, maxDepth: 'min', effort: 'fast', expired: () => up };
    expect((await solve(constants, options)).depth).toBe(4);
  });

  it.skipIf(!hasSuite('aksoy'))('needs less area than the fewest adders do', async () => {
    const areas = async (algorithm) => {
      const results = suite('aksoy', 'AKSOY08').map(({ coefficients }) =>
        solveChecked(algorithm, toColumn(coefficients), { cost: gates }),
      );
      return sum((await Promise.all(results)).map(({ cost }) => cost));
    };
    expect(await areas(minas)).toBeLessThan(await areas(exactGb));
  });
});
