// Aksoy, Flores and Monteiro, "A Novel Method for the Approximation of Multiplierless Constant
// Matrix Vector Multiplication": AURA, and AURA-DC under a depth limit.
import { leastDepth } from '../../graph/bounds.ts';
import { digitsOf, type DigitSystem } from '../../numbers/digits.ts';
import { sum } from '../../numbers/integers.ts';
import { type Matrix, widestBits } from '../../numbers/vectors.ts';
import { hcmvmOverTies } from '../../solvers/parallel/cmvm/hcmvm-over-ties.ts';
import { chosenMatrix, errorOf, firstChoices, type Tuner } from '../problem.ts';
import { cheapestMatrices, type Price } from './cheapest-matrices.ts';
import { solveChosen } from './solve-chosen.ts';

/** The paper's O(C): the occurrences of all pairs of terms that repeat, up to shift and sign. */
export function repeatedPairs(matrix: Matrix, system: DigitSystem): number {
  const columns = matrix[0].length;
  const shifts = widestBits(matrix.flat()) + 1;
  const rows = matrix.map((row) => row.map((entry) => digitsOf(entry, system)));
  let total = 0;
  // One pair of columns at a time, which bounds the memory.
  const counts = new Int32Array(4 * shifts);
  for (let left = 0; left < columns; left++) {
    for (let right = left; right < columns; right++) {
      for (const row of rows) {
        for (const a of row[left]) {
          for (const b of row[right]) {
            if (left === right && b.shift <= a.shift) continue;
            const count = ++counts[
              2 * (shifts + b.shift - a.shift) + Number(a.negate !== b.negate)
            ];
            // The first occurrence counts once there is a second.
            if (count > 1) total += count === 2 ? 2 : 1;
          }
        }
      }
      counts.fill(0);
    }
  }
  return total;
}

export const auraTuner: Tuner = async (problem, context) => {
  const digits: Price = (value) => digitsOf(value, context.digits).length;
  const found = await cheapestMatrices(problem, digits, problem.rows + problem.columns, context);
  const ranked = found
    .map((choices) => {
      const matrix = chosenMatrix(problem, choices);
      return {
        choices,
        depth: problem.maxDepth === 'min' ? leastDepth(matrix, context.digits) : 0,
        pairs: repeatedPairs(matrix, context.digits),
        error: sum(problem.allowances.map((allowance) => errorOf(allowance, choices))),
      };
    })
    .sort((a, b) => a.depth - b.depth || b.pairs - a.pairs || a.error - b.error);
  const choices = ranked[0]?.choices ?? firstChoices(problem);
  return solveChosen(hcmvmOverTies, problem, choices, context);
};
