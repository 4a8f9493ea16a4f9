import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { findLibrary } from '../../flow/measure/cells/library-file.ts';
import { loadTarget } from '../../flow/targets.ts';
import { scratchFolder } from '../../testing/hardware.ts';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const osu018 = await findLibrary(loadTarget('osu018'));

const ACCUMULATOR = `module acc (input logic clock, rst_n, en, input logic [7:0] d, output logic [11:0] q);
  always_ff @(posedge clock) if (!rst_n) q <= '0; else if (en) q <= q + d;
endmodule`;

async function run(words, files = {}) {
  const cwd = await scratchFolder();
  for (const [name, text] of Object.entries(files)) await writeFile(join(cwd, name), text);
  return execa(process.execPath, [MAIN, ...words], { cwd, reject: false });
}

describe('measure', () => {
  it.skipIf(!osu018)('gives area, delay and power of a design in a liberty file', async () => {
    const words = ['my acc.sv', '--top', 'acc', '--target', osu018.location, '--hold', 'en=1'];
    const { stdout, stderr } = await run(['measure', ...words, '--vectors', '500', '--json'], {
      'my acc.sv': ACCUMULATOR,
    });
    expect(stderr).toContain('rst_n is taken for a reset at 0');
    const { clock, resets, held, measurement } = JSON.parse(stdout);
    expect({ clock, resets, held }).toEqual({
      clock: 'clock',
      resets: { rst_n: 0 },
      held: { en: 1 },
    });
    expect(measurement).toMatchObject({
      target: 'osu018_stdcells.lib',
      flipFlops: 12,
      sequentialArea: 12 * 96,
      luts: null,
      netlistVerification: { passed: true, vectors: 500 },
      settings: { clockMhz: 25, activity: 'glitches' },
    });
    expect(measurement.powerMw).toBeGreaterThan(0);
  });

  it.skipIf(!osu018)('fails where synthesis builds something else than the RTL does', async () => {
    const twoFaced = `module top (input [3:0] a, output [3:0] y);
      \`ifdef SYNTHESIS assign y = a + 4'd1; \`else assign y = a + 4'd2; \`endif
    endmodule`;
    const words = ['top.v', '--top', 'top', '--target', 'osu018', '--mapping', 'stock', '--json'];
    const { exitCode, stdout, stderr } = await run(['measure', ...words], { 'top.v': twoFaced });
    expect(exitCode).toBe(1);
    expect(stderr).toMatch(/netlist for osu018 is wrong. In cycle \d+, y is/);
    expect(JSON.parse(stdout).measurement.powerMw).toBeNull();
  });

  it('reads includes, defines, parameters and the files of $readmemh', async () => {
    const { stdout, stderr } = await run(
      ['measure', 'top.v', '--top', 'top', '-D', 'STAGES=2', '-P', 'W=5', '--seeds', '0', '--json'],
      {
        'top.v': `\`include "depth.vh"
          module top #(parameter W = 8) (input clk, input [W-1:0] x, output [W-1:0] y);
            reg [7:0] mask [0:0];
            initial $readmemh("mask.hex", mask);
            reg [W*\`DEPTH-1:0] line;
            always @(posedge clk) line <= {line, x};
            assign y = line[W*\`DEPTH-1 -: W] & mask[0];
          endmodule`,
        'depth.vh': '`define DEPTH (`STAGES + 1)\n',
        'mask.hex': 'fb\n',
      },
    );
    expect(stdout, stderr).not.toBe('');
    // Three stages of five bits, of which the mask drops one.
    expect(JSON.parse(stdout).measurement).toMatchObject({
      flipFlops: 12,
      netlistVerification: { passed: true },
    });
  });

  it('gives the cells of a design with a latch, and says why it has no delay', async () => {
    const { stdout, exitCode } = await run(['measure', 'top.v', '--top', 'top', '--json'], {
      'top.v': `module top(input clk, g, input [3:0] x, output reg [3:0] y);
        reg [3:0] held;
        always @* if (g) held = x;
        always @(posedge clk) y <= held;
      endmodule`,
    });
    expect(exitCode).toBe(0);
    expect(JSON.parse(stdout).measurement).toMatchObject({
      flipFlops: 4,
      delayNs: null,
      timingCaveat: expect.stringContaining('latch'),
    });
  });

  it('refuses a source that has no end', async () => {
    const { exitCode, stderr } = await run(['measure', '/dev/zero', '--top', 'acc']);
    expect(stderr).toMatch(/past the limit of 500 MB/);
    expect(exitCode).toBe(2);
  });

  it.for([
    [['--top', 'acc'], 'module acc (input a);\nwire;\nendmodule', /my acc\.sv:2/],
    [['--top', 'other'], ACCUMULATOR, /other/],
    [['--top', 'acc', '--hold', 'en=2'], ACCUMULATOR, /en cannot hold 2/],
    [['--top', 'a; shell ls'], ACCUMULATOR, /not a Verilog name/],
    [['--top', 'acc', '--mapping', 'speed'], ACCUMULATOR, /--mapping has no effect on ice40-hx8k/],
    [['--top', 'acc', '--target', 'umc180'], ACCUMULATOR, /only a cost table/],
  ])('refuses %j', async ([words, source, cause]) => {
    const { exitCode, stderr } = await run(['measure', 'my acc.sv', ...words], {
      'my acc.sv': source,
    });
    expect(stderr).toMatch(cause);
    expect(exitCode).toBe(2);
  });
});

describe('targets', () => {
  it('lists what can be measured', async () => {
    const { targets } = JSON.parse((await run(['targets', '--json'])).stdout);
    const unmeasured = targets.filter(({ measurable }) => !measurable).map(({ name }) => name);
    expect(unmeasured).toEqual(['umc180']);
    expect(targets.length).toBeGreaterThanOrEqual(10);
  });
});

describe('fir', () => {
  it.for([
    [['--seeds', '3'], /--seeds has no effect without --measure/],
    [['--datapath', 'tuned', '--architecture', 'carry-save'], /only a plain datapath/],
    [['--datapath', 'signs,polarty'], /polarity/],
  ])('refuses %j', async ([words, cause]) => {
    const { exitCode, stderr } = await run(['fir', '--taps=3,5', ...words]);
    expect(stderr).toMatch(cause);
    expect(exitCode).toBe(2);
  });
});
