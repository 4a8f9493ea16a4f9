// Simulated annealing on the choices, each priced by the adders that H2MC takes for its matrix.
// That count is a good guide where constants repeat, as in a transform.
import { groupBy } from '../../collections.ts';
import { leastDepth } from '../../graph/bounds.ts';
import { abs, sum } from '../../numbers/integers.ts';
import type { Random } from '../../numbers/random.ts';
import { digitCount } from '../../numbers/vectors.ts';
import { annealStates } from '../../search/annealing.ts';
import { Budget } from '../../search/budget.ts';
import type { Context } from '../../solvers/algorithm.ts';
import { leastConflicting } from '../../solvers/parallel/cmvm/two-term/choices.ts';
import { eliminateRows } from '../../solvers/parallel/cmvm/two-term/eliminate.ts';
import { chosenMatrix, keepsAllowances, type TunableProblem } from '../problem.ts';

/** In adders. Higher roams further, and settles less. */
const TEMPERATURES = { initial: 1.5, final: 0.4 };
/** Charged to the budget, to stand for time. More ends the search sooner. */
const WORK_PER_ELIMINATION = 4000;
const WORK_PER_PAIR = 4;
/** The search is skipped unless it can try each change this often, and needs no more than that. */
const TRIES = { least: 3, most: 25 };

/** Tunables that start from one magnitude. They move alike, which keeps the matrix's symmetry. */
type Family = readonly number[];

interface Priced {
  readonly choices: readonly number[];
  readonly cost: number;
}

function familiesOf({ tunables }: TunableProblem): Family[] {
  const movable = [...tunables.keys()].filter((at) => tunables[at].candidates.length > 1);
  return [...groupBy(movable, (at) => abs(tunables[at].candidates[0])).values()];
}

/** Gives the family's first member that choice, and the others its like where they have one. */
function moveFamily(
  { tunables }: TunableProblem,
  family: Family,
  choice: number,
  choices: number[],
): void {
  const leading = tunables[family[0]].candidates;
  for (const tunable of family) {
    const { candidates } = tunables[tunable];
    const value = candidates[0] === leading[0] ? leading[choice] : -leading[choice];
    choices[tunable] = Math.max(0, candidates.indexOf(value));
  }
}

/** Moves one family, and then others back towards their first candidates until that is allowed. */
function neighbourOf(
  problem: TunableProblem,
  families: readonly Family[],
  before: readonly number[],
  random: Random,
): number[] | null {
  const choices = [...before];
  const [moved, ...others] = random.shuffled(families);
  moveFamily(problem, moved, random.below(problem.tunables[moved[0]].candidates.length), choices);
  for (const family of others) {
    if (keepsAllowances(problem, choices)) return choices;
    moveFamily(problem, family, random.below(choices[family[0]]), choices);
  }
  return keepsAllowances(problem, choices) ? choices : null;
}

function sharedAdders(
  problem: TunableProblem,
  choices: readonly number[],
  maxDepth: number,
  { random, expired }: Context,
): number {
  const matrix = chosenMatrix(problem, choices);
  if (leastDepth(matrix) > maxDepth) return Infinity;
  const options = { choice: leastConflicting(random), expired };
  return eliminateRows({ matrix, maxDepth }, 'csd', options).adders;
}

/** Allowed choices within the depth limit, the fewest adders first. None for a large problem. */
export function choicesThatShare(
  problem: TunableProblem,
  start: readonly number[],
  maxDepth: number,
  work: number,
  context: Context,
): (readonly number[])[] {
  const { random, expired } = context;
  const families = familiesOf(problem);
  const changes = sum(families.map(([first]) => problem.tunables[first].candidates.length));
  const pairs = sum(chosenMatrix(problem, start).map((row) => digitCount(row) ** 2));
  const affordable = work / (WORK_PER_ELIMINATION + WORK_PER_PAIR * pairs);
  if (affordable < TRIES.least * changes) return [];

  const moves = Math.min(affordable, TRIES.most * changes);
  const budget = new Budget(moves, expired, 1);
  const { initial, final } = TEMPERATURES;
  const cooling = (): number => initial + ((final - initial) * budget.spent) / moves;
  const priced = new Map<string, Priced>();
  const price = (choices: readonly number[]): Priced => ({
    choices,
    cost: sharedAdders(problem, choices, maxDepth, context),
  });
  const annealing = { budget, random, cooling, afterStep: () => budget.spent++ };
  annealStates(price(start), annealing, (current) => {
    const choices = neighbourOf(problem, families, current.choices, random);
    if (!choices) return null;
    const key = choices.join();
    const next = priced.get(key) ?? price(choices);
    if (next.cost === Infinity) return null;
    priced.set(key, next);
    return next;
  });
  return [...priced.values()].sort((a, b) => a.cost - b.cost).map(({ choices }) => choices);
}
