import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { packagePath } from '../../flow/package.ts';
import { findOnPath } from '../../flow/tools/native.ts';
import { eventually, experimentOf, SLOW_INSTANCE, workplace } from '../../testing/experiments.ts';
import { hasSlurm, startSlurm } from '../../testing/slurm.ts';

const SLURM = ['bench', 'e.json', '--executor', 'slurm', '--out', 'r.json'];
const SLOW = { name: 'slow', instances: ['large'], options: { effort: 'high' } };

describe.skipIf(!hasSlurm)('bench on a real Slurm', () => {
  let slurm;
  beforeAll(async () => (slurm = await startSlurm()));
  afterAll(() => slurm?.stop());

  const queue = (state) => slurm.ask('squeue', '-h', '-r', '-t', state, '-o', '%i %k');

  it('keeps the rows of the other tasks when one is lost, and then resumes from the cache', async () => {
    const quick = { instances: ['pair'], product: 'block', cross: { maxDepth: [1, 2] } };
    const instances = { large: SLOW_INSTANCE, pair: { constants: [29, 43] } };
    const here = await workplace(experimentOf(instances, SLOW, quick));
    const cache = ['--cache', "a cache's 100%a"];
    const words = [...SLURM, ...cache, '--tasks', '3', '--sbatch=--comment=from the user'];
    const bench = here.run(words, { env: slurm.env });
    await eventually(() => expect(here.records('r.json')).toHaveLength(2));
    const [, task] = /^(\d+_1) from the user$/m.exec(await queue('running'));
    await slurm.ask('scancel', task);

    expect((await bench).exitCode).toBe(3);
    expect(here.records('r.json')).toMatchObject([
      {
        status: 'failed',
        reason: expect.stringContaining('task 1 ended'),
        log: expect.stringContaining('CANCELLED'),
      },
      {
        id: 'g/pair/1',
        status: 'failed',
        reason: expect.stringContaining('--max-depth 1 is too low'),
      },
      { id: 'g/pair/2', status: 'ok', verification: { passed: true } },
    ]);
    expect(readdirSync(here.path(`${cache[1]}/slurm`))).toEqual([]);
    const local = await here.run(['bench', 'e.json', ...cache, '--only', 'pair/2']);
    expect(local.stderr).toContain('1 cached, 0 to do');
  });

  it("runs an algorithm of the user's, whose fault ends only its own run", async () => {
    const cross = { algorithm: ['./good.mjs', './throws.mjs'] };
    const here = await workplace(experimentOf({ one: { constants: [85] } }, { cross }));
    cpSync(packagePath('examples/algorithms/csd.mjs'), here.path('good.mjs'));
    here.write('throws.mjs', "export default { name: 'mine', solve() { throw 'no luck'; } };");
    expect((await here.run(SLURM, { env: slurm.env })).exitCode).toBe(3);
    expect(here.records('r.json')).toMatchObject([
      { status: 'ok', metrics: { adders: 3 } },
      { status: 'failed', reason: './throws.mjs failed: It threw no luck.' },
    ]);
  });

  /** The node works on a copy of the job's folder, as if each machine saw files in its own time. */
  async function withOwnView(here, copying) {
    mkdirSync(here.path('bin'));
    here.write(
      'bin/sbatch',
      `#!/bin/sh
      ${copying}
      sed 's,/cache/slurm/,/view/,' | ${await findOnPath('sbatch')} "$@"
      touch ended`,
    );
    chmodSync(here.path('bin/sbatch'), 0o755);
    return { ...slurm.env, PATH: `${here.path('bin')}:${process.env.PATH}` };
  }

  it('waits for an assignment and a result that a file system shows late', async () => {
    const here = await workplace(experimentOf({ pair: { constants: [29, 43] } }, {}));
    const env = await withOwnView(here, '(sleep 4; cp -r cache/slurm draft; mv draft view) &');
    const bench = here.run(SLURM, { env });
    await eventually(() => expect(existsSync(here.path('ended'))).toBe(true));
    await sleep(4000);
    cpSync(here.path('view'), here.path('cache/slurm'), { recursive: true });
    expect((await bench).exitCode).toBe(0);
    expect(here.records('r.json')).toMatchObject([{ status: 'ok' }]);
  });

  it('does not wait for a task that was killed', async () => {
    const here = await workplace(experimentOf({ large: SLOW_INSTANCE }, SLOW));
    const env = await withOwnView(here, 'cp -r cache/slurm view');
    const bench = here.run(SLURM, { env });
    await eventually(async () => expect(await queue('running')).not.toBe(''));
    await sleep(1000);
    const [task] = (await queue('running')).split(' ');
    await slurm.ask('scancel', '--batch', '--signal=KILL', task);
    await eventually(() => expect(existsSync(here.path('ended'))).toBe(true));
    const ended = performance.now();
    expect((await bench).exitCode).toBe(3);
    expect(performance.now() - ended).toBeLessThan(30_000);
    expect(here.records('r.json')[0].reason).toMatch(/task 1 ended \((CANCELLED|FAILED)\)/);
  });

  it('leaves no job after SIGKILL', async () => {
    const here = await workplace(experimentOf({ large: SLOW_INSTANCE }, SLOW));
    const bench = here.run([...SLURM, '--sbatch=--hold'], { env: slurm.env });
    await eventually(async () => expect(await queue('pending')).not.toBe(''));
    bench.kill('SIGKILL');
    await eventually(async () => expect(await queue('pending,running')).toBe(''));
    await eventually(() => expect(readdirSync(here.path('cache/slurm'))).toEqual([]));
  });

  it('cancels its job on Ctrl-C', async () => {
    const here = await workplace(experimentOf({ large: SLOW_INSTANCE }, SLOW));
    const bench = here.run([...SLURM, '--sbatch=--hold'], { env: slurm.env });
    await eventually(async () => expect(await queue('pending')).not.toBe(''));
    bench.kill('SIGINT');
    expect((await bench).exitCode).toBe(130);
    expect(await queue('pending,running')).toBe('');
  });

  it('shows why sbatch refuses a job', async () => {
    const here = await workplace(experimentOf({ large: SLOW_INSTANCE }, SLOW));
    const { exitCode, stderr } = await here.run([...SLURM, '--sbatch=--partition=none'], {
      env: slurm.env,
    });
    expect(exitCode).toBe(3);
    expect(stderr).toMatch(/invalid partition[^]*sbatch did not take the job/i);
  });
});
