import { chmodSync, existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { findLibrary } from '../flow/measure/cells/library-file.ts';
import { loadTarget } from '../flow/targets.ts';
import { findOnPath } from '../flow/tools/native.ts';
import { findOpenSta } from '../flow/tools/opensta.ts';
import { json, run } from '../testing/command.ts';
import { workplace } from '../testing/experiments.ts';

const yosys = await findOnPath('yosys');
const hasCells = (await findLibrary(loadTarget('osu018'))) && (await findOpenSta());

const QUICK = ['--activity', 'none', '--keep', 'kept'];
const FIR = ['fir', '--taps=3,5', '--input-width', '4', '--measure', ...QUICK];
const NATIVE = ['--yosys', 'yosys'];
const XILINX = ['--top', 'top', '--target', 'xc7', ...NATIVE, ...QUICK];
const TOP = 'module top(input [3:0] a, output [5:0] y); assign y = a * 3; endmodule\n';

async function place() {
  const here = await workplace();
  return { ...here, cwd: here.path('.') };
}

describe.skipIf(!yosys)('--keep', () => {
  it.for([
    ['ice40-hx8k', [], ['pack/report.json', 'seed-1/netlist.json', 'seed-1/nextpnr-ice40.log']],
    ['xc7', NATIVE, []],
    ['osu018', NATIVE, ['abc/script.ys', 'mapped.json', 'timing/timed.v', 'timing/opensta.log']],
    ['osu018', [...NATIVE, '--mapping', 'stock'], ['cells.lib', 'mapped.json']],
  ])('on %s %j leaves scripts that Yosys runs again', async ([target, words, more], { skip }) => {
    skip(target === 'osu018' && !hasCells);
    const { cwd, path, text } = await place();
    await json([...FIR, '--target', target, ...words], { cwd });
    const names = readdirSync(path('kept'), { recursive: true });
    expect(names).toEqual(expect.arrayContaining(['fir.v', 'netlist.json', 'yosys.log', ...more]));
    for (const script of names.filter((name) => name.endsWith('script.ys'))) {
      const folder = `kept/${script.replace('script.ys', '')}`;
      const { stdout } = await execa(yosys, ['-q', '-s', 'script.ys'], { cwd: path(folder) });
      if (words.includes('--yosys')) expect(stdout).toBe(text(`${folder}netlist.json`));
    }
    if (!more.includes('mapped.json')) return;
    await execa(yosys, ['-p', 'read_json kept/mapped.json; write_verilog kept/mapped.v'], { cwd });
  });

  it("leaves a failing tool's log, and no copy of an earlier run", async () => {
    const { cwd, path, text, write } = await place();
    await json([...FIR, '--target', 'xc7', ...NATIVE], { cwd });
    write('broken', '#!/bin/sh\necho Yosys 0.55; [ "$1" = -V ] || { echo Oh no >&2; exit 1; }');
    chmodSync(path('broken'), 0o755);
    expect((await run([...FIR, '--yosys', './broken'], { cwd })).exitCode).toBe(3);
    expect(text('kept/yosys.log')).toContain('Oh no');
    expect(text('kept/script.ys')).toContain('synth_ice40');
    expect(existsSync(path('kept/netlist.json'))).toBe(false);
  });

  it('spares a source that is itself a copy', async () => {
    const { cwd, text, write } = await place();
    const inner = 'module unused; endmodule\n';
    write('a+.v', TOP);
    write('b+.v', inner);
    await json(['measure', 'a+.v', 'b+.v', ...XILINX], { cwd });
    const swapped = await run(['measure', 'kept/source+1.v', 'kept/source+0.v', ...XILINX], {
      cwd,
    });
    expect(swapped.stderr).toContain('would overwrite kept/source+0.v, which this run reads');
    expect(swapped.exitCode).toBe(2);
    expect([text('kept/source+0.v'), text('kept/source+1.v')]).toEqual([TOP, inner]);
  });

  it("spares the user's files, also behind a link, and may lie beside the sources", async () => {
    const { cwd, path, text, write } = await place();
    write('top.v', TOP);
    mkdirSync(path('kept'));
    symlinkSync('../top.v', path('kept/script.ys'));
    expect((await run(['measure', 'top.v', ...XILINX], { cwd })).exitCode).toBe(2);
    await json(['measure', 'top.v', ...XILINX, '--keep', '.'], { cwd });
    write('script.ys', 'edited');
    expect((await run(['measure', 'top.v', ...XILINX, '--keep', '.'], { cwd })).exitCode).toBe(2);
    expect([text('top.v'), text('script.ys')]).toEqual([TOP, 'edited']);
  });

  it.for([
    [['fir', '--taps=3,5', '--keep', 'kept'], '--keep has no effect without --measure'],
    [[...FIR, '--keep', 'e.json'], 'choose another --keep'],
  ])('is refused in %j', async ([words, cause]) => {
    const { exitCode, stderr } = await run(words, { cwd: (await place()).cwd });
    expect(stderr).toContain(cause);
    expect(exitCode).toBe(2);
  });
});
