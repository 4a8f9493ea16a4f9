import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { architectureOf } from '../../../testing/designs.ts';
import { anyMatrix, leastOverDigitGraphs, smallProblem } from '../../../testing/digit-graphs.ts';
import {
  expectComputes,
  solveChecked,
  toColumn,
  toMatrix,
  UMC180,
} from '../../../testing/graphs.ts';
import { serialArea, shiftFlipFlops } from '../../cost/architectures.ts';
import { gateArea } from '../../cost/gates.ts';
import { lutArea } from '../../cost/luts.ts';
import { adderCount, DEFAULT_INPUT } from '../../cost/model.ts';
import { graphFromOperations } from '../../graph/operations.ts';
import { sum } from '../../numbers/integers.ts';
import { Random } from '../../numbers/random.ts';
import { Budget } from '../../search/budget.ts';
import { recode } from '../parallel/baselines/recode.ts';
import { regroup } from '../parallel/cmvm/best/regroup.ts';
import { hcubFundamentals } from '../parallel/mcm/hcub/hcub.ts';
import { contextFor } from '../solve.ts';
import { SerialPricing } from './anneal-list.ts';
import { digitSerialBest } from './best.ts';
import { digitSerialExactCse } from './exact-cse.ts';
import { byHornersRule } from './horner.ts';
import { digitSerialMinas } from './minas.ts';
import { operatorModel, serialPrices } from './prices.ts';
import { SerialRewiring } from './serial-rewiring.ts';

const gates = gateArea(UMC180, DEFAULT_INPUT);
const MODELS = [
  adderCount(),
  gates,
  lutArea({ adderBit: 1, invertedBit: 1 }, DEFAULT_INPUT),
  lutArea({ adderBit: 1, invertedBit: 0 }, { width: 8, signed: false }),
];
const serial = (digitSize) => architectureOf('digit-serial', { digitSize });
const solve = (algorithm, matrix, options = {}) =>
  solveChecked(algorithm, matrix, { architecture: serial(1), ...options });
const never = () => false;
const odd = fc.noBias(fc.integer({ min: 1, max: 4095 })).map((half) => 2 * half + 1);
const oddList = fc.uniqueArray(odd, { minLength: 1, maxLength: 6 });

function flipFlopsOf(made) {
  const chains = new Map();
  for (const { value, shift } of [...made.values()].flat()) {
    chains.set(value, Math.max(shift, chains.get(value) ?? 0));
  }
  return sum([...chains.values()]);
}

describe.each(['model1', 'model2'])('digit-serial exact-cse, %s', (model) => {
  it('finds the least area of brute force', async () => {
    await fc.assert(
      fc.asyncProperty(
        smallProblem,
        fc.constantFrom(1, 4),
        async ({ constants, digits, maxDepth }, size) => {
          const operator = (operands) =>
            size * (operands.some(({ negate }) => negate) ? 64 : 58) + 52;
          const least = leastOverDigitGraphs(
            constants,
            digits,
            maxDepth ?? Infinity,
            (made) => sum([...made.values()].map(operator)) + 52 * flipFlopsOf(made),
          );
          const options = {
            digits,
            maxDepth,
            cost: gates,
            variants: [model],
            architecture: serial(size),
          };
          const result = await solve(digitSerialExactCse, toColumn(constants), options);
          expect([result.cost, result.restrictedBound]).toEqual([least, least]);
        },
      ),
      { numRuns: 12 },
    );
  });

  it('finds the fewest adders of brute force, and then the fewest flip-flops', async () => {
    await fc.assert(
      fc.asyncProperty(smallProblem, async ({ constants, digits, maxDepth }) => {
        const costOf = (made) => 1000 * made.size + flipFlopsOf(made);
        const options = { digits, maxDepth, variants: [model] };
        const result = await solve(digitSerialExactCse, toColumn(constants), options);
        expect(1000 * result.adders + shiftFlipFlops(result.graph)).toBe(
          leastOverDigitGraphs(constants, digits, maxDepth ?? Infinity, costOf),
        );
        expect(result.restrictedBound).toBe(result.adders);
      }),
      { numRuns: 12 },
    );
  });

  it('shifts a sum once, and not each input of a row', async () => {
    const options = { cost: gates, variants: [model] };
    const { graph } = await solve(digitSerialExactCse, toMatrix([[1, 8, 8]]), options);
    expect(shiftFlipFlops(graph)).toBe(3);
  });
});

describe("the paper's 29x and 43x", () => {
  it.each([
    ['minas', 'normal', digitSerialMinas],
    ['best', 'fast', digitSerialBest],
    ['best', 'normal', digitSerialBest],
  ])('take %s at %s effort 3 operators and at most 5 flip-flops', async (_, effort, algorithm) => {
    for (const cost of MODELS) {
      const { adders, graph } = await solve(algorithm, toColumn([29, 43]), { cost, effort });
      expect(adders).toBe(3);
      expect(shiftFlipFlops(graph)).toBeLessThanOrEqual(5);
    }
  });
});

describe('MINAS-DS', () => {
  it('keeps the depth limit, and shifts nothing right', async () => {
    await fc.assert(
      fc.asyncProperty(
        oddList,
        fc.constantFrom(...MODELS),
        fc.constantFrom(undefined, 'min'),
        async (constants, cost, maxDepth) => {
          const options = { cost, maxDepth, effort: 'fast' };
          const result = await solve(digitSerialMinas, toColumn(constants), options);
          expect(result.graph.nodes.filter(({ rightShift }) => rightShift > 0)).toEqual([]);
          if (maxDepth) expect(result.depth).toBe(result.leastDepth);
        },
      ),
      { numRuns: 15 },
    );
  });
});

describe('digit-serial best', () => {
  const context = contextFor(digitSerialBest, { cost: gates, architecture: serial(2) });
  const prices = serialPrices(context, 1);

  it('serves any matrix, cost, digit size and depth limit', async () => {
    await fc.assert(
      fc.asyncProperty(
        anyMatrix,
        fc.constantFrom(...MODELS),
        fc.integer({ min: 1, max: 5 }),
        fc.constantFrom(undefined, 'min'),
        fc.boolean(),
        async (matrix, cost, size, maxDepth, isExpired) => {
          const options = { cost, maxDepth, effort: 'fast', architecture: serial(size) };
          const result = await solve(digitSerialBest, matrix, {
            ...options,
            expired: () => isExpired,
          });
          if (maxDepth) expect(result.depth).toBe(result.leastDepth);
        },
      ),
      { numRuns: 20 },
    );
  });

  it("is no worse than either of the paper's algorithms", async () => {
    const matrix = toColumn([115, 233, 87]);
    const { cost } = await solve(digitSerialBest, matrix, { cost: gates });
    const others = [
      await solve(digitSerialMinas, matrix, { cost: gates }),
      await solve(digitSerialExactCse, matrix, { cost: gates, digits: 'msd' }),
    ];
    for (const other of others) expect(cost).toBeLessThanOrEqual(other.cost);
  });

  it("sums a row by Horner's rule", async () => {
    const matrix = toMatrix([[1, 64, -4, 16, 2, 32, 8]]);
    const { graph } = await solve(recode, matrix);
    const rebuilt = byHornersRule(graph, matrix);
    expectComputes(rebuilt, matrix);
    expect([rebuilt.nodes.length, shiftFlipFlops(rebuilt)]).toEqual([6, 6]);
  });

  it('prices a set of intermediates as its graph is priced, right shifts included', () => {
    fc.assert(
      fc.property(oddList, (targets) => {
        const limits = { maxDepth: Infinity, maxAdders: Infinity };
        const pricing = new SerialPricing(targets, prices, limits, new Budget(1e9, never), context);
        const values = hcubFundamentals(targets, Infinity, new Random(1), never);
        const { cost, operations } = pricing.price(values.filter((it) => !targets.includes(it)));
        expect(cost).toBe(serialArea(gates, graphFromOperations(targets, operations), 2));
      }),
      { numRuns: 40 },
    );
  });

  it('keeps the true area through a run of moves', async () => {
    const { graph } = await solve(
      recode,
      toMatrix([
        [23, 37, -90],
        [11, 25, 77],
        [52, -7, 19],
      ]),
    );
    let areas;
    function rewiringFor(network, widths) {
      const rewiring = new SerialRewiring(network, widths, Infinity, prices.flipFlop);
      areas = () => [rewiring.cost, serialArea(gates, network.toGraph(network.snapshot()), 2)];
      return rewiring;
    }
    const model = operatorModel(gates, prices, 0);
    const temperatures = { initial: 0.3, final: 0.03 };
    const annealing = { maxDepth: Infinity, model, temperatures, rewiringFor };
    regroup(graph, annealing, new Budget(1e6, never), new Random(1));
    const [tracked, actual] = areas();
    expect(tracked).toBe(actual);
    expect(actual).toBeLessThan(serialArea(gates, graph, 2));
  });
});
