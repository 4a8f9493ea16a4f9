// MINAS adds the successor with the least sum of its own cost and the targets' costs. An unmade
// target counts as an adder with a full adder under each bit, and a successor that makes all
// targets goes first. A 0-1 program then picks the operations, and drops intermediates that do not
// pay.
import type { CostModel } from '../../../../cost/model.ts';
import { operationCost, productWidth } from '../../../../cost/price.ts';
import { CheckError } from '../../../../errors.ts';
import type { AdderGraph } from '../../../../graph/graph.ts';
import { graphFromOperations } from '../../../../graph/operations.ts';
import {
  combinationBuffer,
  fundamentalLimit,
  type Operation,
} from '../../../../numbers/a-operation.ts';
import { csdWeight } from '../../../../numbers/digits.ts';
import { solveCover } from '../../../../search/ilp/cover.ts';
import type { Way } from '../../../../search/ilp/network.ts';
import {
  type Algorithm,
  type Context,
  type Problem,
  type Solution,
  targetsOf,
} from '../../../algorithm.ts';
import { realise } from '../../../fundamentals.ts';
import { Implications } from './implications.ts';
import { PricedReadySet } from './priced-ready-set.ts';
import { finishByRecoding, recodedFundamentals } from './ready-set.ts';

/**
 * How many intermediates that lead to no target may be added. The paper sets no limit, but with
 * wide constants or a tight depth its rule goes on adding cheap ones and comes no nearer.
 */
const MOST_IDLE_INTERMEDIATES = 100;

/** What the search needs to know of an architecture. */
export interface Operators {
  readonly model: CostModel;
  readonly shiftsRight: boolean;
  /** What a target is taken to cost while no operation makes it. */
  maxCost(target: number): number;
  /** Picks the operations among a complete ready set. */
  synthesize(targets: readonly number[], ready: PricedReadySet): Promise<AdderGraph>;
}

interface Candidate {
  readonly value: number;
  /** The paper's iccost, less the maxcost of every pending target, which all candidates share. */
  readonly cost: number;
  readonly targetsMade: number;
}

export interface Implementation extends Way {
  readonly operation: Operation;
}

/** A cover problem with an item for each ready value. */
export interface Implementations {
  readonly values: readonly number[];
  readonly network: readonly (readonly Implementation[])[];
  readonly required: readonly number[];
}

/** Shallowest first, so that every value keeps a way to meet the depth limit. */
function orderByDepth(ready: PricedReadySet): number[] {
  return ready.values.toSorted((a, b) => ready.depthOf(a) - ready.depthOf(b) || a - b);
}

/** The paper's GenerateImp: for each value, every operation on the values before it. */
function generateImplementations(
  ready: PricedReadySet,
  order: readonly number[],
): Implementation[][] {
  const items = new Map(order.map((value, item) => [value, item]));
  const network = order.map((): Implementation[] => []);
  const results = combinationBuffer();
  order.forEach((u, newer) => {
    order.slice(0, newer + 1).forEach((v, older) => {
      const needs = [...new Set([older, newer])].filter((item) => item !== 0);
      for (const value of new Set(results.subarray(0, ready.combine(u, v, results)))) {
        const item = items.get(value) ?? 0;
        if (item <= newer) continue;
        for (const operation of ready.operationsFor(value, u, v)) {
          const cost = operationCost(ready.model, operation);
          network[item].push({ item, needs, cost, operation });
        }
      }
    });
  });
  return network;
}

export function implementationsOf(
  targets: readonly number[],
  ready: PricedReadySet,
): Implementations {
  const values = orderByDepth(ready);
  const required = targets.map((target) => values.indexOf(target));
  return { values, network: generateImplementations(ready, values), required };
}

/** The paper's SynthesizeMinArea: a 0-1 ILP picks the operations, and the intermediates to keep. */
export async function synthesizeMinArea(
  targets: readonly number[],
  ready: PricedReadySet,
  context: Context,
): Promise<Operation[]> {
  const { network, required } = implementationsOf(targets, ready);
  const cover = await solveCover({ network, required, maxDepth: ready.maxDepth }, context);
  if (!cover) throw new CheckError('The ready set does not make its targets.');
  return [...cover.choice.values()].map((way) => (way as Implementation).operation);
}

/** The paper's maxcost: an adder with a full adder under each of the product's bits. */
function maxCost(model: CostModel, target: number): number {
  const width = productWidth(model, target);
  return model.adder({
    subtracts: false,
    signed: true,
    firstWidth: width + 1,
    firstShift: 0,
    secondWidth: width + 1,
    secondShift: 0,
    rightShift: 1,
    resultWidth: width,
  });
}

/** The paper's ComputeCost of the successor, and its ComputeTCost of the targets. */
function evaluate(
  ready: PricedReadySet,
  operators: Operators,
  implications: Implications,
  value: number,
): Candidate {
  const costs = new Map<number, number>();
  const depths = new Map<number, number>();
  const depthOf = (operand: number): number => depths.get(operand) ?? ready.depthOf(operand);
  implications.targetsAfter(value, (target, u, v) => {
    const depth = Math.max(depthOf(u), depthOf(v)) + 1;
    const cost = ready.leastOperationCost(target, u, v);
    if (depth > ready.maxDepth || cost === Infinity) return false;
    costs.set(target, Math.min(cost, costs.get(target) ?? Infinity));
    depths.set(target, Math.min(depth, depths.get(target) ?? Infinity));
    return true;
  });
  let cost = ready.costOf(value);
  for (const [target, price] of costs) cost += price - operators.maxCost(target);
  return { value, cost, targetsMade: costs.size };
}

/** The best of the successors when none is credited with a target; the smallest among equals. */
function cheapestSuccessor(ready: PricedReadySet): Candidate[] {
  let best = 0;
  let leastCost = Infinity;
  for (const value of ready.reachedSince()) {
    if (!ready.isSuccessor(value) || ready.depthOf(value) >= ready.maxDepth) continue;
    const cost = ready.costOf(value);
    if (cost < leastCost || (cost === leastCost && value < best)) [best, leastCost] = [value, cost];
  }
  return best === 0 ? [] : [{ value: best, cost: leastCost, targetsMade: 0 }];
}

/** The cheapest of those that make every pending target, or failing that the cheapest of all. */
function bestIntermediate(
  ready: PricedReadySet,
  operators: Operators,
  mayIdle: boolean,
): Candidate | undefined {
  const implications = new Implications(ready);
  const pendingCount = ready.pending().length;
  const useful = [...implications.usefulSuccessors()]
    .map((value) => evaluate(ready, operators, implications, value))
    .filter(({ targetsMade }) => targetsMade > 0);
  const finishing = useful.filter(({ targetsMade }) => targetsMade === pendingCount);
  const candidates =
    finishing.length > 0 ? finishing : [...useful, ...(mayIdle ? cheapestSuccessor(ready) : [])];
  return candidates.sort((a, b) => a.cost - b.cost || b.targetsMade - a.targetsMade).at(0);
}

/** A balanced tree meets any depth limit that can be met. */
function recodeSimplestTarget(ready: PricedReadySet): void {
  const [simplest] = ready.pending().sort((a, b) => csdWeight(a) - csdWeight(b));
  for (const fundamental of recodedFundamentals(simplest)) ready.add(fundamental);
}

function addIntermediates(
  ready: PricedReadySet,
  operators: Operators,
  expired: () => boolean,
): void {
  let idleCount = 0;
  while (!ready.isComplete() && !expired()) {
    const best = bestIntermediate(ready, operators, idleCount < MOST_IDLE_INTERMEDIATES);
    if (best) ready.add(best.value);
    else recodeSimplestTarget(ready);
    if (best?.targetsMade === 0) idleCount++;
  }
}

/** The search of MINAS and of MINAS-DS. */
export async function searchMinArea(
  problem: Problem,
  { expired }: Context,
  operators: Operators,
): Promise<Solution> {
  const { model, shiftsRight } = operators;
  const targets = targetsOf(problem);
  const ready = new PricedReadySet(fundamentalLimit(targets), model, problem.maxDepth, shiftsRight);
  addIntermediates(ready.start(targets), operators, expired);
  if (!ready.isComplete()) return { graph: realise(targets, finishByRecoding(ready), model) };
  return { graph: await operators.synthesize(targets, ready) };
}

export const minas: Algorithm = {
  name: 'minas',
  summary: 'Adds the intermediates that lead to the least area, then picks the operations by ILP',
  source:
    'Aksoy, Costa, Flores and Monteiro, Optimization of Area and Delay at Gate-Level in Multiple Constant Multiplications (2010)',
  matrices: false,
  limitsDepth: true,
  widestConstant: 22,
  solve: (problem, context) =>
    searchMinArea(problem, context, {
      model: context.cost,
      shiftsRight: true,
      maxCost: (target) => maxCost(context.cost, target),
      synthesize: async (targets, ready) =>
        graphFromOperations(targets, await synthesizeMinArea(targets, ready, context)),
    }),
};
