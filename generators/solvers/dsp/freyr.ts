// Each round runs Hcub with new ties, orders its constants by depth, adds every 2^i ± 1, and has
// the 0-1 program choose among the operations that make each constant of earlier ones.
import { graphCost } from '../../cost/price.ts';
import { leastDepth } from '../../graph/bounds.ts';
import { type AdderGraph, nodeDepths } from '../../graph/graph.ts';
import {
  combinationBuffer,
  combine,
  FUNDAMENTAL_BITS,
  soleOperands,
} from '../../numbers/a-operation.ts';
import { ceilLog2, largest } from '../../numbers/integers.ts';
import type { Way } from '../../search/ilp/network.ts';
import { type Algorithm, type Context, targetsOf } from '../algorithm.ts';
import { cheapestOperation, fundamentalsOf, realise } from '../fundamentals.ts';
import { hcubFundamentals } from '../parallel/mcm/hcub/hcub.ts';
import { type ConstantNetwork, solveDspCover } from './cover.ts';
import { DSP_SOURCE } from './freyja.ts';
import { cheapestOf } from './products.ts';

// The paper's three conditions for ending.
const MOST_SEEDS = 100;
const MOST_WITHOUT_GAIN = 20;
const MOST_REPEATED_SETS = 10;

/** GenerateSynthSet: the constants of a graph, by depth. */
function synthesisSet(graph: AdderGraph): number[] {
  const [values, depths] = [fundamentalsOf(graph), nodeDepths(graph)];
  const order = [...values.keys()].sort((a, b) => depths[a] - depths[b] || values[a] - values[b]);
  return order.map((node) => values[node]);
}

/** AddDepth1Constants: every 2^i ± 1, with i up to one more than the bits of the widest target. */
function withDepthOneConstants(set: readonly number[], targets: readonly number[]): number[] {
  const bits = ceilLog2(largest(targets));
  const powers = Array.from({ length: bits }, (_, index) => 2 ** (index + 2));
  return [...new Set([1, ...powers.flatMap((power) => [power - 1, power + 1]), ...set])];
}

/** Every A-operation that makes a constant of those before it. The first constant is 1. */
function networkOf(
  constants: readonly number[],
  targets: readonly number[],
  { cost: model }: Context,
): ConstantNetwork {
  const items = new Map(constants.map((value, item) => [value, item]));
  const limit = largest(constants);
  const results = combinationBuffer();
  const network = constants.map((value, item) => {
    const alone = soleOperands(value);
    return constants.slice(0, item).flatMap((first, at): Way[] => {
      const partners = new Set(results.subarray(0, combine(value, first, limit, results)));
      if (alone.includes(first)) partners.add(first);
      return [...partners].flatMap((second) => {
        const other = items.get(second) ?? Infinity;
        if (other > at) return [];
        const needs = [...new Set([at, other])].filter((need) => need > 0);
        return [{ item, needs, cost: cheapestOperation(model, value, first, second).cost }];
      });
    });
  });
  return { network, constants, required: targets.map((target) => items.get(target)!) };
}

export const freyr: Algorithm = {
  name: 'freyr',
  summary: "Chooses which constants of Hcub's graphs the multipliers make, by 0-1 programming",
  source: DSP_SOURCE,
  usesDsps: true,
  matrices: false,
  limitsDepth: false,
  widestConstant: FUNDAMENTAL_BITS,
  async solve(problem, context) {
    const { cost: model, architecture, multipliers, random, expired } = context;
    const targets = targetsOf(problem);
    const maxDepth =
      architecture.addersPerStage !== undefined ? leastDepth(problem.matrix) : Infinity;
    // At this cost no later seed can gain.
    const least = model.countsAdders ? Math.max(0, targets.length - multipliers.count) : 0;
    const seen = new Set<string>();
    const graphs: AdderGraph[] = [];
    let [bestCost, withoutGain, repeated] = [Infinity, 0, 0];
    for (let seed = 1; seed <= MOST_SEEDS; seed++) {
      const graph = realise(targets, hcubFundamentals(targets, maxDepth, random, expired));
      const set = withDepthOneConstants(synthesisSet(graph), targets);
      repeated = seen.has(set.join()) ? repeated + 1 : 0;
      if (repeated === 0) {
        seen.add(set.join());
        const cover = await solveDspCover(networkOf(set, targets, context), context);
        const cost = graphCost(model, cover.graph);
        graphs.push(cover.graph);
        withoutGain = cost < bestCost ? 0 : withoutGain + 1;
        bestCost = Math.min(bestCost, cost);
      }
      const hasSettled = withoutGain === MOST_WITHOUT_GAIN || repeated === MOST_REPEATED_SETS;
      if (hasSettled || bestCost === least || expired()) break;
    }
    return cheapestOf(graphs, context);
  },
};
