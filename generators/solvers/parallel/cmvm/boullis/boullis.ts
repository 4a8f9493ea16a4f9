// Each row is a set of digits. A round finds the patterns with the most digits that occur twice, up
// to shift and sign, chooses among them, and adds each as a new row. Across delays, a pattern is
// computed at its earliest occurrence, and each value has one chain of registers for its readers.
import { ConstantsError } from '../../../../errors.ts';
import { flag } from '../../../../flag.ts';
import { GraphBuilder } from '../../../../graph/builder.ts';
import { type AddNode, plainTerm } from '../../../../graph/graph.ts';
import type { TimedGraph, TimedTerm } from '../../../../graph/timed.ts';
import { requireTaps } from '../../../../limits.ts';
import type { PlacedDigit } from '../../../../numbers/digits.ts';
import { sum } from '../../../../numbers/integers.ts';
import { type Matrix, type Vector, widestBits } from '../../../../numbers/vectors.ts';
import { Budget } from '../../../../search/budget.ts';
import { byEffort } from '../../../../search/effort.ts';
import type { Algorithm, Context, Problem, Solution } from '../../../algorithm.ts';
import {
  type Candidate,
  chooseAtRandom,
  chooseByHeuristic,
  groupByPattern,
} from './greedy-choices.ts';
import { chooseOptimally } from './optimal-choice.ts';
import { orderSums, type Sums } from './reorder.ts';
import { extractPattern, type Line, newLine, recodeRow, ShareSearch } from './shares.ts';

// The paper's procedure optimize (Fig. 10), and its advice to keep the best of several tries.

/** Ties fall at random, so more tries may save adders. */
const MOST_TRIES = byEffort(8, { fast: 1, high: 64 });
/** No further try starts after so many steps for each try that the effort allows. */
const STEPS_PER_TRY = 2e6;
/** What graph-optimal may spend on all its choices together. */
const OPTIMAL_STEPS = byEffort(2e7, { fast: 4e6, high: 1e8 });
/** More admits larger problems, whose first search takes longer in proportion. */
const MOST_DIGIT_PAIRS = 1e8;

/** Picks occurrences without conflicts, at least two for each pattern; null if it gives up. */
type Choice = (candidates: readonly Candidate[]) => Candidate[] | null;

function choiceOf(context: Context): Choice {
  const { variants, random, expired } = context;
  if (variants.includes('random')) return (candidates) => chooseAtRandom(candidates, random);
  if (!variants.includes('graph-optimal')) {
    return (candidates) => chooseByHeuristic(candidates, random);
  }
  const budget = OPTIMAL_STEPS.budget(context);
  return (candidates) =>
    chooseOptimally(random.shuffled(candidates), budget) ?? (expired() ? [] : null);
}

/** The first search sets each digit against all that are within reach of its column. */
function requireSearchable(rows: readonly PlacedDigit[][], columns: number, reach: number): void {
  const counts = new Array<number>(columns).fill(0);
  for (const row of rows) for (const { column } of row) counts[column]++;
  const pairs = counts.map((count, column) => {
    const later = sum(counts.slice(column + 1, column + 1 + reach));
    return count * (count / 2 + later);
  });
  if (sum(pairs) <= MOST_DIGIT_PAIRS) return;
  const cure = reach > 0 ? `lower ${flag('delayLimit')}` : `use ${flag('algorithm')} h2mc`;
  throw new ConstantsError(
    `boullis cannot compare the ${sum(counts)} non-zero digits of these constants in good time; ${cure}, or quantise to fewer bits.`,
  );
}

function countAdders(lines: readonly Line[]): number {
  return sum(lines.map(({ digits, patterns }) => digits.length + patterns.length - 1));
}

/** The rows, none of them zero, and after them their patterns. `delayLimit` is 0 for a matrix. */
function extractLongestPatterns(matrix: Matrix, delayLimit: number, context: Context): Line[] {
  const rows = matrix.map(recodeRow);
  const reach = Math.min(delayLimit, matrix[0].length - 1);
  requireSearchable(rows, matrix[0].length, reach);
  const tries = MOST_TRIES.at(context.effort);
  const budget = new Budget(tries * STEPS_PER_TRY, context.expired);
  const search = new ShareSearch(reach, widestBits(matrix.flat()) + 1, budget);
  const choose = choiceOf(context);

  function tryOnce(): Line[] | null {
    const lines = rows.map(newLine);
    while (!context.expired()) {
      const shares = search.longestShares(lines);
      if (shares.length === 0) break;
      const chosen = choose(groupByPattern(shares, reach));
      if (!chosen) return null;
      for (const occurrences of chosen) extractPattern(lines, occurrences);
    }
    return lines;
  }

  let best = tryOnce();
  if (!best) {
    throw new ConstantsError(
      `${flag('variant')} graph-optimal meets too many conflicting patterns in these constants at ${flag('effort', context.effort)}; use ${flag('variant')} graph-heuristic.`,
    );
  }
  for (let tried = 1; tried < tries && !budget.exhausted; tried++) {
    const lines = tryOnce();
    if (!lines) break;
    if (countAdders(lines) < countAdders(best)) best = lines;
  }
  return best;
}

function sumsOf(matrix: Matrix, delayLimit: number, context: Context): Sums {
  const lines = extractLongestPatterns(matrix, delayLimit, context);
  return orderSums(lines, matrix[0].length, context.variants.includes('speed') ? 'speed' : 'area');
}

function solve({ matrix }: Problem, context: Context): Solution {
  const sums = sumsOf(matrix, 0, context);
  const inputs = matrix[0].map((_, input) => plainTerm(input));
  const nodes = sums.nodes.map(({ terms }): AddNode => ({ op: 'add', terms, rightShift: 0 }));
  const graph = { inputs: inputs.length, nodes, outputs: sums.lines.slice(0, matrix.length) };
  const builder = new GraphBuilder(inputs.length);
  return { graph: builder.finish(builder.include(graph, inputs)) };
}

export const boullis: Algorithm = {
  name: 'boullis',
  summary: 'Shares the longest pattern of digits that occurs twice',
  source:
    'Boullis and Tisserand, Some Optimizations of Hardware Multiplication by Constant Matrices (2005)',
  matrices: true,
  limitsDepth: false,
  digits: ['csd'],
  variants: [
    ['graph-heuristic', 'random', 'graph-optimal'],
    ['area', 'speed'],
  ],
  solve,
  shareAcrossDelays,
};

/** A graph of a whole filter. A pattern may be used again up to `delayLimit` samples later. */
export function shareAcrossDelays(taps: Vector, delayLimit: number, context: Context): TimedGraph {
  requireTaps(taps);
  const sums = sumsOf([taps], delayLimit, context);
  const onOneInput = (term: TimedTerm): TimedTerm =>
    term.node < taps.length
      ? { ...term, node: 0, delay: term.delay + term.node }
      : { ...term, node: term.node - taps.length + 1 };
  return {
    nodes: sums.nodes.map(({ terms: [a, b] }) => ({ terms: [onOneInput(a), onOneInput(b)] })),
    output: onOneInput(sums.lines[0]),
  };
}
