import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { expectComputes, toMatrix } from '../../../../../testing/graphs.ts';
import { GraphBuilder } from '../../../../graph/builder.ts';
import { graphDepth, plainTerm } from '../../../../graph/graph.ts';
import { Random } from '../../../../numbers/random.ts';
import { firstFound, leastConflicting } from './choices.ts';
import { buildElimination, eliminate } from './eliminate.ts';
import { expressionOf } from './expressions.ts';

const inOrder = (a, b) => a.node - b.node || a.shift - b.shift;
const nameOf = (a, b) => `${a.node} ${b.node} ${b.shift - a.shift} ${a.negate !== b.negate}`;
const leavesOf = (terms, depths) => terms.reduce((total, { node }) => total + 2 ** depths[node], 0);

/** Every pair's replaceable occurrences, counted afresh from the definition. */
function allOccurrences(expressions, depths) {
  const pairs = new Map();
  for (const expression of expressions) {
    const terms = expression.terms.toSorted(inOrder);
    terms.forEach((a, index) => {
      for (const b of terms.slice(index + 1)) {
        const found = pairs.get(nameOf(a, b)) ?? [];
        pairs.set(nameOf(a, b), found);
        const here = found.filter((occurrence) => occurrence.expression === expression);
        if (here.some((occurrence) => occurrence.b === a)) continue;
        const growth = Math.abs(2 ** depths[a.node] - 2 ** depths[b.node]);
        const leaves = leavesOf(terms, depths) + growth * (here.length + 1);
        if (leaves <= 2 ** expression.maxDepth) found.push({ expression, a, b });
      }
    });
  }
  return pairs;
}

/** Repeats an elimination by brute force, and checks that each step took a most common pair. */
function replay(given, givenDepths, outcome, checkStep = () => {}) {
  const expressions = given.map((expression) => ({ ...expression }));
  const depths = [...givenDepths];
  const most = (pairs) => Math.max(0, ...[...pairs.values()].map((found) => found.length));
  for (const [first, second] of outcome.subexpressions) {
    const pairs = allOccurrences(expressions, depths);
    const chosen = pairs.get(nameOf(first, second));
    expect(chosen.length).toBe(Math.max(2, most(pairs)));
    const ties = [...pairs.values()].filter((found) => found.length === chosen.length);
    checkStep(chosen, ties);
    for (const { expression, a, b } of chosen) {
      const term = { node: depths.length, shift: Math.min(a.shift, b.shift), negate: a.negate };
      expression.terms = [...expression.terms.filter((old) => old !== a && old !== b), term];
    }
    depths.push(Math.max(depths[first.node], depths[second.node]) + 1);
  }
  expect(most(allOccurrences(expressions, depths))).toBeLessThan(2);
  const sorted = (list) => list.map(({ terms }) => terms.toSorted(inOrder));
  expect(sorted(outcome.expressions)).toEqual(sorted(expressions));
  expect(outcome.depths).toEqual(depths);
}

function conflictsOf(pair, ties) {
  const terms = new Set(pair.flatMap(({ a, b }) => [a, b]));
  const clashes = (other) => other.some(({ a, b }) => terms.has(a) || terms.has(b));
  return ties.filter((other) => other !== pair && clashes(other)).length;
}

const WIDTH = 3;
const rows = fc.array(fc.array(fc.bigInt(-1023n, 1023n), { minLength: WIDTH, maxLength: WIDTH }), {
  minLength: 1,
  maxLength: 7,
});
const systems = fc.constantFrom('csd', 'binary');

describe('eliminate', () => {
  it('takes a most common pair that the limits allow, whatever the choice and capacity', () => {
    const setting = fc.record({
      depths: fc.array(fc.nat(2), { minLength: WIDTH, maxLength: WIDTH }),
      slacks: fc.array(fc.constantFrom(0, 0, 1, Infinity), { minLength: 7, maxLength: 7 }),
      capacity: fc.constantFrom(1, 8, undefined),
      choice: fc.nat(2),
    });
    fc.assert(
      fc.property(rows, systems, setting, (matrix, digits, { depths, slacks, ...options }) => {
        const expressions = matrix.map((row, index) => {
          const { terms } = expressionOf(row, digits, Infinity);
          const least = Math.ceil(Math.log2(Math.max(1, leavesOf(terms, depths))));
          return { terms, maxDepth: least + slacks[index] };
        });
        const random = new Random(1);
        const choices = [firstFound, leastConflicting(), leastConflicting(random)];
        const choice = choices[options.choice];
        replay(expressions, depths, eliminate(expressions, depths, { ...options, choice }));
      }),
      { numRuns: 150 },
    );
  });

  it('takes the fewest conflicts when asked to', () => {
    fc.assert(
      fc.property(rows, systems, (matrix, digits) => {
        const expressions = matrix.map((row) => expressionOf(row, digits, Infinity));
        const outcome = eliminate(expressions, [0, 0, 0], { choice: leastConflicting() });
        replay(expressions, [0, 0, 0], outcome, (chosen, ties) => {
          const fewest = Math.min(...ties.map((pair) => conflictsOf(pair, ties)));
          expect(conflictsOf(chosen, ties)).toBe(fewest);
        });
      }),
    );
  });

  it.each([
    [0b111n, 2],
    [0b1111n, 2],
    [0b11111n, 3],
    [0b11111111n, 3],
  ])('does not count overlaps within the run of ones in %s', (constant, adders) => {
    const expression = expressionOf([constant], 'binary', Infinity);
    expect(eliminate([expression], [0], { choice: firstFound }).adders).toBe(adders);
  });

  it('varies with the seed, and repeats with it', () => {
    const matrix = toMatrix([
      [171, 205, 147],
      [219, 183, 237],
      [153, 245, 199],
    ]);
    const expressions = matrix.map((row) => expressionOf(row, 'csd', Infinity));
    const run = (seed) =>
      JSON.stringify(
        eliminate(expressions, [0, 0, 0], { choice: leastConflicting(new Random(seed)) }),
      );
    expect(run(1)).toBe(run(1));
    expect(new Set([1, 2, 3, 4, 5].map(run)).size).toBeGreaterThan(1);
  });

  it('shares nothing once time has run out', () => {
    const expression = expressionOf([85n], 'csd', Infinity);
    const outcome = eliminate([expression], [0], { choice: firstFound, expired: () => true });
    expect(outcome).toMatchObject({ subexpressions: [], adders: 3 });
  });

  it('builds over terms that are sums already', () => {
    const builder = new GraphBuilder(2);
    const [x, y] = [plainTerm(0), plainTerm(1)];
    const variables = [builder.add(x, { ...y, shift: 1, negate: true }), y];
    const expressions = toMatrix([
      [5, 5],
      [17, 17],
    ]).map((row) => expressionOf(row, 'csd', 3));
    const outcome = eliminate(expressions, [1, 0], { choice: firstFound });
    const graph = builder.finish(buildElimination(builder, outcome, variables));
    expect(outcome.adders).toBe(3);
    expect(graphDepth(graph)).toBeLessThanOrEqual(3);
    expectComputes(
      graph,
      toMatrix([
        [5, -5],
        [17, -17],
      ]),
    );
  });
});
