import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hdlDesignOf } from '../../flow/generated.ts';
import { findLibrary } from '../../flow/measure/cells/library-file.ts';
import { measureGenerated } from '../../flow/measure/generated.ts';
import { loadTarget } from '../../flow/targets.ts';
import { synthesise } from '../../flow/tools/yosys.ts';
import { circuitFault } from '../../testing/circuits.ts';
import { buildBlock, buildFilter } from '../../testing/designs.ts';
import { expectLintClean, expectVerifies, hasVerilator } from '../../testing/hardware.ts';
import { TECHNIQUES } from '../architectures/architecture.ts';
import { countParts, weighParts } from '../bits/estimate.ts';
import { Random } from '../numbers/random.ts';
import { sourcesOf } from '../sources.ts';

const CASES = Number(process.env.SHIFTADD_TEST_CASES ?? 100);
const osu018 = loadTarget('osu018');
const hasOsu018 = (await findLibrary(osu018)) !== null;
const TAPS = [3n, -5n, 6n, 2n, -7n, 12n, 9n, -3n, 5n, -43n, 21011n, 13339n, -173n, 29n];

function optionsFor(target, request = {}, structure = {}) {
  return { effort: 'fast', inputWidth: 10, target, ...request, ...structure };
}

const constant = fc.oneof(
  fc.bigInt(-9n, 9n),
  fc.bigInt(-300n, 300n),
  fc.tuple(fc.bigInt(-40n, 40n), fc.bigInt(0n, 9n)).map(([odd, shift]) => odd << shift),
);
const settings = fc
  .tuple(
    fc.constantFrom('ice40-hx8k', 'xc7', 'osu018'),
    fc.record({
      algorithm: fc.constantFrom('best', 'recode', 'hcmvm', 'generic'),
      architecture: fc.constantFrom('parallel', 'parallel', 'pipelined'),
      inputWidth: fc.constantFrom(1, 2, 3, 8, 16),
      unsigned: fc.boolean(),
      datapath: fc.oneof(fc.constant('tuned'), fc.subarray([...TECHNIQUES])),
    }),
    fc.constantFrom('bare', 'stream'),
    // Prices that make every technique pay bring out the rare paths.
    fc.constantFrom({}, { flipFlop: 0, adderEnds: 0 }, { flipFlop: 0, halfBit: 0, inverter: 0 }),
  )
  .map(([target, request, kind, bitPrices]) =>
    optionsFor(target, request, { interface: kind, bitPrices }),
  );

describe('a tuned datapath', () => {
  it('computes any filter', async () => {
    const taps = fc.array(constant, { minLength: 3, maxLength: 14, size: 'max' });
    const form = fc.constantFrom(
      {},
      {},
      { form: 'direct' },
      { form: 'hybrid1', split: 2 },
      { form: 'hybrid2', split: 2 },
    );
    const property = fc.asyncProperty(taps, form, settings, async (taps, form, options) => {
      fc.pre(taps.some((tap) => tap !== 0n));
      expect(circuitFault(await buildFilter(taps, { ...options, ...form }))).toBeUndefined();
    });
    await fc.assert(property, { numRuns: CASES });
  });

  it('corrects a last sum that its offset lets be narrower than the output', async () => {
    const options = optionsFor('xc7', { inputWidth: 1, unsigned: true });
    const bitPrices = { halfBit: 0.1 };
    expect(
      circuitFault(await buildFilter([-512n, -76n, -1n], { ...options, bitPrices })),
    ).toBeUndefined();
  });

  it('computes any block', async () => {
    const matrix = fc.integer({ min: 1, max: 3 }).chain((columns) => {
      const row = fc.array(constant, { minLength: columns, maxLength: columns });
      return fc.array(row, { minLength: 1, maxLength: 4 });
    });
    const property = fc.asyncProperty(matrix, settings, async (matrix, options) => {
      expect(circuitFault(await buildBlock(matrix, options))).toBeUndefined();
    });
    await fc.assert(property, { numRuns: CASES });
  });

  it.for([
    ['ice40-hx8k', 'polarity', /_inv <= /],
    ['xc7', 'split-taps', /_high <= /],
    ['ice40-hx8k', 'sign-bits', /= \{x\[9\], /],
    ['osu018', 'offsets', /_true = /],
    ['xc7', 'signs', /x_n\d+ = /],
  ])('on %s, %s gives Verilog that is right, and smaller', async ([target, technique, trace]) => {
    const build = (datapath) =>
      buildFilter(TAPS, optionsFor(target, { datapath, algorithm: 'hcub' }));
    const [without, design] = [await build([]), await build([technique])];
    expect(sourcesOf(design)['fir.v']).toMatch(trace);
    expect(design.estimatedArea.value).toBeLessThan(without.estimatedArea.value);
    await expectVerifies(design);
    if (hasVerilator) await expectLintClean(design);
  });

  it.for([
    ['xc7', 'offsets', /_true = /],
    ['ice40-hx8k', 'split-taps', /_high <= /],
  ])(
    'on %s, %s is not used: it saves only LUTs that the chip spends anyway',
    async ([target, , trace]) => {
      const design = await buildFilter(TAPS, optionsFor(target, { algorithm: 'hcub' }));
      expect(sourcesOf(design)['fir.v']).not.toMatch(trace);
    },
  );

  it.skipIf(!hasOsu018)('has ripples of gates that are right, and smaller', async () => {
    const measured = async (datapath) => {
      const design = await buildFilter(TAPS.slice(-5), optionsFor('osu018', { datapath }));
      const settings = { mapping: 'stock', vectors: 200 };
      return { design, ...(await measureGenerated(design, sourcesOf(design), osu018, settings)) };
    };
    const [words, gates] = [await measured([]), await measured(['gates'])];
    expect(Object.keys(sourcesOf(gates.design))).toEqual(['fir.v', 'fir_adder.v']);
    expect(gates.netlistVerification.passed).toBe(true);
    expect(gates.area).toBeLessThan(words.area);
    await expectVerifies(gates.design);
    if (hasVerilator) await expectLintClean(gates.design);
  });

  it('is left plain where the design is too large to follow bit by bit', async () => {
    const random = new Random(1);
    const taps = Array.from({ length: 70 }, () => random.bits(250));
    const design = await buildFilter(
      taps,
      optionsFor('xc7', { algorithm: 'recode', inputWidth: 64 }),
    );
    expect(design.estimatedArea).toBeUndefined();
  });

  it('keeps its carry chains on an FPGA, though it was made for standard cells', async () => {
    const design = await buildFilter([3n, -43n, 21n], optionsFor('osu018', { inputWidth: 4 }));
    const settings = { seeds: 0, activity: 'none' };
    const { carries, luts } = await measureGenerated(
      design,
      sourcesOf(design),
      loadTarget('ice40-hx8k'),
      settings,
    );
    expect(carries).toBeGreaterThan(luts / 3);
  });

  it('is never priced above the plain one', async () => {
    const taps = fc.array(fc.bigInt(1n, 500n), { minLength: 2, maxLength: 8 });
    const property = fc.asyncProperty(
      taps,
      fc.constantFrom('xc7', 'ice40-hx8k'),
      async (taps, target) => {
        const options = optionsFor(target, { algorithm: 'hcub', objective: 'adders' });
        const prices = loadTarget(target).cost;
        const price = ({ circuit }) =>
          weighParts(countParts(circuit, prices.freeInversion), prices);
        const plain = await buildFilter(taps, { ...options, datapath: 'plain' });
        const tuned = await buildFilter(taps, { ...options, datapath: 'tuned' });
        expect(price(tuned)).toBeLessThanOrEqual(price(plain));
      },
    );
    await fc.assert(property, { numRuns: 40 });
  });

  it.for(['ice40-hx8k'])(
    'on %s is as large as estimated, and under the plain one',
    async (name) => {
      const measured = async (datapath) => {
        const design = await buildFilter(TAPS, optionsFor(name, { datapath }));
        const settings = { seeds: 0, vectors: 200 };
        return {
          design,
          ...(await measureGenerated(design, sourcesOf(design), loadTarget(name), settings)),
        };
      };
      const [plain, tuned] = [await measured('plain'), await measured('tuned')];
      expect(tuned.netlistVerification.passed).toBe(true);
      expect(Math.abs(tuned.design.estimatedArea.value / tuned.luts - 1)).toBeLessThan(0.05);
      expect(Math.abs(tuned.design.estimatedArea.logicCells / tuned.logicCells - 1)).toBeLessThan(
        0.05,
      );
      expect(tuned.logicCells).toBeLessThan(plain.logicCells);
    },
  );
});

describe('the adders of a direct form', () => {
  it.for([
    ['plain', true],
    ['tuned', true],
  ])('are not merged by Yosys: %s, unsigned %s', async ([datapath, unsigned]) => {
    const taps = [1n, 1n, 3n, 3n, 5n, 1n, 5n, 7n, 1n, 3n];
    const design = await buildFilter(
      taps,
      optionsFor('xc7', { datapath, unsigned }, { form: 'direct' }),
    );
    const coarse = ['synth -top fir -run :fine'];
    const { module } = await synthesise(hdlDesignOf(design, sourcesOf(design)), coarse, {});
    const types = Object.values(module.cells).map((cell) => cell.type);
    expect(types.filter((type) => type.startsWith('$macc'))).toEqual([]);
    expect(types).toContain('$alu');
  });
});

describe('adders of plain logic', () => {
  const SERIAL = { algorithm: 'hcub', architecture: 'digit-serial', digitSize: 2 };
  const measured = (design, target) =>
    measureGenerated(design, sourcesOf(design), loadTarget(target), { activity: 'none' });

  it('take no inverters where they subtract on a Xilinx device', async () => {
    const design = await buildFilter(TAPS, optionsFor('xc7', SERIAL));
    const { lutSites } = await measured(design, 'xc7');
    // Two for each adder, and the rest for the input's register and the control.
    expect(lutSites).toBeLessThanOrEqual(2 * design.totalAdders + 26);
  });

  it('are not copied into each other on an ECP5', async () => {
    const design = await buildFilter(TAPS, optionsFor('ecp5', SERIAL));
    const { luts } = await measured(design, 'ecp5');
    // Five for each adder of two bits, and the rest for the input's register and the control.
    expect(luts).toBeLessThanOrEqual(5 * design.totalAdders + 25);
  });

  it('stay right and clean behind their boundaries', async () => {
    const options = optionsFor('ecp5', { algorithm: 'hcub', architecture: 'carry-save' });
    const design = await buildFilter(TAPS.slice(0, 6), options);
    expect(sourcesOf(design)['fir.v']).toContain('module fir_boundary');
    await expectVerifies(design);
    if (hasVerilator) await expectLintClean(design);
  });
});
