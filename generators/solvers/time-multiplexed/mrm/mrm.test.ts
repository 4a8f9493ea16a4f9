import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { toMatrix } from '../../../../testing/graphs.ts';
import { InputError } from '../../../errors.ts';
import { slotMatrix } from '../../../graph/slots/evaluate.ts';
import { solveSlotsWith } from '../solve.ts';
import { mrm, solveForNodes } from './mrm.ts';
import { connect } from './nodes.ts';

const solve = (rows, options = {}) =>
  solveSlotsWith(mrm, toMatrix(rows), { effort: 'fast', ...options });
const matrices = (constant, rows, slots) =>
  fc.array(fc.array(constant, { minLength: slots, maxLength: slots }), {
    minLength: 1,
    maxLength: rows,
  });

/** Every row of one more node, with a shift at either input, and no value above `most`. */
function successors(ready, most) {
  const shifts = ready.flatMap((row) =>
    [1, 2, 4, 8].map((factor) => row.map((value) => value * factor)),
  );
  const terms = shifts.filter((row) => row.some((value) => value > 0 && value <= most));
  const rows = terms.flatMap((a, place) =>
    terms.slice(place).flatMap((b) =>
      a.reduce(
        (starts, _, slot) => {
          const values = [...new Set([0, a[slot], b[slot], a[slot] + b[slot]])].filter(
            (value) => value <= most,
          );
          return starts.flatMap((start) => values.map((value) => [...start, value]));
        },
        [[]],
      ),
    ),
  );
  return new Map(rows.map((row) => [row.join(), row]));
}

function reaches(ready, waiting, spareNodes, most) {
  if (waiting.length === 0) return true;
  const next = successors(ready, most);
  const made = waiting.find((row) => next.has(row.join()));
  if (made)
    return reaches(
      [...ready, made],
      waiting.filter((row) => row !== made),
      spareNodes,
      most,
    );
  return (
    spareNodes > 0 &&
    [...next.values()].some((row) => reaches([...ready, row], waiting, spareNodes - 1, most))
  );
}

function fewestExtrasByBruteForce(targets) {
  let extras = 0;
  while (!reaches([targets[0].map(() => 1)], targets, extras, Math.max(...targets.flat())))
    extras++;
  return extras;
}

const isNormal = (rows) =>
  new Set(rows.map(String)).size === rows.length &&
  rows.every((row) => row.some((value) => value % 2 === 1) && row.some((value) => value !== 1));
const tinyTargets = fc
  .oneof(
    matrices(fc.nat(15), 3, 1),
    matrices(fc.nat(15), 1, 2),
    matrices(fc.nat(7), 3, 2),
    matrices(fc.nat(7), 1, 3),
  )
  .filter(isNormal);

describe('mrm', () => {
  it('proves what a brute force finds, and its program is feasible from there on', async () => {
    const limits = { effort: 'normal', expired: () => false };
    const property = fc.asyncProperty(tinyTargets, async (targets) => {
      const fewest = fewestExtrasByBruteForce(targets);
      const count = targets.length + fewest;
      expect((await solve(targets)).nodes).toEqual({ count, bound: count });
      if (fewest === 0) return;
      expect(await solveForNodes(targets, fewest - 1, limits)).toBe('infeasible');
      const extras = await solveForNodes(targets, fewest, limits);
      expect(connect([...targets, ...extras])).toHaveLength(count);
    });
    await fc.assert(property, {
      numRuns: 12,
      examples: [
        [[[10, 11, 13]]],
        [
          [
            [11, 7],
            [11, 11],
          ],
        ],
      ],
    });
  });

  it("makes the paper's 10100101 and 10000100 with its two nodes", async () => {
    const { nodes, adders } = await solve([[0b10100101, 0b10000100]]);
    expect(nodes).toEqual({ count: 2, bound: 2 });
    expect(adders).toBe(2);
  });

  it('builds no adder for a node that only selects, and no node for the input', async () => {
    expect(await solve([[1, 4, 0]])).toMatchObject({
      adders: 0,
      multiplexers: 1,
      nodes: { count: 1 },
    });
    expect(await solve([[2, -2]])).toMatchObject({ adders: 1, nodes: { count: 0, bound: 0 } });
  });

  it('gives exact outputs and a bound without the program, with any signs and zeros', async () => {
    const constant = fc.oneof(
      fc.integer({ min: -4095, max: 4095 }),
      fc.integer({ min: -3, max: 3 }),
    );
    const property = fc.asyncProperty(matrices(constant, 3, 3), async (rows) => {
      fc.pre(rows.flat().some((value) => value !== 0));
      const { graph, nodes } = await solve(rows, { expired: () => true });
      expect(slotMatrix(graph)).toEqual(toMatrix(rows));
      expect(nodes.bound).toBeLessThanOrEqual(nodes.count);
    });
    await fc.assert(property, { numRuns: 60 });
  });

  it('refuses what is far beyond it, and names the algorithms that serve', async () => {
    const many = Array.from({ length: 8 }, (_, row) => [4095, 2 * row + 1]);
    for (const rows of [[[4097, 3]], many]) {
      await expect(solve(rows)).rejects.toThrow(InputError);
      await expect(solve(rows)).rejects.toThrow('orpheus or best');
    }
  });
});
