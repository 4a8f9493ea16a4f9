import fc from 'fast-check';
import { expect, it } from 'vitest';
import { toColumn, toMatrix } from '../../testing/graphs.ts';
import { symmetryOf } from '../dataflow/forms.ts';
import { chosenMatrix, keepsAllowances } from './problem.ts';
import { tunableProblem } from './tolerance.ts';

const anyChoices = (problem, picks) =>
  problem.tunables.map(({ candidates }, at) => picks[at % picks.length] % candidates.length);
const picks = fc.array(fc.nat(), { minLength: 1 });
const norm = (moves) => moves.reduce((total, move) => total + Math.abs(Number(move)), 0);

it('allows just the moves whose rows and columns keep the bound', () => {
  const rows = fc.array(fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 3, maxLength: 3 }), {
    minLength: 1,
    maxLength: 3,
  });
  fc.assert(
    fc.property(rows, fc.nat(5), fc.boolean(), picks, (given, error, together, picks) => {
      const matrix = toMatrix(given);
      const problem = tunableProblem(matrix, { range: 2, error, together });
      const choices = anyChoices(problem, picks);
      const moves = chosenMatrix(problem, choices).map((row, at) =>
        row.map((value, column) => value - matrix[at][column]),
      );
      const lines = [...moves, ...moves[0].map((_, column) => moves.map((row) => row[column]))];
      expect(moves.flat().every((move) => norm([move]) <= 2)).toBe(true);
      expect(keepsAllowances(problem, choices)).toBe(lines.every((line) => norm(line) <= error));
    }),
  );
});

it.for([
  [[3, -19, 47, -19, 3], 'symmetric'],
  [[0, 0, 7, 29, 29, 7, 0], 'symmetric'],
  [[7, -29, 0, 29, -7], 'antisymmetric'],
])('keeps %j %s whatever is chosen', ([taps, symmetry]) => {
  const problem = tunableProblem(toColumn(taps), { range: 2 }, { isFilter: true });
  fc.assert(
    fc.property(picks, (picks) => {
      expect(symmetryOf(chosenMatrix(problem, anyChoices(problem, picks)).flat())).toBe(symmetry);
    }),
  );
});

it('offers only candidates that can meet a depth limit', () => {
  const { tunables } = tunableProblem(toColumn([11]), { range: 2 }, { maxDepth: 1 });
  expect(tunables[0].candidates).toEqual([10n, 12n, 9n]);
});

it('refuses too many candidates, none, and sets that do not match the constants', () => {
  const constants = toColumn([683]);
  expect(() => tunableProblem(constants, { range: 2 ** 40 })).toThrow(/limit/);
  expect(() => tunableProblem(constants, { candidates: [[]] })).toThrow(/no candidate/);
  expect(() => tunableProblem(constants, { candidates: [[1n], [2n]] })).toThrow(/2 sets/);
  expect(() => tunableProblem(constants, { candidates: [[1n]], error: 5 })).toThrow(/nearest/);
});
