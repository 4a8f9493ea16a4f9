// The built command, run as users run it.
import { basename } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findOnPath } from '../../flow/tools/native.ts';
import { Cache } from '../../harness/run/cache.ts';
import { experimentOf, workplace } from '../../testing/experiments.ts';

const CHECK = ['check', 'e.json', '--baseline', 'b.json', '--jobs', '1'];
const PAIR = { pair: { constants: [29, 7] } };
const hasNativeYosys = (await findOnPath('yosys')) !== null;

const block = (options) =>
  experimentOf(PAIR, { product: 'block', options: { inputWidth: 4, ...options } });

describe('check', () => {
  it('is tripped by a worse design until that is accepted', async () => {
    const here = await workplace(block({ algorithm: 'hcub' }));
    expect(await here.run(CHECK)).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('--update'),
    });
    await here.run([...CHECK, '--update']);
    expect(await here.run(CHECK)).toMatchObject({
      exitCode: 0,
      stdout: expect.stringContaining('e: passed'),
    });

    here.write('e.json', block({ algorithm: 'recode' }));
    const worse = await here.run([...CHECK, '--junit', 'j.xml']);
    expect(worse.exitCode).toBe(1);
    expect(worse.stdout).toContain('| g/pair | regression | adders 2 → 3 (+50.0%)');
    expect(here.text('j.xml')).toMatch(/failures="1"[^]*name="g\/pair"><failure type="regression"/);

    here.write('b.json', here.text('b.json').replace('"luts":0.02', '"luts":0.5'));
    await here.run([...CHECK, '--update']);
    expect((await here.run(CHECK)).exitCode).toBe(0);
    expect(JSON.parse(here.text('b.json')).tolerances.luts).toBe(0.5);
  });

  it('is tripped by a wrong output, which is neither measured, cached nor accepted', async () => {
    const here = await workplace(block({ algorithm: 'hcub' }));
    await here.run([...CHECK, '--update']);
    const baseline = here.text('b.json');
    // The cached design stands in for a generator with a bug.
    const cache = new Cache(here.path('cache'));
    const key = basename(here.entries('generate')[0]);
    const entry = cache.read('generate', key);
    const { sources } = entry.value.hdl;
    sources['mult_block.v'] = sources['mult_block.v'].replace('assign y0 = ', 'assign y0 = ~');
    cache.write('generate', key, entry);

    here.write('e.json', block({ algorithm: 'hcub', measure: true }));
    const wrong = await here.run([...CHECK, '--out', 'r.json']);
    expect(wrong.exitCode).toBe(1);
    expect(wrong.stdout).toMatch(/\| wrong \| At sample 0 .* should be 29/);
    expect(here.records('r.json')).toMatchObject([{ status: 'wrong', measurement: null }]);
    const update = await here.run([...CHECK, '--out', 'r.json', '--update']);
    expect(update).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('1 to do') });
    expect(here.text('b.json')).toBe(baseline);
  });

  it('is tripped by a missing row, but not by one that was not chosen', async () => {
    const of = (...algorithm) => experimentOf(PAIR, { cross: { algorithm } });
    const here = await workplace(of('hcub', 'recode', 'bhm'));
    await here.run([...CHECK, '--update']);
    expect((await here.run([...CHECK, '--shard', '1/2', '--out', '1.json'])).exitCode).toBe(0);
    const half = await here.run([...CHECK, '--merge', '1.json', '--json']);
    expect(half.exitCode).toBe(1);
    expect(JSON.parse(half.stdout).findings.map(({ kind }) => kind)).toEqual([
      'missing',
      'missing',
    ]);

    here.write('e.json', of('hcub', 'recode'));
    expect((await here.run([...CHECK, '--only', 'hcub'])).exitCode).toBe(0);
    await here.run([...CHECK, '--only', 'hcub', '--update']);
    const dropped = await here.run(CHECK);
    expect(dropped).toMatchObject({
      exitCode: 1,
      stdout: expect.stringContaining('| g/pair/bhm | missing |'),
    });
  });

  it('names a tolerance that holds nothing, and keeps its baseline from --junit', async () => {
    const here = await workplace(experimentOf(PAIR, {}));
    await here.run([...CHECK, '--update']);
    here.write('b.json', here.text('b.json').replace('"adders":0', '"adder":0'));
    expect((await here.run(CHECK)).stderr).toMatch(/tolerance adder holds nothing[^\n]*$/);
    expect((await here.run([...CHECK, '--junit', 'b.json'])).exitCode).toBe(2);
  });

  it.skipIf(!hasNativeYosys)(
    'measures again under another Yosys, and names the change',
    async () => {
      const here = await workplace(block({ measure: true, target: 'osu018', activity: 'none' }));
      await here.run([...CHECK, '--update']);
      const { stdout, stderr } = await here.run([...CHECK, '--yosys', 'yosys', '--json']);
      expect(stderr).toContain('1 to do');
      const { toolChanges, findings } = JSON.parse(stdout);
      expect(toolChanges).toEqual([
        { tool: '@yowasp/yosys', baseline: expect.stringMatching(/^0\./), found: null },
        { tool: 'yosys', baseline: null, found: expect.stringMatching(/^0\./) },
      ]);
      expect(findings.map(({ kind }) => kind)).not.toContain('regression');
      expect([here.entries('verify').length, here.entries('measure').length]).toEqual([1, 2]);
    },
  );
});
