// Pushes the last ripples under the mask, by steps of single taps between values that cost nothing.
// A point that stays violated gains weight until some step is worth taking for it.
import type { Budget } from '../../../search/budget.ts';
import type { Grid } from './grid.ts';
import { addScaled } from './linear-algebra.ts';
import type { ReadySet } from './ready-set.ts';

/** A little inside the mask, for what rises between the points of the grid. */
const LEVEL_SHARE = 0.02;
/** More forces a step sooner, and a worse one for the other points. */
const WEIGHT_GROWTH = 1.5;
/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_POINT = 6;
const WORK_PER_CHANGE = 80;

export interface RepairOptions {
  readonly grid: Grid;
  readonly budget: Budget;
  readonly ready: ReadySet;
  readonly scale: number;
  /** How far the best real taps are inside the mask. */
  readonly room: number;
}

interface Step {
  readonly tap: number;
  readonly value: number;
}

/** Values that keep the mask on the grid, or null where that many steps find none. */
export function repair(
  start: Int32Array,
  startErrors: Float64Array,
  steps: number,
  { grid, budget, ready, scale, room }: RepairOptions,
): Int32Array | null {
  const [values, errors] = [start.slice(), startErrors.slice()];
  const weights = new Float64Array(errors.length).fill(1);
  const level = 1 - LEVEL_SHARE * room;
  // The violated points, and then those that a step may violate.
  const watched = new Int32Array(errors.length);
  let [violatedCount, watchedCount] = [0, 0];

  function watch(): void {
    const near = level - 2 * room;
    let [violated, count] = [0, 0];
    for (let point = 0; point < errors.length; point++) {
      const size = Math.abs(errors[point]);
      if (size <= near) continue;
      watched[count++] = point;
      if (size <= level) continue;
      watched[count - 1] = watched[violated];
      watched[violated++] = point;
    }
    violatedCount = violated;
    watchedCount = count;
    budget.spent += WORK_PER_POINT * errors.length;
  }

  function bestStep(): Step | null {
    let best: Step | null = null;
    let greatestGain = 0;
    for (let tap = 0; tap < values.length; tap++) {
      const present = values[tap];
      for (let side = 0; present !== 0 && side < 2; side++) {
        const value = ready.next(present, side === 0);
        const gain = gainOf(tap, (value - present) / scale, greatestGain);
        if (gain <= greatestGain) continue;
        best = { tap, value };
        greatestGain = gain;
      }
    }
    return best;
  }

  /** How much weighted violation a change removes. The count stops once it cannot beat `toBeat`. */
  function gainOf(tap: number, change: number, toBeat: number): number {
    const column = grid.columns[tap];
    let gain = 0;
    let at = 0;
    for (; at < violatedCount; at++) {
      const point = watched[at];
      const after = Math.max(Math.abs(errors[point] + change * column[point]), level);
      gain += weights[point] * (Math.abs(errors[point]) - after);
    }
    for (; at < watchedCount && gain > toBeat; at++) {
      const point = watched[at];
      const excess = Math.abs(errors[point] + change * column[point]) - level;
      if (excess > 0) gain -= weights[point] * excess;
    }
    budget.spent += WORK_PER_POINT * at + WORK_PER_CHANGE;
    return gain;
  }

  for (let count = 0; count < steps; count++) {
    watch();
    if (violatedCount === 0) return values;
    const step = bestStep();
    if (step) {
      addScaled(errors, grid.columns[step.tap], (step.value - values[step.tap]) / scale);
      values[step.tap] = step.value;
    } else {
      for (let at = 0; at < violatedCount; at++) weights[watched[at]] *= WEIGHT_GROWTH;
    }
  }
  return null;
}
