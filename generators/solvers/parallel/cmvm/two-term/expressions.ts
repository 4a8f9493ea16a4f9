import type { Term } from '../../../../graph/graph.ts';
import { digitsOf, type DigitSystem } from '../../../../numbers/digits.ts';
import type { Vector } from '../../../../numbers/vectors.ts';

/** A sum of terms. A term's `node` is a variable, which occurs at most once at each shift. */
export interface Expression {
  readonly terms: readonly Term[];
  /** Infinity, or a depth that a balanced tree over the terms meets. */
  readonly maxDepth: number;
}

/** Expressions with their common subexpressions taken out. */
export interface Elimination {
  /** Each defines a further variable, numbered after the given ones, as a sum of earlier ones. */
  readonly subexpressions: readonly (readonly [Term, Term])[];
  /** What remains of each expression. */
  readonly expressions: readonly Expression[];
  /** Of every variable, given or new. */
  readonly depths: readonly number[];
  /** One for each subexpression, and those that sum what remains. */
  readonly adders: number;
}

/** The vector as a term for each digit; variable i stands for entry i. */
export function expressionOf(vector: Vector, digits: DigitSystem, maxDepth: number): Expression {
  const terms = vector.flatMap((entry, node) =>
    digitsOf(entry, digits).map(({ shift, negate }) => ({ node, shift, negate })),
  );
  return { terms, maxDepth };
}

/** Smaller shares are rounded up to this power of two, which keeps their sums exact. */
const LEAST_SHARE_EXPONENT = -50;

/** Terms can be summed within `maxDepth` if their shares add up to 1 at most. */
export function depthShare(depth: number, maxDepth: number): number {
  return 2 ** Math.max(depth - maxDepth, LEAST_SHARE_EXPONENT);
}

/** By how much the shares grow when two terms become one; not at all at equal depths. */
export function shareGrowth(firstDepth: number, secondDepth: number, maxDepth: number): number {
  if (firstDepth === secondDepth || maxDepth === Infinity) return 0;
  return Math.abs(depthShare(firstDepth, maxDepth) - depthShare(secondDepth, maxDepth));
}
