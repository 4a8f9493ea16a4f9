import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../flow/package.ts';
import { readText } from '../../flow/read.ts';
import { listTargets } from '../../flow/targets.ts';
import { ARCHITECTURE_NAMES } from '../../generators/architectures/catalogue.ts';
import { FORMS } from '../../generators/dataflow/forms.ts';
import { InputError } from '../../generators/errors.ts';
import { ALGORITHMS, SLOT_ALGORITHMS } from '../../generators/solvers/catalogue.ts';
import { experimentOf, workplace } from '../../testing/experiments.ts';
import { loadExperiment } from './load.ts';
import { drawSet } from './random-set.ts';
import { selectRuns } from './select.ts';

const PAIR = { pair: { constants: [29, 43] } };

async function load(experiment) {
  return loadExperiment((await workplace(experiment)).path('e.json'));
}

async function matrixOf(instance) {
  return (await load(experimentOf({ instance }, {}))).runs[0].instance.matrix;
}

describe('an experiment', () => {
  it("takes a bare label for the value of its axis's option, where it is one", async () => {
    const cross = {
      algorithm: [{ label: 'hcub' }, { label: 'usual' }],
      inputWidth: [{ label: 8 }],
    };
    const { runs } = await load(experimentOf(PAIR, { cross }));
    expect(runs.map(({ options }) => [options.algorithm, options.inputWidth])).toEqual([
      ['hcub', 8],
      ['best', 8],
    ]);
  });

  it('expands as the manual says', async () => {
    const [, example] = /```json\n([^]*?)```/.exec(readText(packagePath('docs/experiments.md')));
    const { runs } = await load(example);
    const optionsOf = (id) => runs.find((run) => run.id === `forms/${id}`).options;
    expect(runs).toHaveLength(20);
    expect(optionsOf('short/hybrid2-3/SA/osu018')).toMatchObject({ algorithm: 'hcmvm', split: 3 });
    expect(optionsOf('long/transposed/SA/osu018').algorithm).toBe('hcub');
  });

  it('drops the settings that a target does not use', async () => {
    const options = { measure: true, seeds: 3, dsp: 'off', clockMhz: 50 };
    const cross = { target: ['ice40-hx8k', 'xc7', 'osu018'] };
    const { runs } = await load(experimentOf(PAIR, { product: 'block', options, cross }));
    expect(runs.map(({ options: { seeds, dsp, clockMhz } }) => [seeds, dsp, clockMhz])).toEqual([
      [3, undefined, undefined],
      [undefined, 'off', undefined],
      [undefined, undefined, 50],
    ]);
  });

  it('takes each kind of instance', async () => {
    const wide = 2n ** 70n + 1n;
    expect(await matrixOf({ taps: [0.5, -0.25], fracBits: 3 })).toEqual([[4n], [-2n]]);
    expect(await matrixOf({ matrix: [[1, String(wide)]] })).toEqual([[1n, wide]]);
    expect((await matrixOf({ transform: 'hadamard', size: 2 })).flat()).toEqual([1n, 1n, 1n, -1n]);
    const filters = packagePath('benchmarks/filters/tutorial.json');
    const named = await matrixOf({ filters, name: 'tutorial-1' });
    expect(named).toEqual(await matrixOf({ lowpass: [0.15, 0.25], length: 40, peak: 32768 }));
    expect([named.length, named[19]]).toEqual([40, [32768n]]);
  });

  it('finds its files beside itself, and may be UTF-16 with accents of either form', async () => {
    const here = await workplace();
    here.write('row.txt', '3, 5, 7');
    const experiment = experimentOf(
      { größe: { file: 'row.txt' } },
      { instances: ['größe'.normalize('NFD')] },
    );
    writeFileSync(here.path('e.json'), `\ufeff${JSON.stringify(experiment)}`, 'utf16le');
    const [{ instance }] = (await loadExperiment(here.path('e.json'))).runs;
    expect(instance).toMatchObject({ name: 'größe', matrix: [[3n], [5n], [7n]] });
    here.write('e.json', experimentOf(PAIR, { options: { target: 'other.lib' } }));
    await expect(loadExperiment(here.path('e.json'))).rejects.toThrow(here.path('other.lib'));
  });

  const group = (own) => experimentOf(PAIR, own);
  const instance = (own) => experimentOf({ a: own }, {});
  const limited = (only) =>
    group({ cross: { seed: [1, 2], how: [{ label: 'x' }, { label: 'y', only }] } });

  it.each([
    ['{\n"format": 1,\n}', /is not JSON \(.* on line 3\)/],
    [{ format: 2 }, 'is in format 2, and this shiftadd reads an experiment up to format 1'],
    [{ format: 1, records: [] }, 'is not an experiment'],
    [
      '{"format": 1, "groups": [],\n"instances": {"a": {}, "a": {}}}',
      'line 2: The key "a" is given twice',
    ],
    [
      group({ options: { inputwidth: 8 } }),
      /at groups\[0\].options: There is no key "inputwidth"; use .*inputWidth/,
    ],
    [
      group({ cross: { inputWidth: [8, 99] } }),
      'at groups[0].cross.inputWidth[1]: 99 will not do; give at most 64.',
    ],
    [group({ cross: { width: [8] } }), 'There is no option width'],
    [group({ cross: { seed: [1, 1] } }), 'Two runs are named g/pair/1'],
    [group({ cross: { seed: [1], how: [{ label: 'x', seed: 2 }] } }), 'another axis sets it to 1'],
    [
      group({ instances: ['pear'] }),
      'at groups[0].instances[0]: There is no instance pear; use pair.',
    ],
    [group({ options: { form: 'direct' } }), 'A solve has no option form'],
    [group({ product: 'fir', options: { seeds: 3 } }), 'seeds has no effect without "measure"'],
    [group({ product: 'fir', options: { measure: true, target: 'umc180' } }), 'only a cost table'],
    [group({ product: 'fir', options: { form: 'hybrid1', split: 3 } }), 'does not suit 2 taps'],
    [group({ product: 'fir', options: { delayLimit: 'inf' } }), 'does not serve --delay-limit'],
    [
      group({ product: 'fir', options: { form: 'direct', algorithm: 'hcub' } }),
      'g/pair cannot be served: --algorithm hcub',
    ],
    [
      group({ printed: [{ where: { instance: 'pear' }, figures: {} }] }),
      'printed[0].where: No run is at',
    ],
    [limited({ seed: [3] }), 'The group has no seed 3; use 1 or 2.'],
    [limited({ how: ['x'], sead: [1] }), 'There is no axis sead'],
    [instance({ tap: [1] }), 'at instances.a: This is no kind of instance'],
    [
      instance({ taps: [2 ** 60] }),
      'at instances.a.taps[0]: 1152921504606847000 will not do; give a number, in quotes',
    ],
    [instance({ taps: [0.5], peak: 8, fracBits: 3 }), 'fracBits and peak contradict'],
    [instance({ matrix: [[1, 2], [3]] }), 'at instances.a: Row 2 has length 1'],
    [instance({ lowpass: [0.1, 0.2] }), 'at instances.a.length: This is missing'],
    [
      instance({ random: { count: 1, rows: 3, min: 2, max: 6, odd: true, distinct: true } }),
      'there are 2 values to draw, and 3 needed',
    ],
    [experimentOf({ 'a#1': PAIR.pair }, {}), 'without #'],
  ])('refuses fault %#', async (experiment, message) => {
    const loading = load(experiment);
    await expect(loading).rejects.toThrow(InputError);
    await expect(loading).rejects.toThrow(message);
  });
});

describe('a random set', () => {
  const set = {
    count: 2,
    rows: 5,
    columns: 1,
    min: 129n,
    max: 255n,
    odd: true,
    distinct: true,
    seed: 1,
  };

  it('is what it was when results were stored', () => {
    expect(drawSet(set)[0].flat()).toEqual([157n, 173n, 145n, 197n, 213n]);
  });

  it('reaches every value of its range and no other', () => {
    fc.assert(
      fc.property(
        fc.bigInt(-20n, 20n),
        fc.bigInt(1n, 20n),
        fc.boolean(),
        fc.nat(),
        (min, span, odd, seed) => {
          const all = Array.from({ length: Number(span) + 1 }, (_, at) => min + BigInt(at));
          const allowed = all.filter((value) => !odd || value % 2n !== 0n);
          const members = drawSet({
            ...set,
            rows: allowed.length,
            min,
            max: min + span,
            odd,
            seed,
          });
          for (const member of members) expect(new Set(member.flat())).toEqual(new Set(allowed));
        },
      ),
    );
  });
});

describe('the nightly experiment', async () => {
  const { runs } = await loadExperiment('nightly');
  const valuesOf = (chosen, option) => new Set(chosen.map(({ options }) => options[option]));

  it('has every algorithm and target, and each form and architecture on each kind of target', () => {
    expect(valuesOf(runs, 'algorithm')).toEqual(
      new Set([...ALGORITHMS, ...SLOT_ALGORITHMS].map(({ name }) => name)),
    );
    expect(valuesOf(runs, 'target')).toEqual(new Set(listTargets().map(({ name }) => name)));
    for (const kind of ['ice40', 'fpga', 'cells']) {
      const measured = runs.filter(
        ({ options, target }) => options.measure && target.kind === kind,
      );
      expect([...valuesOf(measured, 'form')]).toEqual(expect.arrayContaining([...FORMS]));
      expect([...valuesOf(measured, 'architecture')]).toEqual(
        expect.arrayContaining([...ARCHITECTURE_NAMES]),
      );
    }
  });

  it('falls into shards that hold each run once, and keep the targets of a design together', () => {
    for (const count of [1, 3, 7, 200]) {
      const shards = Array.from({ length: count }, (_, at) =>
        selectRuns(runs, { shard: { index: at + 1, count } }),
      );
      expect(
        shards
          .flat()
          .map(({ id }) => id)
          .sort(),
      ).toEqual(runs.map(({ id }) => id).sort());
      expect(
        shards.filter((shard) => shard.some(({ id }) => id.startsWith('forms/symmetric/direct/'))),
      ).toHaveLength(1);
    }
  });

  it('is narrowed by whole parts of ids', () => {
    const ids = (...only) => selectRuns(runs, { only }).map(({ id }) => id);
    expect(ids('hcub', 'long-list#1/min')).toEqual(['lists/list#1/hcub', 'best/long-list#1/min']);
    expect(ids('long-list')).toHaveLength(2);
    expect(ids('forms/*/osu018')).toHaveLength(5);
    expect(() => ids('hcu')).toThrow('--only hcu matches no run');
  });
});
