/** A positive definite matrix as L·Lᵀ, with L lower triangular. */
export class Cholesky {
  readonly size: number;
  /** Row by row. */
  private readonly lower: Float64Array;

  /** Factors the lower triangle in place. No pivot falls under `leastPivot`, whatever is rounded. */
  constructor(matrix: Float64Array, size: number, leastPivot: number) {
    this.size = size;
    this.lower = matrix;
    for (let row = 0; row < size; row++) {
      const start = row * size;
      for (let column = 0; column <= row; column++) {
        const other = column * size;
        let rest = matrix[start + column];
        for (let at = 0; at < column; at++) rest -= matrix[start + at] * matrix[other + at];
        matrix[start + column] =
          column < row ? rest / matrix[other + column] : Math.sqrt(Math.max(rest, leastPivot));
      }
    }
  }

  /** The curvature along one variable, when the later ones are fixed and the earlier ones follow. */
  pivot(index: number): number {
    return this.lower[index * this.size + index] ** 2;
  }

  /** Solves L·y = values in place. The entries before `first` must be zero. */
  forward(values: Float64Array, first = 0): Float64Array {
    const { lower, size } = this;
    for (let row = first; row < size; row++) {
      let rest = values[row];
      for (let at = first; at < row; at++) rest -= lower[row * size + at] * values[at];
      values[row] = rest / lower[row * size + row];
    }
    return values;
  }

  /**
   * Solves Lᵀ·x = values in place, from the last entry to the first. `choose` may put another value
   * in the place of each, which those still to come then make up for.
   */
  backward(
    values: Float64Array,
    choose: (index: number, best: number) => number = (_, best) => best,
  ): Float64Array {
    const { lower, size } = this;
    for (let row = size - 1; row >= 0; row--) {
      const value = choose(row, values[row] / lower[row * size + row]);
      values[row] = value;
      for (let at = 0; at < row; at++) values[at] -= lower[row * size + at] * value;
    }
    return values;
  }

  /** The curvature along one variable, when all the others follow. */
  stiffness(index: number): number {
    const unit = new Float64Array(this.size);
    unit[index] = 1;
    return 1 / squaredNorm(this.forward(unit, index));
  }
}

export function squaredNorm(values: Float64Array): number {
  let total = 0;
  for (let at = 0; at < values.length; at++) total += values[at] * values[at];
  return total;
}

/**
 * Adds factors[k] · vectors[picks[k]] to the total, for each of the first `count` k. The search
 * spends much of its time here, and four vectors at once take half as long.
 */
export function addCombination(
  total: Float64Array,
  vectors: readonly Float64Array[],
  picks: ArrayLike<number>,
  factors: ArrayLike<number>,
  count = picks.length,
): void {
  let next = 0;
  for (; next + 4 <= count; next += 4) {
    const a = vectors[picks[next]];
    const b = vectors[picks[next + 1]];
    const c = vectors[picks[next + 2]];
    const d = vectors[picks[next + 3]];
    const timesA = factors[next];
    const timesB = factors[next + 1];
    const timesC = factors[next + 2];
    const timesD = factors[next + 3];
    for (let at = 0; at < total.length; at++) {
      total[at] += timesA * a[at] + timesB * b[at] + (timesC * c[at] + timesD * d[at]);
    }
  }
  for (; next < count; next++) addScaled(total, vectors[picks[next]], factors[next]);
}

export function addScaled(total: Float64Array, values: Float64Array, factor: number): void {
  for (let at = 0; at < total.length; at++) total[at] += factor * values[at];
}
