// Two of the paper's three ways to choose among the longest patterns (section 4.2).
import type { PlacedDigit } from '../../../../numbers/digits.ts';
import type { Random } from '../../../../numbers/random.ts';
import { type Occurrence, patternOf, type Share } from './shares.ts';

/** Occurrences of one pattern, all within the delay limit of each other. */
export type Candidate = readonly Occurrence[];

function patternKey({ digits }: Occurrence): string {
  return patternOf(digits, 0)
    .map(({ column, shift, negate }) => `${column}${negate ? '-' : '+'}${shift}`)
    .join();
}

/** Each longest run of occurrences that spans at most `reach` columns, with its own copies. */
function withinReach(occurrences: readonly Occurrence[], reach: number): Candidate[] {
  const columnOf = ({ digits }: Occurrence): number => digits[0].column;
  const sorted = occurrences.toSorted(
    (a, b) => columnOf(a) - columnOf(b) || a.digits[0].shift - b.digits[0].shift,
  );
  const runs: Candidate[] = [];
  for (let start = 0, end = 0; end < sorted.length; start++) {
    const previousEnd = end;
    while (end < sorted.length && columnOf(sorted[end]) - columnOf(sorted[start]) <= reach) end++;
    if (end === previousEnd || end - start < 2) continue;
    runs.push(sorted.slice(start, end).map((occurrence) => ({ ...occurrence })));
  }
  return runs;
}

export function groupByPattern(shares: readonly Share[], reach: number): Candidate[] {
  // The first digit tells the occurrences of one pattern apart.
  const patterns = new Map<string, Map<PlacedDigit, Occurrence>>();
  for (const share of shares) {
    const key = patternKey(share[0]);
    const occurrences = patterns.get(key) ?? new Map<PlacedDigit, Occurrence>();
    for (const occurrence of share) occurrences.set(occurrence.digits[0], occurrence);
    patterns.set(key, occurrences);
  }
  return [...patterns.values()].flatMap((found) => withinReach([...found.values()], reach));
}

function digitsIn(occurrences: readonly Occurrence[]): PlacedDigit[] {
  return occurrences.flatMap(({ digits }) => digits);
}

/** Takes each occurrence in turn, unless it has a digit in common with one already taken. */
function withoutConflicts(occurrences: readonly Occurrence[]): Occurrence[] {
  const taken = new Set<PlacedDigit>();
  return occurrences.filter(({ digits }) => {
    if (digits.some((digit) => taken.has(digit))) return false;
    for (const digit of digits) taken.add(digit);
    return true;
  });
}

/** Occurrences conflict where they claim the same digit. */
export class ConflictGraph {
  private readonly claims = new Map<PlacedDigit, Set<Occurrence>>();
  private readonly owners = new Map<Occurrence, Candidate>();

  constructor(candidates: readonly Candidate[]) {
    for (const candidate of candidates) {
      for (const occurrence of candidate) {
        this.owners.set(occurrence, candidate);
        for (const digit of occurrence.digits) {
          this.claims.set(digit, (this.claims.get(digit) ?? new Set<Occurrence>()).add(occurrence));
        }
      }
    }
  }

  candidateOf(occurrence: Occurrence): Candidate {
    return this.owners.get(occurrence)!;
  }

  /** Its occurrences that have not been removed. */
  remaining(candidate: Candidate): Occurrence[] {
    return candidate.filter((occurrence) => this.claims.get(occurrence.digits[0])!.has(occurrence));
  }

  /** How often the remaining occurrences claim a digit of the given ones. */
  claimsOn(occurrences: readonly Occurrence[]): number {
    let count = 0;
    for (const { digits } of occurrences) {
      for (const digit of digits) count += this.claims.get(digit)!.size;
    }
    return count;
  }

  /** Those that remain on any digit of the given ones, which includes these themselves. */
  touching(occurrences: Iterable<Occurrence>): Set<Occurrence> {
    const digits = new Set<PlacedDigit>();
    for (const occurrence of occurrences) for (const digit of occurrence.digits) digits.add(digit);
    const found = new Set<Occurrence>();
    for (const digit of digits) for (const other of this.claims.get(digit)!) found.add(other);
    return found;
  }

  remove(occurrences: Iterable<Occurrence>): void {
    for (const occurrence of occurrences) {
      for (const digit of occurrence.digits) this.claims.get(digit)!.delete(occurrence);
    }
  }
}

/** At least two occurrences without conflicts, or none if there are no such two. */
function usableOf(occurrences: readonly Occurrence[]): Occurrence[] {
  for (let start = 0; start + 1 < occurrences.length; start++) {
    const free = withoutConflicts(occurrences.slice(start));
    if (free.length >= 2) return free;
  }
  return [];
}

/** Any pattern, with any two of its occurrences, for as long as there is one. */
export function chooseAtRandom(candidates: readonly Candidate[], random: Random): Candidate[] {
  const graph = new ConflictGraph(candidates);
  const open = [...candidates];
  const chosen: Candidate[] = [];
  while (open.length > 0) {
    const at = random.below(open.length);
    const pair = usableOf(random.shuffled(graph.remaining(open[at]))).slice(0, 2);
    if (pair.length > 0) {
      chosen.push(pair);
      graph.remove(graph.touching(pair));
    } else {
      open[at] = open[open.length - 1];
      open.pop();
    }
  }
  return chosen;
}

interface Prospect {
  readonly candidate: Candidate;
  /** Occurrences that can be taken together. */
  usable: readonly Occurrence[];
  /** The claims of other patterns on their digits; null until it is counted again. */
  conflicts: number | null;
}

function countConflicts(graph: ConflictGraph, { candidate, usable }: Prospect): number {
  const remaining = graph.remaining(candidate);
  if (remaining.length === usable.length)
    return graph.claimsOn(usable) - usable.length * usable[0].digits.length;
  const taken = new Set(digitsIn(usable));
  return graph.claimsOn(usable) - digitsIn(remaining).filter((digit) => taken.has(digit)).length;
}

function mostPromising(graph: ConflictGraph, prospects: readonly Prospect[]): Prospect {
  const most = prospects.reduce((count, { usable }) => Math.max(count, usable.length), 0);
  let best = prospects[0];
  let fewest = Infinity;
  for (const prospect of prospects) {
    if (prospect.usable.length < most) continue;
    prospect.conflicts ??= countConflicts(graph, prospect);
    if (prospect.conflicts < fewest) [best, fewest] = [prospect, prospect.conflicts];
  }
  return best;
}

/** The pattern with the most occurrences and then the fewest conflicts; ties fall at random. */
export function chooseByHeuristic(candidates: readonly Candidate[], random: Random): Candidate[] {
  const graph = new ConflictGraph(candidates);
  let prospects = random.shuffled(candidates).map((candidate): Prospect => {
    return { candidate, usable: usableOf(candidate), conflicts: null };
  });
  const byCandidate = new Map(prospects.map((prospect) => [prospect.candidate, prospect]));
  const prospectsOf = (occurrences: Iterable<Occurrence>): Set<Prospect> =>
    new Set([...occurrences].map((occurrence) => byCandidate.get(graph.candidateOf(occurrence))!));

  function take(occurrences: readonly Occurrence[]): void {
    const lost = graph.touching(occurrences);
    graph.remove(lost);
    for (const prospect of prospectsOf(lost)) {
      const remaining = graph.remaining(prospect.candidate);
      prospect.usable = usableOf(remaining);
      prospect.conflicts = null;
      // A pattern that can no longer be shared is in no other's way.
      if (prospect.usable.length > 0) continue;
      graph.remove(remaining);
      for (const occurrence of remaining) lost.add(occurrence);
    }
    for (const prospect of prospectsOf(graph.touching(lost))) prospect.conflicts = null;
  }

  const chosen: Candidate[] = [];
  for (;;) {
    prospects = prospects.filter(({ usable }) => usable.length > 0);
    if (prospects.length === 0) return chosen;
    const { usable } = mostPromising(graph, prospects);
    chosen.push(usable);
    take(usable);
  }
}
