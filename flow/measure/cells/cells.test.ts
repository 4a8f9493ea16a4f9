import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { InputError } from '../../../generators/errors.ts';
import { Random } from '../../../generators/numbers/random.ts';
import { UnsupportedNetlist } from '../../errors.ts';
import { readLibrary } from '../../liberty/read.ts';
import { runNetlist } from '../../mapped/run.ts';
import { simulate } from '../../simulate/simulate.ts';
import { loadTarget } from '../../targets.ts';
import { findIcarus } from '../../tools/icarus.ts';
import { findOnPath } from '../../tools/native.ts';
import { findOpenSta } from '../../tools/opensta.ts';
import { runScript, synthesise } from '../../tools/yosys.ts';
import { DEFAULT_SETTINGS } from '../measurement.ts';
import { cells } from './cells.ts';
import { elaborationCommands } from './elaborate.ts';
import { kitOf } from './kit.ts';
import { findLibrary } from './library-file.ts';
import { lower } from './lower.ts';
import { mapToCells } from './map.ts';
import { CELL_MAPPINGS } from './mappings.ts';
import { cellPricesOf } from './prices.ts';

const osu018 = loadTarget('osu018');
const osuFile = await findLibrary(osu018);
const hasOsu035 = (await findLibrary(loadTarget('osu035'))) !== null;
const hasSta = (await findOpenSta()) !== null;
const hasIcarus = (await findIcarus()) !== null;
// WebAssembly takes seconds to start, so most cases need an installed Yosys.
const yosys = await findOnPath('yosys');
const NATIVE = { native: { yosys } };

const folder = mkdtempSync(join(tmpdir(), 'shiftadd-test-'));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.unstubAllEnvs());

const targetAt = (path) => ({ ...osu018, name: path, liberty: { path } });
const givenPath = (file) => join(process.env.SHIFTADD_LIBERTY ?? 'no folder', file);
const implement = (design, target, options) =>
  cells.implement(design, target, { ...DEFAULT_SETTINGS, ...options });

function targetOf(name, contents) {
  writeFileSync(join(folder, name), contents);
  return targetAt(join(folder, name));
}

function designOf(inputs, outputs, body) {
  const clock = body.includes('clk') ? 'clk' : null;
  const portsOf = (widths) => Object.entries(widths).map(([name, width]) => ({ name, width }));
  const declare = (direction, widths) =>
    portsOf(widths).map(({ name, width }) => `${direction} [${width - 1}:0] ${name}`);
  const ports = [
    ...(clock ? ['input clk'] : []),
    ...declare('input', inputs),
    ...declare('output', outputs),
  ];
  const files = { 'top.v': `module top(${ports.join(', ')});\n${body}\nendmodule\n` };
  return { top: 'top', files, clock, inputs: portsOf(inputs), outputs: portsOf(outputs) };
}

const MEDLEY = designOf(
  { a: 10, b: 10, rst: 1, en: 1 },
  { total: 24, product: 9, scaled: 18, carried: 11, rows: 8, order: 4, held: 10, set: 4 },
  `wire signed [9:0] x = a, y = b;
  reg signed [23:0] sum; reg [9:0] kept; reg [3:0] ones;
  always @(posedge clk) if (rst) sum <= 0; else if (en) sum <= sum + x - y;
  always @(posedge clk) if (en) kept <= -a;
  always @(posedge clk) ones <= rst ? 4'hf : a[3:0];
  assign {total, held, set} = {sum, kept, ones};
  assign product = $signed(a[4:0]) * $signed(b[3:0]);
  assign scaled = x * -18'sd93;
  assign carried = a + b + en;
  wire [3:0] p = a[3:0], q = ~a[7:4], r = b[3:0];
  assign rows = {p ^ q ^ r, (p & q) | ((p | q) & r)};
  assign order = {x < y, a <= b, x > y, a >= b};`,
);

function randomCycles({ inputs }, count) {
  const random = new Random(1);
  return Array.from({ length: count }, () =>
    inputs.map(({ width }) =>
      BigInt(width === 1 ? Number(random.below(4) === 0) : random.below(2 ** width)),
    ),
  );
}

function medleyOutputs(cycles) {
  const signed = BigInt.asIntN;
  let [sum, kept, ones] = [0n, 0n, 0n];
  return cycles.map(([a, b, rst, en]) => {
    const [x, y, p, q, r] = [signed(10, a), signed(10, b), a & 15n, ~(a >> 4n) & 15n, b & 15n];
    const order = [x < y, a <= b, x > y, a >= b].reduce((word, bit) => 2n * word + BigInt(bit), 0n);
    const rows = 16n * (p ^ q ^ r) + ((p & q) | (p & r) | (q & r));
    const row = [sum, signed(5, a) * signed(4, b), x * -93n, a + b + en, rows, order, kept, ones];
    [sum, kept, ones] = [rst ? 0n : sum + en * (x - y), en ? -a : kept, rst ? 15n : p];
    return row.map((value, at) => BigInt.asUintN(MEDLEY.outputs[at].width, value));
  });
}

async function expectComputesMedley(implementation) {
  const cycles = [[0n, 0n, 1n, 1n], ...randomCycles(MEDLEY, 300)];
  const { netlist } = await implementation.runnable();
  const { outputs } = await runNetlist(netlist, cycles, {
    glitches: false,
    counted: { from: 1, to: 1 },
  });
  expect(outputs.slice(1)).toEqual(medleyOutputs(cycles).slice(1));
}

async function expectBothMappings(target, options) {
  const area = await implement(MEDLEY, target, options);
  const speed = await implement(MEDLEY, target, { ...options, mapping: 'speed' });
  for (const implementation of [area, speed]) {
    await expectComputesMedley(implementation);
    const { figures } = implementation;
    expect(figures.flipFlops).toBe(38);
    expect(figures.combinationalArea + figures.sequentialArea).toBeCloseTo(figures.area, 2);
  }
  expect(area.figures.area).toBeLessThan(speed.figures.area);
  if (hasSta) expect(speed.figures.delayNs).toBeLessThan(0.8 * area.figures.delayNs);
  return area;
}

/** In ps and fF. Every arc takes 100 ps and 10 ps for each fF, and every input is 1 fF. */
function sparseLibrary({ timed = true } = {}) {
  const tables = (names, values) => names.map((name) => `${name}(${values}; }`).join('\n');
  const delays = tables(
    ['cell_rise', 'cell_fall', 'rise_transition', 'fall_transition'],
    'by_load) { values("100, 200")',
  );
  const setup = tables(['rise_constraint', 'fall_constraint'], 'scalar) { values("50")');
  const arc = (pin, more) => (timed ? `timing() { related_pin : "${pin}"; ${more} }` : '');
  const input = (name, more = '') => `pin(${name}) { direction : input; capacitance : 1; ${more} }`;
  const output = (name, value, arcs) =>
    `pin(${name}) { direction : output; function : "${value}"; ${arcs} }`;
  const gate = (name, area, inputs, outputs, more = '') => {
    const arcs = inputs.map((pin) => arc(pin, delays)).join('\n');
    const pins = Object.entries(outputs).map(([pin, value]) => output(pin, value, arcs));
    return `cell("${name}") { area : ${area}; ${more}\n${[...inputs.map((pin) => input(pin)), ...pins].join('\n')} }`;
  };
  const levels = { input: 50, output: 50, slew_lower: 20, slew_upper: 80 };
  const thresholds = Object.entries(levels).flatMap(([name, level]) =>
    ['rise', 'fall'].map((edge) => `${name}_threshold_pct_${edge} : ${level};`),
  );
  return `library(sparse) {
    ${thresholds.join('\n')}
    delay_model : table_lookup; time_unit : "1ps"; capacitive_load_unit(1, ff); nom_voltage : 1;
    default_wire_load : "long"; wire_load("long") { capacitance : 50; slope : 1; fanout_length(1, 1); }
    lu_table_template(by_load) { variable_1 : total_output_net_capacitance; index_1("0, 10"); }
    ${gate('flip', 2, ['A'], { Y: "A'" })}
    ${gate('both', 3, ['A', 'B'], { Y: '!(A B)' })}
    ${gate('count', 14, ['A', 'B', 'C'], { K: '!(A B + A C + B C)', S: '!(A ^ B ^ C)' })}
    ${gate('banned', 1, ['A', 'B'], { Y: 'A ^ B' }, 'dont_use : true;')}
    ${gate('isolating', 1, ['A', 'B'], { Y: 'A + B' }, 'is_isolation_cell : true;')}
    ${gate('DLY1', 1, ['A'], { Y: 'A' })}
    ${gate('no plain name', 1, ['A', 'B'], { Y: 'A B' })}
    cell(hold) { area : 20;
      ff(IQ, IQN) { clocked_on : "CK"; next_state : "(D E) + (IQ !E)"; clear : "!RN"; }
      ${input('CK', 'clock : true;')} ${input('RN')}
      ${['D', 'E'].map((pin) => input(pin, arc('CK', `timing_type : setup_rising; ${setup}`))).join('\n')}
      ${output('QN', 'IQN', arc('CK', `timing_type : rising_edge; ${delays}`))}
    }
  }`;
}

const sparse = targetOf('a library; [with] $odd "name".lib.gz', gzipSync(sparseLibrary()));

describe('both mappings compute as integers do, and each is better at its own aim', () => {
  it.skipIf(osuFile === null)('in osu018', async () => {
    const { figures, script } = await expectBothMappings(osu018, {});
    expect(figures.sequentialArea).toBe(38 * 96);
    const { tools, recipe } = await cells.plan(osu018, DEFAULT_SETTINGS);
    expect(Object.values(tools)).toContain(osuFile.version);
    expect(script).toEqual(expect.arrayContaining(recipe.filter((line) => line.startsWith('abc'))));
    if (hasSta) expect(figures).toMatchObject({ delayKind: 'static-timing' });
  });

  it.skipIf(yosys === null || !hasOsu035)('in osu035, with a native Yosys', async () => {
    await expectBothMappings(loadTarget('osu035'), NATIVE);
  });

  for (const file of ['sky130hd_tt.lib.gz', 'sg13g2_typ.lib.gz']) {
    it.skipIf(yosys === null || !existsSync(givenPath(file)))(`in ${file}`, async () => {
      await expectBothMappings(targetAt(givenPath(file)), NATIVE);
    });
  }

  it('in a library of one gate, inverting cells and no buffer', async () => {
    await expectBothMappings(sparse, yosys === null ? {} : NATIVE);
  });
});

describe('a library', () => {
  it('offers only its logic cells, by their function', () => {
    const kit = kitOf(readLibrary(sparse.liberty.path));
    expect(kit.gates.map(({ cell }) => cell.name)).toEqual(['flip', 'both']);
    expect(kit.fullAdder).toMatchObject({
      sum: { pin: 'S', inverted: true },
      carry: { pin: 'K', inverted: true },
    });
  });

  it('has prices from its cells, and else from its gates', () => {
    // Four NANDs and an inverter make a half adder. With a one, three NANDs and two inverters do.
    expect(cellPricesOf(readLibrary(sparse.liberty.path))).toEqual({
      fullAdder: 14 + 2 * 2,
      halfAdder: 4 * 3 + 2,
      halfAdderWithOne: 3 * 3 + 2 * 2,
      inverter: 2,
      flipFlop: 20 + 2,
    });
  });

  it.for([
    ['missing', () => targetAt(join(folder, 'absent.lib')), /absent\.lib/],
    ['cut short', () => targetOf('short.lib', sparseLibrary().slice(0, 900)), /short\.lib/],
    [
      'without gates',
      () => targetOf('empty.lib', sparseLibrary().replace('"both") {', '$& dont_use : true;')),
      /NAND/,
    ],
  ])('that is %s is an input error', async ([, target, message]) => {
    const error = await implement(MEDLEY, target()).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it('that is not installed gives way to an estimate of the transistors', async () => {
    const target = {
      ...osu018,
      liberty: { path: join(folder, 'absent.lib'), debianPackage: 'absent' },
    };
    const body = 'reg r; always @(posedge clk) r <= ~(a & b); assign y = r;';
    const { figures, runnable } = await implement(designOf({ a: 1, b: 1 }, { y: 1 }, body), target);
    expect(figures).toMatchObject({ estimatedTransistors: 4 + 16, flipFlops: 1 });
    expect(figures.area).toBeUndefined();
    expect(figures.areaCaveat).toMatch(/estimate.*shiftadd setup/);
    await expect(runnable()).rejects.toThrow(UnsupportedNetlist);
  });
});

describe.skipIf(yosys === null)('the delay', () => {
  const inverter = designOf({ a: 1 }, { y: 1 }, 'assign y = ~a;');

  it.skipIf(!hasSta).for([
    ['assign y = a;', 0, 0.11 + 0.05],
    ['assign y = ~a;', 1, 0.11 + 0.11 + 0.05],
    ['assign y = 1;', 0, undefined],
  ])('of "%s" runs from flip-flop to flip-flop, without wires', async ([body, count, delay]) => {
    const { figures } = await implement(designOf({ a: 1 }, { y: 1 }, body), sparse, NATIVE);
    expect(figures).toMatchObject({ cells: count, area: 2 * count, flipFlops: 0 });
    expect(figures.delayNs).toEqual(delay && expect.closeTo(delay, 3));
  });

  it.skipIf(!hasSta)('runs from port to port in a library without flip-flops', async () => {
    const target = targetOf(
      'gates.lib',
      sparseLibrary().replace('cell(hold) {', '$& dont_use : true;'),
    );
    expect((await implement(inverter, target, NATIVE)).figures.delayNs).toBe(0.1);
    await expect(implement(MEDLEY, target, NATIVE)).rejects.toThrow('has no flip-flop');
  });

  it.skipIf(!hasSta)('stays short on a net with hundreds of loads', async () => {
    const body = 'reg [499:0] r; always @(posedge clk) if (en) r <= a; assign y = r;';
    const { figures } = await implement(
      designOf({ a: 500, en: 1 }, { y: 500 }, body),
      sparse,
      NATIVE,
    );
    // Unbuffered, the enable alone would take 5 ns.
    expect(figures.delayNs).toBeLessThan(1.5);
  });

  it('is left out, with the reason, where the library has no tables', async () => {
    const untimed = targetOf('untimed.lib', sparseLibrary({ timed: false }));
    const { figures } = await implement(MEDLEY, untimed, { ...NATIVE, mapping: 'speed' });
    expect(figures.area).toBeGreaterThan(38 * 20);
    expect(figures.delayNs).toBeUndefined();
    expect(figures.timingCaveat).toMatch(/no delay tables/);
  });

  it('is left out, with the cure, where there is no OpenSTA', async () => {
    vi.stubEnv('PATH', folder);
    vi.stubEnv('SHIFTADD_CACHE', folder);
    const { figures } = await implement(
      designOf({ a: 1 }, { y: 1 }, 'assign y = a;'),
      sparse,
      NATIVE,
    );
    expect(figures).toMatchObject({
      area: 0,
      timingCaveat: expect.stringContaining('shiftadd setup'),
    });
  });

  it.skipIf(!hasSta)('is an input error where OpenSTA refuses the library', async () => {
    const target = targetOf('vague.lib', sparseLibrary().replace(/\w+_threshold_.*/g, ''));
    const error = await implement(inverter, target, NATIVE).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/"sparse".*thresholds/);
  });

  it('is an input error where the stock script lacks a buffer', async () => {
    const design = designOf({ a: 2 }, { y: 1 }, 'assign y = &a;');
    const mapping = implement(design, sparse, { ...NATIVE, mapping: 'stock' });
    await expect(mapping).rejects.toThrow(/needs a buffer.*--mapping area/);
  });

  it.skipIf(!hasSta)('has a caveat where a flip-flop is on another edge', async () => {
    const body = 'reg r; always @(negedge clk) r <= a; assign y = r;';
    const { figures } = await implement(designOf({ a: 1 }, { y: 1 }, body), sparse, NATIVE);
    expect(figures.timingCaveat).toMatch(/rising edge/);
  });
});

describe.skipIf(yosys === null || osuFile === null)('the area mapping', () => {
  async function mapped(design, library = osuFile.library) {
    const { module } = await synthesise(design, elaborationCommands('top'), NATIVE);
    const lowered = lower(module, 'top', CELL_MAPPINGS.area);
    return (await mapToCells(lowered, kitOf(library), CELL_MAPPINGS.area, NATIVE)).module;
  }

  async function cellCounts(design) {
    const counts = {};
    for (const { type } of Object.values((await mapped(design)).cells))
      counts[type] = (counts[type] ?? 0) + 1;
    return counts;
  }

  it.for([
    ['a + b', 9, { HAX1: 1, FAX1: 7 }],
    ['$signed(a) + $signed(b)', 20, { HAX1: 1, FAX1: 7, INVX1: 2 }],
    ['a + b + c[0]', 9, { FAX1: 8 }],
    ['a - b - c[0]', 9, { FAX1: 8, INVX1: 10 }],
    ["a + {b, 3'd0}", 12, { HAX1: 4, FAX1: 4 }],
    ['a + b + c', 10, { HAX1: 3, FAX1: 14 }],
    ['{a ^ b ^ c, (a & b) | ((a | b) & c)}', 16, { FAX1: 8 }],
  ])('builds %s in %i bits from no more than it needs', async ([value, width, counts]) => {
    const design = designOf({ a: 8, b: 8, c: 8 }, { y: width }, `assign y = ${value};`);
    expect(await cellCounts(design)).toEqual(counts);
  });

  it.runIf(process.platform === 'linux')('works in a temporary folder of any name', async () => {
    vi.stubEnv('TMPDIR', mkdtempSync(join(folder, 'two words; more ')));
    expect(await cellCounts(designOf({ a: 2 }, { y: 1 }, 'assign y = ~&a;'))).toEqual({
      NAND2X1: 1,
    });
  });

  it('keeps no register bit that is constant, repeated or unread', async () => {
    const body = `reg [15:0] first, second;
      always @(posedge clk) begin first <= $signed(a) * 16'sd6; second <= first; end
      assign y = second;`;
    // 3a has six bits.
    expect((await cellCounts(designOf({ a: 4 }, { y: 16 }, body))).DFFPOSX1).toBe(2 * 6);
  });

  it.for([
    ['reg r; always @* if (a[0]) r = a[1]; assign y = r;', /a latch/],
    ['assign y = (y ^ a[0]) & a[1];', /combinational loop/],
    ['assign y = ^a; assign y = &a;', /two drivers/],
  ])('refuses "%s"', async ([body, message]) => {
    await expect(mapped(designOf({ a: 2 }, { y: 1 }, body))).rejects.toThrow(message);
  });

  describe('written out by Yosys', () => {
    const design = designOf(
      { a: 6, b: 6, rst: 1, set: 1 },
      { y: 18 },
      `reg [5:0] r, s, t;
      always @(posedge clk or posedge rst) if (rst) r <= 6'd21; else r <= a - b;
      always @(posedge clk or posedge set) if (set) s <= 6'd63; else if (a[0]) s <= a * b;
      always @(negedge clk) t <= r + s;
      assign y = {r, s, t};`,
    );
    let written;

    beforeAll(async () => {
      const files = {
        'mapped.json': JSON.stringify({ modules: { top: await mapped(design) } }),
        'cells.lib': osuFile.library.parts[0].text,
      };
      const commands = [
        'read_json mapped.json',
        'tee -o stat.txt stat -liberty cells.lib',
        'write_verilog mapped.v',
      ];
      written = (await runScript(commands, files, NATIVE)).files;
    });

    it('has the area that Yosys counts', async () => {
      const { figures } = await implement(design, osu018, NATIVE);
      expect(figures.area).toBe(Number(/Chip area.*: ([\d.]+)/.exec(written['stat.txt'])[1]));
    });

    it.skipIf(!hasIcarus)(
      "does in the library's own models what its source does, asynchronous controls too",
      async () => {
        const models = readFileSync(osuFile.location.replace(/lib$/, 'v'), 'utf8');
        const cycles = [[0n, 0n, 1n, 1n], [0n, 0n, 1n, 1n], ...randomCycles(design, 200)];
        const netlist = {
          ...design,
          files: { 'mapped.v': written['mapped.v'], 'models.v': models },
        };
        const [source, gates] = [await simulate(design, cycles), await simulate(netlist, cycles)];
        expect(source.cycles.slice(2).flat()).not.toContain(null);
        expect(gates.cycles.slice(2)).toEqual(source.cycles.slice(2));
      },
    );
  });
});
