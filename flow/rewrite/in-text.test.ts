// The user's text is kept, whatever stands around a region.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { Random } from '../../generators/numbers/random.ts';
import { CONSTRUCTS, designOf, PORTS, SYSTEMVERILOG_CONSTRUCTS } from '../../testing/constructs.ts';
import { hasVerilator, scratchFolder } from '../../testing/hardware.ts';
import { differences, icarus, traceOf } from '../../testing/traces.ts';
import { loadTarget } from '../targets.ts';
import { runScript } from '../tools/yosys.ts';
import { rewrite } from './rewrite.ts';

const SEED = Number(process.env.SHIFTADD_TEST_SEED ?? 1);
const REQUEST = { top: 'top', format: 'verilog', target: loadTarget('ice40-hx8k'), effort: 'fast' };

const finder = (files) => async (name) => (name in files ? { name, text: files[name] } : undefined);
const rewriteText = (text, request) => rewrite({ ...REQUEST, files: { 'a.v': text }, ...request });

/** The multiplications that Yosys builds, but for those by a power of two. */
async function productsIn(text) {
  const commands = [
    'read_verilog -sv a.v',
    'hierarchy -top top',
    'proc',
    'flatten',
    'opt_expr',
    'opt_clean',
  ];
  const { modules } = await runScript([...commands, 'memory', 'opt -fine'], { 'a.v': text }, {});
  return Object.values(modules.top.cells).filter(({ type }) => type === '$mul').length;
}

function shuffled(items, random) {
  const keyed = items.map((item) => [random.fraction(), item]);
  return keyed.sort(([a], [b]) => a - b).map(([, item]) => item);
}

describe.skipIf(!icarus)('random designs of real constructs', () => {
  const random = new Random(SEED);
  const names = shuffled(Object.keys(CONSTRUCTS), random);
  const groups = [0, 1, 2, 3].map((group) => names.filter((_, at) => at % 4 === group));
  const designs = [
    ...groups.map((group) => [group.join('; '), group.map((name) => CONSTRUCTS[name]), 'verilog']),
    ['SystemVerilog', Object.values(SYSTEMVERILOG_CONSTRUCTS), 'systemverilog'],
  ].map(([title, entries, format]) => [title, designOf(entries, random), format]);

  it.for(designs)('%s', async ([, { text, files, left }, format]) => {
    const [name, generation] = format === 'verilog' ? ['a.v', '2005'] : ['a.sv', '2012'];
    const result = await rewrite({
      ...REQUEST,
      format,
      files: { [name]: text },
      findFile: finder(files),
    });
    expect(result).toMatchObject({ fromNetlist: null, simulation: { against: 'source' } });
    expect(result.gaps).toEqual([]);
    expect(result.text.startsWith('// A licence.\n')).toBe(true);

    const staying = result.leftAlone.filter(({ reason }) => !/power of two/.test(reason));
    const isByChoice = ({ reason }) => /not be smaller/.test(reason);
    expect(staying.filter((each) => !isByChoice(each))).toHaveLength(left);
    expect(await productsIn(result.text)).toBeLessThanOrEqual(staying.length);

    // Other parameters and macros give what the source gives with them.
    const macros = [0, 1, 2, 3, 4, 5].map((at) => `part${at}_GAIN=77`);
    for (const settings of [{}, { overrides: '#(2)' }, { overrides: "#(2'd3)" }, { macros }]) {
      const expected = await traceOf(text, { ...settings, files, generation });
      expect(expected.at(-1)).toMatch(/1/);
      const given = settings.overrides || settings.macros ? files : {};
      const found = await traceOf(result.text, { ...settings, files: given, generation });
      expect(differences(expected, found)).toEqual([]);
    }
  });
});

const LICENSED = `// Copyright, and a licence.
module other #(parameter real PERIOD = 1.25e-9) (input [3:0] a, output [3:0] y);
\tassign y = ~a;   /* as it was */
endmodule

module top(${PORTS});
  reg [23:0] y; // the result
  always @(posedge clk)
    if (en) y <= d[9:0] * 1371 + d[19:10] * 939;
  other #(.PERIOD(3.3e-9)) u (d[3:0], q[31:28]);
  assign q[27:0] = y;
endmodule
`;

describe('the diff', () => {
  it.for(['\n', '\r\n'])('removes one line, and keeps line ends of %j', async (lineEnd) => {
    const source = LICENSED.replaceAll('\n', lineEnd);
    const { text } = await rewriteText(source);
    const lines = text.split(lineEnd);
    expect(lines.join('')).not.toMatch(/[\r\n]/);
    const kept = lines.filter((line) => !/shiftadd|verilator|^ {2}\/\/ For |^$/.test(line));
    expect(kept).toEqual(source.split(lineEnd).filter((line) => !/1371|^$/.test(line)));
    expect(lines).toContain('    if (en) y <= shiftadd_y1;');
  });

  it('is empty where nothing is rewritten', async () => {
    const source = LICENSED.replace('1371', 'd[29:20]').replace('939', '4').trimEnd();
    expect(await rewriteText(source)).toMatchObject({
      text: source,
      findings: [],
      simulation: null,
    });
  });

  it.skipIf(!hasVerilator)('leaves a text that Verilator accepts so', async () => {
    const source = `module top #(parameter K = 1371) (input signed [9:0] x, output signed [23:0] y);
      assign y = x * K;
    endmodule\n`;
    const cwd = await scratchFolder();
    await writeFile(join(cwd, 'top.v'), (await rewriteText(source)).text);
    expect((await execa('verilator', ['--lint-only', 'top.v'], { cwd })).stderr).toBe('');
  });

  it.skipIf(!icarus)('can be rewritten again', async () => {
    const once = await rewriteText(LICENSED.replace('= y;', '= y ^ d[39:30] * d[63:60];'));
    const changed = once.text.replace('d[63:60]', '1717');
    const { text, findings } = await rewriteText(changed);
    expect(findings.find(({ constants }) => constants[0] === 1717n).outcome).toBe('rewritten');
    expect(differences(await traceOf(changed), await traceOf(text))).toEqual([]);
  });
});

it('keeps the block RAM of a case table and of a table from a file', async () => {
  const random = new Random(SEED);
  const bytes = Array.from({ length: 256 }, () => random.below(256));
  const source = `module top(${PORTS});
    reg [7:0] wave, read, rom [0:255];
    initial $readmemh("rom.hex", rom);
    always @(posedge clk) read <= rom[d[31:24]];
    always @(posedge clk) case (d[23:16]) ${bytes.map((byte, at) => `${at}: wave <= ${byte};`).join(' ')} endcase
    wire [15:0] sum = d[7:0] * 16'd93 + d[15:8] * 16'd59;
    assign q = {wave, read, sum};
  endmodule`;
  const findFile = finder({ 'rom.hex': bytes.map((byte) => byte.toString(16)).join('\n') });
  for (const flatten of [false, true]) {
    const { text } = await rewriteText(source, { findFile, flatten });
    const commands = [
      'read_verilog a.v',
      'synth_ice40 -top top -run :map_ffram',
      'delete =A:blackbox =A:whitebox',
    ];
    const { modules } = await runScript(commands, { 'a.v': text }, {});
    expect(
      Object.values(modules.top.cells).filter(({ type }) => type === 'SB_RAM40_4K'),
    ).toHaveLength(2);
  }
});

it('leaves a $readmemh whose file the output finds, unless its words are taps', async () => {
  const source = `module top(${PORTS});
    reg [11:0] taps [0:1], rom [0:1];
    initial $readmemh("words.hex", taps);
    initial $readmemh("words.hex", rom);
    assign q = d[9:0] * taps[1] ^ rom[d[10]];
  endmodule`;
  const findFile = finder({ 'words.hex': '3ab 55b\n' });
  const { text, notes } = await rewriteText(source, { findFile, isReachable: async () => true });
  expect(text).toContain('initial $readmemh("words.hex", rom);');
  expect(text).toContain("taps[0] = 12'h3ab; taps[1] = 12'h55b;");
  expect(notes).toEqual([expect.stringMatching(/^a.v:3: The words of taps are now in the text/)]);
});

it.skipIf(!icarus).for([
  [
    'around the header',
    `\`ifdef OTHER\nmodule top #(parameter K = 939) (${PORTS});\n\`else\nmodule top(${PORTS}); localparam K = 1371;\n\`endif\nassign q = d[9:0] * K; endmodule`,
  ],
  [
    'that is undefined again',
    `\`ifdef OTHER\n\`define K 939\n\`else\n\`define K 1371\n\`endif\n\`undef OTHER\nmodule top(${PORTS}); assign q = d[9:0] * \`K; endmodule`,
  ],
  [
    'around the end',
    `module top(${PORTS});\n\`ifndef OTHER\nassign q = d[9:0] * 1371; endmodule\n\`else\nassign q = d; endmodule\n\`endif`,
  ],
])('follows a macro %s', async ([, source]) => {
  const { text } = await rewriteText(source);
  for (const macros of [[], ['OTHER']]) {
    expect(await traceOf(text, { macros })).toEqual(await traceOf(source, { macros }));
  }
});

it('leaves the products of a case alone, where Yosys builds one multiplier for all', async () => {
  const branches = [0, 1, 2, 3].map((at) => `${at}: y <= d[${10 * at} +: 10] * 10'd731;`);
  const { findings } = await rewriteText(`module top(${PORTS});
    reg [19:0] y;
    always @(posedge clk) case (d[63:62]) ${branches.join(' ')} endcase
    assign q = y;
  endmodule`);
  expect(findings.map(({ outcome }) => outcome)).toEqual(Array(4).fill('no-smaller'));
});

describe('where estimates leave doubt', () => {
  // The words of one set bit make the product a small table, which no estimate of it sees.
  const oneHot = `module top(${PORTS});
    wire [9:0] a;
    decoder u (d[2:0], a);
    assign q[14:0] = a * 13 + 11;
  endmodule
  module decoder(input [2:0] select, output [9:0] word);
    assign word = 1 << select;
  endmodule`;

  it('leaves a design as it is that would grow in synthesis', async () => {
    const { text, leftAlone } = await rewriteText(oneHot);
    expect(text).toBe(oneHot);
    expect(leftAlone).toMatchObject([
      { line: { line: 4 }, reason: expect.stringMatching(/does not shrink in synthesis/) },
    ]);
  });

  it('says so if the design cannot be synthesised', async () => {
    const source = oneHot.replace('decoder u', 'unknown v (d[3], q[20]); decoder u');
    const { text, gaps } = await rewriteText(source);
    expect(text).not.toBe(source);
    expect(gaps[0]).toMatch(/^Only estimates say that the design shrinks: it cannot be synth/);
  });
});

it('does not take a register for constant that waits for its load alone', async () => {
  const source = `module top(${PORTS});
    reg [11:0] gain;
    always @(posedge clk) if (en) gain <= 1371;
    assign q = d[9:0] * gain;
  endmodule`;
  expect((await rewriteText(source)).text).toBe(source);
});

it('does not take an array for constant if anything writes it', async () => {
  const source = `module top(${PORTS});
    reg [11:0] own [0:0];
    initial own[0] = 1371;
    always @(posedge clk) if (en) own[0] <= d[11:0];
    inner u (d[9:0], q[15:0]);
    always @(posedge clk) if (rst) u.far[0] <= d[11:0];
    assign q[31:16] = d[9:0] * own[0];
  endmodule
  module inner(input [9:0] x, output [15:0] y);
    reg [11:0] far [0:0];
    initial far[0] = 939;
    assign y = x * far[0];
  endmodule`;
  const { text, leftAlone } = await rewriteText(source);
  expect(text).toBe(source);
  expect(leftAlone.map(({ reason }) => reason)).toEqual(
    Array(2).fill('neither factor is a constant'),
  );
});

it('lists each multiplication that stays, with its line and the reason', async () => {
  const { leftAlone } =
    await rewriteText(`module top(input [299:0] w, input [9:0] a, b, output [399:0] y, output [95:0] z);
    assign y = w * 1371;
    assign z[19:0] = a * b;
    assign z[39:20] = a * 8;
    assign z[59:40] = b * (* keep *) 1371;
    assign z[63:60] = a[1:0] * 3;
    wire [19:0] unread = a * 939;
    assign z[95:64] = b * 12'b1x01;
  endmodule`);
  const told = leftAlone.map(({ line, reason }) => `${line.line}: ${reason}`).sort();
  expect(told).toEqual([
    expect.stringMatching(/^2: its result has 3\d\d bits, and the limit is 256/),
    '3: neither factor is a constant',
    expect.stringMatching(/^4: .*power of two/),
    '5: it has the attribute keep',
    expect.stringMatching(/^6: .*not be smaller/),
    expect.stringMatching(/^7: .*not read/),
    expect.stringMatching(/^8: .*an x/),
  ]);
});

it.for([false, true])(
  'lists the multiplications that get no cell, flattened: %s',
  async (flatten) => {
    const source = `module top #(parameter ON = 0) (input [9:0] a, b, output [95:0] z);
    if (ON) assign z[19:0] = a * 1371;
    assign z[39:20] = ON ? b * 939 : b;
    assign z[59:40] = a *
      b;
    assign z[79:60] = a * 731;
    assign z[95:80] = b[2 * 4 +: 2];
  endmodule
  module spare(input [9:0] a, output [19:0] y);
    assign y = a * 1371;
  endmodule`;
    const { leftAlone } = await rewriteText(source, { flatten });
    expect(leftAlone.map(({ line, reason }) => `${line.line}: ${reason}`).sort()).toEqual([
      '10: the top module does not use its module',
      expect.stringMatching(/^2: it takes no logic: its branch is never taken/),
      expect.stringMatching(/^3: it takes no logic/),
      '4: neither factor is a constant',
    ]);
  },
);

describe.skipIf(!icarus)('the whole design in Icarus', () => {
  it('keeps the one region whose replacement would decide a race otherwise', async () => {
    const source = `module top(${PORTS});
      reg half;
      reg [9:0] x;
      reg [15:0] slow, fast;
      always @(posedge clk) half <= rst ? 0 : ~half;
      always @(posedge clk) x <= d[9:0];
      always @(posedge half) slow <= x * 1371 + d[19:10] * 939;
      always @(posedge clk) fast <= d[29:20] * 1453;
      assign q = {slow, fast};
    endmodule`;
    const { text, findings } = await rewriteText(source);
    expect(findings).toMatchObject([
      { outcome: 'not-replaceable', obstacle: expect.stringContaining('race') },
      { outcome: 'rewritten' },
    ]);
    expect(differences(await traceOf(source), await traceOf(text))).toEqual([]);
  });

  it('is run with and without the macros of synthesis', async () => {
    const source = `module top(${PORTS});
      \`ifdef SYNTHESIS localparam K = 1371; \`else localparam K = 939; \`endif
      assign q = d[9:0] * K;
    endmodule`;
    expect((await rewriteText(source)).text).toBe(source);
  });

  it('says what it could not compare', async () => {
    const { gaps, warnings } = await rewriteText(`module top(${PORTS});
      wire [9:0] sample;
      vendor_adc #(5) adc (clk, implied, sample);
      reg [7:0] never_set;
      always @(posedge clk) never_set <= never_set + 1;
      assign q[23:0] = sample * 1371, q[31:24] = never_set;
    endmodule`);
    expect(gaps).toEqual([
      expect.stringMatching(/^8 of 32 output bits are never 0 or 1/),
      expect.stringMatching(/no source of vendor_adc/),
    ]);
    expect(warnings).toEqual([expect.stringMatching(/^a.v:3: .*implied.* implicitly declared/)]);
  });
});
