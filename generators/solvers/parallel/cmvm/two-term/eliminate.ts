import { GraphBuilder } from '../../../../graph/builder.ts';
import { plainTerm, substitute, type Term } from '../../../../graph/graph.ts';
import type { DigitSystem } from '../../../../numbers/digits.ts';
import type { Context, Problem, Solution } from '../../../algorithm.ts';
import type { Choice } from './choices.ts';
import { type Elimination, type Expression, expressionOf } from './expressions.ts';
import { sumNarrowestFirst } from './last-sums.ts';
import { Ranking } from './ranking.ts';
import { TermStore } from './term-store.ts';

export interface EliminationOptions {
  /** Picks among the most common pairs. */
  readonly choice: Choice;
  /** Once true, what has been shared so far is the outcome. */
  readonly expired?: () => boolean;
  /** How many pairs to count at first. Beyond it the rarer ones are counted later, to save memory. */
  readonly capacity?: number;
}

/** More takes more memory, and counts all the pairs again less often. */
const DEFAULT_CAPACITY = 2 ** 19;

/**
 * Replaces a most common pair of terms by a new variable, until no pair occurs twice.
 * An occurrence counts only if its expression's depth limit allows replacing it.
 * `depths` has the depth of each variable that the expressions may use.
 */
export function eliminate(
  expressions: readonly Expression[],
  depths: readonly number[],
  { choice, expired, capacity = DEFAULT_CAPACITY }: EliminationOptions,
): Elimination {
  const store = new TermStore(expressions, depths);
  const ranking = new Ranking(store, capacity);
  const choose = choice(ranking);
  while (!expired?.()) {
    const candidate = choose();
    if (candidate) ranking.replace(candidate);
    else if (!ranking.descend()) break;
  }
  return store.outcome();
}

/** An elimination over the digits of the rows, whose variables are the inputs. */
export function eliminateRows(
  { matrix, maxDepth }: Problem,
  digits: DigitSystem,
  options: EliminationOptions,
): Elimination {
  const rows = matrix.map((row) => expressionOf(row, digits, maxDepth));
  const depths = matrix[0].map(() => 0);
  return eliminate(rows, depths, options);
}

/**
 * Builds the subexpressions and then the expressions, and returns a term for each of those.
 * `variables` has a term for each given variable, no deeper than the elimination was told.
 */
export function buildElimination(
  builder: GraphBuilder,
  { subexpressions, expressions }: Elimination,
  variables: readonly (Term | null)[],
): (Term | null)[] {
  const images = [...variables];
  for (const [first, second] of subexpressions) {
    images.push(builder.add(substitute(first, images), substitute(second, images)));
  }
  return expressions.map(({ terms, maxDepth }) => {
    const built = terms.map((term) => substitute(term, images)).filter((term) => term !== null);
    return sumNarrowestFirst(builder, built, maxDepth);
  });
}

export function solveByElimination(problem: Problem, context: Context, choice: Choice): Solution {
  const inputs = problem.matrix[0].map((_, input) => plainTerm(input));
  const elimination = eliminateRows(problem, context.digits, { choice, expired: context.expired });
  const builder = new GraphBuilder(inputs.length);
  return { graph: builder.finish(buildElimination(builder, elimination, inputs)) };
}
