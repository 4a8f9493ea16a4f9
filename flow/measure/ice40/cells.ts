// Lattice iCE40 under synth_ice40.
import { HIGH } from '../../simulate/gates.ts';
import { gate, lut, type Primitive } from '../fpga/primitive.ts';
import { LATTICE_BEFORE_DSPS, NO_TYPE, type Vendor } from '../fpga/vendor.ts';
import { blockRam } from './block-ram.ts';

/** The end of a flip-flop's name: a reset or a set, with an S before it where it waits for the clock. */
const RESETS = ['', 'R', 'S', 'SR', 'SS'];

function flipFlop(hasEnable: boolean, resetKind: string): Primitive {
  return (cell) => {
    cell.requireClock('C', true);
    const pin = resetKind.endsWith('S') ? 'S' : 'R';
    const isAsync = resetKind.length === 1;
    const enable = hasEnable ? cell.net('E', HIGH) : HIGH;
    // A synchronous reset waits for the enable too.
    const net = cell.builder.logic([cell.net(pin), isAsync ? HIGH : enable], (a, b) => a & b);
    const reset = { net, value: Number(pin === 'S'), isAsync };
    cell.register({ data: cell.net('D'), enable, reset, initial: 0 }, 'Q');
  };
}

export const ICE40: Vendor = {
  command: (top, useDsps) => `synth_ice40 -top ${top}${useDsps ? ' -dsp' : ''}`,
  usesAbc9: true,
  dspStage: 'coarse',
  beforeDsps: LATTICE_BEFORE_DSPS,
  types: {
    luts: /^SB_LUT4$/,
    carries: /^SB_CARRY$/,
    flipFlops: /^SB_DFF/,
    shiftRegisters: NO_TYPE,
    dsps: /^SB_MAC16$/,
    blockRams: /^SB_RAM/,
    free: NO_TYPE,
  },
  lutPairs: NO_TYPE,
  primitives: new Map<string, Primitive>([
    ['SB_LUT4', lut(['I0', 'I1', 'I2', 'I3'], 'O', 'LUT_INIT')],
    ['SB_CARRY', gate(['I0', 'I1', 'CI'], 'CO', (a, b, carry) => (a + b + carry) >> 1)],
    ['SB_RAM40_4K', blockRam],
    ...RESETS.map((kind) => [`SB_DFF${kind}`, flipFlop(false, kind)] as const),
    ...RESETS.map((kind) => [`SB_DFFE${kind}`, flipFlop(true, kind)] as const),
  ]),
};
