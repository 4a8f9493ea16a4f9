// Xilinx Virtex-4 to 7-series under synth_xilinx.
import { HIGH } from '../../simulate/gates.ts';
import type { Rule } from './builder.ts';
import { countLutSites } from './lut-sites.ts';
import { isOn } from './pins.ts';
import { type CellInstance, gate, lut, type Primitive, select } from './primitive.ts';
import { NO_TYPE, type Vendor } from './vendor.ts';

const LUT_PINS = ['I0', 'I1', 'I2', 'I3', 'I4', 'I5'];
const LUT_TYPES = /^(LUT|INV|SRL)/;
const CARRY4_BITS = 4;

const differ: Rule = (a, b) => a ^ b;

function isInverted({ cell }: CellInstance, pin: string): boolean {
  return isOn(cell, `IS_${pin}_INVERTED`);
}

function netAfterInverter(cell: CellInstance, pin: string): number {
  return cell.builder.logic([cell.net(pin), Number(isInverted(cell, pin))], differ);
}

/** A ripple, with the time from carry to carry spread evenly over its bits. */
function carry4(cell: CellInstance): void {
  const toNextBit = cell.delay('CI', 'CO[3]') / CARRY4_BITS;
  const toSum = cell.delay('CI', 'O[0]');
  let net = cell.builder.logic([cell.net('CI'), cell.net('CYINIT')], (a, b) => a | b);
  for (let bit = 0; bit < CARRY4_BITS; bit++) {
    const [data, propagate, sum, carry] = ['DI', 'S', 'O', 'CO'].map((pin) => `${pin}[${bit}]`);
    cell.drive(sum, [{ net, delay: toSum }, ...cell.timed([propagate], sum)], differ);
    const [generated, selector] = cell.timed([data, propagate], carry);
    net = cell.drive(carry, [generated, { net, delay: toNextBit }, selector], select);
  }
}

function flipFlop(resetPin: string, value: number, isAsync: boolean): Primitive {
  return (cell) => {
    cell.requireClock('C', !isInverted(cell, 'C'));
    const register = {
      data: netAfterInverter(cell, 'D'),
      enable: cell.net('CE', HIGH),
      reset: { net: netAfterInverter(cell, resetPin), value, isAsync },
      initial: cell.bits('INIT', String(value))[0],
    };
    cell.register(register, 'Q');
  };
}

function shiftRegister(addressPins: readonly string[]): Primitive {
  return (cell) => {
    cell.requireClock('CLK', !isInverted(cell, 'CLK'));
    const initial = cell.bits('INIT');
    const enable = cell.net('CE', HIGH);
    let data = cell.net('D');
    let taps = Array.from({ length: 2 ** addressPins.length }, (_, at) => {
      data = cell.register({ data, enable, initial: at < initial.length ? initial[at] : 0 });
      return data;
    });
    cell.drive('Q31', [data], (last) => last);
    for (const address of cell.timed(addressPins, 'Q')) {
      const pairs = Array.from({ length: taps.length / 2 }, (_, at) =>
        taps.slice(2 * at, 2 * at + 2),
      );
      taps = pairs.map((pair) => cell.builder.logic([...pair, address], select));
    }
    cell.drive('Q', taps, (chosen) => chosen);
  };
}

const PRIMITIVES = new Map<string, Primitive>([
  ...LUT_PINS.map(
    (_, at) => [`LUT${at + 1}`, lut(LUT_PINS.slice(0, at + 1), 'O', 'INIT')] as const,
  ),
  ...[5, 6, 7, 8].map((size) => [`MUXF${size}`, gate(['I0', 'I1', 'S'], 'O', select)] as const),
  ['INV', gate(['I'], 'O', (bit) => ~bit)],
  ['MUXCY', gate(['DI', 'CI', 'S'], 'O', select)],
  ['XORCY', gate(['CI', 'LI'], 'O', differ)],
  ['CARRY4', carry4],
  ['FDRE', flipFlop('R', 0, false)],
  ['FDSE', flipFlop('S', 1, false)],
  ['FDCE', flipFlop('CLR', 0, true)],
  ['FDPE', flipFlop('PRE', 1, true)],
  ['SRL16E', shiftRegister(['A0', 'A1', 'A2', 'A3'])],
  ['SRLC32E', shiftRegister(['A[0]', 'A[1]', 'A[2]', 'A[3]', 'A[4]'])],
]);

export function xilinx(family: string): Vendor {
  return {
    command: (top, useDsps) =>
      `synth_xilinx -top ${top} -flatten -family ${family}${useDsps ? '' : ' -nodsp'} -noiopad`,
    usesAbc9: false,
    dspStage: 'map_dsp',
    beforeDsps: [],
    types: {
      luts: LUT_TYPES,
      carries: /^(CARRY4|MUXCY)$/,
      flipFlops: /^FD/,
      shiftRegisters: /^SRL/,
      dsps: /^DSP48/,
      blockRams: /^RAMB/,
      free: /^(MUXF\d|XORCY|BUFG)$/,
    },
    lutPairs: NO_TYPE,
    lutSites: (module) => countLutSites(module, LUT_TYPES),
    primitives: PRIMITIVES,
  };
}
