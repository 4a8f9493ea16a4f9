import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { architectureOf, buildBlock, buildFilter, designOfFlow } from '../testing/designs.ts';
import { toColumn, toMatrix } from '../testing/graphs.ts';
import { expectLintClean, expectVerifies, hasVerilator } from '../testing/hardware.ts';
import { assignmentsOf } from './circuit/circuit.ts';
import { operandsOf } from './circuit/expression.ts';
import { FORMS } from './dataflow/forms.ts';
import { blockDataflow } from './dataflow/from-graphs.ts';
import { absorbSigns } from './dataflow/signs.ts';
import { GraphBuilder } from './graph/builder.ts';
import { graphMatrix } from './graph/evaluate.ts';
import { plainTerm } from './graph/graph.ts';
import { sourcesOf } from './sources.ts';

const constant = fc.oneof(
  { arbitrary: fc.bigInt(-3000n, 3000n), weight: 6 },
  { arbitrary: fc.constantFrom(0n, 1n, -1n, -64n, 3n), weight: 3 },
  { arbitrary: fc.bigInt(-(2n ** 60n), 2n ** 60n), weight: 1 },
);
const input = fc.record({ width: fc.constantFrom(1, 2, 3, 8, 16, 40), signed: fc.boolean() });
const architecture = fc.oneof(
  fc.record({ name: fc.constant('parallel') }),
  fc.record({ name: fc.constant('carry-save') }),
  fc.record({ name: fc.constant('pipelined'), addersPerStage: fc.constantFrom(1, 1, 2, 3) }),
  fc.record({ name: fc.constant('digit-serial'), digitSize: fc.constantFrom(1, 2, 3, 4, 7, 64) }),
);
const shared = {
  architecture,
  input,
  interface: fc.constantFrom('stream', 'bare'),
  algorithm: fc.constantFrom('best', 'generic', 'recode', 'h2mc'),
  effort: fc.constant('fast'),
};

const filters = fc
  .tuple(
    fc.array(constant, { minLength: 1, maxLength: 6 }).filter((half) => half.some(Boolean)),
    fc.constantFrom(0n, 1n, -1n),
    fc.constantFrom(...FORMS),
    fc.nat(),
    fc.record(shared),
  )
  .map(([half, mirror, form, split, options]) => {
    const taps = mirror ? [...half, ...half.toReversed().map((tap) => tap * mirror)] : half;
    const structure = {
      form,
      split: form.startsWith('hybrid') ? 1 + (split % taps.length) : undefined,
    };
    return [taps, { ...options, ...structure }];
  });

const blocks = fc.tuple(
  fc.integer({ min: 1, max: 3 }).chain((columns) =>
    fc.array(fc.array(constant, { minLength: columns, maxLength: columns }), {
      minLength: 1,
      maxLength: 4,
    }),
  ),
  fc.record(shared),
);

const filter = (taps, options) =>
  buildFilter(taps.map(BigInt), { interface: 'bare', effort: 'fast', ...options });

const SHIFTED_HARDWARE = [
  ['bare', architectureOf('parallel')],
  ['bare', architectureOf('carry-save')],
  ['bare', architectureOf('digit-serial', { digitSize: 2 })],
  ['stream', architectureOf('digit-serial', { digitSize: 3 })],
];

function adderWidths({ circuit }) {
  const widths = (expression) =>
    expression.kind === 'binary' ? [expression.width] : operandsOf(expression).flatMap(widths);
  return assignmentsOf(circuit).flatMap(({ value }) => widths(value));
}

describe('generated Verilog', () => {
  it('is bit-exact for random filters in every form and architecture', async () => {
    const check = async ([taps, options]) => expectVerifies(await buildFilter(taps, options));
    await fc.assert(fc.asyncProperty(filters, check), { numRuns: 200 });
  });

  it('is bit-exact with a budget of multipliers, and keeps to it', async () => {
    const architectures = fc.constantFrom(
      architectureOf('parallel'),
      architectureOf('pipelined', { addersPerStage: 1 }),
    );
    await fc.assert(
      fc.asyncProperty(
        filters,
        architectures,
        fc.integer({ min: 1, max: 3 }),
        async ([taps, options], architecture, count) => {
          const hybrid = { architecture, algorithm: 'best', multipliers: count };
          const design = await buildFilter(taps, { ...options, ...hybrid });
          expect(design.dsps).toBeLessThanOrEqual(count);
          await expectVerifies(design);
        },
      ),
      { numRuns: 40 },
    );
  });

  it('is bit-exact for random blocks', async () => {
    const check = async ([matrix, options]) => expectVerifies(await buildBlock(matrix, options));
    await fc.assert(fc.asyncProperty(blocks, check), { numRuns: 120 });
  });

  it.for([1, 2, 3, 5])(
    'is bit-exact through sums and differences shifted right by %i',
    async (shift) => {
      const builder = new GraphBuilder(2, false);
      const x = (node, by, negate = false) => ({ node, shift: by, negate });
      const below = builder.add(x(0, shift), x(1, 0, true));
      const above = builder.add(x(0, shift + 1), x(1, 0));
      const further = builder.add(x(0, shift), x(1, 0));
      const outputs = [builder.add(above, below), builder.add(above, { ...further, negate: true })];
      const graph = builder.finish(outputs.map(({ node }) => plainTerm(node)));
      expect(graph.nodes[3].rightShift).toBe(shift);
      const matrix = graphMatrix(graph);
      for (const signed of [true, false]) {
        const flow = blockDataflow(matrix, { graph }, { width: 4, signed });
        for (const [kind, architecture] of SHIFTED_HARDWARE) {
          await expectVerifies(designOfFlow(flow, { kind: 'block', matrix }, kind, architecture));
        }
      }
    },
  );

  it.skipIf(!hasVerilator)("passes Verilator's -Wall", async () => {
    const checkFilter = async ([taps, options]) =>
      expectLintClean(await buildFilter(taps, options));
    const checkBlock = async ([matrix, options]) =>
      expectLintClean(await buildBlock(matrix, options));
    await fc.assert(fc.asyncProperty(filters, checkFilter), { numRuns: 50 });
    await fc.assert(fc.asyncProperty(blocks, checkBlock), { numRuns: 50 });
  });

  it('multiplies by a negative constant where the product is never negative', async () => {
    await expectVerifies(
      await filter([-5], { algorithm: 'generic', input: { width: 1, signed: true } }),
    );
  });

  it('names signals for their value, and keeps the command inside its comment', async () => {
    const text = sourcesOf(await filter([29, 7]), 'shiftadd fir "a\nmodule b"')['fir.v'];
    expect(text).toMatch(/^\/\/ Generated by shiftadd [\d.]+: shiftadd fir "a\?module b"\n/);
    expect(text).toContain('// x_7 = (x << 3) - x');
  });
});

describe('widths', () => {
  it('are the least that hold what brute force reaches', async () => {
    const small = fc
      .array(fc.bigInt(-9n, 9n), { minLength: 3, maxLength: 3 })
      .filter((taps) => taps.some(Boolean));
    await fc.assert(
      fc.asyncProperty(
        small,
        fc.boolean(),
        fc.constantFrom('direct', 'transposed'),
        async (taps, signed, form) => {
          const xs = signed ? [-2n, -1n, 0n, 1n] : [0n, 1n, 2n, 3n];
          const ys = xs.flatMap((a) =>
            xs.flatMap((b) => xs.map((c) => taps[0] * a + taps[1] * b + taps[2] * c)),
          );
          const [y] = (await filter(taps, { input: { width: 2, signed }, form })).dataOutputs;
          const wrap = y.signed ? BigInt.asIntN : BigInt.asUintN;
          expect(y.signed).toBe(signed || taps.some((tap) => tap < 0n));
          expect(ys.every((value) => wrap(y.width, value) === value)).toBe(true);
          expect(ys.every((value) => wrap(y.width - 1, value) === value)).toBe(false);
        },
      ),
    );
  });

  it('are signed where only the pre-adders of an unsigned filter subtract', async () => {
    const design = await filter([1, 0, -1], { form: 'direct', input: { width: 4, signed: false } });
    expect(design.dataOutputs[0]).toMatchObject({ signed: true, width: 5 });
  });

  it('leave the bits under a shift out of adders and registers', async () => {
    const signed = { input: { width: 8, signed: true } };
    expect(adderWidths(await buildBlock(toColumn([65]), signed))).toEqual([15 - 6]);
    expect((await filter([1, 256], signed)).registerBits).toBe(8);
    expect(
      adderWidths(await buildBlock(toColumn([257]), { input: { width: 8, signed: false } })),
    ).toEqual([]);
  });
});

describe('operators', () => {
  it.each(FORMS)('are not spent on zero taps in the %s form', async (form) => {
    const design = await filter([1, 0, 0, 0, 2, 0, 0, 0], {
      form,
      split: form.startsWith('hybrid') ? 2 : undefined,
    });
    expect(design.totalAdders).toBe(1);
    expect(assignmentsOf(design.circuit).filter(({ kind }) => kind === 'register').length).toBe(4);
  });

  it('include a pre-adder for each mirrored pair', async () => {
    for (const taps of [
      [3, 5, 9, 5, 3],
      [3, 5, 0, -5, -3],
    ]) {
      const design = await filter(taps, { form: 'direct' });
      expect(design.totalAdders - design.adders).toBe(2);
    }
  });

  it('include no negation wherever a tap is positive or a subtractor can swap', async () => {
    for (const taps of [[-5, -9, 1], [1, -5, -9], [-5, -7, -9], [-3]]) {
      const design = await filter(taps);
      expect(design.totalAdders).toBe(design.adders + taps.length - 1);
    }
  });

  it('include one negation where nothing can absorb the sign', async () => {
    expect((await filter([-1, -1])).totalAdders).toBe(2);
    expect((await buildBlock(toColumn([-5, -10, -20]))).totalAdders).toBe(2);
  });

  it('mend an output that the sign of another disturbs', async () => {
    const builder = new GraphBuilder(2);
    const [a, b] = [0, 1].map((node) =>
      builder.add({ node, shift: 3, negate: false }, { node, shift: 0, negate: true }),
    );
    const graph = builder.finish([{ ...a, negate: true }, builder.add(a, { ...b, negate: true })]);
    const matrix = toMatrix([
      [-7, 0],
      [7, -7],
    ]);
    const { nodes } = absorbSigns(blockDataflow(matrix, { graph }, { width: 8, signed: true }));
    expect(nodes.filter(({ op }) => op === 'negate')).toEqual([]);
  });
});

describe('names', () => {
  it.each(['module', 'logic', 'a; shell ls', '9lives', 'a__b', '', 'x', 'clk', 'x_3'])(
    'refuse %j',
    async (name) => {
      await expect(filter([3, 1], { name })).rejects.toThrow(/--name/);
    },
  );
});
