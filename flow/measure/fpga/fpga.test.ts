// Delays equal those of Yosys's `sta` to the picosecond only for combinational designs on 7-series and
// ECP5. Elsewhere `sta` also ends paths at unused outputs of a carry cell, counts the clock buffer, and
// has no delay for the ECP5's flip-flops and multipliers or for MUXCY.
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../generators/errors.ts';
import { sum } from '../../../generators/numbers/integers.ts';
import { Random } from '../../../generators/numbers/random.ts';
import { sourcesOf } from '../../../generators/sources.ts';
import { buildFilter } from '../../../testing/designs.ts';
import { implemented, outputsOf, QUICKEST, written } from '../../../testing/fpga.ts';
import { UnsupportedNetlist } from '../../errors.ts';
import { loadTarget } from '../../targets.ts';
import { synthesise } from '../../tools/yosys.ts';
import { measureGenerated } from '../generated.ts';
import { ice40 } from '../ice40/ice40.ts';
import { DEFAULT_SETTINGS } from '../measurement.ts';
import { countCells } from './counts.ts';
import { ECP5 } from './ecp5.ts';
import { loadFamily } from './family.ts';
import { fpga } from './fpga.ts';
import { longestPath } from './longest-path.ts';
import { xilinx } from './xilinx.ts';

const ecp5 = loadTarget('ecp5');

function measure(design, target, settings = {}) {
  const technology = target.kind === 'ice40' ? ice40 : fpga;
  return implemented(technology, design, target, { ...QUICKEST, seeds: 0, ...settings });
}

describe("counts and delay against Yosys's stat and sta", () => {
  // Yosys has no delay for the ECP5's multiplier.
  it.for([
    ['xc7', xilinx('xc7'), true, /^(LUT|INV|SRL)/],
    ['ecp5', ECP5, false, /^LUT4/],
  ])('agree on %s', async ([name, vendor, useDsps, lutCell]) => {
    const body = 'wire [5:0] s = a + b; wire [11:0] p = s * c; assign y = (p ^ {a, b}) - {c, s};';
    const design = written({ a: 6, b: 6, c: 6 }, { y: 12 }, body);
    const commands = [
      `${vendor.command('unit', useDsps)} -run :check`,
      'tee -q -o stat.json stat -json',
      'tee -q -o sta.txt sta',
      'blackbox =A:whitebox',
    ];
    const { module, files } = await synthesise(design, commands, QUICKEST);
    const listed = Object.entries(JSON.parse(files['stat.json']).design.num_cells_by_type);
    const count = (pattern) => sum(listed.map(([type, cells]) => (pattern.test(type) ? cells : 0)));
    expect(countCells(module, vendor)).toMatchObject({
      luts: count(lutCell) + 2 * count(/CCU2C/),
      carries: count(/CARRY4|CCU2C/),
      dsps: Number(useDsps),
    });

    const family = loadFamily(name);
    const arrival = Number(/Latest arrival time in '\w+' is (\d+)/.exec(files['sta.txt'])[1]);
    expect(longestPath(module, design, family, vendor.types.dsps)).toMatchObject({
      delayNs: (family.plainRegister.clockToOutput + arrival) / 1000,
      meetsDsp: useDsps,
    });
  });
});

describe('the delay through a DSP48E1', () => {
  const design = written({ x: 1 }, { y: 1 }, '');
  const plain = { AREG: '0', BREG: '0', ADREG: '0', MREG: '0', PREG: '0' };

  // From the port's register, 303 ps after the clock; the other figures are those of xc7.json.
  it.for([
    [{}, 303 + 2823],
    [{ USE_DPORT: 'TRUE' }, 303 + 3806],
    [{ AREG: '1' }, 2952],
    [{ MREG: '1' }, 303 + 1416],
    [{ PREG: '1' }, 303 + 2739],
    [{ AREG: '1', PREG: '1' }, 2952 - 2823 + 2739],
    [{ AREG: '1', MREG: '1', PREG: '1' }, 1671 - 2823 + 2739],
  ])('follows its registers: %o', ([parameters, picoseconds]) => {
    const block = {
      type: 'DSP48E1',
      parameters: { ...plain, ...parameters },
      port_directions: { A: 'input', B: 'input', P: 'output' },
      connections: { A: [2], B: ['1'], P: [3] },
    };
    const module = { ports: { x: { bits: [2] }, y: { bits: [3] } }, cells: { block } };
    const path = longestPath(module, design, loadFamily('xc7'), /DSP/);
    expect(path).toMatchObject({ delayNs: picoseconds / 1000, meetsDsp: true });
  });
});

describe('a cap on DSP blocks', () => {
  // On every family, the widest product takes two blocks, and each of the others one.
  const modules = `(* keep_hierarchy *) module times(input [7:0] x, output [12:0] y);
    assign y = x * 8'd19; endmodule`;
  const products = written(
    { a: 28, b: 8 },
    { wide: 36, middle: 16, first: 13, second: 13 },
    `assign wide = a * 8'd131, middle = b * 8'd137;
    times one(b, first), other(a[7:0], second);`,
    { modules },
  );

  async function expectProducts({ runnable }) {
    const random = new Random(1);
    const cycles = Array.from({ length: 50 }, () => [random.bits(28), random.bits(8)]);
    const wanted = cycles.map(([a, b]) => [a * 131n, b * 137n, b * 19n, (a & 255n) * 19n]);
    expect(await outputsOf((await runnable()).netlist, cycles)).toEqual(wanted);
  }

  it.for([
    ['ecp5', 'off', 0],
    ['ecp5', 1, 1],
    ['ecp5', 5, 5],
    // The module that is used twice needs two blocks, and one is left.
    ['xc7', 4, 3],
    ['ice40-up5k', 2, 2],
  ])('holds on %s at %s', async ([name, dsp, dsps]) => {
    const result = await measure(products, loadTarget(name), { dsp });
    expect(result).toMatchObject({ status: 'ok', dsps });
    expect(result.script.includes('chtype')).toBe(dsps > 0 && dsps < 5);
    await expectProducts(result);
  });

  it("can be the device's, and a design that does not fit keeps its figures", async () => {
    const tiny = { ...ecp5, capacity: { luts: 4, dsps: 2 } };
    const result = await measure(products, tiny, { dsp: 'device' });
    expect(result).toMatchObject({ status: 'does-not-fit', dsps: 2 });
    expect(result.reason).toBe(`It needs ${result.luts} LUTs, and LFE5U-45F has 4.`);
    // Both blocks went to the widest product, and the other two are held back.
    expect(result.script.match(/c:\$mul/g)).toHaveLength(2);
    expect(result.delayNs).toBeGreaterThan(3.9);
    expect(result.delayKind).toBe('logic-only-estimate');
    expect(result.timingCaveat).toMatch(/logic only.*DSP block/);
  });

  it('is refused where the design instantiates more', async () => {
    const own = written({ a: 1 }, { y: 1 }, 'MULT18X18D own(.A0(a), .B0(a), .P0(y));');
    await expect(measure(own, ecp5, { dsp: 0 })).rejects.toThrow(InputError);
  });

  it('is part of the plan', async () => {
    const recipeOf = async (dsp) => (await fpga.plan(ecp5, { ...DEFAULT_SETTINGS, dsp })).recipe;
    const recipes = await Promise.all(['on', 'off', 'device', 3].map(recipeOf));
    expect(new Set(recipes.map(String)).size).toBe(4);
    expect(await recipeOf(72)).toEqual(await recipeOf('device'));
  });
});

describe('LUT sites', () => {
  // Twelve positions add two bits, and eight more only pass the carry on.
  const adder = written({ a: 20, b: 12 }, { y: 20 }, 'assign y = a + b;');

  it.for(['xc7', 'xc4v'])('count each carry position of %s', async (name) => {
    expect(await measure(adder, loadTarget(name))).toMatchObject({ luts: 12, lutSites: 20 });
  });

  it('count a LUT again for each further position that reads it', async () => {
    const body = "assign y = {{4{a[3]}}, a} + {{4{b[3]}}, b} + 8'd0; assign z = ^a;";
    const { luts, lutSites } = await measure(
      written({ a: 4, b: 4 }, { y: 8, z: 1 }, body),
      loadTarget('xc7'),
    );
    expect([luts, lutSites]).toEqual([5, 9]);
  });

  it('are no figure of an ECP5', async () => {
    expect((await measure(adder, ecp5)).lutSites).toBeNull();
  });
});

describe('what cannot be simulated', () => {
  const memory = `reg [7:0] words [0:1023]; reg [7:0] read; assign y = read;
    always @(posedge clk) if (e) words[{x, x[1:0]} + read] <= x; else read <= words[{x[1:0], x}];`;

  it.for([
    ['a block RAM', memory, /DP16KD|PDPW16KD/, { blockRams: 1, timingCaveat: /plain registers/ }],
    ['a latch', 'reg [7:0] q; always @* if (e) q = x; assign y = q;', /latch/, { delayNs: null }],
    [
      'a falling edge',
      'reg [7:0] q; always @(negedge clk) q <= x; assign y = q;',
      /another clock or edge/,
      { flipFlops: 8, delayNs: 0.309 },
    ],
    ['the clock as data', 'assign y = x ^ clk;', /reads the clock/, { luts: 1 }],
  ])('is still counted: %s', async ([, body, why, { timingCaveat = /./, ...figures }]) => {
    const result = await measure(written({ x: 8, e: 1 }, { y: 8 }, body, { clock: 'clk' }), ecp5);
    expect(result).toMatchObject({ status: 'ok', ...figures });
    expect(result.timingCaveat).toMatch(timingCaveat);
    await expect(result.runnable()).rejects.toThrow(UnsupportedNetlist);
    await expect(result.runnable()).rejects.toThrow(why);
  });
});

it.for([
  [{ channels: 11, decimate: 2, freq: 400 }, true],
  [{ architecture: 'pipelined', interface: 'axis', freq: 300 }, false],
])(
  'keeps the enables of %j through the shift registers of synth_xilinx',
  async ([options, shifts]) => {
    const design = await buildFilter([3n, 21845n], {
      algorithm: 'recode',
      inputWidth: 4,
      target: 'xc7',
      ...options,
    });
    const found = await measureGenerated(design, sourcesOf(design), loadTarget('xc7'), {
      vectors: 100,
    });
    expect(found.netlistVerification).toMatchObject({ passed: true });
    expect(found.shiftRegisters > 0).toBe(shifts);
  },
);
