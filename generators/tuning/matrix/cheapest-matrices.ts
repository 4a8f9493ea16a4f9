// The 0-1 program of AURA: one candidate for each constant, at the least sum of their prices.
import { digitsOf } from '../../numbers/digits.ts';
import { sum } from '../../numbers/integers.ts';
import { byEffort } from '../../search/effort.ts';
import { minimise } from '../../search/ilp/highs.ts';
import { IntegerProgram, type LinearSum } from '../../search/ilp/program.ts';
import type { Context } from '../../solvers/algorithm.ts';
import { ERROR_TOLERANCE, keepsAllowances, type Tunable, type TunableProblem } from '../problem.ts';

/** Variables times programs. At `normal` it pays for the paper's iterations up to 16×16. */
const VARIABLES_SOLVED = byEffort(4e4, { high: 2e6 });

/** What one entry costs at that value, as a whole number. */
export type Price = (value: bigint, tunable: Tunable) => number;

/** The 0-1 variable of a candidate. */
interface Option {
  readonly choice: number;
  readonly variable: number;
  readonly digits: number;
}

/**
 * Leaves out a candidate where a nearer one is cheaper and has no more digits: no cheapest matrix
 * holds it, unless the nearer one is a zero and a tap must be left.
 */
function addOptions(
  program: IntegerProgram,
  { tunables, countsTapAdders }: TunableProblem,
  priceOf: Price,
  { digits: system }: Context,
): Option[][] {
  return tunables.map((tunable) => {
    let cheapest = { price: Infinity, digits: Infinity };
    return tunable.candidates.flatMap((value, choice) => {
      const [price, digits] = [priceOf(value, tunable), digitsOf(value, system).length];
      if (price > cheapest.price && digits >= cheapest.digits) return [];
      if (price < cheapest.price && (digits > 0 || !countsTapAdders)) cheapest = { price, digits };
      const variable = program.addVariable({ cost: price * tunable.places.length });
      return [{ choice, digits, variable }];
    });
  });
}

function onesOf(options: readonly Option[]): LinearSum {
  return options.map(({ variable }) => [variable, 1]);
}

function limitErrors(
  program: IntegerProgram,
  { allowances }: TunableProblem,
  options: readonly Option[][],
): void {
  for (const { errors, limit } of allowances) {
    const terms = [...errors].flatMap(([tunable, byChoice]): LinearSum =>
      options[tunable].map(({ variable, choice }) => [variable, byChoice[choice]]),
    );
    const moving = terms.filter(([, error]) => error > 0);
    program.constrain(-Infinity, moving, limit + ERROR_TOLERANCE);
  }
}

/** A row of more than 2^depth digits cannot be summed within that depth. */
function limitDepth(
  program: IntegerProgram,
  { rows, tunables, maxDepth }: TunableProblem,
  options: readonly Option[][],
): void {
  if (typeof maxDepth !== 'number') return;
  const sums = Array.from({ length: rows }, () => new Map<number, number>());
  tunables.forEach(({ places }, tunable) => {
    for (const { row } of places) {
      for (const { variable, digits } of options[tunable]) {
        if (digits > 0) sums[row].set(variable, (sums[row].get(variable) ?? 0) + digits);
      }
    }
  });
  for (const row of sums) program.constrain(-Infinity, [...row], 2 ** maxDepth);
}

/**
 * The choices of up to `count` matrices, all of the least price. Empty where the limits
 * of the effort or the time allow none to be found.
 */
export async function cheapestMatrices(
  problem: TunableProblem,
  priceOf: Price,
  count: number,
  context: Context,
): Promise<number[][]> {
  const program = new IntegerProgram();
  const options = addOptions(program, problem, priceOf, context);
  for (const each of options) program.constrain(1, onesOf(each), 1);
  limitErrors(program, problem, options);
  limitDepth(program, problem, options);
  if (problem.countsTapAdders) {
    program.constrain(1, onesOf(options.flat().filter(({ digits }) => digits > 0)), Infinity);
  }

  const affordable = Math.ceil(VARIABLES_SOLVED.at(context.effort) / program.variables.length);
  const iterations = Math.min(count, affordable);
  let found: number[][] = [];
  let least = Infinity;
  for (let iteration = 0; iteration < iterations; iteration++) {
    const { values } = await minimise(program, context);
    if (!values) break;
    const chosen = options.map((each) => each.find(({ variable }) => values[variable] > 0.5)!);
    const price = sum(chosen.map(({ variable }) => program.variables[variable].cost));
    if (price > least) break;
    program.constrain(-Infinity, onesOf(chosen), chosen.length - 1);
    const choices = chosen.map(({ choice }) => choice);
    // The solver's own tolerance is wider than ours.
    if (!keepsAllowances(problem, choices)) continue;
    // Only a search that the effort cut short can be undercut by a later one.
    found = price < least ? [choices] : [...found, choices];
    least = price;
  }
  return found;
}
