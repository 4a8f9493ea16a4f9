import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { designOfFlow } from '../../testing/designs.ts';
import { expectLintClean, expectVerifies, hasVerilator } from '../../testing/hardware.ts';
import { boullis, shareAcrossDelays } from '../solvers/parallel/cmvm/boullis/boullis.ts';
import { contextFor } from '../solvers/solve.ts';
import { nameOf } from './dataflow.ts';
import { timedDataflow } from './shared-delays.ts';
import { absorbSigns } from './signs.ts';

const flowOf = (taps, delayLimit, input) =>
  timedDataflow(
    shareAcrossDelays(taps, delayLimit, contextFor(boullis, { effort: 'fast' })),
    input,
  );

function designOf([taps, delayLimit, input, kind]) {
  return designOfFlow(flowOf(taps, delayLimit, input), { kind: 'filter', taps }, kind);
}

const tap = fc.oneof(
  fc.bigInt(-3000n, 3000n),
  fc.constantFrom(0n, 1n, -1n, 5n, -5n, -64n),
  fc.bigInt(-(2n ** 60n), 2n ** 60n),
);
const tapsOf = (entry, maxLength) =>
  fc.array(entry, { minLength: 1, maxLength }).filter((taps) => taps.some(Boolean));
const filters = fc.tuple(
  tapsOf(tap, 10),
  fc.constantFrom(0, 1, 2, Infinity),
  fc.record({ width: fc.constantFrom(1, 2, 8, 16), signed: fc.boolean() }),
  fc.constantFrom('stream', 'bare'),
);

/** The value of each node after the samples have passed. */
function simulate({ nodes }, samples) {
  let values = nodes.map(() => 0n);
  for (const sample of samples) {
    const before = values;
    values = [];
    const read = ({ node, shift, negate }) =>
      (negate ? -values[node] : values[node]) << BigInt(shift);
    for (const { op, terms } of nodes) {
      if (op === 'add') values.push(read(terms[0]) + read(terms[1]));
      else values.push(op === 'input' ? sample : before[terms[0].node]);
    }
  }
  return values;
}

describe('timedDataflow', () => {
  it('builds (1, 5, 5, 1) from 3 adders and 3 delays', async () => {
    const request = [[1n, 5n, 5n, 1n], 1, { width: 8, signed: true }, 'bare'];
    const { nodes } = absorbSigns(flowOf(...request));
    expect(
      nodes
        .map(({ op }) => op)
        .sort()
        .join(' '),
    ).toBe('add add add delay delay delay input');
    await expectVerifies(designOf(request));
  });

  it('names multiples of one sample for their value', () => {
    const graph = {
      nodes: [{ terms: [0, 2].map((shift) => ({ node: 0, shift, negate: false, delay: 1 })) }],
      output: { node: 1, shift: 0, negate: false, delay: 1 },
    };
    expect(timedDataflow(graph, { width: 8, signed: true }).nodes.map(nameOf)).toEqual([
      'x',
      'xd1',
      'xd1_5',
      'xd2_5',
    ]);
  });

  it('gives every node the range that brute force reaches', () => {
    fc.assert(
      fc.property(tapsOf(fc.bigInt(-60n, 60n), 5), fc.boolean(), (taps, signed) => {
        const flow = flowOf(taps, Infinity, { width: 2, signed });
        const ends = signed ? [-2n, 1n] : [0n, 3n];
        const runs = Array.from({ length: 2 ** taps.length }, (_, bits) =>
          simulate(
            flow,
            taps.map((_, at) => ends[(bits >> at) & 1]),
          ),
        );
        flow.nodes.forEach(({ range }, node) => {
          const seen = runs.map((values) => Number(values[node]));
          expect(range).toEqual({ min: BigInt(Math.min(...seen)), max: BigInt(Math.max(...seen)) });
        });
        expect(flow.outputs[0].signed).toBe(signed || taps.some((entry) => entry < 0n));
      }),
    );
  });

  it('is bit-exact in Verilog for random filters', async () => {
    await fc.assert(
      fc.asyncProperty(filters, (request) => expectVerifies(designOf(request))),
      { numRuns: 25 },
    );
  });

  it.skipIf(!hasVerilator)("passes Verilator's -Wall", async () => {
    await fc.assert(
      fc.asyncProperty(filters, (request) => expectLintClean(designOf(request))),
      { numRuns: 12 },
    );
  });
});
