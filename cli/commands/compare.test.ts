// The built command, run as users run it.
import { describe, expect, it } from 'vitest';
import { workplace } from '../../testing/experiments.ts';

const COMPARE = ['compare', '--input-width', '4', '--effort', 'fast', '--jobs', '1'];

describe('compare', () => {
  it('measures a block, and marks the front', async () => {
    const here = await workplace();
    const words = [
      ...COMPARE,
      '--constants=29,43,59,117',
      '--algorithm',
      'recode,hcub',
      '--target',
      'osu018',
      '--activity',
      'none',
    ];
    const { stdout, exitCode } = await here.run([...words, '--pareto', 'adders']);
    expect(exitCode).toBe(0);
    expect(stdout).toMatch(/^ +recode .*\n\* +hcub /m);

    const again = await here.run([...words, '--json']);
    expect(again.stderr).toContain('2 cached');
    const { records, pareto } = JSON.parse(again.stdout);
    expect(records.map(({ measurement }) => measurement.target)).toEqual(['osu018', 'osu018']);
    const [size] = pareto.goals;
    expect(size).toMatch(/^(area|estimatedTransistors)$/);
    expect(pareto.front).toContain(
      records.toSorted((a, b) => a.metrics[size] - b.metrics[size])[0].id,
    );
  });

  it('crosses forms and architectures, and says what it leaves out', async () => {
    const here = await workplace();
    here.write('taps.txt', '3 19 47 -5');
    const lists = [
      '--form',
      'transposed,hybrid2:2',
      '--architecture',
      'parallel,digit-serial',
      '--digit-size',
      '2',
      '--algorithm',
      'hcub',
    ];
    const { stdout, stderr } = await here.run([
      ...COMPARE,
      'taps.txt',
      ...lists,
      '--no-measure',
      '--json',
    ]);
    expect(stderr).toContain(
      'Left out hybrid2:2 parallel hcub: --algorithm hcub does not serve a block of 2 inputs',
    );
    expect(JSON.parse(stdout).records).toMatchObject([
      { product: 'fir', verification: { passed: true }, metrics: { interval: 1 } },
      { options: { architecture: 'digit-serial', digitSize: 2 }, verification: { passed: true } },
    ]);
  });

  it.each([
    [['--taps=3,5', '--constants=3'], '--taps is for a filter and --constants for a block'],
    [['--taps=3,5', '--algorithm', 'best,hcbu'], '--algorithm cannot be "best,hcbu"'],
    [['--taps=3,5', '--form', 'hybrid1'], 'needs --split'],
  ])('refuses %j', async (words, message) => {
    const { exitCode, stderr } = await (await workplace()).run([...COMPARE, ...words]);
    expect(stderr).toContain(message);
    expect(exitCode).toBe(2);
  });
});
