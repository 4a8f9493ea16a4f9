// The paper's "graph-optimal" choice, by branching on occurrences in place of listing every set.
import type { PlacedDigit } from '../../../../numbers/digits.ts';
import { sum } from '../../../../numbers/integers.ts';
import type { Budget } from '../../../../search/budget.ts';
import { type Candidate, ConflictGraph } from './greedy-choices.ts';
import type { Occurrence } from './shares.ts';

/** Occurrences by number, in lists of two or more for each pattern. */
type Selection = readonly (readonly number[])[];

/** Bounds the depth of the recursion, and the lists of neighbours. */
const MOST_OCCURRENCES = 1000;
const ROUNDING_MARGIN = 1e-6;

/** A pattern is built once, and every further occurrence is saved. */
function gainOf(selection: Selection): number {
  return sum(selection.map((occurrences) => occurrences.length - 1));
}

function without(selection: Selection, dropped: readonly number[]): Selection {
  const gone = new Set(dropped);
  return selection
    .map((occurrences) => occurrences.filter((occurrence) => !gone.has(occurrence)))
    .filter((occurrences) => occurrences.length >= 2);
}

/** `neighbours` has, for each occurrence, those that it conflicts with. */
function bestSelection(
  all: Selection,
  occurrences: readonly Occurrence[],
  neighbours: readonly (readonly number[])[],
  budget: Budget,
): Selection {
  const known = new Map<string, Selection>();

  /** The part of `open` without conflicts that gains most, unless the budget runs out. */
  function best(open: Selection): Selection {
    return independentParts(open).flatMap((part) => {
      const key = part.join();
      if (!known.has(key)) known.set(key, branch(part));
      return known.get(key)!;
    });
  }

  /** The most contested occurrence either goes, or stays and drives out its neighbours. */
  function branch(open: Selection): Selection {
    if (budget.exhausted) return [];
    const present = new Set(open.flat());
    let contested = 0;
    let mostNeighbours = 0;
    for (const occurrence of present) {
      const count = neighbours[occurrence].filter((neighbour) => present.has(neighbour)).length;
      if (count > mostNeighbours) [contested, mostNeighbours] = [occurrence, count];
    }
    if (mostNeighbours === 0) return open;
    const ifGone = best(without(open, [contested]));
    const rest = without(open, neighbours[contested]);
    if (mostGain(rest) <= gainOf(ifGone)) return ifGone;
    const ifKept = best(rest);
    return gainOf(ifKept) > gainOf(ifGone) ? ifKept : ifGone;
  }

  /** A pattern's gain is spread over its digits, and each digit can serve only one pattern. */
  function mostGain(open: Selection): number {
    const worth = new Map<PlacedDigit, number>();
    for (const pattern of open) {
      for (const { digits } of pattern.map((number) => occurrences[number])) {
        const share = (1 - 1 / pattern.length) / digits.length;
        for (const digit of digits) worth.set(digit, Math.max(share, worth.get(digit) ?? 0));
        budget.spent += digits.length;
      }
    }
    return Math.floor(sum([...worth.values()]) + ROUNDING_MARGIN);
  }

  /** Groups of patterns with no conflict between one group and another. */
  function independentParts(open: Selection): Selection[] {
    const patternOf = new Map<number, readonly number[]>();
    for (const pattern of open)
      for (const occurrence of pattern) patternOf.set(occurrence, pattern);
    const unreached = new Set(open);
    const parts: Selection[] = [];
    for (const seed of unreached) {
      unreached.delete(seed);
      const part = [seed];
      for (const pattern of part) {
        for (const occurrence of pattern) {
          budget.spent += 1 + neighbours[occurrence].length;
          for (const neighbour of neighbours[occurrence]) {
            const other = patternOf.get(neighbour);
            if (other && unreached.delete(other)) part.push(other);
          }
        }
      }
      parts.push(part.sort((a, b) => a[0] - b[0]));
    }
    return parts;
  }

  return best(all);
}

/** The choice that saves the most occurrences; null where the budget does not reach it. */
export function chooseOptimally(
  candidates: readonly Candidate[],
  budget: Budget,
): Candidate[] | null {
  const occurrences = candidates.flat();
  if (occurrences.length > MOST_OCCURRENCES) return null;
  const graph = new ConflictGraph(candidates);
  const numbers = new Map(occurrences.map((occurrence, number) => [occurrence, number]));
  const numberOf = (occurrence: Occurrence): number => numbers.get(occurrence)!;
  const neighbours = occurrences.map((occurrence) =>
    [...graph.touching([occurrence])].filter((other) => other !== occurrence).map(numberOf),
  );
  const open = candidates.map((candidate) => candidate.map(numberOf));
  const best = bestSelection(open, occurrences, neighbours, budget);
  if (budget.exhausted) return null;
  return best.map((pattern) => pattern.map((number) => occurrences[number]));
}
