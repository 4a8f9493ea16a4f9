// The greatest weighted error, smoothed: log Σ 2·cosh(β·error) / β. It is convex in the taps, so
// Newton's method finds the best values for those that are still free, and its curvature tells what
// it costs to put a tap elsewhere.
import type { Budget } from '../../../search/budget.ts';
import { copiesOf } from '../symmetric.ts';
import { greatestMagnitude, type Grid } from './grid.ts';
import { addCombination, addScaled, Cholesky, squaredNorm } from './linear-algebra.ts';

/** Points under e^-this of the greatest share are left out. More is more exact, and slower. */
const NEGLIGIBLE_EXPONENT = 7;
/** The share of the curvature that is spread over the grid, so that no step ignores a point. */
const EVEN_SHARE = 0.02;
/** Keeps a nearly singular curvature positive definite in doubles. */
const LEAST_RELATIVE_PIVOT = 1e-13;
/** Where Newton's method and its line search stop. Looser is quicker, and centres less well. */
const SETTLED_DECREMENT = 0.1;
const LONGEST_STEP = 4;
const SHORTEST_STEP = 1 / 64;
/** What an exponential costs, in multiplications. */
const EXPONENTIAL_WORK = 12;

/** Holds a gain that nothing else decides. More keeps it nearer to where it was. */
const GAIN_STIFFNESS = 16;

/** Among the free variables, the one that scales all taps alike. It comes first. */
export const GAIN = -1;

const evenMomentsByGrid = new WeakMap<Grid, Float64Array>();

function evenMomentsOf(grid: Grid): Float64Array {
  const known = evenMomentsByGrid.get(grid);
  if (known) return known;
  const moments = new Float64Array(grid.length);
  for (const harmonics of grid.harmonics) addScaled(moments, harmonics, EVEN_SHARE / grid.size);
  evenMomentsByGrid.set(grid, moments);
  return moments;
}

/** The points that bear on the soft peak. */
interface ActivePoints {
  readonly softPeak: number;
  readonly count: number;
  readonly points: Int32Array;
  /** The first and second derivatives by each point's error, times `total`; the second over β. */
  readonly slopes: Float64Array;
  readonly shares: Float64Array;
  readonly total: number;
}

interface Scratch extends Pick<ActivePoints, 'points' | 'slopes' | 'shares'> {
  readonly change: Float64Array;
  readonly trial: Float64Array;
}

/** One allocation, since a relaxation is made at every step of the search. */
function scratchFor(size: number): Scratch {
  const buffer = new ArrayBuffer(5 * size * Float64Array.BYTES_PER_ELEMENT);
  const [slopes, shares, change, trial] = [1, 2, 3, 4].map(
    (part) => new Float64Array(buffer, part * size * Float64Array.BYTES_PER_ELEMENT, size),
  );
  return { points: new Int32Array(buffer, 0, size), slopes, shares, change, trial };
}

/** Real taps of a half, with their errors on the grid. */
export class Relaxation {
  readonly taps: Float64Array;
  readonly errors: Float64Array;
  /** β. The greater, the nearer the soft peak is to the true one. */
  readonly sharpness: number;
  /** What all taps have been multiplied by, where the gain is free. */
  stretch = 1;
  private readonly grid: Grid;
  private readonly budget: Budget;
  private readonly scratch: Scratch;
  private known: ActivePoints | null = null;

  /** Copies the taps, and their errors if those are known. */
  constructor(
    grid: Grid,
    budget: Budget,
    sharpness: number,
    taps: Float64Array,
    errors?: Float64Array,
  ) {
    this.grid = grid;
    this.budget = budget;
    this.sharpness = sharpness;
    this.taps = taps.slice();
    this.errors = errors?.slice() ?? grid.errorsOf(taps);
    if (!errors) budget.spent += grid.size * taps.length;
    this.scratch = scratchFor(grid.size);
  }

  get softPeak(): number {
    return this.active.softPeak;
  }

  /** Once centred: no values of the free taps give a true peak much under this. */
  get floor(): number {
    const { count, points, slopes, total } = this.active;
    let mean = 0;
    for (let at = 0; at < count; at++) mean += slopes[at] * this.errors[points[at]];
    return mean / total;
  }

  /** The value of `GAIN` is the share by which the taps then grow. */
  set(taps: readonly number[], values: ArrayLike<number>): void {
    if (taps[0] === GAIN) {
      this.set(taps.slice(1), Array.from(values).slice(1));
      return this.stretchBy(1 + values[0]);
    }
    const changes = taps.map((tap, index) => values[index] - this.taps[tap]);
    addCombination(this.errors, this.grid.columns, taps, changes);
    taps.forEach((tap, index) => (this.taps[tap] = values[index]));
    this.known = null;
    this.budget.spent += this.errors.length * taps.length;
  }

  private stretchBy(factor: number): void {
    const { errors, taps } = this;
    const { targets } = this.grid;
    for (let at = 0; at < errors.length; at++)
      errors[at] = (errors[at] + targets[at]) * factor - targets[at];
    for (let at = 0; at < taps.length; at++) taps[at] *= factor;
    this.stretch *= factor;
    this.known = null;
    this.budget.spent += 2 * errors.length;
  }

  /** What a unit of the variable adds to the errors. */
  private columnOf(variable: number): Float64Array {
    if (variable !== GAIN) return this.grid.columns[variable];
    return this.errors.map((error, at) => error + this.grid.targets[at]);
  }

  /** Moves the free taps towards their best values. Gives the curvature among them, over β. */
  centre(free: readonly number[], mostSteps: number): Cholesky {
    for (let step = 1; ; step++) {
      const active = this.active;
      const curvature = this.curvatureOf(free, active);
      const descent = curvature.forward(this.descent(free));
      const decrement = squaredNorm(descent) * this.sharpness ** 2;
      // The logarithm flattens the sum, so that the step is longer than the sum's own.
      const stride = 1 / Math.max(1 - decrement, 1 / LONGEST_STEP);
      const moved = this.advance(free, curvature.backward(descent), stride, active.softPeak);
      if (!moved || decrement < SETTLED_DECREMENT || step >= mostSteps) return curvature;
    }
  }

  private get active(): ActivePoints {
    return (this.known ??= this.activePointsOf(this.errors));
  }

  /** Overwrites the lists of the last call. */
  private activePointsOf(errors: Float64Array): ActivePoints {
    const { sharpness } = this;
    const { points, slopes, shares } = this.scratch;
    this.known = null;
    const peak = greatestMagnitude(errors);
    const threshold = peak - NEGLIGIBLE_EXPONENT / sharpness;
    const product = Math.exp(-2 * sharpness * peak);
    let [count, total] = [0, 0];
    for (let point = 0; point < errors.length; point++) {
      const size = Math.abs(errors[point]);
      if (size < threshold) continue;
      const near = Math.exp(sharpness * (size - peak));
      const far = product / near;
      points[count] = point;
      slopes[count] = errors[point] < 0 ? far - near : near - far;
      shares[count++] = near + far;
      total += near + far;
    }
    this.budget.spent += 3 * errors.length + EXPONENTIAL_WORK * count;
    return { softPeak: peak + Math.log(total) / sharpness, count, points, slopes, shares, total };
  }

  /** The slope of the soft peak down each of these taps, over β. */
  descent(free: readonly number[]): Float64Array {
    const { count, points, slopes, total } = this.active;
    const descent = new Float64Array(free.length);
    for (let index = 0; index < free.length; index++) {
      const column = this.columnOf(free[index]);
      let slope = 0;
      for (let at = 0; at < count; at++) slope += slopes[at] * column[points[at]];
      descent[index] = -slope / (total * this.sharpness);
    }
    this.budget.spent += count * free.length;
    return descent;
  }

  /** A product of two cosines is a sum of two, so one sum for each order serves every pair of taps. */
  private curvatureOf(free: readonly number[], active: ActivePoints): Cholesky {
    const { count, points, shares, total } = active;
    const { length, harmonics } = this.grid;
    const moments = evenMomentsOf(this.grid).map((moment) => moment * total);
    addCombination(moments, harmonics, points, shares, count);
    const leastPivot = (LEAST_RELATIVE_PIVOT * moments[0]) / total;

    const size = free.length;
    const offset = 1 - (length % 2);
    const matrix = new Float64Array(size * size);
    const first = Number(free[0] === GAIN);
    for (let row = first; row < size; row++) {
      for (let column = first; column <= row; column++) {
        const a = free[row];
        const b = free[column];
        const mean = (moments[Math.abs(a - b)] + moments[a + b + offset]) / (2 * total);
        matrix[row * size + column] = copiesOf(a, length) * copiesOf(b, length) * mean;
      }
      matrix[row * size + row] += leastPivot;
    }
    if (first > 0)
      this.addGainCurvature(
        matrix,
        free,
        moments.map((moment) => moment / total),
      );
    this.budget.spent += count * length + size ** 3 / 6 + 4 * size ** 2;
    return new Cholesky(matrix, size, leastPivot);
  }

  /** The gain's column is the sum of the taps' columns, each times its tap. */
  private addGainCurvature(
    matrix: Float64Array,
    free: readonly number[],
    moments: Float64Array,
  ): void {
    const { taps } = this;
    const { length } = this.grid;
    const offset = 1 - (length % 2);
    const products = taps.map((_, a) => {
      let product = 0;
      for (let b = 0; b < taps.length; b++) {
        product +=
          copiesOf(b, length) * taps[b] * (moments[Math.abs(a - b)] + moments[a + b + offset]);
      }
      return (copiesOf(a, length) * product) / 2;
    });
    for (let row = 1; row < free.length; row++) matrix[row * free.length] = products[free[row]];
    matrix[0] = products.reduce((all, product, at) => all + product * taps[at], 0);
    matrix[0] += GAIN_STIFFNESS / this.sharpness ** 2;
    this.budget.spent += 3 * taps.length ** 2;
  }

  /** Goes along the direction by the longest of a halving series of steps that lowers the peak. */
  private advance(
    free: readonly number[],
    direction: Float64Array,
    longest: number,
    softPeak: number,
  ): boolean {
    const { errors } = this;
    const { change, trial } = this.scratch;
    const first = Number(free[0] === GAIN);
    change.fill(0);
    if (first > 0) addScaled(change, this.columnOf(GAIN), direction[0]);
    addCombination(change, this.grid.columns, free.slice(first), direction.subarray(first));
    this.budget.spent += change.length * free.length;
    for (let stride = longest; stride >= SHORTEST_STEP; stride /= 2) {
      for (let at = 0; at < errors.length; at++) trial[at] = errors[at] + stride * change[at];
      const active = this.activePointsOf(trial);
      if (!(active.softPeak < softPeak)) continue;
      errors.set(trial);
      this.known = active;
      if (first > 0) {
        const factor = 1 + stride * direction[0];
        this.taps.forEach((tap, at) => (this.taps[at] = tap * factor));
        this.stretch *= factor;
      }
      free.forEach((tap, index) => tap !== GAIN && (this.taps[tap] += stride * direction[index]));
      return true;
    }
    return false;
  }
}
