// The command when its surroundings fail: the temporary folder, a tool's output, its own process.
import { chmodSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { findLibrary } from '../flow/measure/cells/library-file.ts';
import { loadTarget } from '../flow/targets.ts';
import { findOnPath } from '../flow/tools/native.ts';
import { findOpenSta } from '../flow/tools/opensta.ts';
import { MAIN, run } from '../testing/command.ts';
import {
  descendantsOf,
  eventually,
  experimentOf,
  survivorsOf,
  workplace,
} from '../testing/experiments.ts';

const [yosys, nextpnr] = await Promise.all(['yosys', 'nextpnr-ice40'].map(findOnPath));
const osu018 = await findLibrary(loadTarget('osu018'));
const sta = await findOpenSta();
const canMount = !(await execa('unshare', ['-rm', 'true'], { reject: false })).failed;

const BLOCK = ['block', '--constants=3', '--input-width', '4'];
const MEASURE = [...BLOCK, '--measure', '--activity', 'none'];
const NATIVE = [...MEASURE, '--yosys', 'yosys'];

async function withProgram(name, script, experiment) {
  const here = await workplace(experiment);
  for (const folder of ['bin', 'tmp']) mkdirSync(here.path(folder));
  here.write(`bin/${name}`, `#!/bin/sh\n${script}\n`);
  chmodSync(here.path(`bin/${name}`), 0o755);
  const env = { PATH: `${here.path('bin')}:${process.env.PATH}`, TMPDIR: here.path('tmp') };
  return { ...here, options: { cwd: here.path('.'), env } };
}

function expectFault({ exitCode, stderr }, cause) {
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/internal fault/i);
  expect(exitCode).toBe(3);
}

describe.skipIf(!canMount || !yosys || !osu018)('a real small temporary folder', () => {
  const FULL = /temporary folder .*no space left on device.*TMPDIR/;

  it.for([
    ['has no room for the inputs', 'size=4k', [...BLOCK, '--verify'], FULL],
    ['fills while ABC runs', 'size=16k', [...NATIVE, '--target', 'xc7'], FULL],
    ['has no room for the library', 'size=128k', [...NATIVE, '--target', 'osu018'], FULL],
    ['has no inodes', 'nr_inodes=3', [...BLOCK, '--verify', '--language', 'vhdl'], FULL],
    ['is read-only', 'ro', NATIVE, /temporary folder .*read-only file system.*TMPDIR/],
  ])('is named as the cause where it %s', async ([, mountOptions, words, cause]) => {
    const here = await workplace();
    const script = `mount -t tmpfs -o ${mountOptions} tmpfs "$TMPDIR" && exec "$@"`;
    const command = ['-rm', 'sh', '-c', script, 'sh', process.execPath, MAIN, ...words];
    const env = { TMPDIR: here.path('.') };
    expectFault(await execa('unshare', command, { env, reject: false }), cause);
  });
});

describe.skipIf(process.platform === 'win32')(
  'a tool whose output is well-formed but empty',
  () => {
    const printing = (output) => `[ "$1" = -V ] && echo Yosys 0.55 || echo '${output}'`;

    it.for(['{}', 'null', '{"modules":{}}', '{"modules":{"block":{}}}'])(
      'fails as Yosys with %s',
      async (output) => {
        const { options } = await withProgram('yosys', printing(output));
        expectFault(await run(NATIVE, options), /Yosys .* netlist is empty/);
      },
    );

    it('fails as the Yosys that reads a design', async () => {
      const { options, write } = await withProgram('yosys', printing('{}'));
      write('top.v', 'module top(input a, output y); assign y = a; endmodule');
      const words = ['top.v', '--top', 'top', '--yosys', 'yosys'];
      expectFault(await run(['measure', ...words], options), /netlist is empty/);
      expectFault(await run(['rewrite', ...words, '--out', 'new.v'], options), /netlist is empty/);
    });

    it.skipIf(!yosys).for([
      ['{}', /no count of logic cells/],
      ['{"fmax":{},"utilization":{"ICESTORM_LC":{"used":5}}}', /no Fmax/],
    ])('fails as nextpnr with %s', async ([report, cause]) => {
      const script = `echo 'Next Generation Place and Route (Version 0.4)'; echo '${report}' > report.json`;
      const { options } = await withProgram('nextpnr-ice40', script);
      expectFault(await run([...NATIVE, '--nextpnr', 'nextpnr-ice40'], options), cause);
    });

    it.skipIf(!yosys || !osu018).for([
      ['{}', /OpenSTA is installed but fails a trial/],
      ['shiftadd: finished', /OpenSTA .* no slack/],
    ])('fails as OpenSTA with %s', async ([output, cause]) => {
      const { options, path } = await withProgram('sta', `echo '${output}'`);
      options.env.SHIFTADD_CACHE = path('empty');
      expectFault(await run([...NATIVE, '--target', osu018.location], options), cause);
    });

    it.for([
      ['YoWASP', [], true],
      ['an installed nextpnr', ['--nextpnr', 'nextpnr-ice40'], nextpnr],
      ['OpenSTA', ['--target', 'osu018'], osu018 && sta],
    ])(
      'is told from a design with nothing to time, by %s',
      async ([, words, isThere], { skip }) => {
        skip(!isThere || !yosys);
        const here = await workplace();
        here.write('top.v', 'module top(input a, output y); assign y = 1; endmodule');
        const measure = ['measure', here.path('top.v'), '--top', 'top', '--activity', 'none'];
        const { stdout } = await run([...measure, '--yosys', 'yosys', ...words, '--json']);
        expect(JSON.parse(stdout).measurement).toMatchObject({ status: 'ok', delayNs: null });
      },
    );
  },
);

describe.skipIf(!existsSync('/proc/self/stat'))('after SIGKILL', () => {
  const ENDLESS = `module top(output y); integer i, j;
    initial for (i = 0; i < 1; i = i + 0) j = i; endmodule`;
  const HANGING = '[ "$1" = -V ] && echo Yosys 0.55 || { sleep 600 & sleep 600; }';

  function processesOnceRunning(command, pattern) {
    return eventually(() => {
      const found = descendantsOf(command.pid);
      expect(found.some(({ command }) => pattern.test(command))).toBe(true);
      return found;
    });
  }

  async function expectGone(processes, folder) {
    await expect.poll(() => survivorsOf(processes), { timeout: 20_000 }).toEqual([]);
    expect(readdirSync(folder)).toEqual([]);
  }

  it.for([
    ['YoWASP', [], /yowasp-host/, true],
    ['an installed Yosys', ['--yosys', 'yosys'], /^\S*yosys\0.*script/, yosys],
    ["a tool's children", ['--yosys', 'hanging'], /^sleep/, true],
  ])('of the command, nothing is left of %s', async ([, words, pattern, isThere], { skip }) => {
    skip(!isThere);
    const { options, path, write } = await withProgram('hanging', HANGING);
    write('top.v', ENDLESS);
    const command = run(['measure', 'top.v', '--top', 'top', ...words], options);
    const processes = await processesOnceRunning(command, pattern);
    command.kill('SIGKILL');
    await expectGone(processes, path('tmp'));
  });

  it.for(['the bench', 'its worker'])('of %s, nothing is left of a tool', async (victim) => {
    const group = { product: 'block', options: { measure: true, inputWidth: 4, target: 'xc7' } };
    const experiment = experimentOf({ three: { constants: [3] } }, group);
    const here = await withProgram('hanging', HANGING, experiment);
    const bench = here.run(['bench', 'e.json', '--yosys', 'hanging'], here.options);
    const processes = await processesOnceRunning(bench, /^sleep/);
    const tool = processes.find(({ command }) => command.includes('bin/hanging'));
    process.kill(victim === 'the bench' ? bench.pid : tool.parent, 'SIGKILL');
    await expectGone(processes, here.path('tmp'));
  });
});

describe('a small liberty file that would fill the heap', () => {
  const pin = `pin (Y) { direction : output; function : "${'Y '.repeat(100_000)}"; }`;

  it.for([
    ['groups', `a () {${'b(){c:1;}'.repeat(1000)}}`.repeat(2000)],
    ['expressions', `cell (A) {${pin.repeat(100)}}`],
    ['line ends', '\r'.repeat(80_000_000)],
  ])('with %s is refused', async ([, body]) => {
    const here = await workplace();
    writeFileSync(here.path('a.lib.gz'), gzipSync(`library (x) {${body}}`));
    const env = { NODE_OPTIONS: '--max-old-space-size=200' };
    const words = ['solve', '--constants=3', '--target', here.path('a.lib.gz')];
    const { exitCode, stderr } = await run(words, { env });
    expect(stderr).toMatch(/a\.lib\.gz needs more memory .*max-old-space-size/);
    expect(exitCode).toBe(2);
  });
});
