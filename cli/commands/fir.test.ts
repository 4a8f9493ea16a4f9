// What a user's own project asks of the built command: its files, languages, ports and tolerances.
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../flow/package.ts';
import { findIcarus } from '../../flow/tools/icarus.ts';
import { json, run } from '../../testing/command.ts';
import { scratchFolder } from '../../testing/hardware.ts';
import { DESCRIPTIONS } from '../command.ts';

const QUICK = ['--input-width', '6', '--algorithm', 'hcub'];
const SMALL = ['--input-width', '6', '--effort', 'fast'];

it.for(Object.keys(DESCRIPTIONS))('gives an example in the help of %s', async (name) => {
  expect((await run(['help', name])).stdout).toContain(`Example:\n  shiftadd ${name}`);
});

it('says what it read', async () => {
  const file = packagePath('examples/coefficients/coe_real.coe');
  const { stderr } = await run(['fir', file, '--frac-bits', '10', ...QUICK]);
  expect(stderr).toMatch(/Read 11 taps, symmetric, from .*coe_real.coe \(.*Xilinx/);
  expect(stderr).toMatch(/Scaled by 2\^10 and rounded; the largest error is 0\.\d\d LSB/);
});

describe('--out', () => {
  it('holds a test bench that passes by itself, and the drawings', async () => {
    const out = join(await scratchFolder(), 'déjà vu; $(x)');
    const ports = ['--interface', 'axis', '--drop-bits', '2', '--rounding', 'half-even'];
    const design = await json([
      'fir',
      '--taps=.1,-.37,.9',
      ...QUICK,
      ...ports,
      '--svg',
      '--out',
      out,
    ]);
    expect(design).toMatchObject({
      files: ['fir.v'],
      drawings: ['fir_graph.svg', 'fir_response.svg'],
    });
    expect(await readFile(join(out, 'fir_response.svg'), 'utf8')).toMatch(
      /^<svg[^]*Before quantising/,
    );

    const names = [...design.files, ...design.testBench];
    const texts = await Promise.all(names.map((name) => readFile(join(out, name), 'utf8')));
    const files = Object.fromEntries(
      names.map((name, at) => [name.replace('test/', ''), texts[at]]),
    );
    const { iverilog, vvp } = await findIcarus();
    const sources = Object.keys(files).filter((name) => name.endsWith('.v'));
    const compiled = await iverilog.run(['-o', 'bench.vvp', ...sources], files);
    const { log } = await vvp.run(['-n', 'bench.vvp'], { ...files, ...compiled.files });
    expect(log).toContain('PASS');
  });

  it('holds verified VHDL, and nothing else if so asked', async () => {
    const out = await scratchFolder();
    const words = ['--language', 'vhdl', '--no-test-bench', '--verify', '--out', out];
    const { verification } = await json(['block', '--slots=3 -5 0; 7 7 9', ...SMALL, ...words]);
    expect(verification).toMatchObject({
      passed: true,
      simulator: expect.stringContaining('GHDL'),
    });
    expect(await readdir(out)).toEqual(['mult_block.vhd']);
  });
});

describe('tuning', () => {
  it('shows what moved, and claims no more than it proved', async () => {
    const words = ['solve', '--constants=39,83', '--tune-range', '1', '--algorithm', 'exact-cse'];
    const { matrix, moves, ...figures } = await json(words);
    expect(figures).toMatchObject({ adders: 2, optimal: 'restricted', restrictedBound: 2 });
    expect(matrix.flat()).toEqual(
      [39, 83].map((given, row) => given + (moves.find((move) => move.row === row)?.by ?? 0)),
    );
    expect((await run(words)).stderr).toMatch(/moved[^]*39 -> 40 +\(\+1\)/);
  });

  it('builds the taps that taps shows, within their mask', async () => {
    const mask = ['--lowpass', '0.2,0.5', '--ripple', '0.5dB,35dB', '--effort', 'fast'];
    const shown = await json(['taps', ...mask]);
    const design = await json([
      'fir',
      ...mask,
      '--input-width',
      '6',
      '--target',
      'osu018',
      '--verify',
    ]);
    expect(design).toMatchObject({ taps: shown.taps, verification: { passed: true } });
    expect(shown).toMatchObject({ symmetry: 'symmetric', scale: 2 ** shown.fracBits });
    expect(shown.margin).toBeGreaterThanOrEqual(0);
    expect(shown.response.passbandRippleDb).toBeLessThanOrEqual(0.5);
  });

  it('keeps an error bound on given taps', async () => {
    const reals = [0.0123, -0.2071, 0.6183, -0.2071, 0.0123];
    const { taps, scale, error } = await json([
      'taps',
      `--taps=${reals}`,
      '--error-bound',
      '0.004',
    ]);
    const found = reals.reduce((total, real, at) => total + Math.abs(real - taps[at] / scale), 0);
    expect(error).toBeCloseTo(found, 12);
    expect(found).toBeLessThanOrEqual(0.004);
  });
});

it('warns of an output that can overflow, and of a name that VHDL could not use', async () => {
  const words = ['fir', '--taps=5,-19', ...SMALL, '--output-width', '4', '--name', 'entity'];
  const { stderr, exitCode } = await run(words);
  expect(exitCode).toBe(0);
  expect(stderr).toMatch(/VHDL[^]*11 bits, so at 4 they may wrap/);
});

it.for([
  ['fir --taps=3,5 --rounding half-up', /--drop-bits/],
  ['fir --taps=3,5 --overflow saturate', /--output-width/],
  ['fir --taps=3,5 --fold 2', /--architecture folded/],
  ['fir --taps=3,5 --svg', /--out/],
  ['fir --taps=3,5 --radix 16', /file/],
  ['fir --taps=3,5 --language vhdl --name Entity', /name/],
  ['fir --taps=3,5 --algorithm hcub --tune-range 1', /ls-mtcm/],
  ['fir --taps=3,5 --algorithm hcub --architecture folded', /orpheus/],
  ['fir --taps=3,5 --algorithm orpheus --architecture folded --tune-range 1', /algorithm best\./],
  ['fir --lowpass 0.2,0.5 --ripple 0.05,0.05 --algorithm ls-mtcm', /--error-bound/],
  ['fir --taps=9007199254740993,3 --error-bound 0.1', /2\^53/],
  ['taps --taps=3,5 --max-depth 1', /not tuned/],
  ['block --slots=3,5 --datapath tuned', /--datapath/],
  ['compare --constants=3 --reset-polarity low --no-measure', /no reset/],
  ['compare --taps=3,5 --algorithm generic --tune-range 1 --no-measure', /does not tune/],
  ['block --constants=3 --reset-style async', /no reset/],
  ['block --constants=3 --architecture folded', /--slots/],
  ['block --slots=3,5 --architecture pipelined', /--slots/],
  ['solve --slots=3,5 --tune-range 1', /--slots/],
  ['solve --constants=3 --algorithm orpheus', /--slots/],
  ['solve --constants=3 --tune-together', /--tune-range/],
  ['taps --lowpass 0.2,0.3 --ripple 0.001,0.001 --length 11', /--length \d\d/],
  ['taps --lowpass 0.2,0.3 --ripple 0.01,0.01 --peak 100', /--frac-bits/],
])('refuses %s', async ([words, cause]) => {
  const { stderr, exitCode } = await run(words.split(' '));
  expect(stderr).toMatch(cause);
  expect(exitCode).toBe(2);
});
