import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { sum } from '../../generators/numbers/integers.ts';
import { Random } from '../../generators/numbers/random.ts';
import { UnsupportedNetlist } from '../errors.ts';
import { parseLibrary } from '../liberty/parse.ts';
import { readLibrary } from '../liberty/read.ts';
import { runNetlist } from '../mapped/run.ts';
import { findLibrary } from '../measure/cells/library-file.ts';
import { simulate } from '../simulate/simulate.ts';
import { loadTarget } from '../targets.ts';
import { findIcarus } from '../tools/icarus.ts';
import { yosys } from '../tools/yowasp.ts';
import { runnableOf } from './power.ts';

const tiny = readLibrary(join(import.meta.dirname, '../liberty/tiny.fixture.lib'));
const hasIcarus = (await findIcarus()) !== null;
const range = (from, count) => Array.from({ length: count }, (_, index) => from + index);
const CLOCK = 2;

/** Cells are [type, nets by pin]. Net 2 is the clock. */
function runnableFrom(cells, inputs, outputs, library = tiny) {
  const module = {
    ports: { clk: { bits: [CLOCK] }, x: { bits: inputs }, y: { bits: outputs } },
    cells: Object.fromEntries(
      cells.map(([type, pins], index) => {
        const connections = Object.entries(pins).map(([pin, net]) => [pin, [net]]);
        return [`u${index}`, { type, connections: Object.fromEntries(connections) }];
      }),
    ),
  };
  const design = { clock: 'clk', inputs: [{ name: 'x' }], outputs: [{ name: 'y' }] };
  return runnableOf(module, design, library);
}

function run({ netlist }, cycles, glitches = false) {
  return runNetlist(netlist, cycles, { glitches, counted: { from: 0, to: cycles.length } });
}

function togglesOf({ netlist }, byNet) {
  return Float64Array.from({ length: netlist.netCount }, (_, net) => byNet[net] ?? 0);
}

function closeTo(values) {
  const entries = Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 12)]);
  return Object.fromEntries(entries);
}

describe('small cases with known answers', () => {
  it('a delay is read at the load of its net and the slew of the edge that causes it', () => {
    const cells = [
      ['INV', { A: 4, Y: 5 }],
      ['INV', { A: 3, Y: 4 }],
    ];
    const { lookups } = runnableFrom(cells, [3], [5]).netlist;
    expect(lookups.map(({ delays }) => delays)).toEqual([
      [closeTo({ rise: 0.01 + 0.3 * 0.04, fall: 0.005 + 0.3 * 0.02 })],
      // The output feeds 4 fF, the data pin of the smallest flip-flop.
      [closeTo({ rise: 0.01 + 0.4 * 0.04 + 0.2 * 0.02, fall: 0.005 + 0.4 * 0.02 + 0.4 * 0.01 })],
    ]);
  });

  // At 1000 MHz, a fJ in each cycle is a µW. At 2 V, a transition of a fF takes 2 fJ.
  const microwatts = (runnable, byNet) => {
    const power = Object.entries(runnable.power(togglesOf(runnable, byNet), 1000));
    return Object.fromEntries(power.map(([kind, milliwatts]) => [kind, 1000 * milliwatts]));
  };

  it('an output costs the energy of the inputs that change it, and an input that of its condition', () => {
    const nand = runnableFrom([['NAND', { A: 3, B: 4, Y: 5 }]], [3, 4], [5]);
    expect(microwatts(nand, { 3: 3, 4: 1, 5: 2 })).toEqual(
      closeTo({
        switching: 2 * (3 * 2 + 1 * 2 + 2 * 4),
        internal: 2 * (0.75 * 10 + 0.25 * 30) + 3 * 0.5 * 6,
        leakage: 0.25 * 0.8 + 0.75 * 0.4,
      }),
    );
  });

  it('an input that a tie cell holds decides the conditions', () => {
    const cells = [
      ['NAND', { A: 3, B: 4, Y: 5 }],
      ['ONE', { Y: 4 }],
    ];
    expect(microwatts(runnableFrom(cells, [3], [5]), { 3: 1, 5: 1 })).toEqual(
      closeTo({ switching: 2 * (2 + 4), internal: 10, leakage: 0.5 * 0.8 + 0.5 * 0.4 }),
    );
  });

  it('the clock and its buffers switch twice in every cycle, whatever the data does', () => {
    const cells = [
      ['BUF', { A: CLOCK, Y: 4 }],
      ['DFFQN', { CK: 4, D: 3, QN: 5 }],
    ];
    const register = runnableFrom(cells, [3], [5]);
    const idle = { switching: 2 * 2 * (2 + 5), internal: 8, leakage: 0 };
    expect(microwatts(register, {})).toEqual(closeTo(idle));
    expect(microwatts(register, { 3: 1, 5: 1 })).toEqual(
      closeTo({ switching: idle.switching + 2 * (4 + 4), internal: 8 + 20, leakage: 0 }),
    );
    expect(register.netlist.flipFlops).toMatchObject([{ initial: null }]);
  });
});

it('a cell of eight inputs computes its function, and an open output still toggles', async () => {
  const pins = Object.fromEntries([...'ABCDEFGHY'].map((pin, index) => [pin, 3 + index]));
  const cells = [
    ['WIDE', pins],
    ['INV', { A: 3 }],
  ];
  const cycles = range(0, 256).map((row) => [BigInt(row)]);
  const { outputs, toggles } = await run(runnableFrom(cells, range(3, 8), [11]), cycles, true);
  const matches = (row) => [3, 1, 3, 1].some((pair, at) => ((row >> (2 * at)) & 3) === pair);
  expect(outputs).toEqual(range(0, 256).map((row) => [BigInt(matches(row))]));
  expect(toggles[12]).toBe(255);
});

it('a tie cell holds its net', async () => {
  const cells = [
    ['NAND', { A: 3, B: 4, Y: 5 }],
    ['ONE', { Y: 4 }],
  ];
  const { outputs, toggles } = await run(runnableFrom(cells, [3], [4, 5]), [[0n], [1n]], true);
  expect(outputs).toEqual([[0b11n], [0b01n]]);
  expect([...toggles.slice(3)]).toEqual([1, 0, 1]);
});

it('a library without energies gives no power', () => {
  const library = parseLibrary(
    tiny.parts[0].text.replaceAll('internal_power', 'unknown_group'),
    'plain',
  );
  expect(runnableFrom([['INV', { A: 3, Y: 4 }]], [3], [4], library).power).toBeUndefined();
});

it.for([
  ['LATCH, a latch', ['LATCH', { G: 3, D: 3, Q: 4 }]],
  ['TBUF, a three-state cell', ['TBUF', { A: 3, E: 3, Y: 4 }]],
  ['$add, which is no cell of tiny', ['$add', { A: 3, Y: 4 }]],
  ['no delay table from A to Y', ['PAD', { A: 3, Y: 4 }]],
  ['another clock or edge', ['DFFQN', { CK: 3, D: 3, QN: 4 }]],
  ['another clock or edge', ['DFFNRS', { CKN: CLOCK, D: 3, RN: '1', S: '0', Q: 4 }]],
  ['clock as data', ['NAND', { A: CLOCK, B: 3, Y: 4 }]],
  ['clock as data', ['INV', { A: CLOCK, Y: 4 }]],
  ['combinational loop', ['NAND', { A: 4, B: 3, Y: 4 }]],
])('refuses with "%s"', ([reason, cell]) => {
  expect(() => runnableFrom([cell], [3], [4])).toThrow(UnsupportedNetlist);
  expect(() => runnableFrom([cell], [3], [4])).toThrow(reason);
});

it('runs the flip-flops that dfflibmap chooses as the Verilog says', async () => {
  const verilog = `module top(input clk, input [3:0] x, output reg [4:0] y);
    always @(posedge clk) y[0] <= x[0];
    always @(posedge clk) if (x[1]) y[1] <= x[0];
    always @(posedge clk, posedge x[2]) if (x[2]) y[2] <= 0; else y[2] <= x[0];
    always @(posedge clk, negedge x[3]) if (!x[3]) y[3] <= 1; else y[3] <= y[2];
    always @(posedge clk, posedge x[2]) if (x[2]) y[4] <= 1; else if (x[1]) y[4] <= ~y[4];
  endmodule`;
  const script = `read_verilog top.v; proc; opt; techmap; opt; dfflibmap -liberty tiny.lib;
    techmap -map gates.v; opt_clean; write_json`.replace('\n', '');
  const gates = `module \\$_NOT_ (input A, output Y); INV u(.A(A), .Y(Y)); endmodule
    module \\$_MUX_ (input A, B, S, output Y);
      WIDE u(.A(B), .B(S), .C(A), .D(S), .E(1'b0), .F(1'b0), .G(1'b0), .H(1'b0), .Y(Y));
    endmodule`;
  const sources = { 'top.v': verilog, 'gates.v': gates, 'tiny.lib': tiny.parts[0].text };
  const { files } = await yosys.run(['-q', '-p', script], sources, { stdoutFile: 'top.json' });
  const module = JSON.parse(files['top.json']).modules.top;
  const types = Object.values(module.cells).map((cell) => cell.type);
  expect(types).toEqual(expect.arrayContaining(['DFFQN', 'DFFE', 'DFFNRS']));

  const random = new Random(1);
  const bits = range(0, 200).map((cycle) => {
    return [0.5, 0.5, 0.2, 0.8].map((chance, bit) => +(cycle ? random.chance(chance) : bit < 3));
  });
  let held = [0, 0, 0, 0, 0];
  const expected = bits.map(([data, enable, reset, setLow]) => {
    const forced = ([a, b, c, d, e]) => [a, b, reset ? 0 : c, setLow ? d : 1, reset ? 1 : e];
    const y = forced(held);
    held = forced([data, enable ? data : y[1], data, y[2], y[4] ^ enable]);
    return y;
  });
  const rowOf = (values) => [BigInt(sum(values.map((value, bit) => value << bit)))];
  const design = { clock: 'clk', inputs: [{ name: 'x' }], outputs: [{ name: 'y' }] };
  const { outputs } = await run(runnableOf(module, design, tiny), bits.map(rowOf), true);
  expect(outputs.slice(1)).toEqual(expected.map(rowOf).slice(1));
});

const osu018 = await findLibrary(loadTarget('osu018'));

it.skipIf(!hasIcarus || osu018 === null)(
  "every gate of osu018 computes what the library's Verilog model does",
  async () => {
    const { library, location } = osu018;
    const models = readFileSync(location.replace(/\.lib$/, '.v'), 'utf8');
    const gates = [...library.cells.values()].filter(({ sequential, pins }) => {
      return !sequential && pins.every((pin) => pin.threeState === null);
    });
    const outputs = [];
    const cells = gates.map(({ name, pins }) => {
      const nets = pins.map((pin, index) => {
        return [
          pin.name,
          pin.direction === 'input' ? 3 + index : 9 + outputs.push(10 + outputs.length),
        ];
      });
      return [name, Object.fromEntries(nets)];
    });
    const instances = cells.map(([type, pins], index) => {
      const wire = (net) => (net < 10 ? `x[${net - 3}]` : `y[${net - 10}]`);
      return `${type} u${index} (${Object.entries(pins).map(([pin, net]) => `.${pin}(${wire(net)})`)});`;
    });
    const top = `module top(input [3:0] x, output [${outputs.length - 1}:0] y); ${instances.join('\n')} endmodule`;
    const design = {
      top: 'top',
      clock: null,
      inputs: [{ name: 'x', width: 4 }],
      outputs: [{ name: 'y', width: outputs.length }],
      files: { 'top.v': top, 'cells.v': models },
    };
    const cycles = range(0, 16).map((row) => [BigInt(row)]);
    const ours = await run(runnableFrom(cells, range(3, 4), outputs, library), cycles);
    expect(gates.length).toBeGreaterThan(20);
    expect(ours.outputs).toEqual((await simulate(design, cycles, { simulator: 'icarus' })).cycles);
  },
);

it('a chain of adders toggles more than a tree of as many only when glitches are counted', async () => {
  const [WORDS, WIDTH] = [16, 12];
  const inputs = range(3, WORDS * WIDTH);
  function summing(shape) {
    const cells = [];
    let next = inputs.at(-1) + 1;
    const add = (a, b) => {
      let carry = '0';
      return a.map((net, bit) => {
        const [S, CO] = [next++, next++];
        cells.push(['FA', { A: net, B: b[bit], C: carry, S, CO }]);
        carry = CO;
        return S;
      });
    };
    const words = range(0, WORDS).map((word) => inputs.slice(word * WIDTH, (word + 1) * WIDTH));
    while (words.length > 1)
      words[shape === 'chain' ? 'unshift' : 'push'](add(...words.splice(0, 2)));
    return runnableFrom(cells, inputs, words[0]);
  }
  const random = new Random(1);
  const cycles = range(0, 1000).map(() => [random.bits(inputs.length)]);
  async function chainOverTree(glitches) {
    const chain = await run(summing('chain'), cycles, glitches);
    const tree = await run(summing('tree'), cycles, glitches);
    expect(chain.outputs).toEqual(tree.outputs);
    return sum([...chain.toggles]) / sum([...tree.toggles]);
  }
  expect(await chainOverTree(false)).toBeCloseTo(1, 2);
  expect(await chainOverTree(true)).toBeGreaterThan(1.3);
});
