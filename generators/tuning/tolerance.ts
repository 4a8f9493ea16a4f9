// From how far constants may move to the choices that an algorithm has.
import { ConstantsError } from '../errors.ts';
import { flag } from '../flag.ts';
import { LIMITS } from '../limits.ts';
import { sum } from '../numbers/integers.ts';
import { digitCount, type Matrix, type Vector } from '../numbers/vectors.ts';
import {
  type Allowance,
  keepsAllowances,
  type Place,
  type Tunable,
  type TunableProblem,
} from './problem.ts';
import { mirrorTies, noTies, type Tie, tiesByMagnitude } from './ties.ts';

export interface Tolerance {
  /** Each constant may move by this much. Left out, by as much as `error` allows. */
  readonly range?: number;
  /** In place of a range: the values that each entry may take, row by row. */
  readonly candidates?: readonly Vector[];
  /** A bound on the 1-norm of the moves, in every row and in every column. */
  readonly error?: number;
  /** Constants of equal magnitude move together. */
  readonly together?: boolean;
  /** What each entry is the rounding of, row by row. Errors are then measured from these. */
  readonly ideals?: readonly number[];
}

export interface Purpose extends Pick<TunableProblem, 'maxDepth'> {
  /** The one column is a filter's taps: their symmetry is kept, and a zero saves a tap adder. */
  readonly isFilter?: boolean;
}

function movesWithin({ range = Infinity, error = Infinity }: Tolerance, ties: number): bigint[] {
  const reach = Math.min(range, Math.ceil(error));
  if (ties * (2 * reach + 1) > LIMITS.candidates) {
    throw new ConstantsError(
      `${ties} constants that may each move by ${reach} are past the limit of ${LIMITS.candidates} candidates; give a smaller ${flag('tuneRange')}.`,
    );
  }
  return Array.from({ length: 2 * reach + 1 }, (_, step) => BigInt(step - reach));
}

/** The values that every member of the tie lists. */
function listedFor({ members }: Tie, candidates: readonly Vector[]): bigint[] {
  const [first, ...others] = members.map(
    ({ entry, negate }) => new Set(candidates[entry].map((value) => (negate ? -value : value))),
  );
  return [...first].filter((value) => others.every((other) => other.has(value)));
}

/** For each member of the tie, its error if the tie takes that value. */
function errorsAt(
  value: bigint,
  { members }: Tie,
  entries: Vector,
  ideals?: readonly number[],
): number[] {
  return members.map(({ entry, negate }) => {
    const rounding = ideals ? ideals[entry] - Number(entries[entry]) : 0;
    return Math.abs(Number((negate ? -value : value) - entries[entry]) - rounding);
  });
}

/** A row of one entry is within the bound of its column. */
function boundedLines({ row, column }: Place, columns: number): string[] {
  return columns === 1 ? ['column'] : [`row ${row}`, `column ${column}`];
}

/** `errors` is by tunable, then by candidate, then by place. */
function allowancesOf(
  { tunables, columns }: Pick<TunableProblem, 'tunables' | 'columns'>,
  errors: readonly number[][][],
  limit: number,
): Allowance[] {
  const lines = new Map<string, Map<number, number[]>>();
  tunables.forEach(({ places }, tunable) => {
    for (const [at, place] of places.entries()) {
      for (const name of boundedLines(place, columns)) {
        const line = lines.get(name) ?? new Map<number, number[]>();
        const before = line.get(tunable);
        const totals = errors[tunable].map(
          (byPlace, choice) => (before?.[choice] ?? 0) + byPlace[at],
        );
        lines.set(name, line.set(tunable, totals));
      }
    }
  });
  return [...lines.values()].map((line) => ({ limit, errors: line }));
}

export function tunableProblem(
  matrix: Matrix,
  tolerance: Tolerance,
  { isFilter = false, maxDepth }: Purpose = {},
): TunableProblem {
  const { candidates: listed, ideals, error, together } = tolerance;
  const [entries, columns] = [matrix.flat(), matrix[0].length];
  if (listed && listed.length !== entries.length) {
    throw new ConstantsError(
      `There are ${listed.length} sets of candidates for ${entries.length} constants; give each a set.`,
    );
  }
  const ties = (together ? tiesByMagnitude : isFilter ? mirrorTies : noTies)(entries);
  const moves = listed ? [] : movesWithin(tolerance, ties.length);
  const mostDigits = columns === 1 && typeof maxDepth === 'number' ? 2 ** maxDepth : Infinity;

  function candidatesOf(tie: Tie): bigint[] {
    const { entry } = tie.members[0];
    if (tie.pinned) return [entries[entry]];
    const values = listed ? listedFor(tie, listed) : moves.map((move) => entries[entry] + move);
    const ranked = values
      .filter((value) => mostDigits === Infinity || digitCount([value]) <= mostDigits)
      .map((value) => ({ value, distance: sum(errorsAt(value, tie, entries, ideals)) }))
      .sort((a, b) => a.distance - b.distance);
    if (ranked.length > 0) return ranked.map(({ value }) => value);
    const limit = mostDigits === Infinity ? '' : ` within ${flag('maxDepth', maxDepth)}`;
    throw new ConstantsError(
      `The constant ${entries[entry]} has no candidate${limit}; allow it more.`,
    );
  }

  const tunables = ties.map((tie): Tunable => {
    const places = tie.members.map(({ entry, negate }) => ({
      row: Math.floor(entry / columns),
      column: entry % columns,
      negate,
    }));
    return { places, candidates: candidatesOf(tie) };
  });
  const shape = { rows: matrix.length, columns, tunables, countsTapAdders: isFilter, maxDepth };
  if (error === undefined) return { ...shape, allowances: [] };
  const errors = tunables.map(({ candidates }, at) =>
    candidates.map((value) => errorsAt(value, ties[at], entries, ideals)),
  );
  const problem = { ...shape, allowances: allowancesOf(shape, errors, error) };
  const nearest = tunables.map(() => 0);
  if (keepsAllowances(problem, nearest)) return problem;
  throw new ConstantsError(`Even the nearest candidates pass an error of ${error}; allow more.`);
}
