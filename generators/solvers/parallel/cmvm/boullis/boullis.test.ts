import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solveChecked, toMatrix } from '../../../../../testing/graphs.ts';
import { transformMatrix } from '../../../../coefficients/transforms.ts';
import { InputError } from '../../../../errors.ts';
import { nodeVectors } from '../../../../graph/evaluate.ts';
import { chainLengths } from '../../../../graph/timed.ts';
import { sum } from '../../../../numbers/integers.ts';
import { Random } from '../../../../numbers/random.ts';
import { digitCount } from '../../../../numbers/vectors.ts';
import { contextFor } from '../../../solve.ts';
import { boullis, shareAcrossDelays } from './boullis.ts';

const [CHOICES, GOALS] = boullis.variants;

function randomMatrix(rows, columns, seed) {
  const random = new Random(seed);
  return Array.from({ length: rows }, () =>
    Array.from({ length: columns }, () => BigInt(129 + random.below(127))),
  );
}

const share = (taps, delayLimit, options = {}) =>
  shareAcrossDelays(taps, delayLimit, contextFor(boullis, options));

describe('boullis', () => {
  it.each(CHOICES)("meets the paper's examples under %s", async (choice) => {
    const hadamard = transformMatrix('hadamard', 8).map((row) =>
      row.map(({ numerator }) => numerator),
    );
    const adders = async (matrix) =>
      (await solveChecked(boullis, matrix, { variants: [choice] })).adders;
    expect(await adders([[111463n]])).toBe(4);
    expect(await adders(hadamard)).toBe(24);
  });

  it('shares along rows and columns, as in section 4.2', async () => {
    const { graph } = await solveChecked(
      boullis,
      toMatrix([
        [5, 5, 1],
        [5, 5, 4],
        [1, 0, 1],
      ]),
    );
    expect(graph.nodes.length).toBe(5);
    expect(nodeVectors(graph)).toContainEqual([5n, 5n, 0n]);
  });

  it('is within 3% of Table 7 on random 8×8 matrices', async () => {
    const counts = [];
    for (let seed = 1; seed <= 10; seed++)
      counts.push((await solveChecked(boullis, randomMatrix(8, 8, seed))).adders);
    expect(sum(counts) / 10).toBeLessThan(113.2 * 1.03);
  });

  it('computes any matrix under every variant, with no more adders than digits need', async () => {
    const entry = fc.oneof(fc.bigInt(-300n, 300n), fc.constantFrom(0n, 1n, -1n, 85n));
    const matrices = fc.integer({ min: 1, max: 4 }).chain((length) =>
      fc.array(fc.array(entry, { minLength: length, maxLength: length }), {
        minLength: 1,
        maxLength: 4,
      }),
    );
    const variants = fc.tuple(fc.constantFrom(...CHOICES), fc.constantFrom(...GOALS));
    await fc.assert(
      fc.asyncProperty(matrices, variants, async (matrix, variants) => {
        const { adders } = await solveChecked(boullis, matrix, { variants });
        expect(adders).toBeLessThanOrEqual(
          sum(matrix.map((row) => Math.max(digitCount(row) - 1, 0))),
        );
      }),
    );
  });

  it('takes constants of 256 bits', async () => {
    const random = new Random(1);
    const matrix = [0, 1].map(() => [random.bits(256), -random.bits(256)]);
    expect((await solveChecked(boullis, matrix)).adders).toBeLessThan(
      0.7 * digitCount(matrix.flat()),
    );
  });

  it('is shallower for speed than for area', async () => {
    const [area, speed] = await Promise.all(
      GOALS.map((goal) => solveChecked(boullis, randomMatrix(8, 8, 1), { variants: [goal] })),
    );
    expect(speed.depth).toBeLessThan(area.depth);
    expect(speed.adders).toBe(area.adders);
  });

  it.each(CHOICES)(
    'finishes with a right graph whenever time runs out under %s',
    async (choice) => {
      const matrix = randomMatrix(5, 5, 1);
      const counts = [];
      for (const allowed of [0, 3, 10]) {
        let readings = 0;
        counts.push(
          (
            await solveChecked(boullis, matrix, {
              variants: [choice],
              expired: () => readings++ >= allowed,
            })
          ).adders,
        );
      }
      expect(counts[2]).toBeLessThan(counts[0]);
    },
  );

  it('refuses what it cannot serve', async () => {
    const optimal = { variants: ['graph-optimal'], effort: 'fast' };
    await expect(solveChecked(boullis, randomMatrix(24, 24, 1), optimal)).rejects.toThrow(
      /use --variant graph-heuristic/,
    );
    expect(() => share(new Array(4096).fill(21845n), Infinity)).toThrow(/lower --delay-limit/);
  });
});

describe('shareAcrossDelays', () => {
  it.each([
    [0, 4],
    [1, 3],
    [Infinity, 3],
  ])('builds (1, 5, 5, 1) under a limit of %d from %i adders and 3 delays', (limit, adders) => {
    const graph = share([1n, 5n, 5n, 1n], limit);
    expect(graph.nodes.length).toBe(adders);
    expect(sum(chainLengths(graph))).toBe(3);
  });

  it('uses a pattern again only within the limit', () => {
    const taps = [1n, 0n, 0n, 8n, 0n, 0n, 0n, -2n, 0n, 0n, -16n];
    expect([2, 3].map((limit) => share(taps, limit).nodes.length)).toEqual([3, 2]);
  });

  it('convolves, and delays no sum under a limit of 0', () => {
    const filters = fc
      .array(fc.bigInt(-500n, 500n), { minLength: 1, maxLength: 12 })
      .filter((taps) => taps.some(Boolean));
    fc.assert(
      fc.property(
        filters,
        fc.constantFrom(0, 1, 3, Infinity),
        fc.constantFrom(...CHOICES),
        (taps, limit, choice) => {
          const graph = share(taps, limit, { variants: [choice] });
          const read = ({ node, shift, negate, delay }, time) =>
            valueAt(node, time - delay) * (negate ? -1n : 1n) * 2n ** BigInt(shift);
          const valueAt = (node, time) =>
            node === 0
              ? BigInt(time === 0)
              : graph.nodes[node - 1].terms.reduce((total, term) => total + read(term, time), 0n);
          expect([...taps, 0n].map((_, time) => read(graph.output, time))).toEqual([...taps, 0n]);
          if (limit === 0) expect(sum(chainLengths(graph).slice(1))).toBe(0);
        },
      ),
    );
  });

  it('refuses zero taps', () => {
    expect(() => share([0n, 0n], 1)).toThrow(InputError);
  });
});
