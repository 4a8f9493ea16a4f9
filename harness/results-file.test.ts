import { mkdirSync, readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { experimentOf, workplace } from '../testing/experiments.ts';
import { merge } from './bench.ts';
import { assemble } from './collect.ts';
import { loadExperiment } from './experiment/load.ts';
import { whileLocked } from './files.ts';
import { readRecordsOf } from './results-file.ts';
import { recordOf } from './run/records.ts';

const TWO = { a: { taps: [3] }, b: { taps: [5] } };
const withAdders = (adders) => ({ design: { adders } });

/** Each file has the findings of the runs, in their order. */
async function stored(document, files, alter = (results) => results) {
  const here = await workplace(document);
  const experiment = await loadExperiment(here.path('e.json'));
  for (const [name, findings] of Object.entries(files)) {
    const records = findings.map((found, at) => recordOf(experiment.runs[at], found));
    here.write(name, alter(assemble(experiment, records)));
  }
  return { here, experiment };
}

describe('after an edit of the experiment', () => {
  async function outdatedBy(before, after, alter) {
    const { here } = await stored(before, { 'r.json': [{}, {}] }, alter);
    here.write('e.json', after);
    const edited = await loadExperiment(here.path('e.json'));
    return readRecordsOf(edited, here.path('r.json')).outdated.map(({ id }) => id);
  }
  const inRecords = (change) => (results) => ({ ...results, records: results.records.map(change) });
  const keyless = inRecords((record) => ({ ...record, constantsKey: undefined }));
  const masked = (ripple) => ({ ...TWO, b: { lowpass: [0.2, 0.6], length: 11, ripple } });
  const plain = experimentOf(TWO, {});

  it.each([undefined, keyless])('a record of other constants is outdated', async (alter) => {
    const edited = experimentOf({ ...TWO, b: { taps: [7] } }, {});
    expect(await outdatedBy(plain, edited, alter)).toEqual(['g/b']);
  });

  it('so is one of another mask, product or option', async () => {
    const taps = (ripple) => experimentOf(masked(ripple), { product: 'taps' });
    expect(await outdatedBy(taps([0.08, 0.08]), taps([0.1, 0.1]))).toEqual(['g/b']);
    for (const group of [{ product: 'taps' }, { options: { maxDepth: 3 } }]) {
      expect(await outdatedBy(plain, experimentOf(TWO, group))).toEqual(['g/a', 'g/b']);
    }
  });

  it('one that lacks an option with a default is not', async () => {
    const older = inRecords((it) => ({ ...it, options: { ...it.options, seed: undefined } }));
    expect(await outdatedBy(plain, plain, older)).toEqual([]);
  });

  it('a merge takes no outdated record, and says so', async () => {
    const { here } = await stored(plain, { old: [{}, {}] });
    here.write('e.json', experimentOf({ ...TWO, b: { taps: [7] } }, {}));
    const edited = await loadExperiment(here.path('e.json'));
    const told = [];
    const options = { outdated: (_, count) => told.push(count) };
    expect(merge(edited, edited.runs, [here.path('old')], options).unrecorded).toBe(1);
    expect(told).toEqual([1]);
  });
});

describe('a merge', () => {
  it('takes no old row from a shard that started as a copy of the file', async () => {
    const { here, experiment } = await stored(experimentOf(TWO, {}), {
      out: [9, 9].map(withAdders),
      first: [1, 9].map(withAdders),
      second: [9, 2].map(withAdders),
    });
    const shards = ['first', 'second'].map(here.path);
    merge(experiment, experiment.runs, shards, { out: here.path('out') });
    expect(here.records('out').map(({ metrics }) => metrics.adders)).toEqual([1, 2]);
  });

  it('takes a retry before a failure, and a wrong design before both, in any order', async () => {
    const { here, experiment } = await stored(experimentOf(TWO, {}), {
      first: [{ status: 'failed' }, { status: 'wrong' }],
      retry: [1, 2].map(withAdders),
    });
    const files = ['first', 'retry'].map(here.path);
    for (const order of [files, files.toReversed()]) {
      const { records } = merge(experiment, experiment.runs, order);
      expect(records.map(({ status }) => status)).toEqual(['ok', 'wrong']);
    }
  });
});

it('takes over the lock of a killed process, and leaves none', async () => {
  const here = await workplace();
  mkdirSync(here.path('.r.json.lock'));
  expect(whileLocked(here.path('r.json'), () => 'written', 10)).toBe('written');
  expect(readdirSync(here.path('.'))).toEqual(['e.json']);
});
