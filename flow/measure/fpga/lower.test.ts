import { beforeAll, describe, expect, it } from 'vitest';
import { Random } from '../../../generators/numbers/random.ts';
import { architectureOf, buildBlock, buildFilter } from '../../../testing/designs.ts';
import {
  expectComputes,
  hdlOf,
  outputsOf,
  partOf,
  QUICKEST,
  sideBySide,
  written,
} from '../../../testing/fpga.ts';
import { toColumn } from '../../../testing/graphs.ts';
import { runNetlist } from '../../mapped/run.ts';
import { loadTarget } from '../../targets.ts';
import { ICE40 } from '../ice40/cells.ts';
import { cellTypes } from './counts.ts';
import { ECP5 } from './ecp5.ts';
import { loadFamily } from './family.ts';
import { lowerNetlist } from './lower.ts';
import { isOn } from './pins.ts';
import { synthesiseFpga } from './synthesis.ts';
import { xilinx } from './xilinx.ts';

const pipelined = architectureOf('pipelined', { addersPerStage: 1 });
const serial = architectureOf('digit-serial', { digitSize: 2 });
const generic = { algorithm: 'generic' };

function filter(name, taps, options) {
  const input = { width: 5, signed: true };
  return buildFilter(taps.map(BigInt), { name, input, effort: 'fast', ...options });
}

const generated = [
  await filter('stream', [5, -11], {}),
  await filter('bare', [7, 0, 0, 0, -3], { interface: 'bare', form: 'direct' }),
  await filter('piped', [11, -3], { interface: 'bare', architecture: pipelined }),
  await filter('serial', [5, -3], { interface: 'bare', architecture: serial }),
  await filter('products', [171, -107, 171], { ...generic, form: 'direct' }),
  await filter('taps', [-171, 107], { ...generic, interface: 'bare' }),
  await buildBlock(toColumn([211]), {
    ...generic,
    name: 'plain',
    input: { width: 5, signed: false },
  }),
];

/** Every kind of flip-flop, a long and a tapped shift register, and a wide multiplexer. */
const registers = written(
  { d: 1, e: 1, r: 1, at: 3 },
  { y: 11 },
  `reg a = 0, b = 1, c = 0, f = 1, g = 0, h = 1, k = 0, m = 1;
  reg [17:0] long = 0; reg [7:0] tapped = 0;
  always @(posedge clk) begin
    if (r) a <= 0; else if (e) a <= d;
    if (r) b <= 1; else if (e) b <= d;
    if (e) begin c <= r ? 0 : d; f <= r ? 1 : d; tapped <= {tapped, a}; end
    long <= {long, d};
  end
  always @(posedge clk, posedge r) if (r) {g, h} <= 1; else if (e) {g, h} <= {d, d};
  always @(posedge clk, posedge r) if (r) {k, m} <= 1; else {k, m} <= {d, d};
  assign y = {^{a, b, c, f, g, d, e}, tapped[at], long[17], m, k, h, g, f, c, b, a};`,
  { top: 'registers', clock: 'clk' },
);

function registersModel() {
  let [a, b, c, f, g, h, k, m, long, tapped] = [0, 1, 0, 1, 0, 1, 0, 1, 0, 0];
  return (d, e, r, at) => {
    if (r) [g, h, k, m] = [0, 1, 0, 1];
    const bits = [a, b, c, f, g, h, k, m, long >> 17, tapped >> at, a ^ b ^ c ^ f ^ g ^ d ^ e];
    if (e) [c, f, tapped] = [r ? 0 : d, r ? 1 : d, 2 * (tapped & 127) + a];
    if (r) [a, b] = [0, 1];
    else [a, b, g, h, k, m] = e ? [d, d, d, d, d, d] : [a, b, g, h, d, d];
    long = 2 * (long & 0x1ffff) + d;
    return bits.reduceRight((word, bit) => 2 * word + (bit & 1), 0);
  };
}

/** A pre-adder, a product and an accumulator with registers between, which a DSP48E1 holds whole. */
const accumulator = written(
  { a: 7, d: 7, b: 6, e: 1 },
  { y: 18 },
  `reg signed [7:0] pre = 0; reg signed [5:0] held = 0;
  reg signed [13:0] product = 0; reg signed [17:0] total = 0;
  always @(posedge clk) if (e) begin
    pre <= $signed(a) + $signed(d); held <= b; product <= pre * held; total <= total + product;
  end
  assign y = total;`,
  { top: 'accumulator', clock: 'clk' },
);

function accumulatorModel() {
  const signed = (value, width) => (value << (32 - width)) >> (32 - width);
  let [pre, held, product, total] = [0, 0, 0, 0];
  return (a, d, b, e) => {
    const shown = total & 0x3ffff;
    if (e) {
      [total, product] = [total + product, pre * held];
      [pre, held] = [signed(a, 7) + signed(d, 7), signed(b, 6)];
    }
    return shown;
  };
}

const all = sideBySide([...generated.map(hdlOf), registers, accumulator]);
const SHIFT_REGISTERS = ['SRL16E', 'SRLC32E'];
const XILINX_FLIP_FLOPS = ['FDRE', 'FDSE', 'FDCE', 'FDPE'];

const CASES = [
  ['ice40-up5k', ICE40, {}, ['SB_MAC16', 'SB_CARRY', 'SB_DFFESR', 'SB_DFFER', 'SB_DFFR']],
  ['ecp5', ECP5, {}, ['MULT18X18D', 'CCU2C', 'PFUMX']],
  ['xc4v', xilinx('xc4v'), QUICKEST, ['DSP48', 'MUXCY', 'XORCY', 'MUXF5', ...XILINX_FLIP_FLOPS]],
  ['xc5v', xilinx('xc5v'), QUICKEST, ['DSP48E', 'CARRY4']],
  ['xc6v', xilinx('xc6v'), QUICKEST, ['DSP48E1', 'CARRY4']],
  ['xc7', xilinx('xc7'), {}, ['DSP48E1', 'MUXF7', ...SHIFT_REGISTERS, ...XILINX_FLIP_FLOPS]],
];

describe.for(CASES)('the mapped netlist on %s', ([name, vendor, tools, expected]) => {
  let module, netlist;
  beforeAll(async () => {
    const target = loadTarget(name);
    const family = loadFamily(target.family ?? 'ice40-up');
    ({ module } = await synthesiseFpga(all, vendor, target, { ...tools, dsp: 'on' }));
    netlist = await lowerNetlist(module, all, { vendor, family }, tools);
  });

  it('has the cells that are to be tested', () => {
    expect(expected.filter((type) => !cellTypes(module).includes(type))).toEqual([]);
  });

  it('has registers inside its DSP blocks only where Yosys can put them there', () => {
    const blocks = Object.values(module.cells).filter(({ type }) => vendor.types.dsps.test(type));
    const used = (parameter) => blocks.some((block) => isOn(block, parameter));
    const inside = ['ADREG', 'MREG', 'PREG', 'A_REG', 'REG_OUTPUT_CLK'].filter(used);
    const packed = ['ADREG', 'MREG', 'PREG'];
    expect(inside).toEqual({ xc6v: packed, xc7: packed, 'ice40-up5k': ['A_REG'] }[name] ?? []);
  });

  it.for(generated.map((design) => [design.circuit.name, design]))(
    'computes the design "%s"',
    ([, design]) => expectComputes(design, partOf(netlist, all, hdlOf(design))),
  );

  it.for([
    ['registers', registers, registersModel],
    ['accumulator', accumulator, accumulatorModel],
  ])('runs the %s', async ([, part, model]) => {
    const random = new Random(1);
    const cycles = Array.from({ length: 300 }, () =>
      part.inputs.map(({ width }) => random.bits(width)),
    );
    const step = model();
    const wanted = cycles.map((row) => [BigInt(step(...row.map(Number)))]);
    expect(await outputsOf(partOf(netlist, all, part), cycles)).toEqual(wanted);
  });

  it('has delays that let it glitch', async () => {
    const random = new Random(1);
    const cycles = Array.from({ length: 64 }, () =>
      all.inputs.map(({ width }) => random.bits(width)),
    );
    const togglesWith = async (glitches) => {
      const { toggles } = await runNetlist(netlist, cycles, {
        glitches,
        counted: { from: 1, to: 64 },
      });
      return toggles.reduce((total, count) => total + count);
    };
    expect(await togglesWith(true)).toBeGreaterThan(await togglesWith(false));
  });
});
