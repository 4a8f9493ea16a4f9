import { existsSync, linkSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../flow/package.ts';
import { json, run } from '../testing/command.ts';
import { scratchFolder } from '../testing/hardware.ts';
import { hasCompilers } from '../testing/models.ts';

const CSD = packagePath('examples/algorithms/csd.mjs');

async function folderWith(files) {
  const cwd = await scratchFolder();
  mkdirSync(join(cwd, 'own'));
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(join(cwd, name), typeof text === 'string' ? text : JSON.stringify(text));
  }
  return cwd;
}

const moduleOf = (body) => `export default { name: 'mine', solve(problem) { ${body} } };`;
const TIMES_THREE =
  "return { inputs: 1, nodes: [{ op: 'add', terms: [{ node: 0 }, { node: 0, shift: 1 }] }], outputs: [{ node: 1 }] };";
const experimentOf = (instances, ...groups) => ({
  format: 1,
  description: 'A test.',
  instances,
  groups,
});

describe('--graph', () => {
  it('builds what solve stored, where a plain file is solved again with a word of that', async () => {
    const stored = await json(['solve', '--constants=29,43,683', '--algorithm', 'recode']);
    const cwd = await folderWith({ 'g.json': stored });
    const built = await json(['fir', '--graph', 'g.json', '--input-width', '6', '--verify'], {
      cwd,
    });
    expect([built.adders, built.taps, built.verification.passed]).toEqual([
      stored.adders,
      [29, 43, 683],
      true,
    ]);
    const again = await run(['block', 'g.json', '--effort', 'fast'], { cwd });
    expect(again.stderr).toMatch(/Only the constants of g.json are read; .* --graph/);
  });
});

describe('an algorithm in a module', () => {
  it('is told the problem, and may print', async () => {
    const cwd = await folderWith({
      'm.mjs': moduleOf(
        `console.log(JSON.stringify({ ...problem, matrix: String(problem.matrix) })); ${TIMES_THREE}`,
      ),
    });
    const words =
      'block --constants=-12,3,1 --algorithm m.mjs --max-depth 2 --seed 7 --input-width 9 --unsigned --json';
    const { stdout, stderr } = await run(words.split(' '), { cwd });
    expect(JSON.parse(stdout)).toMatchObject({ algorithm: 'mine', adders: 1 });
    expect(JSON.parse(stderr)).toMatchObject({
      matrix: '3',
      maxDepth: 2,
      seed: 7,
      inputs: [{ width: 9, signed: false }],
    });
  });

  it.for([
    ['fir', '--taps=7,-30,85', '--form', 'direct', '--architecture', 'pipelined'],
    ['fir', '--taps=7,-30,85,11', '--decimate', '2'],
    ['block', '--matrix=11 -17; 19 33', '--architecture', 'carry-save'],
  ])('serves %s %s %s %s', async (words) => {
    const design = await json([...words, '--algorithm', CSD, '--input-width', '6', '--verify']);
    expect([design.algorithm, design.verification.passed]).toEqual(['csd-chain', true]);
  });

  it('is not waited for where it leaves a process behind', async () => {
    const starts =
      "spawn(process.execPath, ['-e', 'setTimeout(() => {}, 1e6)'], { stdio: 'inherit' });";
    const cwd = await folderWith({
      'm.mjs': `import { spawn } from 'node:child_process'; ${moduleOf(starts + TIMES_THREE)}`,
    });
    expect((await json(['solve', '--constants=3', '--algorithm', 'm.mjs'], { cwd })).adders).toBe(
      1,
    );
  });

  it.skipIf(!hasCompilers)('may wrap a program in Python', async () => {
    const wrapper = packagePath('examples/algorithms/wrapper.mjs');
    expect((await json(['solve', '--constants=7,15', '--algorithm', wrapper])).adders).toBe(5);
  });

  it.for([
    ['a wrong graph', moduleOf(TIMES_THREE), 1, /m.mjs gave a wrong graph. .*\[3\], not \[7\]/],
    ['no graph', moduleOf('return { nodes: 3 };'), 1, /m.mjs gave a wrong graph/],
    [
      'a throw',
      moduleOf("throw new Error('no luck');"),
      3,
      /m.mjs failed: It threw Error: no luck/,
    ],
    ['bad syntax', 'export default {', 3, /m.mjs failed: It threw SyntaxError/],
    ['an exit', moduleOf('process.exit(0);'), 3, /m.mjs ended without a graph/],
    [
      'a promise that never settles',
      moduleOf('return new Promise(() => {});'),
      3,
      /m.mjs ended without/,
    ],
    ['no export', 'export const solve = 1;', 2, /m.mjs is no algorithm/],
    ['a borrowed name', moduleOf(TIMES_THREE).replace('mine', 'best'), 2, /calls itself best/],
  ])('is named for %s', async ([, text, status, cause]) => {
    const cwd = await folderWith({ 'm.mjs': text });
    const { exitCode, stderr } = await run(['solve', '--constants=7', '--algorithm', 'm.mjs'], {
      cwd,
    });
    expect(stderr).toMatch(cause);
    expect(stderr).not.toMatch(/Internal fault/);
    expect(exitCode).toBe(status);
  });

  it('fails only its own run, and is cached by its content and that of its imports', async () => {
    const cross = { algorithm: ['hcub', './good.mjs', './wrong.mjs', './hangs.mjs'] };
    const cwd = await folderWith({
      'own/good.mjs': "export { default } from './inner.mjs';",
      'own/inner.mjs': readFileSync(CSD, 'utf8'),
      'own/wrong.mjs': moduleOf(TIMES_THREE),
      'own/hangs.mjs': moduleOf('for (;;);'),
      'own/e.json': experimentOf(
        { a: { constants: [85] } },
        { name: 'g', product: 'solve', instances: ['a'], cross },
      ),
    });
    const words = ['bench', 'own/e.json', '--cache', 'cache', '--tool-timeout', '8', '--json'];
    const { stdout, exitCode } = await run(words, { cwd });
    const { records } = JSON.parse(stdout);
    expect([exitCode, ...records.map(({ status }) => status)]).toEqual([
      1,
      'ok',
      'ok',
      'wrong',
      'failed',
    ]);
    expect(records[3].reason).toBe('./hangs.mjs did not finish in 8 s.');
    const stateOfGood = async () =>
      (await json([...words.slice(0, -1), '--dry-run'], { cwd })).runs[1].state;
    expect(await stateOfGood()).toBe('cached');
    writeFileSync(join(cwd, 'own/inner.mjs'), `${readFileSync(CSD, 'utf8')}\n// Changed`);
    expect(await stateOfGood()).toBe('to do');
  });

  it('stands beside others in compare', async () => {
    const words = [
      'compare',
      '--constants=85,171',
      '--algorithm',
      `hcub,${CSD}`,
      '--no-measure',
      '--input-width',
      '4',
    ];
    const { records } = await json([...words, '--cache', await scratchFolder()]);
    expect(records.map(({ metrics }) => metrics.adders)).toEqual([3, 7]);
  });
});

describe("the user's RTL in an experiment", () => {
  const SCALE =
    'module scale(input [7:0] x, output [19:0] y);\n`include "k.vh"\nassign y = x * K;\nendmodule\n';
  const instances = { mine: { verilog: ['scale.v'], top: 'scale' } };
  const group = (product) => ({
    name: product,
    product,
    instances: ['mine'],
    options: { target: 'ecp5', dsp: 'off', activity: 'none' },
  });

  it('is measured and rewritten, and check sees it grow by a change to an include', async () => {
    const cwd = await folderWith({
      'own/scale.v': SCALE,
      'own/k.vh': "localparam K = 12'd1023;",
      'own/e.json': experimentOf(instances, group('measure'), group('rewrite')),
    });
    const words = ['check', 'own/e.json', '--baseline', 'base.json', '--cache', 'cache'];
    expect((await run([...words, '--update', '--out', 'r.json'], { cwd })).exitCode).toBe(0);
    const [plain, rewritten] = JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8')).records;
    expect(rewritten.metrics.rewrittenRegions).toBe(1);
    expect(rewritten.metrics.luts).toBeLessThan(plain.metrics.luts);
    expect((await run(words, { cwd })).stderr).toMatch(/2 cached/);
    expect((await run(['report', 'r.json', '--out', 'r.html'], { cwd })).exitCode).toBe(0);

    writeFileSync(join(cwd, 'own/k.vh'), "localparam K = 12'd2731;");
    const { exitCode, stdout } = await run([...words, '--only', 'rewrite'], { cwd });
    expect([exitCode, /regression/.test(stdout)]).toEqual([1, true]);
  });

  it.for([
    [{ ...group('fir'), options: {} }, /mine is no instance for a fir/],
    [{ ...group('measure'), options: { algorithm: 'hcub' } }, /A measure has no option algorithm/],
  ])('is refused in %j', async ([wrong, cause]) => {
    const cwd = await folderWith({ 'scale.v': SCALE, 'e.json': experimentOf(instances, wrong) });
    const { exitCode, stderr } = await run(['bench', 'e.json'], { cwd });
    expect([exitCode, stderr]).toEqual([2, expect.stringMatching(cause)]);
  });
});

describe('no output takes the place of an input', () => {
  const instances = { a: { file: 'taps.csv' }, r: { verilog: ['top.v'], top: 'top' } };
  const files = {
    'taps.csv': '3,5,7\n',
    'fir.f': '3,5,7\n',
    'top.v': '`include "k.v"\nmodule top(input a, output y); assign y = a; endmodule',
    'k.v': '// Nothing\n',
    'm.mjs': "export { default } from './inner.mjs';",
    'inner.mjs': moduleOf(TIMES_THREE),
    'e.json': experimentOf(instances, {
      name: 'g',
      product: 'solve',
      instances: ['a'],
      options: { algorithm: './m.mjs' },
    }),
  };

  it.for([
    ['bench e.json --csv taps.csv', 'taps.csv'],
    ['bench e.json --csv hard.csv', 'taps.csv'],
    ['bench e.json --csv linked/taps.csv', 'taps.csv'],
    ['bench e.json --csv k.v', 'k.v'],
    ['bench e.json --yosys ./fir.f --csv fir.f', 'fir.f'],
    ['bench e.json --csv inner.mjs', 'inner.mjs'],
    ['check e.json --baseline b.json --junit e.json', 'e.json'],
    ['compare taps.csv --csv taps.csv', 'taps.csv'],
    ['rewrite top.v --top top --out k.v', 'k.v'],
    ['fir --taps=3 --name top --out . --verify --samples taps.csv --samples-out top.v', 'top.v'],
    ['fir fir.f --out . --hand-off file-list', 'fir.f'],
    ['fir --taps=3 --verify --samples taps.csv --samples-out taps.csv', 'taps.csv'],
  ])('%s', async ([words, name]) => {
    const cwd = await folderWith(files);
    linkSync(join(cwd, 'taps.csv'), join(cwd, 'hard.csv'));
    symlinkSync(cwd, join(cwd, 'linked'));
    const before = readFileSync(join(cwd, name), 'utf8');
    const { exitCode, stderr } = await run(words.split(' '), { cwd });
    expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/would overwrite/)]);
    expect(readFileSync(join(cwd, name), 'utf8')).toBe(before);
    expect(existsSync(join(cwd, 'fir.v'))).toBe(false);
  });
});
