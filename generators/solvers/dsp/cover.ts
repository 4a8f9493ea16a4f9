// The 0-1 program of Aksoy, Flores and Monteiro (2014): each constant of a network comes from an
// adder or from a multiplier, and one constraint limits the multipliers.
import { leastBy } from '../../collections.ts';
import { operationCost } from '../../cost/price.ts';
import type { AdderGraph } from '../../graph/graph.ts';
import { type Operation, operationsFor } from '../../numbers/a-operation.ts';
import { largest, sum } from '../../numbers/integers.ts';
import { solveCover } from '../../search/ilp/cover.ts';
import { formulate, type Formulation, valuesOf } from '../../search/ilp/formulate.ts';
import { minimise } from '../../search/ilp/highs.ts';
import { heuristicCover } from '../../search/ilp/improve.ts';
import {
  cheapestWay,
  type Choice,
  levelRanges,
  type Network,
  shallowestChoice,
  type Way,
  wayLevel,
} from '../../search/ilp/network.ts';
import { reduce } from '../../search/ilp/reduce.ts';
import type { Context } from '../algorithm.ts';
import { affordable, blocksOf, dspGraph, hardestFirst } from './products.ts';

/** The ways to make constants with one adder each. Every item that a way needs has a way. */
export interface ConstantNetwork {
  readonly network: Network;
  /** The constant of each item. */
  readonly constants: readonly number[];
  readonly required: readonly number[];
}

export interface DspCover {
  readonly graph: AdderGraph;
  /** No graph in the network costs less. */
  readonly bound: number;
  readonly proven: boolean;
}

interface Selection extends Omit<DspCover, 'graph'> {
  /** With those that are multiplied. */
  readonly made: ReadonlySet<number>;
  readonly multiplied: ReadonlySet<number>;
}

function multiplierWay(item: number, cost = 0): Way {
  return { item, needs: [], cost };
}

/** Keeps the ways that make each item at its least depth, or last of all within the whole depth. */
function shallowWays({ network, required }: ConstantNetwork): Network {
  const { least } = levelRanges(network, required);
  const depth = largest(required.map((item) => least[item]));
  const isEarliest = (way: Way): boolean => wayLevel(way, least) === least[way.item];
  const operands = new Set(
    network.flatMap((ways) =>
      ways.filter((way) => wayLevel(way, least) <= depth).flatMap(({ needs }) => needs),
    ),
  );
  return network.map((ways, item) =>
    ways.filter((way) => (operands.has(item) ? isEarliest(way) : wayLevel(way, least) <= depth)),
  );
}

/** The dominance rule. A stand-in for each multiplier keeps needs from looking unavoidable. */
function withoutDominated(problem: ConstantNetwork): ConstantNetwork {
  const { network, required } = reduce(
    problem.network.map((ways, item) => [...ways, multiplierWay(item, Infinity)]),
    problem.required,
  );
  const adders = network.map((ways) => ways.filter(({ cost }) => cost < Infinity));
  return { ...problem, network: adders, required };
}

/** The cover's own program, in which multipliers give items for as long as the budget lasts. */
function formulateWithBudget(
  { network, constants, required }: ConstantNetwork,
  context: Context,
): Formulation {
  const blocks = (item: number): number => blocksOf(context, constants[item]);
  const formulation = formulate(network, required, (item) => blocks(item) < Infinity);
  const spent = [...formulation.givenVariables].map(
    ([item, given]) => [given, blocks(item)] as const,
  );
  formulation.program.constrain(-Infinity, spent, context.multipliers.count);
  return formulation;
}

/** Multipliers for the hardest targets, and a quick cover of the others. */
function startOf({ network, constants, required }: ConstantNetwork, context: Context): Choice {
  const hardest = new Set(affordable(hardestFirst(required.map((it) => constants[it])), context));
  return heuristicCover(
    network.map((ways, item) => (hardest.has(constants[item]) ? [multiplierWay(item)] : ways)),
    required,
    { ...context, effort: 'fast' },
  );
}

async function selectWithMultipliers(whole: ConstantNetwork, context: Context): Promise<Selection> {
  const problem = withoutDominated(whole);
  const formulation = formulateWithBudget(problem, context);
  const { program, itemVariables, givenVariables } = formulation;
  const start = valuesOf(startOf(problem, context), formulation);
  const baseCosts = problem.required.map((item) => problem.network[item][0].cost);
  const least = sum(baseCosts.sort((a, b) => b - a).slice(context.multipliers.count));
  const { values, bound, proven } =
    program.costOf(start) <= least
      ? { values: start, bound: least, proven: true }
      : await minimise(program, context, { start, branchesEarly: true });
  const chosen = (variables: ReadonlyMap<number, number>): Set<number> =>
    new Set([...variables.keys()].filter((item) => (values ?? start)[variables.get(item)!] > 0.5));
  const [made, multiplied] = [chosen(itemVariables), chosen(givenVariables)];
  return { made, multiplied, bound: Math.max(bound, least), proven };
}

async function select(problem: ConstantNetwork, context: Context): Promise<Selection> {
  if (context.multipliers.count > 0) return selectWithMultipliers(problem, context);
  const { choice, bound, proven } = (await solveCover(problem, context))!;
  return { made: new Set(choice.keys()), multiplied: new Set(), bound, proven };
}

/** For each selected item, the shallowest of its cheapest ways among the selected. */
function chooseWays(
  { network, required }: ConstantNetwork,
  { made, multiplied }: Selection,
): Choice {
  const isMade = (item: number): boolean => made.has(item);
  const open: Way[][] = [];
  for (const item of made) {
    if (multiplied.has(item)) {
      open[item] = [multiplierWay(item)];
      continue;
    }
    const { cost } = cheapestWay(network[item], isMade);
    open[item] = network[item].filter((way) => way.cost === cost && way.needs.every(isMade));
  }
  return shallowestChoice(open, required);
}

/** The cheapest adder that makes the value of these constants and 1. */
function operationAmong(value: number, needs: readonly number[], context: Context): Operation {
  const operands = [1, ...needs];
  const operations = operands.flatMap((u, at) =>
    operands.slice(at).flatMap((v) => operationsFor(value, u, v)),
  );
  return leastBy(operations, (operation) => operationCost(context.cost, operation))!;
}

/** The cheapest graph in the network within the budget; for a pipeline, among the shallow ones. */
export async function solveDspCover(whole: ConstantNetwork, context: Context): Promise<DspCover> {
  const isPipelined = context.architecture.addersPerStage !== undefined;
  const problem = isPipelined ? { ...whole, network: shallowWays(whole) } : whole;
  const selection = await select(problem, context);
  const constantsOf = (items: Iterable<number>): number[] =>
    Array.from(items, (item) => problem.constants[item]);
  const operations = [...chooseWays(problem, selection).values()]
    .filter(({ item }) => !selection.multiplied.has(item))
    .map(({ item, needs }) => operationAmong(problem.constants[item], constantsOf(needs), context));
  const targets = constantsOf(problem.required);
  const graph = dspGraph(targets, constantsOf(selection.multiplied), operations);
  return { graph, bound: selection.bound, proven: selection.proven };
}
