// What Yosys's own cells do, in gates.
import { LOW, MAJORITY, PARITY, truthTable } from './gates.ts';

/** One cell of a netlist, and the means to say what it does. */
export interface CellScope {
  /** The nets on a pin, lowest bit first. */
  pin(name: string): readonly number[];
  isSet(parameter: string): boolean;
  newNet(): number;
  addGate(table: number, inputs: readonly number[], output: number | undefined): void;
  addFlipFlop(edge: { clock: number; rising: boolean }, input: number, output: number): void;
}

export type CellModel = (cell: CellScope) => void;

type Logic = Parameters<typeof truthTable>[0];

/** A bit of the operand on a pin, which is extended as far as the result needs. */
function operand(cell: CellScope, name: string): (bit: number) => number {
  const word = cell.pin(name);
  // The select line of a multiplexer serves all its bits.
  const repeatsTop = name === 'S' || cell.isSet(`${name}_SIGNED`);
  return (bit) => word[bit] ?? (repeatsTop ? word.at(-1) : LOW) ?? LOW;
}

function bitwise(pins: readonly string[], logic: Logic): CellModel {
  const table = truthTable(logic);
  return (cell) => {
    const operands = pins.map((name) => operand(cell, name));
    cell.pin('Y').forEach((output, bit) => {
      const inputs = operands.map((netAt) => netAt(bit));
      cell.addGate(table, inputs, output);
    });
  };
}

function register(cell: CellScope): void {
  const [[clock], inputs, outputs] = ['CLK', 'D', 'Q'].map((name) => cell.pin(name));
  const rising = cell.isSet('CLK_POLARITY');
  inputs.forEach((input, bit) => cell.addFlipFlop({ clock, rising }, input, outputs[bit]));
}

function fullAdders(cell: CellScope): void {
  const [a, b, c, carries, sums] = ['A', 'B', 'C', 'X', 'Y'].map((name) => cell.pin(name));
  a.forEach((_, bit) => {
    cell.addGate(PARITY, [a[bit], b[bit], c[bit]], sums[bit]);
    cell.addGate(MAJORITY, [a[bit], b[bit], c[bit]], carries[bit]);
  });
}

/** A + (B, inverted under BI) + CI as a ripple, which has the fewest gates to evaluate. */
function rippleAdder(cell: CellScope): void {
  const [a, b] = [operand(cell, 'A'), operand(cell, 'B')];
  const [sums, differing, carries] = ['Y', 'X', 'CO'].map((name) => cell.pin(name));
  const [invert] = cell.pin('BI');
  let [carry] = cell.pin('CI');
  sums.forEach((sum, bit) => {
    const first = a(bit);
    let second = b(bit);
    if (invert !== LOW) {
      const inverted = cell.newNet();
      cell.addGate(PARITY, [second, invert], inverted);
      second = inverted;
    }
    const carryOut = carries[bit] ?? cell.newNet();
    cell.addGate(PARITY, [first, second], differing[bit]);
    cell.addGate(PARITY, [first, second, carry], sum);
    cell.addGate(MAJORITY, [first, second, carry], carryOut);
    carry = carryOut;
  });
}

/** Yosys has each of these for words, as $and, and for single bits, as $_AND_. */
const BITWISE_CELLS = Object.entries({
  not: bitwise(['A'], (a) => ~a),
  and: bitwise(['A', 'B'], (a, b) => a & b),
  or: bitwise(['A', 'B'], (a, b) => a | b),
  xor: bitwise(['A', 'B'], (a, b) => a ^ b),
  xnor: bitwise(['A', 'B'], (a, b) => ~(a ^ b)),
  mux: bitwise(['A', 'B', 'S'], (a, b, select) => (select ? b : a)),
});

export const YOSYS_CELLS = new Map<string, CellModel>([
  ...BITWISE_CELLS.map(([name, model]) => [`$${name}`, model] as const),
  ...BITWISE_CELLS.map(([name, model]) => [`$_${name.toUpperCase()}_`, model] as const),
  ['$dff', register],
  ['$fa', fullAdders],
  ['$alu', rippleAdder],
]);

/** Cells with a model stay whole: Yosys takes longer to split them than the simulation to run. */
export const SPLIT_OTHER_CELLS = `techmap t:* ${[...YOSYS_CELLS.keys()].map((type) => `t:${type} %d`).join(' ')}`;
