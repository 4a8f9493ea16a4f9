import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DifferenceProgram } from './differences.ts';

const [VARIABLES, MOST] = [5, 4];
const variable = fc.nat(VARIABLES - 1);
const constraints = fc.array(fc.tuple(variable, variable, fc.integer({ min: -2, max: 2 })));
const charges = fc.array(fc.tuple(variable, variable, fc.nat(9)));

function* everyPoint(point = [0]) {
  if (point.length === VARIABLES) yield point;
  else for (let value = 0; value <= MOST; value++) yield* everyPoint([...point, value]);
}

it('finds the least of the optima that trying every point finds', () => {
  const property = fc.property(constraints, charges, (required, charged) => {
    const program = new DifferenceProgram(VARIABLES);
    for (let at = 1; at < VARIABLES; at++) program.require(at, 0, -MOST);
    for (const each of required) program.require(...each);
    for (const each of charged) program.charge(...each);
    const costOf = (x) => charged.reduce((sum, [a, b, price]) => sum + price * (x[b] - x[a]), 0);
    const feasible = [...everyPoint()].filter((x) =>
      required.every(([a, b, d]) => x[b] - x[a] >= d),
    );
    const least = Math.min(...feasible.map(costOf));
    const solved = program.solve(MOST);
    expect(solved && [...solved]).toEqual(feasible.find((x) => costOf(x) === least) ?? null);
  });
  fc.assert(property, { numRuns: 400 });
});
