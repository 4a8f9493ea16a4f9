// The built command, run as users run it.
import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { findOnPath } from '../../flow/tools/native.ts';
import { scratchFolder } from '../../testing/hardware.ts';

const pathOf = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));
const MAIN = pathOf('dist/cli/main.js');
const nativeYosys = await findOnPath('yosys');

const SMALL = `module top(input signed [7:0] x, output signed [17:0] y);
  assign y = x * 939;
endmodule
`;

async function folderWith(files) {
  const cwd = await scratchFolder();
  for (const [name, text] of Object.entries(files)) {
    await mkdir(join(cwd, name, '..'), { recursive: true });
    await writeFile(join(cwd, name), text);
  }
  const run = (...words) =>
    execa(process.execPath, [MAIN, 'rewrite', ...words], { cwd, reject: false });
  return { cwd, run };
}

it('gathers what the sources name, and goes through JSON to Verilog', async () => {
  const { cwd, run } = await folderWith({
    'my rtl/a;b.sv': `\`include "gain.vh"
      module top #(parameter N = 2, TABLE = "none.hex") (input logic [N-1:0] x, output logic [23:0] y, output [7:0] z);
        logic [7:0] rom [0:1];
        initial if (N > 2) $readmemh(TABLE, rom);
        assign z = rom[x[0]];
        always_comb y = x * \`GAIN;
      endmodule`,
    'my rtl/data/rom.hex': 'a5\n3c\n',
    'héaders -x/gain.vh': '`include "../base.vh"\n`define GAIN (`BASE + `EXTRA)\n',
    'base.vh': '`define BASE 1300\n',
  });
  const reading = [
    '-I',
    'héaders -x',
    '-D',
    'EXTRA=70 + 1',
    '-P',
    'N=12',
    '-P',
    'TABLE="data/rom.hex"',
  ];
  const first = await run('my rtl/a;b.sv', '--top', 'top', ...reading, '--out', 'new dir/a.json');
  expect(first.stdout.split('\n'), first.stderr).toEqual([
    'my rtl/a;b.sv:6 (top): products by 1371; 1 result from x',
    expect.stringMatching(/^ {2}rewritten as 4 adders, graph depth \d; estimated \d+ to \d+ LUTs$/),
    'A netlist has no comments, no delays and no parameters.',
    expect.stringMatching(/^Proven: each replacement equals its region/),
    expect.stringMatching(
      /^Simulated in Icarus: the whole design against its source.* 32 output bits/,
    ),
    'Rewrote 1 of 1 region. Wrote new dir/a.json from the netlist, since the output is JSON.',
  ]);
  const second = await run('new dir/a.json', '--out', 'b.v');
  expect(second.stdout).toContain('Rewrote 0 of');
  const verilog = await readFile(join(cwd, 'b.v'), 'utf8');
  expect(verilog).toMatch(/input \[11:0\] x;[^]*rom\[0\] = 8'ha5/);
  expect(verilog).not.toContain(' * ');
});

it('measures before and after', async () => {
  const { run } = await folderWith({ 'a.v': SMALL });
  const settings = ['--measure', '--seeds', '0', '--vectors', '100', '--json'];
  const { stdout, stderr } = await run('a.v', '--top', 'top', '--out', 'b.v', ...settings);
  expect(stdout, stderr).not.toBe('');
  const { regions, measurement } = JSON.parse(stdout);
  expect(regions).toMatchObject([{ lines: [{ file: 'a.v', line: 2 }], constants: [939] }]);
  expect(measurement.after.luts).toBeLessThan(0.7 * measurement.before.luts);
});

it.each([
  [['bad.v', '--out', 'b.v'], /bad.v:2: syntax error/],
  [['bad.json', '--out', 'b.v'], /bad.json:2: broken JSON/],
  [['none.v', '--out', 'b.v'], /Cannot read none.v/],
  [['a.v', '--out', 'b.txt'], /end it in .v, .sv or .json/],
  [['a.v', '--out', './a.v'], /would overwrite a file that is read/],
  [['includes.v', '--out', 'a.v'], /would overwrite a file that is read \(a.v\)/],
  [['a.v', '--out', 'b.v', '-I', 'none'], /--include none is no folder/],
  [['a.v', '--out', 'b.v', '-P', 'N'], /give NAME=VALUE/],
  [['a.v', '--out', 'b.v', '--seeds', '2'], /no effect without --measure/],
])('refuses %j and writes nothing', async (words, message) => {
  const files = {
    'a.v': SMALL,
    'includes.v': '`include "a.v"\n',
    'bad.v': SMALL.replace('939', ''),
    'bad.json': '{\n"modules" {}}',
  };
  const { cwd, run } = await folderWith(files);
  const { exitCode, stderr, stdout } = await run(...words, '--top', 'top');
  expect([exitCode, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(existsSync(join(cwd, 'b.v'))).toBe(false);
});

it.skipIf(!nativeYosys)('runs in the middle of a native Yosys flow', async () => {
  const { cwd } = await folderWith({
    'shiftadd.tcl': await readFile(pathOf('libs/yosys/shiftadd.tcl')),
    'a.v': `${SMALL.replace('top', 'scale')}
      module top(input [7:0] x, output [17:0] y, output z);
        scale unit (x, y);
        SB_LUT4 #(.LUT_INIT(1)) cell_of_the_library (.I0(x[0]), .O(z));
      endmodule`,
  });
  const script = [
    'read_verilog -lib +/ice40/cells_sim.v',
    'read_verilog a.v',
    'hierarchy -top top',
    'design -save written',
    'tcl shiftadd.tcl --effort fast',
    'select -assert-none t:$mul',
    'design -copy-from written -as gold scale',
    'miter -equiv -flatten gold scale both',
    'sat -verify -prove trigger 0 both',
    'synth_ice40 -top top',
    'select -assert-max 45 t:SB_LUT4',
  ];
  const { stdout } = await execa(nativeYosys, ['-p', script.join('; ')], {
    cwd,
    env: { SHIFTADD: MAIN },
  });
  expect(stdout).toContain('shiftadd: a.v:2 (scale): products by 939');
});

it("reads a file in UTF-16, as Windows' shell writes it", async () => {
  const { run } = await folderWith({ 'a.v': Buffer.from(`\uFEFF${SMALL}`, 'utf16le') });
  const { stdout } = await run('a.v', '--top', 'top', '--out', 'b.json', '--json');
  expect(JSON.parse(stdout).regions).toMatchObject([{ constants: [939], outcome: 'rewritten' }]);
});

it('keeps the bytes of a file in Latin-1', async () => {
  const source = SMALL.replace('y);', 'y, output [23:0] unit); // \xa9').replace(
    'endmodule',
    'assign unit = "5\xb5s"; endmodule',
  );
  const { cwd, run } = await folderWith({ 'a.v': Buffer.from(source, 'latin1') });
  await run('a.v', '--top', 'top', '--out', 'b.v');
  expect(await readFile(join(cwd, 'b.v'), 'latin1')).toMatch(/\/\/ \xa9\n[^]*"5\\265s"/);
});
