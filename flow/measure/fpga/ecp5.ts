// Lattice ECP5 under synth_ecp5.
import { HIGH, LOW } from '../../simulate/gates.ts';
import { type Rule, unsupported } from './builder.ts';
import { type CellInstance, gate, lut, type Primitive, select, tableRule } from './primitive.ts';
import { LATTICE_BEFORE_DSPS, NO_TYPE, type Vendor } from './vendor.ts';

const LUT_PINS = ['A', 'B', 'C', 'D'];

/** Two bits of a ripple. Each has a LUT that says whether the carry passes. */
function carryPair(cell: CellInstance): void {
  const toNextBit = cell.delay('CIN', 'COUT') / 2;
  const toSum = cell.delay('CIN', 'S0');
  let net = cell.net('CIN');
  for (const half of [0, 1]) {
    const pins = LUT_PINS.map((pin) => `${pin}${half}`);
    const table = tableRule(cell.bits(`INIT${half}`));
    const adds = Number(cell.text(`INJECT1_${half}`, 'YES') !== 'YES');
    const sum: Rule = (carry, ...bits) => table(...bits) ^ (adds & carry);
    const carryOut: Rule = (carry, a, b, c, d) => (table(a, b, c, d) ? carry : adds & table(a, b));
    cell.drive(`S${half}`, [{ net, delay: toSum }, ...cell.timed(pins, `S${half}`)], sum);
    const inputs = [{ net, delay: toNextBit }, ...cell.timed(pins, 'COUT')];
    net = half === 0 ? cell.builder.logic(inputs, carryOut) : cell.drive('COUT', inputs, carryOut);
  }
}

/** A control pin goes through a multiplexer that can invert it, or replace it by a constant. */
function control(cell: CellInstance, pin: string, byDefault: string): number {
  const choice = cell.text(`${pin}MUX`, byDefault);
  if (choice === '0' || choice === '1') return choice === '1' ? HIGH : LOW;
  return cell.builder.logic([cell.net(pin)], (bit) => (choice === 'INV' ? ~bit : bit));
}

function flipFlop(cell: CellInstance): void {
  cell.requireClock('CLK', cell.text('CLKMUX', 'CLK') !== 'INV');
  if (cell.text('LSRMODE', 'LSR') !== 'LSR') throw unsupported('a register with a preload');
  const value = Number(cell.text('REGSET', 'RESET') === 'SET');
  const isAsync = cell.text('SRMODE', 'LSR_OVER_CE') === 'ASYNC';
  const register = {
    data: cell.net('DI'),
    enable: control(cell, 'CE', '1'),
    reset: { net: control(cell, 'LSR', 'LSR'), value, isAsync },
    initial: value,
  };
  cell.register(register, 'Q');
}

export const ECP5: Vendor = {
  command: (top, useDsps) => `synth_ecp5 -top ${top}${useDsps ? '' : ' -nodsp'}`,
  usesAbc9: true,
  dspStage: 'coarse',
  beforeDsps: LATTICE_BEFORE_DSPS,
  types: {
    luts: /^LUT4$/,
    carries: /^CCU2C$/,
    flipFlops: /^TRELLIS_FF$/,
    shiftRegisters: NO_TYPE,
    dsps: /^MULT18X18D$/,
    blockRams: /^(DP|PDPW)16KD$/,
    free: /^(PFUMX|L6MUX21)$/,
  },
  lutPairs: /^CCU2C$/,
  primitives: new Map<string, Primitive>([
    ['LUT4', lut(LUT_PINS, 'Z', 'INIT')],
    ['PFUMX', gate(['BLUT', 'ALUT', 'C0'], 'Z', select)],
    ['L6MUX21', gate(['D0', 'D1', 'SD'], 'Z', select)],
    ['CCU2C', carryPair],
    ['TRELLIS_FF', flipFlop],
  ]),
};
