import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { ToolError } from '../../../flow/errors.ts';
import { findGhdl } from '../../../flow/tools/ghdl.ts';
import { findIcarus } from '../../../flow/tools/icarus.ts';
import { findOnPath } from '../../../flow/tools/native.ts';
import { buildBlock, buildFilter } from '../../../testing/designs.ts';
import { scratchFolder } from '../../../testing/hardware.ts';
import { Random } from '../../numbers/random.ts';
import { sourcesOf } from '../../sources.ts';
import { testBenchFiles } from './files.ts';

const [icarus, ghdl] = [await findIcarus(), await findGhdl()];
const VECTORS = 'fir_vectors.txt';
const PASSED = 'PASS: 90 values in 31 cycles';
const random = new Random(2);
const options = { algorithm: 'recode', input: { width: 6, signed: true } };
const filter = await buildFilter([7n, 5n], options);

/** A cycle of reset, then 30 samples, whose results come a cycle later. */
function filterVectors() {
  const xs = Array.from({ length: 30 }, () => random.bits(6));
  const x = (at) => BigInt.asIntN(6, xs[at] ?? 0n);
  const y = (at) => BigInt.asUintN(filter.dataOutputs[0].width, 7n * x(at) + 5n * x(at - 1));
  return {
    cycles: [[1n, 0n, 0n], ...xs.map((bits) => [0n, 1n, bits])],
    expected: [[0n, null, null], [1n, 0n, null], ...xs.slice(1).map((_, at) => [1n, 1n, y(at)])],
  };
}

function filesOf(design, vectors, language) {
  const sources = sourcesOf(design, undefined, language);
  return [sources, testBenchFiles(design.circuit, vectors, language, Object.keys(sources))];
}

function split(files) {
  const part = (wanted) =>
    Object.fromEntries(Object.entries(files).filter(([name]) => name.endsWith('.txt') === wanted));
  return [part(false), part(true)];
}

async function runInIcarus(_top, hdl, data) {
  const { files } = await icarus.iverilog.run(['-g2005', '-o', 'tb.vvp', ...Object.keys(hdl)], hdl);
  return icarus.vvp.run(['-n', 'tb.vvp'], { ...files, ...data });
}

const SIMULATORS = [
  { language: 'verilog', file: 'fir.v', run: icarus && runInIcarus, command: 'iverilog' },
  { language: 'vhdl', file: 'fir.vhd', run: ghdl?.simulate, command: 'ghdl' },
];
for (const simulator of SIMULATORS) simulator.path = await findOnPath(simulator.command);

describe.for(SIMULATORS)('the bench in $language', ({ language, file, run, path }) => {
  const test = it.skipIf(!run);
  const [sources, bench] = filesOf(filter, filterVectors(), language);
  const changedOperator = {
    [file]: sources[file].replace(/(sum0 <?= [^+;]*) \+ (.*;)/, '$1 - $2'),
  };

  async function failureWith(changes) {
    const files = Object.entries({ ...sources, ...bench, ...changes });
    const present = Object.fromEntries(files.filter(([, text]) => text !== null));
    const error = await run('fir_tb', ...split(present)).catch((error) => error);
    expect(error).toBeInstanceOf(ToolError);
    expect(error.log).not.toContain('PASS');
    return error.log;
  }

  test('passes, and says nothing else', async () => {
    const { log } = await run('fir_tb', ...split({ ...sources, ...bench }));
    expect(log).toBe(PASSED);
  });

  test('passes without a clock, on wide words, and with Windows line ends', async () => {
    const factor = 2n ** 70n + 1n;
    const input = { width: 1, signed: true };
    const block = await buildBlock([[factor]], { algorithm: 'recode', input });
    const expected = [[0n], [BigInt.asUintN(block.dataOutputs[0].width, -factor)]];
    const files = Object.assign(...filesOf(block, { cycles: [[0n], [1n]], expected }, language));
    files['mult_block_vectors.txt'] = files['mult_block_vectors.txt'].replaceAll('\n', '\r\n');
    expect((await run('mult_block_tb', ...split(files))).log).toBe('PASS: 2 values in 2 cycles');
  });

  test('fails on one changed operator, and shows the first mismatches', async () => {
    const log = await failureWith(changedOperator);
    expect(log.match(/^cycle \d+: y is \w+ but should be \w+$/gm)).toHaveLength(10);
    expect(log).toMatch(/^FAIL: \d+ of 90 values are wrong$/m);
  });

  test('fails on an unknown bit', async () => {
    const undriven = sources[file].replace(/(assign out_valid =|out_valid <=) .*/, '');
    expect(await failureWith({ [file]: undriven })).toMatch(/cycle 1: out_valid is [xz]/i);
  });

  const text = bench[VECTORS];
  test.for([
    ['missing', null],
    ['empty', ''],
    ['a line short', text.replace(/.*\nstop/, 'stop')],
    ['a word short', text.replace(/ \w+\nstop/, '\nstop')],
    ['cut after its last line', text.replace('stop\n', '')],
    ['cut in the middle', text.slice(0, 200)],
    ['a line too long', text.replace(/.*\n(?=stop)/, '$&$&')],
  ])('fails where the vector file is %s', async ([, vectors]) => {
    expect(await failureWith({ [VECTORS]: vectors })).toContain(`FAIL: ${VECTORS} is missing, or`);
  });

  it.skipIf(!path)('runs as its header says, in a folder with spaces and accents', async () => {
    const out = join(await scratchFolder(), 'mon filtre é');
    const cwd = join(out, 'test');
    await mkdir(cwd, { recursive: true });
    for (const [name, text] of Object.entries(bench)) await writeFile(join(cwd, name), text);
    const commands = Object.values(bench)[0].match(/(?<=^(\/\/|--) {3})\w.*/gm);
    async function runOn(design) {
      await writeFile(join(out, file), design[file]);
      return execa(commands.join(' && '), { cwd, shell: true, reject: false });
    }
    expect(await runOn(sources)).toMatchObject({ exitCode: 0, stdout: PASSED, stderr: '' });
    const { exitCode, stdout } = await runOn(changedOperator);
    expect([exitCode, /^FAIL/m.test(stdout)]).toEqual([1, true]);
  });
});

it.for([
  ['a word that does not fit', { cycles: [[2n, 0n, 0n]], expected: [[0n, 0n, 0n]] }],
  ['a short row', { cycles: [[0n, 0n, 0n]], expected: [[0n, 0n]] }],
  ['too few results', { cycles: [[0n, 0n, 0n]], expected: [] }],
  ['nothing to check', { cycles: [[0n, 0n, 0n]], expected: [[null, null, null]] }],
])('vectors with %s are refused', ([, vectors]) => {
  expect(() => filesOf(filter, vectors, 'verilog')).toThrow(RangeError);
});
