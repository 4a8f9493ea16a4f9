// `best` for pipelines: the general search for a start, then annealing that counts the registers
// too. A list is held as layers, so a value can move to another stage or be made in several.
// Anything else takes the regrouping moves with a stage for each node, and those never duplicate a
// node.
import { leastBy } from '../../collections.ts';
import { pipelinedCost } from '../../cost/architectures.ts';
import { adderCount } from '../../cost/model.ts';
import { leastDepth } from '../../graph/bounds.ts';
import type { AdderGraph } from '../../graph/graph.ts';
import type { Schedule } from '../../graph/schedule.ts';
import { Budget } from '../../search/budget.ts';
import { byEffort } from '../../search/effort.ts';
import {
  type Algorithm,
  type Context,
  type Problem,
  type Solution,
  targetsOf,
} from '../algorithm.ts';
import { fundamentalsOf, isNarrowList, shallowestOperations } from '../fundamentals.ts';
import { best } from '../parallel/best.ts';
import { regroup, type RegroupOptions, temperaturesFor } from '../parallel/cmvm/best/regroup.ts';
import { annealLayers } from './anneal-layers.ts';
import { addersPerStageOf, cheapestSchedule } from './cheapest-schedule.ts';
import { graphOfLayers, LayerPrices, layersOf } from './layers.ts';
import { StagedRewiring } from './staged-rewiring.ts';

/** Of the annealing, by the number of adders. */
const LIST_WORK = byEffort(3e8, { fast: 1e7, fullSize: 24 });
const MATRIX_WORK = byEffort(2.5e8, { fast: 5e6, fullSize: 24 });
/** Up to so many adders, the narrowest adders can outweigh the registers, and are sought by themselves too. */
const FEW_ADDERS = 12;
/** For `temperaturesFor`. A higher start regroups more freely, and loses more of the sharing. */
const TEMPERATURE_SCALE = { initial: 0.45, finalShare: 0.3 };

interface Pipeline extends Solution {
  readonly schedule: Schedule;
  readonly cost: number;
}

function pipelineOf(graph: AdderGraph, context: Context): Pipeline {
  const schedule = cheapestSchedule(graph, context.cost, addersPerStageOf(context));
  return { graph, schedule, cost: pipelinedCost(context.cost, graph, schedule) };
}

function annealList(
  problem: Problem,
  { graph }: Pipeline,
  budget: Budget,
  context: Context,
): AdderGraph {
  const targets = targetsOf(problem);
  const prices = new LayerPrices(context.cost, addersPerStageOf(context), problem.maxDepth);
  const start = layersOf(
    targets,
    shallowestOperations(fundamentalsOf(graph), context.cost),
    prices,
  );
  return graphOfLayers(targets, annealLayers(start, prices, budget, context.random));
}

function annealMatrix(
  { maxDepth }: Problem,
  { graph, schedule }: Pipeline,
  budget: Budget,
  context: Context,
): AdderGraph {
  const { cost: model, random } = context;
  const addersPerStage = addersPerStageOf(context);
  const outputs = graph.outputs.flatMap((term) => term?.node ?? []);
  const staging = { model, addersPerStage, maxDepth, schedule, outputs, random };
  const options: RegroupOptions = {
    maxDepth,
    model,
    temperatures: temperaturesFor(graph, TEMPERATURE_SCALE),
    rewiringFor: (network, widths) => new StagedRewiring(network, widths, staging),
  };
  return regroup(graph, options, budget, random);
}

/** The problem's depth limit is that of the stages at hand. `share` scales the work. */
async function searchWithin(problem: Problem, share: number, context: Context): Promise<Pipeline> {
  // The only registers of a single stage are those of its outputs, so the general search will do.
  const isOneStage = problem.maxDepth <= addersPerStageOf(context);
  const quick: Context = { ...context, effort: 'fast', cost: adderCount() };
  const { graph, leastAdders } = await best.solve(problem, isOneStage ? context : quick);
  const start = { ...pipelineOf(graph, context), leastAdders };
  if (isOneStage) return start;

  const [anneal, work] = isNarrowList(problem.matrix)
    ? [annealList, LIST_WORK]
    : [annealMatrix, MATRIX_WORK];
  const budget = work.budget(context, { size: graph.nodes.length, share });
  const annealed = pipelineOf(anneal(problem, start, budget, context), context);
  const found = [start, annealed];
  if (!context.cost.countsAdders && graph.nodes.length <= FEW_ADDERS) {
    const forArea = await best.solve(problem, { ...context, effort: 'fast' });
    found.push(pipelineOf(forArea.graph, context));
  }
  return { ...leastBy(found, ({ cost }) => cost)!, leastAdders };
}

export const pipelinedBest: Algorithm = {
  ...best,
  summary: "This project's own search, for the adders and registers together",
  architecture: 'pipelined',
  async solve({ matrix, maxDepth }, context) {
    const addersPerStage = addersPerStageOf(context);
    const within = (depth: number): Problem => ({ matrix, maxDepth: Math.min(depth, maxDepth) });
    let depth = Math.ceil(leastDepth(matrix) / addersPerStage) * addersPerStage;
    let cheapest = await searchWithin(within(depth), 1, context);
    // Latency is only spent where a depth limit offers it, and for as long as each stage pays.
    for (let share = 1 / 2; depth < maxDepth && maxDepth < Infinity; share /= 2) {
      if (context.expired()) break;
      depth += addersPerStage;
      const longer = await searchWithin(within(depth), share, context);
      if (longer.cost >= cheapest.cost) break;
      cheapest = longer;
    }
    return cheapest;
  },
};
