// Makes every constant that is a sum or difference of two shifted known values, and then one that
// needs three. Where neither is possible, it makes the pair that matches the most CSD digits of a
// constant, and the rest becomes a new constant.
import { graphFromOperations } from '../../../../graph/operations.ts';
import {
  combinationBuffer,
  combine,
  FUNDAMENTAL_BITS,
  fundamentalLimit,
  lowZeros,
  oddMagnitude,
  type Operation,
  operationsFor,
} from '../../../../numbers/a-operation.ts';
import { csdDigits, csdWeight } from '../../../../numbers/digits.ts';
import { sum } from '../../../../numbers/integers.ts';
import { type Algorithm, targetsOf } from '../../../algorithm.ts';

/** An element of the paper's Cset. */
interface Goal {
  readonly value: number;
  readonly maxLevel: number;
  /** What step 4 has left to be made for it; empty until then. */
  parts: Goal[];
}

/** A partial term for a goal, and the level at which the step that found it values it. */
interface Match {
  readonly goal: Goal;
  readonly partial: number;
  readonly level: number;
}

/** The numeric algorithm's Patset, and every value that one adder makes of two of its elements. */
class Patterns {
  readonly operations = new Map<number, Operation>();
  /** The adders in series up to each pattern. */
  readonly levels = new Map<number, number>();
  private readonly limit: number;
  /** For each odd value, the least level at which a pair makes it; 0 where none does. */
  private readonly pairLevels: Uint16Array;
  private readonly buffer = combinationBuffer();

  /** No value exceeds `limit`. */
  constructor(limit: number) {
    this.limit = limit;
    this.pairLevels = new Uint16Array((limit >> 1) + 1);
    this.insert(1, 0);
  }

  /** Infinity for a value that is no pattern. */
  level(value: number): number {
    return this.levels.get(value) ?? Infinity;
  }

  /** The least level at which the value is, or can be with one more adder; else Infinity. */
  reach(value: number): number {
    return value === 1 ? 0 : this.pairLevels[value >> 1] || Infinity;
  }

  /**
   * The values that one adder makes of u and v by shifting one of them left, as the paper does.
   * With u a pattern and v a result, they are among `partners`. Valid until the next call.
   */
  private shiftedSums(u: number, v: number): Int32Array {
    const count = combine(u, v, this.limit, this.buffer);
    // The last two are the sum and the difference that need a right shift.
    return this.buffer.subarray(0, u === v ? count : count - 2);
  }

  /** The values from which, with the pattern, one adder makes `value` by left shifts. */
  partners(pattern: number, value: number): number[] {
    const shifted = [value + pattern, Math.abs(value - pattern)].filter((rest) => rest > 0);
    const found = shifted.map((rest) => rest >> lowZeros(rest));
    for (let term = pattern << 1; term <= this.limit + value; term <<= 1) {
      if (term + value <= this.limit) found.push(term + value);
      found.push(Math.abs(term - value));
    }
    return found;
  }

  /** Makes a value within reach from the first pair that does so by `maxLevel`. */
  make(value: number, maxLevel: number): void {
    if (this.level(value) <= maxLevel) return;
    for (const [pattern, level] of this.levels) {
      if (level >= maxLevel) continue;
      const partner = this.partners(pattern, value).find((it) => this.level(it) < maxLevel);
      if (partner === undefined) continue;
      const operations = operationsFor(value, pattern, partner);
      this.operations.set(
        value,
        operations.find(({ rightShift }) => rightShift === 0)!,
      );
      this.insert(value, Math.max(level, this.level(partner)) + 1);
      return;
    }
  }

  private insert(value: number, level: number): void {
    this.levels.set(value, level);
    for (const [other, otherLevel] of this.levels) {
      const pairLevel = Math.max(level, otherLevel) + 1;
      for (const result of this.shiftedSums(value, other)) {
        if (pairLevel < this.reach(result)) this.pairLevels[result >> 1] = pairLevel;
      }
    }
  }
}

function signedPowers(value: number): number[] {
  return csdDigits(BigInt(value)).map(({ shift, negate }) => (negate ? -1 : 1) << shift);
}

/** The sum of every non-empty subset of the value's canonical digits. */
function digitSubsets(value: number): number[] {
  const sums = [0];
  for (const power of signedPowers(value)) sums.push(...sums.map((total) => total + power));
  return sums.slice(1);
}

function partOf(goal: Goal, digits: number): Goal {
  return { value: oddMagnitude(digits), maxLevel: goal.maxLevel - 1, parts: [] };
}

function numericOperations(
  values: readonly number[],
  maxDepth: number,
  controlsDepth: boolean,
): Operation[] {
  const patterns = new Patterns(fundamentalLimit(values));

  /** Step 1. The parts of a goal go with it. */
  function openGoals(goals: readonly Goal[]): Goal[] {
    return goals
      .filter(({ value, maxLevel }) => patterns.level(value) > maxLevel)
      .flatMap((goal) => [goal, ...openGoals(goal.parts)]);
  }

  function make(value: number, maxLevel: number): void {
    patterns.make(value, controlsDepth ? patterns.reach(value) : maxLevel);
  }

  /** Step 2. Under depth control the shallowest go first, as they may make the others shallower. */
  function combinePairs(goals: readonly Goal[]): boolean {
    const reach = ({ value }: Goal): number => patterns.reach(value);
    const ready = goals.filter((goal) => reach(goal) <= goal.maxLevel);
    const least = ready.reduce((level, goal) => Math.min(level, reach(goal)), Infinity);
    const now = ready.filter((goal) => !controlsDepth || reach(goal) === least);
    for (const { value, maxLevel } of now) make(value, maxLevel);
    return now.length > 0;
  }

  /** Each partial term that a pair makes, and that makes a goal with a third pattern. */
  function* triples(goals: readonly Goal[]): Generator<Match> {
    for (const goal of goals) {
      for (const [pattern, patternLevel] of patterns.levels) {
        for (const partial of patterns.partners(pattern, goal.value)) {
          const level = Math.max(patternLevel, patterns.reach(partial)) + 1;
          if (level <= goal.maxLevel) yield { goal, partial, level };
        }
      }
    }
  }

  /** Step 3: the first match, or under depth control the shallowest of all. */
  function combineTriples(goals: readonly Goal[]): boolean {
    let best: Match | undefined;
    for (const match of triples(goals)) {
      if (!best || match.level < best.level) best = match;
      if (!controlsDepth) break;
    }
    if (!best) return false;
    make(best.partial, best.goal.maxLevel - 1);
    make(best.goal.value, best.goal.maxLevel);
    return true;
  }

  /** The subsets of digits that a pair makes, and that leave a rest within the depth limit. */
  function* digitMatches(goals: readonly Goal[]): Generator<Match> {
    for (const goal of goals) {
      for (const partial of digitSubsets(goal.value)) {
        const level = patterns.reach(oddMagnitude(partial));
        const restFits = csdWeight(Math.abs(goal.value - partial)) <= 2 ** (goal.maxLevel - 1);
        if (level < goal.maxLevel && restFits) yield { goal, partial, level };
      }
    }
  }

  /** Step 4: the pair that covers the most digits of a goal; the rest becomes a goal. */
  function matchDigits(goals: readonly Goal[]): void {
    const whole = goals.filter(({ parts }) => parts.length === 0);
    const digits = ({ partial }: Match): number => csdWeight(Math.abs(partial));
    let best: Match | undefined;
    for (const match of digitMatches(whole)) {
      const shallower = best && controlsDepth ? best.level - match.level : 0;
      if (!best || (digits(match) - digits(best) || shallower) > 0) best = match;
    }
    if (best) {
      const { goal, partial } = best;
      make(oddMagnitude(partial), goal.maxLevel - 1);
      goal.parts = [partOf(goal, goal.value - partial)];
    } else {
      halve(whole[0]);
    }
  }

  /** Where a depth limit allows no match: two halves always fit in one level less. */
  function halve(goal: Goal): void {
    const powers = signedPowers(goal.value);
    const low = sum(powers.slice(0, powers.length >> 1));
    goal.parts = [partOf(goal, low), partOf(goal, goal.value - low)];
  }

  // No graph is deeper than this, and a finite limit keeps "out of reach" above every limit.
  const deepest = Math.min(maxDepth, Number.MAX_SAFE_INTEGER);
  const targets = values.map((value): Goal => ({ value, maxLevel: deepest, parts: [] }));
  for (let goals = openGoals(targets); goals.length > 0; goals = openGoals(targets)) {
    if (!combinePairs(goals) && !combineTriples(goals)) matchDigits(goals);
  }
  return [...patterns.operations.values()];
}

export const numeric: Algorithm = {
  name: 'numeric',
  summary: 'Combines values, not digit patterns, two and three at a time',
  source:
    'Costa, Flores and Monteiro, Exploiting General Coefficient Representation for the Optimal Sharing of Partial Products in MCMs (2006)',
  matrices: false,
  limitsDepth: true,
  variants: [['maximal-sharing', 'depth-control']],
  widestConstant: FUNDAMENTAL_BITS,
  solve(problem, { variants }) {
    const targets = targetsOf(problem);
    const controlsDepth = variants.includes('depth-control') || problem.maxDepth < Infinity;
    const operations = numericOperations(targets, problem.maxDepth, controlsDepth);
    return { graph: graphFromOperations(targets, operations) };
  },
};
