import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hdlDesignOf } from '../../flow/generated.ts';
import { measureGenerated } from '../../flow/measure/generated.ts';
import { loadTarget } from '../../flow/targets.ts';
import { synthesise } from '../../flow/tools/yosys.ts';
import { architectureOf, buildBlock, buildFilter } from '../../testing/designs.ts';
import { toColumn, UMC180 } from '../../testing/graphs.ts';
import { expectVerifies } from '../../testing/hardware.ts';
import { assignmentsOf } from '../circuit/circuit.ts';
import { operandsOf } from '../circuit/expression.ts';
import { carrySaveBlocks, shiftFlipFlops } from '../cost/architectures.ts';
import { gateArea } from '../cost/gates.ts';
import { FORMS } from '../dataflow/forms.ts';
import { solve } from '../solvers/registry.ts';
import { sourcesOf } from '../sources.ts';

const TAPS = [-3n, 0n, 19n, -47n, 154n, 395n, 154n, -47n, 19n, 0n, -3n];
const input = { width: 8, signed: true };
const pipelined = (addersPerStage) => architectureOf('pipelined', { addersPerStage });
const serial = (digitSize) => architectureOf('digit-serial', { digitSize });
const carrySave = architectureOf('carry-save');

const structureOf = (form) => ({ form, split: form.startsWith('hybrid') ? 3 : undefined });
const filter = (architecture, options) =>
  buildFilter(TAPS, { architecture, input, effort: 'fast', ...options });
const hdlOf = (design) => hdlDesignOf(design, sourcesOf(design));

const flatten = (expression) => [expression, ...operandsOf(expression).flatMap(flatten)];
const isAdder = ({ operator }) => operator === 'add' || operator === 'subtract';

function addersOf({ circuit }) {
  return assignmentsOf(circuit).flatMap(({ value }) => flatten(value).filter(isAdder));
}

/** The most adders that a signal passes between registers or ports, read off the circuit. */
function longestPath({ circuit }) {
  const passed = new Map();
  const through = (expression) =>
    Number(isAdder(expression)) +
    Math.max(passed.get(expression.signal) ?? 0, ...operandsOf(expression).map(through));
  let longest = 0;
  for (const { kind, signal, value } of assignmentsOf(circuit)) {
    const adders = through(value);
    if (kind !== 'register') passed.set(signal, adders);
    longest = Math.max(longest, adders);
  }
  return longest;
}

describe('pipelines', () => {
  it('keep to their adders a stage, in pre-adders, output sums and negations too', async () => {
    const taps = fc
      .array(fc.bigInt(-700n, 700n), { minLength: 2, maxLength: 5 })
      .filter((half) => half.some(Boolean));
    await fc.assert(
      fc.asyncProperty(
        taps,
        fc.constantFrom(...FORMS),
        fc.integer({ min: 1, max: 3 }),
        fc.constantFrom('best', 'h2mc'),
        async (half, form, count, algorithm) => {
          const options = {
            ...structureOf(form),
            architecture: pipelined(count),
            algorithm,
            effort: 'fast',
          };
          expect(
            longestPath(await buildFilter([...half, ...half.toReversed()], options)),
          ).toBeLessThanOrEqual(count);
        },
      ),
      { numRuns: 40 },
    );
  });

  it('have the registers that their cost counts', async () => {
    const unsigned = { width: 16, signed: false };
    const priced = (flipFlop) => gateArea({ ...UMC180, flipFlop }, unsigned);
    const options = { architecture: pipelined(1), algorithm: 'hcub', input: unsigned };
    const matrix = toColumn([59, 89, 683, 1]);
    const costs = await Promise.all(
      [1, 0].map((price) => solve(matrix, { ...options, cost: priced(price) })),
    );
    expect((await buildBlock(matrix, options)).registerBits).toBe(costs[0].cost - costs[1].cost);
  });

  it('take sums that are shared across delays', async () => {
    for (const architecture of [pipelined(1), serial(3), carrySave]) {
      await expectVerifies(await filter(architecture, { algorithm: 'boullis', delayLimit: 2 }));
    }
  });
});

describe('digit-serial circuits', () => {
  it.each(FORMS)('hold only digit-wide adders in the %s form', async (form) => {
    const design = await filter(serial(3), { ...structureOf(form), interface: 'bare' });
    expect(new Set(addersOf(design).map(({ width }) => width))).toEqual(new Set([3 + 1]));
    expect(design.circuit.inputs.map(({ name, width }) => [name, width])).toEqual([
      ['last', 1],
      ['x', 3],
    ]);
  });

  it('have a flip-flop for each carry and each shared shift, and no more', async () => {
    const options = { architecture: serial(1), effort: 'fast' };
    const { adders, graph } = await solve(toColumn([29, 43]), options);
    expect(adders).toBe(3);
    expect(shiftFlipFlops(graph)).toBeLessThanOrEqual(5);
    const design = await buildBlock(toColumn([29, 43]), options);
    expect(design).toMatchObject({ registerBits: adders + shiftFlipFlops(graph), interval: 22 });
  });

  it('shrink with the digit on a real netlist, and are smaller shared than generic', async () => {
    const constants = toColumn([43, 589, 575, 131, 239, 219, 1283, 2451]);
    const cellsOf = async (digitSize, algorithm) => {
      const design = await buildBlock(constants, {
        architecture: serial(digitSize),
        algorithm,
        effort: 'fast',
      });
      const [target, settings] = [loadTarget('ice40-hx8k'), { seeds: 0, activity: 'none' }];
      const { luts, flipFlops } = await measureGenerated(
        design,
        sourcesOf(design),
        target,
        settings,
      );
      return luts + flipFlops;
    };
    const shared = await cellsOf(4, 'best');
    expect(await cellsOf(1, 'best')).toBeLessThan(shared);
    expect(await cellsOf(4, 'generic')).toBeGreaterThan(shared);
  });
});

describe('carry-save circuits', () => {
  it.each(FORMS)('have one carry chain in the %s form', async (form) => {
    const design = await filter(carrySave, structureOf(form));
    expect(addersOf(design).length).toBe(1);
    expect(design.carrySave.mergingAdders).toBe(1);
  });

  it('have the blocks that their cost counts', async () => {
    const options = { architecture: carrySave, algorithm: 'hcub' };
    const { graph } = await solve(toColumn([51, 77, 683]), options);
    const design = await buildBlock(toColumn([51, 77, 683]), options);
    expect(design.carrySave).toEqual({ blocks: carrySaveBlocks(graph), mergingAdders: 3 });
  });

  it('do not let rows outgrow the result along a long tap chain', async () => {
    const taps = Array.from({ length: 200 }, (_, index) => (index % 2 ? 3n : -5n));
    const design = await buildFilter(taps, { architecture: carrySave, input, algorithm: 'recode' });
    const widest = Math.max(...assignmentsOf(design.circuit).map(({ signal }) => signal.width));
    expect(widest).toBeLessThanOrEqual(design.dataOutputs[0].width + 2);
    await expectVerifies(design);
  });
});

describe('registerBits', () => {
  it.each([pipelined(1), serial(3), carrySave])(
    'is what Yosys reads from a $kind filter',
    async (architecture) => {
      const design = await filter(architecture, structureOf('hybrid2'));
      const { module } = await synthesise(hdlOf(design), ['proc -noopt'], {});
      const registers = Object.values(module.cells).filter(({ type }) => type === '$dff');
      expect(registers.flatMap(({ connections }) => connections.Q).length).toBe(
        design.registerBits,
      );
    },
  );
});
