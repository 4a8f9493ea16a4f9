// What the digit-serial and carry-save `best` share: graphs from several searches, annealed further.
import { leastDepth } from '../graph/bounds.ts';
import { type AdderGraph, graphDepth } from '../graph/graph.ts';
import type { DigitSystem } from '../numbers/digits.ts';
import { sum } from '../numbers/integers.ts';
import { digitCount, type Matrix } from '../numbers/vectors.ts';
import { Budget } from '../search/budget.ts';
import { byEffort } from '../search/effort.ts';
import type { Context, Problem } from './algorithm.ts';
import { regroup, type RegroupOptions } from './parallel/cmvm/best/regroup.ts';
import { splitterFor } from './parallel/mcm/cse/splits.ts';

/** Of the annealing, by the number of digits. */
const WORK = byEffort(1e8, { fast: 4e6, fullSize: 60 });
/** One run needs about this much work for each pair of adders. */
const WORK_PER_ADDER_PAIR = 1e4;
/** More runs try more starts, each for less long. */
const MOST_RUNS = 24;

export interface Refinement extends Omit<RegroupOptions, 'maxDepth'> {
  /** The cost, and then what settles ties. */
  rank(graph: AdderGraph): readonly number[];
  /** No graph costs less. */
  readonly leastCost?: number;
}

/** A form of n digits has about 3^n / 2 operations among its partial terms. */
function networkSize(matrix: Matrix, digits: DigitSystem): number {
  const splitter = splitterFor(digits);
  return sum(matrix.map((row) => splitter.count(row) * 1.5 ** digitCount(row, digits)));
}

/** The digits under which exact CSE meets the depth limit within about that many operations. */
export function affordableDigits({ matrix, maxDepth }: Problem, operations: number): DigitSystem[] {
  const isAffordable = (digits: DigitSystem): boolean =>
    leastDepth(matrix, digits) <= maxDepth && networkSize(matrix, digits) <= operations;
  // The MSD forms include the CSD one.
  const signed = (['msd', 'csd'] as const).filter(isAffordable).slice(0, 1);
  return isAffordable('binary') ? [...signed, 'binary'] : signed;
}

function compareRanks(a: readonly number[], b: readonly number[]): number {
  return a.map((figure, at) => figure - b[at]).find((difference) => difference !== 0) ?? 0;
}

/** The cheapest first, and the shallowest among equals. */
function ranked(graphs: readonly AdderGraph[], refinement: Refinement): AdderGraph[] {
  return graphs
    .map((graph) => ({ graph, rank: [...refinement.rank(graph), graphDepth(graph)] }))
    .sort((a, b) => compareRanks(a.rank, b.rank))
    .map(({ graph }) => graph);
}

/** A graph no worse than any of the starts, which must meet the depth limit. */
export function refine(
  starts: readonly AdderGraph[],
  { matrix, maxDepth }: Problem,
  { effort, expired, random }: Context,
  refinement: Refinement,
): AdderGraph {
  const work = WORK.at(effort, digitCount(matrix.flat()));
  const inOrder = ranked(starts, refinement);
  let [cheapest] = inOrder;
  const workPerRun = WORK_PER_ADDER_PAIR * cheapest.nodes.length ** 2;
  const runs = Math.min(MOST_RUNS, Math.ceil(work / workPerRun));
  const isProven = (): boolean => refinement.rank(cheapest)[0] === refinement.leastCost;
  for (let run = 0; run < runs && !isProven() && !expired(); run++) {
    // Every other run goes on from the best so far.
    const start = run % 2 === 0 ? cheapest : inOrder[((run + 1) / 2) % inOrder.length];
    const budget = new Budget(work / runs, expired);
    const annealed = regroup(start, { ...refinement, maxDepth }, budget, random);
    [cheapest] = ranked([annealed, cheapest], refinement);
  }
  return cheapest;
}
