// From Verilog to Verilog, held against the sources in Icarus.
import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { execa } from 'execa';
import { beforeAll, describe, expect, it } from 'vitest';
import { InputError } from '../../generators/errors.ts';
import { hasVerilator, scratchFolder } from '../../testing/hardware.ts';
import { icarus, traceOf } from '../../testing/traces.ts';
import { loadTarget } from '../targets.ts';
import { runScript } from '../tools/yosys.ts';
import { rewrite } from './rewrite.ts';

const REQUEST = { top: 'top', format: 'verilog', target: loadTarget('ice40-hx8k'), effort: 'fast' };

const example = (name) =>
  readFileSync(new URL(`../../examples/rewrite/${name}.v`, import.meta.url), 'utf8');

const rewriteText = (text, request) => rewrite({ ...REQUEST, files: { 'a.v': text }, ...request });

const TRICKY = `
  (* blackbox *) module pll #(parameter real RATIO = 1.0, parameter TRIM = 0) (input a, output y);
  endmodule
  module scale #(parameter C = 3) (input signed [7:0] a, output signed [19:0] y);
    assign y = a * C;
  endmodule
  module top #(parameter K = 1) (input clk, rst, en, input signed [63:0] d, output signed [127:0] q);
    (* note = "café" *) reg signed [19:0] total = -5;
    reg [7:0] table_of [0:3];
    integer i;
    initial for (i = 0; i < 4; i = i + 1) table_of[i] = 17 * i;
    wire signed [7:0] x = d[7:0];
    wire signed [19:0] p, r;
    scale #(1371) first (x, p);
    scale #(-939) second (d[15:8], r);
    (* keep *) pll #(.RATIO(2.5), .TRIM(-3)) clocks (.a(clk), .y());
    always @(posedge clk) if (en) total <= total + x * K;
    wire [66:0] wide = $unsigned(d) + 1;
    assign q = {total, p, r, wide[66:20], table_of[d[17:16]], 12'd0, $unsigned(d) < 64'd99};
  endmodule`;

describe('a design with much besides its products, written from its netlist', () => {
  let result;
  beforeAll(async () => {
    const files = { 'a.sv': TRICKY.replace('reg [7:0] table_of', 'logic [7:0] table_of') };
    result = await rewrite({ ...REQUEST, files, parameters: { K: '-1237' } });
  });

  it('is reported with its lines', () => {
    const found = result.findings.map(({ lines, constants }) => [lines[0].line, ...constants]);
    expect(found.sort()).toEqual([
      [17, -1237n],
      [5, -939n],
      [5, 1371n],
    ]);
    expect(result.text).not.toMatch(/ \* /);
  });

  it.skipIf(!icarus)('behaves the same from the first cycle', async () => {
    const original = await traceOf(TRICKY.replace('K = 1', 'K = -1237'));
    expect(original.join('')).toMatch(/^[01]+$/);
    expect(await traceOf(result.text)).toEqual(original);
    const inText = await rewriteText(TRICKY, { parameters: { K: '-1237' } });
    expect(await traceOf(inText.text)).toEqual(original);
  });

  it('keeps its hierarchy, ports, attributes and black boxes', () => {
    const { text } = result;
    expect(text.match(/^module \w+/gm).sort()).toEqual(
      ['pll', 'scale', 'scale_2', 'top'].map((name) => `module ${name}`),
    );
    expect(text).toContain('module top(clk, rst, en, d, q);');
    expect(text).toContain('input signed [7:0] a;');
    expect(text).toMatch(/note = "caf\\303\\251" \*\)\s+\w+ \[19:0\] total/);
    expect(text).toMatch(/pll #\(\s+\.RATIO\(2\.50*\),\s+\.TRIM\(-3\)\s+\) clocks/);
  });

  it.skipIf(!hasVerilator)('is read by Verilator', async () => {
    const cwd = await scratchFolder();
    await writeFile(join(cwd, 'top.v'), result.text);
    expect((await execa('verilator', ['--lint-only', 'top.v'], { cwd })).stderr).toBe('');
  });
});

it.skipIf(!icarus)('keeps the meaning of the pitfalls', async () => {
  const { text, findings } = await rewriteText(example('pitfalls'));
  expect(new Set(findings.map(({ outcome }) => outcome))).toEqual(
    new Set(['rewritten', 'no-smaller']),
  );
  expect(await traceOf(text)).toEqual(await traceOf(example('pitfalls')));
});

it('halves the LUTs under stock synthesis, within a fifth of its estimate', async () => {
  const source = `module top(input signed [7:0] a, b, output signed [17:0] y);
    assign y = a * 171 - b * 211; endmodule`;
  const { text, findings } = await rewriteText(source);
  const luts = [];
  for (const verilog of [source, text]) {
    const commands = [
      'read_verilog a.v',
      'synth_ice40 -top top -run :check',
      'delete =A:blackbox =A:whitebox',
    ];
    const { modules } = await runScript(commands, { 'a.v': verilog }, {});
    luts.push(Object.values(modules.top.cells).filter(({ type }) => type === 'SB_LUT4').length);
  }
  expect(luts[1]).toBeLessThan(luts[0] / 2);
  expect(findings[0].before.area).toBeLessThan(luts[0]);
  expect(Math.abs(findings[0].after.area / luts[1] - 1)).toBeLessThan(0.2);
});

it('shares adders between modules only when it flattens', async () => {
  const source = `module times(input [11:0] a, b, output [23:0] y); assign y = a * b; endmodule
    module top(input [11:0] x, output [23:0] y, z);
      times one (x, 12'd1371, y), two (x, 12'd939, z);
    endmodule`;
  const rewritten = { outcome: 'rewritten' };
  expect((await rewriteText(source)).findings).toMatchObject([rewritten, rewritten]);
  const { findings } = await rewriteText(source, { flatten: true, format: 'json' });
  expect(findings).toMatchObject([{ module: 'top', outputs: 2, ...rewritten }]);
});

describe('refusals', () => {
  const PLAIN = '\nmodule top(input a, output y);\n  assign y = a;\nendmodule\n';
  const readsMemory = (name) =>
    PLAIN.replace('endmodule', () => `reg m [0:1]; initial $readmemh(${name}, m); endmodule`);

  it.each([
    [PLAIN.replace('= a', '= +'), {}, /^a.v:3: syntax error/],
    [PLAIN, { top: 'x;!ls' }, /^There is no module x;!ls; give --top top \(a.v:2\)/],
    [PLAIN, { top: 'a b' }, /--top "a b" is not a Verilog name/],
    [PLAIN, { top: undefined }, /give --top/],
    [PLAIN, { parameters: { N: '1' } }, /parameter N is set that its module lacks/],
    [PLAIN, { defines: { 'A B': '1' } }, /--define "A B" is not a Verilog name/],
    [PLAIN, { defines: { A: '1\nmodule' } }, /--define A runs over the end of a line/],
    [`${PLAIN}\`include "k.vh"\n`, {}, /^a.v:5: There is no file k.vh/],
    [readsMemory('"k.hex"'), {}, /^a.v:4: There is no file k.hex/],
    [readsMemory('{"k", ".hex"}'), {}, /computes the file name k.hex/],
    ['', { files: { 'a.json': '{"modules": {\n"m": {}}}' } }, /give --top m \(a.json:2\)/],
    ['', { files: { 'a.json': '', 'b.v': '' } }, /give it as the only file/],
    ['', { files: { 'a.json': '' }, flatten: true }, /is a netlist already/],
  ])('name the cause of fault %#', async (text, request, message) => {
    const error = await rewriteText(text, request).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});
