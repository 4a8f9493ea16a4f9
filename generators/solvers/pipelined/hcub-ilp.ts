// HCUB-DC+ILP: many runs of Hcub at the least depth, each rewired by an ILP for the least area.
import { pipelinedCost } from '../../cost/architectures.ts';
import { productWidth } from '../../cost/price.ts';
import { leastDepth } from '../../graph/bounds.ts';
import { type AdderGraph, nodeDepths } from '../../graph/graph.ts';
import { graphFromOperations } from '../../graph/operations.ts';
import { earliestSchedule } from '../../graph/schedule.ts';
import {
  combinationBuffer,
  combinations,
  combine,
  FUNDAMENTAL_BITS,
  fundamentalLimit,
  oneAdderConstants,
  type Operation,
} from '../../numbers/a-operation.ts';
import { largest } from '../../numbers/integers.ts';
import { byEffort } from '../../search/effort.ts';
import { solveCover } from '../../search/ilp/cover.ts';
import type { Way } from '../../search/ilp/network.ts';
import { type Algorithm, type Context, targetsOf } from '../algorithm.ts';
import { cheapestOperation, fundamentalsOf, realise } from '../fundamentals.ts';
import { hcubFundamentals } from '../parallel/mcm/hcub/hcub.ts';
import { addersPerStageOf } from './cheapest-schedule.ts';

export const HIGH_THROUGHPUT_PAPER =
  'Aksoy, Costa, Flores and Monteiro, Optimization of Gate-Level Area in High Throughput Multiple Constant Multiplications (2011)';

/** The paper's counts are those of `high`. */
const MOST_READY_SETS = byEffort(12, { fast: 3, high: 100 });
const MOST_REPEATS = byEffort(20, { fast: 3, high: 20 });
const DEPTH_TWO_CONSTANTS = byEffort(50, { fast: 10, high: 50 });

// The ILP of HCUB-DC+ILP: which operations and registers make the targets out of a ready set.

/** Fundamentals with their adder depths, 1 among them. */
export type ReadySet = ReadonlyMap<number, number>;

/**
 * The ILP has an item for each constant, and one for each register that may carry it through a
 * stage. Each constant stays in the stage of its depth. The ready set must make the targets.
 */
export async function cheapestOperations(
  targets: readonly number[],
  ready: ReadySet,
  context: Context,
): Promise<Operation[]> {
  const [model, addersPerStage] = [context.cost, addersPerStageOf(context)];
  const limit = fundamentalLimit(targets);
  const ways: Way[][] = [];
  const operations = new Map<Way, Operation>();
  // For each constant: its own item, and then those of its registers in order.
  const chains = new Map([...ready.keys()].map((value) => [value, [ways.push([]) - 1]]));

  /** The item that gives the constant to the readers in a stage. */
  function itemIn(value: number, stage: number): number {
    const chain = chains.get(value)!;
    const registers = stage - stageOf(value);
    while (chain.length <= registers) {
      const followsAdder = value !== 1 && chain.length === 1;
      const cost = model.register(productWidth(model, value), followsAdder);
      const item = ways.length;
      ways.push([{ item, needs: chain.slice(-1), cost }]);
      chain.push(item);
    }
    return chain[registers];
  }

  function stageOf(value: number): number {
    return Math.max(1, Math.ceil(ready.get(value)! / addersPerStage));
  }

  function addImplementations(value: number): void {
    const isShallower = (other: number): boolean =>
      (ready.get(other) ?? Infinity) < ready.get(value)!;
    const [item] = chains.get(value)!;
    const results = combinationBuffer();
    for (const u of [...ready.keys()].filter(isShallower)) {
      const partners = results.subarray(0, combine(value, u, limit, results)).filter(isShallower);
      for (const v of new Set(partners)) {
        if (v < u) continue;
        const { operation, cost } = cheapestOperation(model, value, u, v);
        const needs = [...new Set([u, v])].map((need) => itemIn(need, stageOf(value)));
        const way = { item, needs, cost };
        ways[item].push(way);
        operations.set(way, operation);
      }
    }
  }

  const [input] = chains.get(1)!;
  ways[input].push({ item: input, needs: [], cost: 0 });
  for (const value of ready.keys()) addImplementations(value);
  const length = largest(targets.map(stageOf));
  const required = targets.map((target) => itemIn(target, length + 1));
  const cover = await solveCover({ network: ways, required }, context);
  return [...cover!.choice.values()].flatMap((way) => operations.get(way) ?? []);
}

function readySetOf(graph: AdderGraph): ReadySet {
  const depths = nodeDepths(graph);
  return new Map(fundamentalsOf(graph).map((value, node) => [value, depths[node]]));
}

function withConstants(ready: ReadySet, constants: readonly number[], depth: number): ReadySet {
  return new Map([...constants.map((value) => [value, depth] as const), ...ready]);
}

function smallestDepthTwoConstants(limit: number, count: number): number[] {
  const shallower = new Set([1, ...oneAdderConstants(limit)]);
  const made = [...shallower].flatMap((u) =>
    [...shallower].flatMap((v) => combinations(u, v, limit)),
  );
  const deeper = [...new Set(made)].filter((value) => !shallower.has(value));
  return deeper.sort((a, b) => a - b).slice(0, count);
}

/** Hcub's ready sets, each with the depth-1 constants, until enough are seen or no new one comes. */
function* distinctReadySets(
  targets: readonly number[],
  depth: number,
  { effort, random, expired }: Context,
): Generator<ReadySet> {
  const depthOne = oneAdderConstants(fundamentalLimit(targets));
  const seen = new Set<string>();
  let repeats = 0;
  do {
    const graph = realise(targets, hcubFundamentals(targets, depth, random, expired));
    const ready = withConstants(readySetOf(graph), depthOne, 1);
    const key = [...ready].sort(([a], [b]) => a - b).join(' ');
    repeats = seen.has(key) ? repeats + 1 : 0;
    seen.add(key);
    if (repeats === 0) yield ready;
  } while (
    seen.size < MOST_READY_SETS.at(effort) &&
    repeats < MOST_REPEATS.at(effort) &&
    !expired()
  );
}

async function hcubThenIlp(
  targets: readonly number[],
  depth: number,
  context: Context,
): Promise<AdderGraph> {
  const tried: { graph: AdderGraph; cost: number }[] = [];
  async function tryReadySet(ready: ReadySet): Promise<void> {
    const graph = graphFromOperations(targets, await cheapestOperations(targets, ready, context));
    const schedule = earliestSchedule(graph, addersPerStageOf(context));
    tried.push({ graph, cost: pipelinedCost(context.cost, graph, schedule) });
    tried.sort((a, b) => a.cost - b.cost);
  }

  for (const ready of distinctReadySets(targets, depth, context)) await tryReadySet(ready);
  if (depth > 2 && !context.expired()) {
    const limit = fundamentalLimit(targets);
    const ready = withConstants(readySetOf(tried[0].graph), oneAdderConstants(limit), 1);
    const depthTwo = smallestDepthTwoConstants(limit, DEPTH_TWO_CONSTANTS.at(context.effort));
    await tryReadySet(withConstants(ready, depthTwo, 2));
  }
  return tried[0].graph;
}

export const hcubIlp: Algorithm = {
  name: 'hcub-ilp',
  summary: 'Hcub at the least depth, rewired by an ILP for the least adder and register area',
  source: HIGH_THROUGHPUT_PAPER,
  architecture: 'pipelined',
  matrices: false,
  limitsDepth: true,
  widestConstant: FUNDAMENTAL_BITS,
  async solve(problem, context) {
    return { graph: await hcubThenIlp(targetsOf(problem), leastDepth(problem.matrix), context) };
  },
};
