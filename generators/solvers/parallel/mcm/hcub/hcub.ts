// Hcub, of Voronenko and Püschel (2007). The optimal part makes every target that is one adder
// away. The heuristic part adds the successor with the greatest benefit: the adders that it saves
// on each target, weighted by 10^-(the distance left).
import { FUNDAMENTAL_BITS, fundamentalLimit } from '../../../../numbers/a-operation.ts';
import { csdDigits, csdWeight, halvesOf } from '../../../../numbers/digits.ts';
import { largest } from '../../../../numbers/integers.ts';
import type { Random } from '../../../../numbers/random.ts';
import { type Algorithm, targetsOf } from '../../../algorithm.ts';
import { realise } from '../../../fundamentals.ts';
import { type Approach, DistanceTests } from './distance.ts';
import { FAR, ReadySet } from './ready-set.ts';

/** The optimal part: takes every target that one adder makes. Each remaining one has a distance. */
function synthesizeReachable(set: ReadySet, distances: Map<number, number>): void {
  for (let before = Infinity; distances.size < before;) {
    before = distances.size;
    const reachable = [...distances.keys()].filter((target) => set.successorDepth(target) !== FAR);
    for (const target of reachable) {
      distances.delete(target);
      set.synthesize(target);
    }
  }
}

/** The heuristic part: the greatest sum of weighted benefits over all targets, ties at random. */
function greatestBenefit(approaches: Iterable<Approach>, random: Random): number | undefined {
  const benefits = new Map<number, number>();
  for (const { distance, closer } of approaches) {
    for (const [successor, left] of closer) {
      benefits.set(successor, (benefits.get(successor) ?? 0) + (distance - left) / 10 ** left);
    }
  }
  const greatest = Math.max(largest([...benefits.values()]), 0);
  const ties = [...benefits.keys()].filter((key) => benefits.get(key)! >= greatest * (1 - 1e-12));
  return ties.length > 0 ? random.pick(ties) : undefined;
}

/** Makes the value at its least depth, by a balanced tree over its digits. */
function synthesizeByDigits(set: ReadySet, value: number, maxDepth: number): void {
  if (set.ready.has(value) && set.ready.get(value)! <= maxDepth) return;
  if (set.successorDepth(value) > Math.min(maxDepth, FAR - 1)) {
    for (const half of halvesOf(value, csdDigits(BigInt(value)))) {
      synthesizeByDigits(set, half, maxDepth - 1);
    }
  }
  set.synthesize(value);
}

/** The ready set that Hcub ends with. Once `expired`, the remaining targets are recoded. */
export function hcubFundamentals(
  targets: readonly number[],
  maxDepth: number,
  random: Random,
  expired: () => boolean,
  set = new ReadySet(fundamentalLimit(targets), maxDepth),
): number[] {
  const tests = new DistanceTests(set);
  const distances = new Map(targets.map((target) => [target, csdWeight(target) - 1]));
  for (;;) {
    synthesizeReachable(set, distances);
    if (distances.size === 0) return [...set.ready.keys()];
    const approaches = new Map<number, Approach>();
    for (const [target, distance] of distances) {
      if (!expired()) approaches.set(target, tests.approach(target, distance));
    }
    const chosen = greatestBenefit(approaches.values(), random);
    if (chosen === undefined) {
      const [target] = distances.keys();
      synthesizeByDigits(set, target, maxDepth);
      distances.delete(target);
      continue;
    }
    set.synthesize(chosen);
    for (const [target, { distance, closer }] of approaches) {
      distances.set(target, closer.get(chosen) ?? distance);
    }
  }
}

export const hcub: Algorithm = {
  name: 'hcub',
  summary: 'Adds the intermediate constant of greatest cumulative benefit',
  source: 'Voronenko and Püschel, Multiplierless Multiple Constant Multiplication (2007)',
  matrices: false,
  limitsDepth: true,
  widestConstant: FUNDAMENTAL_BITS,
  solve(problem, { random, expired }) {
    const targets = targetsOf(problem);
    const fundamentals = hcubFundamentals(targets, problem.maxDepth, random, expired);
    return { graph: realise(targets, fundamentals) };
  },
};
