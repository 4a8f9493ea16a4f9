import { beforeAll, describe, expect, it } from 'vitest';
import { QUICKEST } from '../../../testing/fpga.ts';
import { ToolError } from '../../errors.ts';
import { loadTarget } from '../../targets.ts';
import { synthesiseFpga } from '../fpga/synthesis.ts';
import { ICE40 } from './cells.ts';
import { betweenRegisters, dropRepeatedInputs } from './wrapper.ts';
import { placeAndRoute } from './nextpnr.ts';

const target = { ...loadTarget('ice40-hx8k'), device: 'lp384', package: 'qn32' };
const sums = [1, 2, 3, 4, 5, 6, 7, 8].map((shift, index) => {
  return `assign y[${20 * index} +: 20] = x + (x <<< ${shift});`;
});
const design = {
  top: 'sums',
  files: {
    'sums.v': `module sums(input signed [11:0] x, output [159:0] y); ${sums.join('\n')} endmodule`,
  },
  clock: null,
  inputs: [{ name: 'x', width: 12 }],
  outputs: [{ name: 'y', width: 160 }],
};
// With this seed, the first router never finishes the netlist as Yosys leaves it.
const STALLING_SEED = 2;

async function wrappedNetlist(source, options = {}) {
  const { module } = await synthesiseFpga(source, ICE40, target, { ...options, dsp: 'off' });
  return betweenRegisters(module, source);
}

describe('adders with the sign bit on both inputs', () => {
  let wrapped;
  beforeAll(async () => {
    wrapped = await wrappedNetlist(design);
  });

  it('route at the first attempt without the repeats, and by the second router with them', async () => {
    const without = await placeAndRoute(dropRepeatedInputs(wrapped), target, STALLING_SEED, {});
    const repeated = await placeAndRoute(wrapped, target, STALLING_SEED, {});
    expect(without.command).not.toContain('router2');
    expect(repeated.command).toContain('router2');
    expect(without.fmaxMhz / repeated.fmaxMhz).toBeGreaterThan(0.7);
    expect(without.fmaxMhz / repeated.fmaxMhz).toBeLessThan(1.6);
  });

  it('do not turn another failure of nextpnr into a result', async () => {
    const error = await placeAndRoute(wrapped, { ...target, package: 'none' }, 1, QUICKEST).catch(
      (e) => e,
    );
    expect(error).toBeInstanceOf(ToolError);
    expect(error.message).toMatch(/ERROR: Unsupported package/);
  });
});

describe('the timing wrapper', () => {
  it('can be packed around a subtractor that drives an output', async () => {
    const text = 'module minus(input [5:0] a, b, output [5:0] y); assign y = a - b; endmodule';
    const [a, b, y] = ['a', 'b', 'y'].map((name) => ({ name, width: 6 }));
    const minus = {
      top: 'minus',
      files: { 'minus.v': text },
      clock: null,
      inputs: [a, b],
      outputs: [y],
    };
    const timed = await wrappedNetlist(minus, QUICKEST);
    expect((await placeAndRoute(timed, target, 1, {})).fmaxMhz).toBeGreaterThan(20);
  });
});
