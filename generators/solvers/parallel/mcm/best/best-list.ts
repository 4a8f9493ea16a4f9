// `best` for one input. A solution is a set of intermediate constants.
// 1. Hcub gives a start, or for one constant its minimal chain.
// 2. After a short local search, the exact search tries every smaller set for part of the work.
//    That settles most real filters.
// 3. The set shrinks by ruin and recreate, or under a depth limit by swaps on levels. A limit above
//    the least gets both.
// 4. Where adders differ in price, annealing tries the same moves, and further intermediates that
//    make other adders narrower.
import { leastAdders, leastDepth } from '../../../../graph/bounds.ts';
import { type AdderGraph, graphDepth } from '../../../../graph/graph.ts';
import { fundamentalLimit } from '../../../../numbers/a-operation.ts';
import { Budget } from '../../../../search/budget.ts';
import { byEffort } from '../../../../search/effort.ts';
import type { Context, Solution } from '../../../algorithm.ts';
import { fundamentalsOf, intermediatesOf, realise } from '../../../fundamentals.ts';
import { firstFound } from '../../cmvm/two-term/choices.ts';
import { solveByElimination } from '../../cmvm/two-term/eliminate.ts';
import { minimalChain } from '../../scm/minimal-chain.ts';
import { withClaims } from '../graph-based/any-width.ts';
import { searchMinimum } from '../graph-based/search-minimum.ts';
import { hcubFundamentals } from '../hcub/hcub.ts';
import { annealIntermediates, neighbourhoodFor } from './anneal.ts';
import type { LocalSearch } from './neighbourhood.ts';
import { Pricing } from './pricing.ts';
import { RuinAndRecreate } from './ruin.ts';

/** Of the local search, by the number of adders. */
const WORK = byEffort(3e8, { fast: 2e7, fullSize: 24 });
/** Tables past this size miss the processor's cache, which makes each step slower. */
const CACHED_LIMIT = 2 ** 21;
/** Of the work: a first shrinking, and the two proofs. More proves more, or else is lost. */
const FIRST_SHARE = 0.05;
const PROOF_SHARE = 0.3;
const ANY_WIDTH_SHARE = 0.1;
/** Listing the operations among more fundamentals than this would take too much memory. */
const MOST_PRICED = 1200;

interface Found {
  readonly intermediates: readonly number[];
  /** A proven bound on the number of intermediates within `fundamentalLimit`. */
  readonly least: number;
}

/** Hcub's time grows with the number of targets times their size. This much takes it seconds. */
const LARGEST_FOR_HCUB = 2 ** 32;

/** Fundamentals that make the targets within the depth limit, found quickly. */
export function startingFundamentals(
  targets: readonly number[],
  maxDepth: number,
  context: Context,
): readonly number[] {
  const { random, expired } = context;
  if (targets.length * fundamentalLimit(targets) <= LARGEST_FOR_HCUB) {
    return hcubFundamentals(targets, maxDepth, random, expired);
  }
  const matrix = targets.map((target) => [BigInt(target)]);
  const csd: Context = { ...context, digits: 'csd' };
  const { graph } = solveByElimination({ matrix, maxDepth }, csd, firstFound);
  const shared = fundamentalsOf(graph);
  if (maxDepth < Infinity) return shared;
  const greedy = new RuinAndRecreate({
    targets,
    maxDepth,
    budget: new Budget(Infinity, expired),
    random,
  });
  return greedy.construct(graph.nodes.length - targets.length) ?? shared;
}

/** The targets are odd, distinct, above 1, and of at most `FUNDAMENTAL_BITS`. */
export function bestForList(
  targets: readonly number[],
  maxDepth: number,
  context: Context,
): Solution {
  if (targets.length === 0) return { graph: { inputs: 1, nodes: [], outputs: [] } };
  const matrix = targets.map((target) => [BigInt(target)]);
  let found: Found = {
    intermediates: usedIntermediates(startingFundamentals(targets, maxDepth, context)),
    least: leastAdders(matrix) - targets.length,
  };
  const slowdown = fundamentalLimit(targets) > CACHED_LIMIT ? 2 : 1;
  const work = WORK.at(context.effort, targets.length + found.intermediates.length) / slowdown;

  function isOpen(): boolean {
    return found.intermediates.length > found.least;
  }

  function localSearch(share: number): LocalSearch {
    const budget = new Budget(work * share, context.expired);
    return { targets, maxDepth, budget, random: context.random };
  }

  function usedIntermediates(fundamentals: readonly number[]): number[] {
    const others = new Set([1, ...targets]);
    if (fundamentals.every((value) => others.has(value))) return [];
    return intermediatesOf(realise(targets, fundamentals), targets);
  }

  /** Takes a graph and a bound from a search that knows no depth limit. */
  function learn(fundamentals: readonly number[] | null, bound: number): void {
    const fits = fundamentals && graphDepth(realise(targets, fundamentals)) <= maxDepth;
    const learnt = fits ? usedIntermediates(fundamentals) : found.intermediates;
    found = {
      intermediates: learnt.length < found.intermediates.length ? learnt : found.intermediates,
      least: Math.max(found.least, bound - targets.length),
    };
  }

  function takeMinimalChain(): void {
    const chain = isOpen() ? minimalChain(targets[0]) : null;
    if (chain) learn(chain.fundamentals, chain.proven ? chain.fundamentals.length : 0);
  }

  function prove(): void {
    if (!isOpen()) return;
    const known = targets.length + found.intermediates.length;
    const minimum = searchMinimum(targets, known, work * PROOF_SHARE, context.expired);
    learn(minimum.fundamentals, minimum.leastAdders);
  }

  function shrink(share: number): void {
    if (!isOpen()) return;
    const isLoose = maxDepth < Infinity && maxDepth > leastDepth(matrix);
    const searches = isLoose
      ? [neighbourhoodFor(localSearch(share / 2)), new RuinAndRecreate(localSearch(share / 2))]
      : [neighbourhoodFor(localSearch(share))];
    for (const search of searches) {
      const { intermediates, least } = found;
      found = { intermediates: search.shrink(intermediates, least), least };
    }
  }

  function cheapen(): AdderGraph {
    const search = localSearch(1 / 2);
    const pricing = new Pricing(targets, context.cost, maxDepth, search.budget);
    return annealIntermediates(found.intermediates, search, pricing);
  }

  if (targets.length === 1) takeMinimalChain();
  shrink(FIRST_SHARE);
  prove();
  shrink(context.cost.countsAdders ? 1 : 1 / 3);
  const { intermediates, least } = found;
  const isPriced =
    !context.cost.countsAdders && targets.length + intermediates.length <= MOST_PRICED;
  const graph = isPriced ? cheapen() : realise(targets, intermediates, context.cost);
  const proofWork = WORK.at(context.effort) * ANY_WIDTH_SHARE;
  return withClaims(graph, targets, targets.length + least, proofWork, context);
}
