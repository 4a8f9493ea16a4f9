import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { architectureOf } from '../../../testing/designs.ts';
import { solveChecked, toColumn, toMatrix, UMC180 } from '../../../testing/graphs.ts';
import { hasSuite, suite } from '../../../testing/suites.ts';
import { pipelinedCost } from '../../cost/architectures.ts';
import { gateArea } from '../../cost/gates.ts';
import { lutArea } from '../../cost/luts.ts';
import { adderCount } from '../../cost/model.ts';
import { costlyRows, leastDepth } from '../../graph/bounds.ts';
import { GraphBuilder } from '../../graph/builder.ts';
import { nodeVectors } from '../../graph/evaluate.ts';
import { graphFromOperations } from '../../graph/operations.ts';
import { earliestSchedule } from '../../graph/schedule.ts';
import { operationsFor } from '../../numbers/a-operation.ts';
import { Random } from '../../numbers/random.ts';
import { Budget } from '../../search/budget.ts';
import { best } from '../parallel/best.ts';
import { regroup } from '../parallel/cmvm/best/regroup.ts';
import { hcub } from '../parallel/mcm/hcub/hcub.ts';
import { contextFor } from '../solve.ts';
import { pipelinedBest } from './best.ts';
import { cheapestSchedule } from './cheapest-schedule.ts';
import { cheapestOperations, hcubIlp } from './hcub-ilp.ts';
import { pipelinedGeneric } from './retiming.ts';
import { StagedRewiring } from './staged-rewiring.ts';

const GATES = gateArea(UMC180, { width: 16, signed: false });
const MODELS = [
  adderCount(),
  GATES,
  gateArea(UMC180, { width: 3, signed: true }),
  lutArea({ adderBit: 1, invertedBit: 1 }, { width: 8, signed: true }),
];
const SQUARE = toMatrix([
  [77, -23, 105],
  [-91, 45, 13],
  [59, 89, -3],
]);

const pipelined = (addersPerStage, options = {}) => ({
  architecture: architectureOf('pipelined', { addersPerStage }),
  effort: 'fast',
  ...options,
});

const matrices = (columns, greatest) =>
  fc.array(fc.array(fc.bigInt(-greatest, greatest), { minLength: columns, maxLength: columns }), {
    minLength: 1,
    maxLength: columns === 1 ? 4 : 2,
  });
const models = fc.constantFrom(...MODELS);
const addersPerStages = fc.constantFrom(1, 1, 2, 3);

/** The fewest registered operations in two stages, over all sets of values for the first. */
function leastInTwoStages(targets) {
  const pool = [1, 3, 5, 7, 9, 15, 17, 31, 33, 63, 65, 127, 129, 255];
  let least = Infinity;
  for (let mask = 1; mask < 2 ** pool.length; mask++) {
    const first = pool.filter((_, at) => mask & (1 << at));
    const isMade = (target) =>
      first.some((u) => u === target || first.some((v) => operationsFor(target, u, v).length > 0));
    if (first.length < least && targets.every(isMade)) least = first.length;
  }
  return least + targets.length;
}

describe('pipelined best', () => {
  it('serves any shape, cost and stage size, in the fewest stages', async () => {
    const shapes = fc.oneof(matrices(1, 3000n), matrices(3, 40n));
    const property = fc.asyncProperty(shapes, models, addersPerStages, async (matrix, cost, k) => {
      const { schedule } = await solveChecked(pipelinedBest, matrix, pipelined(k, { cost }));
      expect(schedule.length).toBe(Math.ceil(leastDepth(matrix) / k));
    });
    await fc.assert(property, { numRuns: 24 });
  });

  it('meets the optimum of two stages', async () => {
    const random = new Random(3);
    for (let round = 0; round < 5; round++) {
      const targets = [...new Set([107, ...[1, 2, 3, 4].map(() => 3 + 2 * random.below(63))])];
      const { cost } = await solveChecked(pipelinedBest, toColumn(targets), pipelined(1));
      expect(cost).toBe(leastInTwoStages(targets));
    }
  });

  it('makes a value twice where that is cheaper than to carry it', async () => {
    const cost = { ...adderCount(), register: (_, follows) => (follows ? 0 : 10) };
    const matrix = toColumn([3, 5, 45, 51, 13, 11, 23, 683]);
    const { graph } = await solveChecked(pipelinedBest, matrix, pipelined(1, { cost }));
    const values = nodeVectors(graph).map(([value]) => value);
    expect(new Set(values).size).toBeLessThan(values.length);
  });

  it.each([
    ['list', toColumn([3, -45, 117, 201, -77, 93, 155, 233, 171])],
    ['matrix', SQUARE],
  ])('beats the general search on a %s', async (_, matrix) => {
    const options = pipelined(1, { cost: GATES, maxDepth: 'min' });
    const general = await solveChecked(best, matrix, options);
    expect((await solveChecked(pipelinedBest, matrix, options)).cost).toBeLessThan(general.cost);
  });

  it('keeps a depth limit that ends within a stage', async () => {
    const options = pipelined(2, { maxDepth: 3 });
    expect((await solveChecked(pipelinedBest, toColumn([11123, 7511]), options)).depth).toBe(3);
  });

  it('spends a further stage where the limit offers one and it pays', async () => {
    const cost = gateArea({ ...UMC180, flipFlop: 1 }, GATES.input);
    const matrix = toColumn([59, 89, 117, 101]);
    const least = await solveChecked(pipelinedBest, matrix, pipelined(1, { cost }));
    const free = await solveChecked(pipelinedBest, matrix, pipelined(1, { cost, maxDepth: 50 }));
    expect(free.schedule.length).toBeGreaterThan(least.schedule.length);
    expect(free.cost).toBeLessThan(least.cost);
  });

  it('takes constants of any width, and answers when the time is up', async () => {
    for (const constant of [2n ** 26n - 12345677n, 3n ** 25n, 3n ** 50n]) {
      const matrix = [[constant], [constant / 7n]];
      for (const expired of [() => false, () => true]) {
        const result = await solveChecked(pipelinedBest, matrix, pipelined(1, { expired }));
        expect(result.schedule.length).toBe(leastDepth(matrix));
      }
    }
  });

  it.skipIf(!hasSuite('image'))('needs no more registered operations than RPAG', async () => {
    for (const { coefficients, peers } of suite('image', 'HIGHPASS')) {
      const matrix = costlyRows(toColumn(coefficients));
      const { cost } = await solveChecked(pipelinedBest, matrix, pipelined(1));
      expect(cost).toBeLessThanOrEqual(peers.rpagRegisteredOps);
    }
  });
});

describe('StagedRewiring', () => {
  it.each(MODELS)('keeps count of the cost in $unit', (model) => {
    const builder = new GraphBuilder(3);
    const graph = builder.finish(SQUARE.map((row) => builder.recode(row)));
    for (const addersPerStage of [1, 2]) {
      const schedule = cheapestSchedule(graph, model, addersPerStage);
      const outputs = graph.outputs.map(({ node }) => node);
      const random = new Random(1);
      const staging = { model, addersPerStage, maxDepth: 4, schedule, outputs, random };
      const start = pipelinedCost(model, graph, schedule);
      let rewiring;
      const rewiringFor = (network, widths) => {
        rewiring = new StagedRewiring(network, widths, staging);
        expect(rewiring.cost).toBe(start);
        return rewiring;
      };
      const temperatures = { initial: 1e-9, final: 1e-9 };
      const annealing = { model, maxDepth: 4, temperatures, rewiringFor };
      const result = regroup(graph, annealing, new Budget(5e5, () => false), random);
      const cost = pipelinedCost(model, result, cheapestSchedule(result, model, addersPerStage));
      expect(rewiring.cost).toBeLessThan(start);
      expect(cost).toBeLessThanOrEqual(rewiring.cost);
      expect(cost).toBeGreaterThan(0.95 * rewiring.cost);
    }
  });
});

describe('hcub-ilp', () => {
  it("rewires the paper's 59x and 89x as well as any choice of operations", async () => {
    const shallow = [1, 3, 5, 7, 9, 15, 17, 31, 33, 63, 65, 127, 129, 255];
    const areaOf = (operations) => {
      const graph = graphFromOperations([59, 89], operations);
      return pipelinedCost(GATES, graph, earliestSchedule(graph, 1));
    };
    const waysTo = (value) =>
      shallow.flatMap((u) => shallow.flatMap((v) => operationsFor(value, u, v)));
    const firstStages = [0, -1].map((at) =>
      shallow.slice(1).map((it) => operationsFor(it, 1, 1).at(at)),
    );
    const areas = firstStages.flatMap((first) =>
      waysTo(59).flatMap((a) => waysTo(89).map((b) => areaOf([...first, a, b]))),
    );
    const ready = new Map([...shallow.map((it) => [it, Number(it > 1)]), [59, 2], [89, 2]]);
    const context = contextFor(hcubIlp, pipelined(1, { cost: GATES }));
    expect(areaOf(await cheapestOperations([59, 89], ready, context))).toBe(Math.min(...areas));
  });

  it("keeps the least depth, and is no larger than Hcub's graph", async () => {
    const lists = matrices(1, 3000n);
    const property = fc.asyncProperty(lists, models, addersPerStages, async (matrix, cost, k) => {
      const options = pipelined(k, { cost, maxDepth: 'min' });
      const result = await solveChecked(hcubIlp, matrix, options);
      expect(result.cost).toBeLessThanOrEqual((await solveChecked(hcub, matrix, options)).cost);
    });
    await fc.assert(property, { numRuns: 8 });
  });
});

describe('pipelined generic', () => {
  it.each([
    [1, [[683], [5], [4]], { stages: [1, 1], length: 3 }],
    [2, [[683], [5], [4]], { stages: [1, 1], length: 2 }],
    [1, [[59, 5, 2]], { stages: [1, 1, 3, 4], length: 4 }],
    [1, [[1, 2, 4]], { stages: [1, 2], length: 2 }],
  ])('at %i adders a stage, schedules %j', async (addersPerStage, rows, schedule) => {
    const result = await solveChecked(pipelinedGeneric, toMatrix(rows), pipelined(addersPerStage));
    expect(result.schedule).toEqual(schedule);
  });
});
