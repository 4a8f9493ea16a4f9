// The built command, run as users run it.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readResults } from '../../harness/results.ts';
import {
  descendantsOf,
  eventually,
  experimentOf,
  SLOW_INSTANCE,
  survivorsOf,
  workplace,
} from '../../testing/experiments.ts';

const BENCH = ['bench', 'e.json', '--jobs', '1'];
const KEPT = [...BENCH, '--out', 'r.json'];
const PAIR = { pair: { constants: [29, 7] } };
const ALGORITHMS = { cross: { algorithm: ['recode', 'hcub'] } };
const LISTS = experimentOf(
  { lists: { random: { count: 3, rows: 3, min: 3, max: 99 } } },
  ALGORITHMS,
);

const idsOf = (records) => records.map(({ id }) => id);

function quickThenSlow(options) {
  return experimentOf(
    { ...PAIR, large: SLOW_INSTANCE },
    { instances: ['pair'], ...ALGORITHMS },
    { name: 'slow', instances: ['large'], options: { effort: 'high', ...options } },
  );
}

describe('bench', () => {
  it('gives the figures of solve beside the printed ones, and the same file from either cache', async () => {
    const printed = [{ where: { algorithm: 'hcub' }, figures: { adders: 4 } }];
    const here = await workplace(experimentOf(PAIR, { ...ALGORITHMS, printed }));
    const dry = await here.run([...KEPT, '--dry-run']);
    expect(dry.stdout).toMatch(/g\/pair\/recode\n.*g\/pair\/hcub\n2 runs: 0 cached, 2 to do/);
    expect(readdirSync(here.path('.'))).toEqual(['e.json']);

    const first = await here.run([...KEPT, '--csv', 'r.csv']);
    expect(first.exitCode).toBe(0);
    expect(first.stdout).toMatch(/^pair +hcub +1 ok +2 \(4\)/m);
    // 7 = 8 - 1, and 29 is 32 - 4 + 1 or 4 · 7 + 1.
    expect(here.records('r.json').map(({ metrics }) => metrics.adders)).toEqual([3, 2]);
    expect(here.records('r.json')[1].graphs[0].nodes).toHaveLength(2);
    expect(here.text('r.csv')).toContain('\r\ng/pair/hcub,g,pair,pair,hcub,solve,ok,');
    const text = here.text('r.json');
    expect(text.split('\n').filter((line) => line.startsWith('{"id":'))).toHaveLength(2);

    const fromCache = await here.run([...BENCH, '--json']);
    expect(fromCache.stderr).toContain('2 cached, 0 to do');
    expect(JSON.parse(fromCache.stdout)).toEqual(JSON.parse(text));
    const fromFile = await here.run([...KEPT, '--cache', 'elsewhere']);
    expect(fromFile.stderr).toContain('2 cached, 0 to do');
    expect(here.text('r.json')).toBe(text);
  });

  it('keeps the other rows under --only, and drops those of runs that are gone', async () => {
    const here = await workplace(LISTS);
    await here.run([...KEPT, '--only', 'hcub']);
    await here.run([...KEPT, '--only', 'lists#2/rec*']);
    const ids = ['g/lists#1/hcub', 'g/lists#2/recode', 'g/lists#2/hcub', 'g/lists#3/hcub'];
    expect(idsOf(here.records('r.json'))).toEqual(ids);
    expect(readResults(here.path('r.json')).runs).toBe(6);
    here.write('e.json', experimentOf(LISTS.instances, { cross: { algorithm: ['hcub'] } }));
    await here.run([...KEPT, '--only', 'lists#1']);
    expect(idsOf(here.records('r.json'))).toEqual(ids.filter((id) => id.endsWith('hcub')));
  });

  it('says when a mean is of a part of its set', async () => {
    const here = await workplace(LISTS);
    const { stdout } = await here.run([...BENCH, '--only', 'lists#2/hcub']);
    expect(stdout).toContain('1 ok of 3');
  });

  it('computes a damaged entry again', async () => {
    const here = await workplace(LISTS);
    await here.run(KEPT);
    const [cut, changed, misplaced, whole] = here.entries('generate');
    writeFileSync(cut, readFileSync(cut).subarray(0, 100));
    writeFileSync(changed, readFileSync(changed, 'utf8').replace('"adders":', '"adders":1'));
    copyFileSync(whole, misplaced);
    const { stderr } = await here.run([...BENCH, '--out', 'again.json']);
    expect(stderr).toContain('3 cached, 3 to do');
    const figures = (name) => here.records(name).map(({ metrics }) => metrics);
    expect(figures('again.json')).toEqual(figures('r.json'));
    expect((await here.run(BENCH)).stderr).toContain('6 cached');
  });

  it('comes to no harm from others on the same cache and file', async () => {
    const here = await workplace(LISTS);
    const parts = [
      ['--shard', '1/2'],
      ['--shard', '2/2'],
      ['--only', 'lists#1'],
    ];
    const all = await Promise.all(parts.map((part) => here.run([...KEPT, ...part])));
    expect(all.map(({ exitCode }) => exitCode)).toEqual([0, 0, 0]);
    expect(here.records('r.json').map(({ status }) => status)).toEqual(Array(6).fill('ok'));
    expect(here.entries('generate')).toHaveLength(6);
    expect(readdirSync(here.path('.')).sort()).toEqual(['cache', 'e.json', 'r.json']);
  });

  it('merges shards into what one run gives, and tells when one is lacking', async () => {
    const here = await workplace(LISTS);
    await here.run(KEPT);
    for (const at of [1, 2])
      await here.run([...BENCH, '--shard', `${at}/2`, '--out', `${at}.json`]);
    expect(here.records('1.json')).toHaveLength(3);
    const partial = await here.run([...BENCH, '--merge', '2.json']);
    expect(partial).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('no record of 3 runs'),
    });
    await here.run([...BENCH, '--merge', '2.json', '1.json', '--out', 'merged.json']);
    expect(here.text('merged.json')).toBe(here.text('r.json'));
  });

  it('never overwrites a file that holds something else', async () => {
    const here = await workplace(LISTS);
    const before = here.text('e.json');
    here.write('copy.json', before);
    for (const [file, cause] of [
      ['e.json', 'would overwrite a file that is read'],
      ['copy.json', 'copy.json is not a file of results'],
    ]) {
      const { exitCode, stderr } = await here.run([...BENCH, '--out', file]);
      expect([exitCode, here.text(file)]).toEqual([2, before]);
      expect(stderr).toContain(cause);
    }
    for (const file of ['e.json', './r.json']) {
      expect((await here.run([...KEPT, '--csv', file])).stderr).toContain('would overwrite');
    }
  });

  it('makes a row of a run that is refused or out of memory, goes on, and caches neither', async () => {
    const huge = { random: { count: 1, rows: 256, columns: 256, min: 129, max: 65535 } };
    const here = await workplace(
      experimentOf(
        { huge, ...PAIR },
        { name: 'large', instances: ['huge'], options: { algorithm: 'recode' } },
        { instances: ['pair'], cross: { maxDepth: [1, 2] } },
      ),
    );
    const { exitCode } = await here.run([...KEPT, '--memory', '0.06']);
    expect(exitCode).toBe(3);
    expect(here.records('r.json')).toMatchObject([
      {
        status: 'failed',
        reason: expect.stringContaining('raise --memory'),
        log: expect.stringContaining('heap'),
      },
      { status: 'failed', reason: expect.stringContaining('--max-depth 1 is too low') },
      { status: 'ok' },
    ]);
    expect((await here.run([...KEPT, '--dry-run'])).stdout).toContain('1 cached, 2 to do');
  });

  it("skips a suite that is not given, and keeps a suite's constants out of the results", async () => {
    const theirs = { suite: 'secret', pattern: 'A*' };
    const here = await workplace(experimentOf({ theirs }, { cross: { maxDepth: [1, 'min'] } }));
    const without = await here.run(KEPT);
    expect(without).toMatchObject({ exitCode: 0, stderr: expect.stringContaining('2 skipped') });
    expect(here.records('r.json')[0]).toMatchObject({ id: 'g/theirs/1', status: 'skipped' });

    mkdirSync(here.path('sets'));
    const members = ['A1', 'B1', 'A2'].map((name) => ({ name, coefficients: [1234567] }));
    here.write('sets/secret.json', { instances: members });
    const given = await here.run([...KEPT, '--suite', 'sets']);
    expect(given.stderr).toContain('is too low');
    const text = here.text('r.json');
    expect(text).not.toMatch(/1234567|nodes|is too low/);
    expect(here.records('r.json').map(({ status }) => status)).toEqual([
      'failed',
      'ok',
      'failed',
      'ok',
    ]);

    await here.run(KEPT);
    expect(here.text('r.json').split('\n').sort()).toEqual(text.split('\n').sort());
  });
});

describe.skipIf(!existsSync('/proc/self/stat'))('a bench that is cut short', () => {
  async function reachSlowRun(here, ...words) {
    const bench = here.run([...KEPT, ...words]);
    await eventually(() => expect(here.records('r.json')).toHaveLength(2));
    return { bench, workers: descendantsOf(bench.pid) };
  }

  it('resumes after SIGKILL, which its solver does not outlive', async () => {
    const here = await workplace(quickThenSlow());
    const { bench, workers } = await reachSlowRun(here);
    expect(workers).toHaveLength(1);
    bench.kill('SIGKILL');
    await eventually(() => expect(survivorsOf(workers)).toEqual([]));
    here.write('e.json', quickThenSlow({ algorithm: 'recode' }));
    const { stderr, exitCode } = await here.run(KEPT);
    expect(stderr).toContain('2 cached, 1 to do');
    expect([exitCode, here.records('r.json').length]).toEqual([0, 3]);
  });

  it('leaves no solver and no false row on Ctrl-C', async () => {
    const here = await workplace(quickThenSlow());
    const { bench, workers } = await reachSlowRun(here);
    bench.kill('SIGINT');
    expect((await bench).exitCode).toBe(130);
    expect(survivorsOf(workers)).toEqual([]);
    expect(here.records('r.json')).toHaveLength(2);
  });

  it('leaves no tool and no folder of one on Ctrl-C', async () => {
    const options = { measure: true, inputWidth: 4 };
    const here = await workplace(experimentOf(PAIR, { product: 'block', options }));
    mkdirSync(here.path('tmp'));
    const bench = here.run(KEPT, { env: { TMPDIR: here.path('tmp') } });
    const processes = await eventually(() => {
      const found = descendantsOf(bench.pid);
      expect(found.some(({ command }) => command.includes('yowasp-host'))).toBe(true);
      return found;
    });
    bench.kill('SIGINT');
    expect((await bench).exitCode).toBe(130);
    expect(survivorsOf(processes)).toEqual([]);
    expect(readdirSync(here.path('tmp'))).toEqual([]);
  });

  it('makes a row of a worker that is killed, and starts another', async () => {
    const experiment = quickThenSlow();
    experiment.groups.push({ name: 'after', product: 'solve', instances: ['pair'] });
    const here = await workplace(experiment);
    const { bench, workers } = await reachSlowRun(here);
    process.kill(workers[0].pid, 'SIGKILL');
    expect((await bench).exitCode).toBe(3);
    expect(here.records('r.json').slice(2)).toMatchObject([
      { status: 'failed', reason: expect.stringContaining('ended by SIGKILL') },
      { status: 'ok' },
    ]);
  });
});
