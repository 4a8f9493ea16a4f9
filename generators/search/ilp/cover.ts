import { sum } from '../../numbers/integers.ts';
import { byEffort, type SearchContext } from '../effort.ts';
import { enumerateCovers } from './enumerate.ts';
import { formulate, valuesOf } from './formulate.ts';
import { minimise } from './highs.ts';
import { heuristicCover } from './improve.ts';
import {
  bottomUp,
  cheapestWay,
  type Choice,
  choiceCost,
  collect,
  levelRanges,
  type Network,
  unroll,
  type Way,
  wayLevel,
} from './network.ts';
import { reduce, type ReducedWay } from './reduce.ts';

/** Make the required items at the least cost. An item is paid for once, however many need it. */
export interface CoverProblem {
  readonly network: Network;
  readonly required: readonly number[];
  /** The most ways in series. */
  readonly maxDepth?: number;
}

export interface Cover {
  /** A way for each item that is made, each after those of its needs. */
  readonly choice: Choice;
  readonly cost: number;
  /** No cover costs less. */
  readonly bound: number;
  readonly proven: boolean;
}

/** In ways. Past it, the effort would not pay for the program's first bound. */
const LARGEST_PROGRAM = byEffort(80_000, { fast: 20_000, high: 500_000 });

/**
 * With this few items beyond the wanted ones, enumeration is tried before the program,
 * whose relaxation is at its weakest where little is shared.
 */
const FEW_ITEMS = 9;

/** A bound that has met the cost, to within rounding, is a proof. */
function toCover(choice: Choice, bound: number, proven: boolean): Cover {
  const cost = choiceCost(choice);
  return proven || bound >= cost
    ? { choice, cost, bound: cost, proven: true }
    : { choice, cost, bound, proven: false };
}

async function coverAtAnyDepth(
  whole: Network,
  wanted: readonly number[],
  search: SearchContext,
): Promise<Cover> {
  const { network, required } = reduce(whole, wanted);
  const choiceAmong = (isMade: (item: number) => boolean): Choice =>
    collect(required, (item) => cheapestWay(network[item], isMade));
  const finish = (choice: Choice, bound: number, proven: boolean): Cover => {
    const original = (item: number): Way => (choice.get(item) as ReducedWay).original;
    return toCover(collect(wanted, original), bound, proven);
  };
  const trivialBound = sum(required.map((item) => network[item][0].cost));

  let best = heuristicCover(network, required, search);
  if ([...best.values()].filter(({ cost }) => cost > 0).length <= wanted.length + FEW_ITEMS) {
    const { items, proven } = enumerateCovers(network, required, best, search);
    best = choiceAmong((item) => items.has(item));
    if (proven) return finish(best, trivialBound, true);
  }
  const ways = sum(bottomUp(network, required).map((item) => network[item].length));
  if (ways > LARGEST_PROGRAM.at(search.effort)) return finish(best, trivialBound, false);

  const formulation = formulate(network, required);
  const start = valuesOf(best, formulation);
  const result = await minimise(formulation.program, search, { start, branchesEarly: true });
  const values = result.values ?? start;
  best = choiceAmong((item) => values[formulation.itemVariables.get(item)!] > 0.5);
  return finish(best, result.bound, result.proven);
}

/** The cheapest cover, or the best that the effort finds and a bound. Null where there is none. */
export async function solveCover(
  problem: CoverProblem,
  search: SearchContext,
): Promise<Cover | null> {
  const { required, maxDepth = Infinity } = problem;
  const { least } = levelRanges(problem.network, required);
  if (required.some((item) => least[item] === Infinity || least[item] > maxDepth)) return null;
  const network = problem.network.map((ways) =>
    ways.filter((way) => wayLevel(way, least) < Infinity),
  );
  const unrolled = unroll(network, required, maxDepth);
  const cover = await coverAtAnyDepth(unrolled.network, unrolled.required, search);
  return toCover(unrolled.restore(cover.choice), cover.bound, cover.proven);
}
