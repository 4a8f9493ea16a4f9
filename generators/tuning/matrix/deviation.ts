import { abs, bitLength, largest, sum } from '../../numbers/integers.ts';
import { ERROR_TOLERANCE, type TunableProblem } from '../problem.ts';
import type { Signals } from './signals.ts';

/** Doubles then hold every coefficient exactly, with room for the nodes to grow. */
const WIDEST_CONSTANT = 30;
/** Bounds the memory of the tables. */
const MOST_TABLE_ENTRIES = 2 ** 20;

/** The candidates of one tunable, as tables over all the integers from its least to its greatest. */
interface Span {
  readonly least: number;
  /** How far the nearest candidate is. */
  readonly gaps: Float64Array;
  /** The entries that it sets, row by row, and the sign of each. */
  readonly entries: readonly number[];
  readonly signs: readonly number[];
  /** The allowances that it counts towards, each with the error of that nearest candidate. */
  readonly charges: readonly { readonly allowance: number; readonly errors: Float64Array }[];
}

/** For each integer from the least candidate to the greatest, the index of the nearest. */
function nearestCandidates(values: readonly number[], least: number): number[] {
  const sorted = [...values.keys()].sort((a, b) => values[a] - values[b]);
  let at = 0;
  return Array.from({ length: values[sorted[sorted.length - 1]] - least + 1 }, (_, step) => {
    const middle = (values[sorted[at]] + values[sorted[at + 1]]) / 2;
    if (least + step > middle) at++;
    return sorted[at];
  });
}

function spanOf({ tunables, allowances, columns }: TunableProblem, tunable: number): Span {
  const { candidates, places } = tunables[tunable];
  const values = candidates.map(Number);
  const least = values.reduce((a, b) => Math.min(a, b));
  const nearest = nearestCandidates(values, least);
  return {
    least,
    gaps: Float64Array.from(nearest, (choice, step) => Math.abs(least + step - values[choice])),
    entries: places.map(({ row, column }) => row * columns + column),
    signs: places.map(({ negate }) => (negate ? -1 : 1)),
    charges: allowances.flatMap(({ errors }, allowance) => {
      const byChoice = errors.get(tunable);
      return byChoice
        ? [{ allowance, errors: Float64Array.from(nearest, (at) => byChoice[at]) }]
        : [];
    }),
  };
}

/** Whether the candidates are narrow enough, and close enough together, for a `Deviation`. */
export function isMeasurable({ tunables }: TunableProblem): boolean {
  const reaches = tunables.map(({ candidates }) =>
    largest(candidates.map((value) => Number(abs(value - candidates[0])))),
  );
  const isNarrow = tunables.every(({ candidates }) => bitLength(candidates[0]) <= WIDEST_CONSTANT);
  return isNarrow && 2 * sum(reaches) <= MOST_TABLE_ENTRIES;
}

/** How far a graph's matrix is from the first candidates, and from any that is allowed. */
export class Deviation {
  /** The first candidates less the matrix, row by row. */
  readonly residual: Float64Array;
  private readonly aim: Float64Array;
  private readonly spans: readonly Span[];
  private readonly limits: readonly number[];
  private readonly spent: Float64Array;

  constructor(problem: TunableProblem) {
    const { rows, columns, tunables, allowances } = problem;
    this.residual = new Float64Array(rows * columns);
    this.aim = new Float64Array(rows * columns);
    this.spans = tunables.map((_, tunable) => spanOf(problem, tunable));
    this.limits = allowances.map(({ limit }) => limit);
    this.spent = new Float64Array(allowances.length);
    this.spans.forEach(({ entries, signs }, tunable) => {
      const first = Number(tunables[tunable].candidates[0]);
      entries.forEach((entry, at) => (this.aim[entry] = signs[at] * first));
    });
  }

  /** Sets the residual, and returns the sum of its squares. */
  compare({ editable, vectors }: Signals): number {
    const { residual, aim } = this;
    const offset = editable.outputNode(0) * editable.inputs;
    let squares = 0;
    for (let entry = 0; entry < aim.length; entry++) {
      const lack = aim[entry] - vectors[offset + entry];
      residual[entry] = lack;
      squares += lack * lack;
    }
    return squares;
  }

  /** By how much the matrix last compared misses its candidates, ties and allowances, in all. */
  excess(): number {
    const { residual, aim, spent, limits } = this;
    let excess = 0;
    spent.fill(0);
    for (const { least, gaps, entries, signs, charges } of this.spans) {
      const value = signs[0] * (aim[entries[0]] - residual[entries[0]]);
      const step = Math.min(Math.max(Math.round(value - least), 0), gaps.length - 1);
      const gap = gaps[step] + Math.abs(value - least - step);
      excess += gap;
      for (let at = 1; at < entries.length; at++) {
        excess += Math.abs(signs[at] * (aim[entries[at]] - residual[entries[at]]) - value);
      }
      for (const { allowance, errors } of charges) spent[allowance] += errors[step] + gap;
    }
    for (let allowance = 0; allowance < limits.length; allowance++) {
      const over = spent[allowance] - limits[allowance];
      if (over > ERROR_TOLERANCE) excess += over;
    }
    return excess;
  }
}
