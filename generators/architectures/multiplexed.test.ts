import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { circuitFault } from '../../testing/circuits.ts';
import {
  architectureOf,
  buildFilter,
  buildSlotBlock,
  designOfFlow,
} from '../../testing/designs.ts';
import { toMatrix } from '../../testing/graphs.ts';
import { expectLintClean, expectVerifies, hasVerilator } from '../../testing/hardware.ts';
import { slotGraphs } from '../../testing/slot-graphs.ts';
import { assignmentsOf } from '../circuit/circuit.ts';
import { operandsOf } from '../circuit/expression.ts';
import { foldTaps } from '../dataflow/folding.ts';
import { slotDataflow } from '../dataflow/multiplexed.ts';
import { slotMatrix } from '../graph/slots/evaluate.ts';
import { tidy } from '../graph/slots/tidy.ts';

const input = fc.record({ width: fc.constantFrom(1, 2, 8, 40), signed: fc.boolean() });
const kind = fc.constantFrom('stream', 'bare');
const constant = fc.oneof(
  fc.bigInt(-900n, 900n),
  fc.constantFrom(0n, 1n, -1n, -64n, 2n ** 70n + 1n),
);
const quick = { effort: 'fast', input: { width: 8, signed: true } };
const folded = (fold) => architectureOf('folded', { fold });

const filters = fc
  .tuple(
    fc.array(constant, { minLength: 1, maxLength: 8 }).filter((half) => half.some(Boolean)),
    fc.constantFrom(0n, 1n, -1n),
    fc.array(constant, { maxLength: 1 }),
    fc.nat(3),
  )
  .map(([half, mirror, centre, zeros]) => {
    const image = half.toReversed().map((tap) => tap * mirror);
    const middle = centre.map((tap) => (mirror < 0n ? 0n : tap));
    return [...new Array(zeros).fill(0n), ...half, ...middle, ...image];
  });

function everyExpression({ value }) {
  const all = [value];
  for (const expression of all) all.push(...operandsOf(expression));
  return all;
}

describe('a time-multiplexed block', () => {
  it('computes any graph', () => {
    fc.assert(
      fc.property(slotGraphs, input, kind, (graph, input, kind) => {
        const flow = slotDataflow(tidy(graph), input);
        const behaviour = { kind: 'slots', slots: slotMatrix(graph) };
        expect(circuitFault(designOfFlow(flow, behaviour, kind))).toBeUndefined();
      }),
      { numRuns: 400 },
    );
  });

  it('multiplies by a multiplexed constant', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(constant, { minLength: 1, maxLength: 9 }),
        input,
        async (row, input) => {
          const design = await buildSlotBlock([row], { algorithm: 'generic', input });
          expect(circuitFault(design)).toBeUndefined();
        },
      ),
    ));

  it.for(['mcm-mux', 'orpheus', 'best'])(
    'reports the operators that %s builds',
    async (algorithm) => {
      const slots = toMatrix([
        [256, 162, 50, 26, 15, -8],
        [362, 0, 473, 5, 5, 5],
      ]);
      const { circuit, multiplexed } = await buildSlotBlock(slots, { ...quick, algorithm });
      const expressions = assignmentsOf(circuit).flatMap(everyExpression);
      const additions = expressions.filter(({ operator }) =>
        ['add', 'subtract'].includes(operator),
      );
      const ascending = (widths) => widths.toSorted((a, b) => a - b);
      const listed = (wanted, widths) =>
        ascending(
          multiplexed.operators.filter(({ kind }) => wanted.includes(kind)).flatMap(widths),
        );
      // An adder/subtractor takes its carry in through one more bit, which is no logic.
      expect(ascending(additions.map(({ width }) => width))).toEqual(
        listed(['add', 'sub', 'addsub'], ({ kind, width }) => width + Number(kind === 'addsub')),
      );
      expect(
        ascending(expressions.filter(({ kind }) => kind === 'select').map(({ width }) => width)),
      ).toEqual(listed(['mux'], ({ width, inputs }) => new Array(inputs - 1).fill(width)));
    },
  );
});

describe('a folded filter', () => {
  it('convolves, at any fold', () =>
    fc.assert(
      fc.asyncProperty(
        filters,
        fc.integer({ min: 2, max: 9 }),
        input,
        kind,
        async (taps, fold, input, kind) => {
          const options = {
            algorithm: 'generic',
            architecture: folded(fold),
            input,
            interface: kind,
          };
          const design = await buildFilter(taps, options);
          expect(design.interval).toBe(fold);
          expect(design.totalAdders - design.adders).toBeLessThanOrEqual(
            Math.ceil((taps.length + taps.findIndex(Boolean)) / fold) + 1,
          );
          expect(circuitFault(design)).toBeUndefined();
        },
      ),
      { numRuns: 300 },
    ));

  it.for([1n, -1n])('shares each product with its mirror image of sign %s', (sign) => {
    const half = [3n, -19n, 47n, 0n, 154n, -395n];
    const { slots } = foldTaps([...half, ...half.toReversed().map((tap) => sign * tap)], 3);
    expect(slots).toHaveLength(4);
    expect(slots.slice(2)).toEqual(slots.slice(0, 2));
  });

  it('refuses another form', () =>
    expect(buildFilter([1n, 2n], { architecture: folded(2), form: 'direct' })).rejects.toThrow(
      /transposed/,
    ));
});

describe.for(['stream', 'bare'])('%s, in the real tools', (kind) => {
  const slots = toMatrix([
    [0, -7, 45, -64, 1, 683],
    [5, 5, 12, 10, 92, 196],
  ]);
  const taps = [-3n, 0n, 19n, -47n, 154n, 395n, 154n, -47n, 19n, 0n, -3n];

  it.for(['generic', 'orpheus'])('passes by %s', async (algorithm) => {
    const options = { ...quick, algorithm, interface: kind };
    const designs = [
      await buildSlotBlock(slots, options),
      await buildFilter(taps, { ...options, architecture: folded(3) }),
    ];
    for (const design of designs) {
      await expectVerifies(design);
      await expectVerifies(design, 'vhdl');
      if (hasVerilator) await expectLintClean(design);
    }
  });
});
