import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { expectComputes, solveChecked, toColumn, toMatrix } from '../../../testing/graphs.ts';
import { quantise } from '../../coefficients/quantise.ts';
import { transformMatrix } from '../../coefficients/transforms.ts';
import { leastDepth } from '../../graph/bounds.ts';
import { graphMatrix } from '../../graph/evaluate.ts';
import { graphDepth } from '../../graph/graph.ts';
import { digitsOf } from '../../numbers/digits.ts';
import { Random } from '../../numbers/random.ts';
import { digitCount } from '../../numbers/vectors.ts';
import { best } from '../../solvers/parallel/best.ts';
import { hcmvm } from '../../solvers/parallel/cmvm/hcmvm.ts';
import { contextFor } from '../../solvers/solve.ts';
import { tunableProblem } from '../tolerance.ts';
import { tuneWith } from '../tune.ts';
import { auraTuner, repeatedPairs } from './aura.ts';
import { bestMatrixTuner } from './best.ts';
import { refit } from './refit.ts';

const parse = (text) => toMatrix(text.split('; ').map((row) => row.split(' ')));
const DCT = transformMatrix('dct', 8).map((row) => quantise(row, { fracBits: 8 }).integers);
const total = (values) => values.reduce((a, b) => a + b, 0);

function randomMatrix(size, seed) {
  const random = new Random(seed);
  const row = () => Array.from({ length: size }, () => 129 + random.below(127));
  return toMatrix(Array.from({ length: size }, row));
}

function isWithin(original, tuned, { range = Infinity, error = Infinity }) {
  const moves = original.map((row, j) =>
    row.map((entry, k) => Math.abs(Number(tuned[j][k] - entry))),
  );
  const lines = [...moves, ...moves[0].map((_, k) => moves.map((row) => row[k]))];
  return moves.flat().every((move) => move <= range) && lines.every((line) => total(line) <= error);
}

async function tuned(tuner, matrix, tolerance, { maxDepth, isFilter, ...options } = {}) {
  const problem = tunableProblem(matrix, tolerance, { maxDepth, isFilter });
  const result = await tuneWith(tuner, tuner === auraTuner ? hcmvm : best, problem, options);
  expectComputes(result.graph, result.matrix);
  expect(isWithin(matrix, result.matrix, tolerance)).toBe(true);
  const depth = graphDepth(result.graph);
  const limit = maxDepth === 'min' ? leastDepth(result.matrix, options.digits) : maxDepth;
  expect(depth).toBeLessThanOrEqual(limit ?? Infinity);
  return { ...result, depth };
}

function* matricesNear(matrix, range) {
  const entries = matrix.flat();
  const side = 2 * range + 1;
  for (let code = 0; code < side ** entries.length; code++) {
    const move = (at) => BigInt((Math.floor(code / side ** at) % side) - range);
    yield matrix.map((row, j) => row.map((entry, k) => entry + move(j * row.length + k)));
  }
}

const matrices = (rows, columns, most) =>
  fc.tuple(rows, columns).chain(([height, width]) => {
    const row = fc.array(fc.bigInt(-most, most), { minLength: width, maxLength: width });
    return fc.array(row, { minLength: height, maxLength: height });
  });
const between = (min, max) => fc.integer({ min, max });

describe('the count of repeated pairs', () => {
  it("is the paper's on its first matrix, and has the pair that it overlooks in the second", () => {
    expect(repeatedPairs(parse('24 36; 10 24'), 'csd')).toBe(2);
    // 4 x0 - x0, x0 + 2 x1 and 2 x0 - x1, twice each.
    expect(repeatedPairs(parse('24 36; 12 24'), 'csd')).toBe(6);
  });

  it('agrees with a comparison of every two pairs', () => {
    const system = fc.constantFrom('csd', 'binary');
    fc.assert(
      fc.property(matrices(between(1, 3), between(1, 3), 300n), system, (matrix, digits) => {
        const pairs = matrix.flatMap((row) => {
          const terms = row.flatMap((entry, input) =>
            digitsOf(entry, digits).map(({ shift, negate }) => [input, (negate ? -1 : 1) << shift]),
          );
          return terms.flatMap(([x, a], at) =>
            terms.slice(0, at).map(([y, b]) => `${x} ${y} ${a / b}`),
          );
        });
        const repeated = pairs.filter((pair) => pairs.indexOf(pair) !== pairs.lastIndexOf(pair));
        expect(repeatedPairs(matrix, digits)).toBe(repeated.length);
      }),
    );
  });
});

describe('aura', () => {
  it("gives the matrix and the adders of the paper's example", async () => {
    const [matrix, tolerance] = [parse('23 37; 11 25'), { range: 4, error: 2 }];
    const printed = parse('24 36; 12 24');
    expect(await tuned(auraTuner, matrix, tolerance)).toMatchObject({ matrix: printed, adders: 4 });
    expect(await tuned(auraTuner, matrix, tolerance, { maxDepth: 'min' })).toMatchObject({
      matrix: printed,
      adders: 5,
      depth: 2,
    });
  });

  it.each([
    [0, '126 106 71 25 118 49 91', 56, 58],
    [4, '126 106 72 24 118 48 91', 54, 54],
    [8, '128 106 72 24 118 48 92', 48, 48],
    [16, '128 104 68 24 120 48 92', 46, 46],
  ])('meets Tables III and V at error %i', async (error, constants, adders, shallowAdders) => {
    const tolerance = { range: 4, error, together: true };
    const free = await tuned(auraTuner, DCT, tolerance);
    const { matrix } = free;
    const found = [...matrix[1].slice(0, 4), ...matrix[2].slice(0, 2), matrix[0][0]];
    expect(found.join(' ')).toBe(constants);
    expect(free.adders).toBeLessThanOrEqual(adders);
    const shallow = await tuned(auraTuner, DCT, tolerance, { maxDepth: 'min' });
    expect(shallow.adders).toBeLessThanOrEqual(shallowAdders);
    expect(shallow.depth).toBe(5);
  });

  it('finds the fewest digits that brute force does, within a depth limit too', async () => {
    const shapes = fc.oneof(
      matrices(between(1, 2), between(1, 2), 200n),
      matrices(between(3, 4), between(1, 1), 200n),
    );
    const system = fc.constantFrom('csd', 'binary');
    await fc.assert(
      fc.asyncProperty(
        shapes,
        between(0, 5),
        system,
        fc.boolean(),
        async (matrix, error, digits, limits) => {
          const tolerance = { range: 2, error };
          const maxDepth = limits ? leastDepth(matrix, digits) : undefined;
          const counts = [...matricesNear(matrix, 2)]
            .filter((near) => isWithin(matrix, near, tolerance))
            .filter((near) => !limits || leastDepth(near, digits) <= maxDepth)
            .map((near) => digitCount(near.flat(), digits));
          const result = await tuned(auraTuner, matrix, tolerance, { digits, maxDepth });
          expect(digitCount(result.matrix.flat(), digits)).toBe(Math.min(...counts));
        },
      ),
      { numRuns: 40 },
    );
  });

  it('leaves a filter one tap', async () => {
    const { matrix, adders } = await tuned(
      auraTuner,
      toColumn([1, 3, -2]),
      { range: 4 },
      { isFilter: true },
    );
    expect(matrix.flat().filter(Boolean)).toHaveLength(1);
    expect(adders).toBe(0);
  });
});

describe('refitting', () => {
  it('gives only allowed matrices within the depth limit, with ever fewer adders', async () => {
    let saved = 0;
    for (const [seed, maxDepth] of [[1], [2], [3, 4], [4, 5]]) {
      const [matrix, tolerance] = [randomMatrix(4, seed), { range: 3, error: 6 }];
      const { graph: start } = await solveChecked(hcmvm, matrix, { maxDepth });
      const problem = tunableProblem(matrix, tolerance);
      const graphs = refit(problem, start, maxDepth ?? Infinity, 1e7, contextFor(best, { seed }));
      graphs.forEach((graph, at) => {
        expect(isWithin(matrix, graphMatrix(graph), tolerance)).toBe(true);
        expect(graphDepth(graph)).toBeLessThanOrEqual(maxDepth ?? Infinity);
        expect(graph.nodes.length).toBeLessThan((graphs[at - 1] ?? start).nodes.length);
      });
      saved += start.nodes.length - graphs.at(-1).nodes.length;
    }
    expect(saved).toBeGreaterThanOrEqual(20);
  });
});

describe('best', () => {
  const fast = { effort: 'fast' };

  it('never takes more adders than aura, or than best without tuning', async () => {
    const tolerances = fc.record(
      { range: between(0, 4), error: between(0, 6), together: fc.boolean() },
      { requiredKeys: ['range'] },
    );
    const shapes = fc
      .constantFrom(5n, 255n)
      .chain((most) => matrices(between(1, 3), between(2, 3), most));
    const depths = fc.constantFrom(undefined, 'min', 4);
    await fc.assert(
      fc.asyncProperty(shapes, tolerances, depths, async (matrix, tolerance, maxDepth) => {
        const options = { ...fast, maxDepth };
        const { adders } = await tuned(bestMatrixTuner, matrix, tolerance, options);
        expect(adders).toBeLessThanOrEqual(
          (await tuned(auraTuner, matrix, tolerance, options)).adders,
        );
        expect(adders).toBeLessThanOrEqual((await solveChecked(best, matrix, options)).adders);
      }),
      { numRuns: 40 },
    );
  });

  it('finds sharing that a count of digits cannot see', async () => {
    // The second row is one move from twice the first, and neither then has the fewest digits.
    const [matrix, tolerance] = [parse('683 1365 437; 1367 2730 874'), { range: 1, error: 1 }];
    const result = await tuned(bestMatrixTuner, matrix, tolerance, fast);
    const alone = await solveChecked(best, [matrix[0]], fast);
    expect(result.adders).toBeLessThanOrEqual(alone.adders);
  });

  it('beats aura on the DCT, and keeps its symmetry', async () => {
    const tolerance = { range: 4, error: 16, together: true };
    const { matrix, adders } = await tuned(bestMatrixTuner, DCT, tolerance, fast);
    expect(adders).toBeLessThan(44);
    const magnitudes = new Set(matrix.flat().map((entry) => Math.abs(Number(entry))));
    expect(magnitudes.size).toBeLessThanOrEqual(7);
  });

  it.each([28n, 45n, 200n])('takes constants of %i bits', async (bits) => {
    const random = new Random(5);
    const matrix = [0, 1].map(() => [random.bits(Number(bits)), -random.bits(Number(bits))]);
    const { adders } = await tuned(bestMatrixTuner, matrix, { range: 4, error: 6 }, fast);
    expect(adders).toBeLessThanOrEqual((await solveChecked(hcmvm, matrix)).adders);
  });

  it('keeps to candidates that are listed, however far apart', async () => {
    for (const far of [1000n, 1n << 70n]) {
      const candidates = [
        [43n, 51n, far],
        [85n, 17n],
        [-107n, 102n],
        [77n, 34n],
      ];
      const matrix = parse('43 85; -107 77');
      const { adders } = await tuned(bestMatrixTuner, matrix, { candidates }, fast);
      expect(adders).toBeLessThanOrEqual(3);
    }
  });

  it('gives a right graph once the time is up', async () => {
    const matrix = randomMatrix(4, 1);
    const result = await tuned(bestMatrixTuner, matrix, { range: 4 }, { expired: () => true });
    expect(result.matrix).toEqual(matrix);
  });
});
