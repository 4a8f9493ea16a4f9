// Files that are too large, too deep or too hollow, and tools that are not there.
import { mkdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readResults } from '../harness/results.ts';
import { packagePath } from '../flow/package.ts';
import { json, run } from '../testing/command.ts';
import { scratchFolder } from '../testing/hardware.ts';

const NEST = '['.repeat(9000) + ']'.repeat(9000);
const labels = (count, more = {}) =>
  Array.from({ length: count }, (_, at) => ({ label: `l${at}`, ...more }));
const axes = (count, values) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`a${at}`, values]));

function experimentOf(...groups) {
  const named = groups.map((group, at) => ({
    name: `g${at}`,
    product: 'solve',
    instances: ['a'],
    ...group,
  }));
  return JSON.stringify({
    format: 1,
    description: '',
    instances: { a: { taps: [3] } },
    groups: named,
  });
}

async function runOn(text, words, options = {}) {
  const cwd = await scratchFolder();
  writeFileSync(join(cwd, 'f.json'), text);
  mkdirSync(join(cwd, 'folder'));
  const { exitCode, stderr } = await run(words.split(' '), { cwd, ...options });
  return `${exitCode} ${stderr}`;
}

it.for([
  ['bench f.json', experimentOf({}).replace('[3]', NEST)],
  ['rewrite f.json --out o.json', `{"modules": {"top": {"attributes": {"a": ${NEST}}}}}`],
  ['report f.json --out o.html', `{"format": 1, "records": ${NEST}}`],
  ['block --graph f.json', `{"graph": ${NEST}}`],
])('%s refuses deep nesting', async ([words, text]) => {
  expect(await runOn(text, words)).toMatch(/^2 .*line 1: This is nested past the limit of 100/);
});

it('refuses an experiment that is too large, also from a device', async () => {
  const path = join(await scratchFolder(), 'e.json');
  writeFileSync(path, '');
  truncateSync(path, 17 * 2 ** 20);
  for (const each of [path, '/dev/zero'])
    expect((await run(['bench', each])).stderr).toMatch(/limit of 16 MB/);
});

it('counts the runs of all groups against the limit', async () => {
  const group = { cross: { ...axes(4, labels(10)), last: labels(6) } };
  expect(await runOn(experimentOf(group, group), 'bench f.json --dry-run')).toMatch(
    /^2 .*limit of 100000/,
  );
});

it('expands ten axes at once where the last one limits the others', async () => {
  const cwd = await scratchFolder();
  const cross = { ...axes(9, labels(10)), last: labels(10, { only: axes(9, ['l0']) }) };
  writeFileSync(join(cwd, 'e.json'), experimentOf({ cross }));
  expect((await run(['bench', 'e.json', '--dry-run'], { cwd })).stderr).toMatch(/leave l1 no run/);
  cross.last = labels(10, { only: { a8: ['l0'] } });
  Object.assign(cross, axes(8, labels(1)), { a8: labels(1) });
  writeFileSync(join(cwd, 'e.json'), experimentOf({ cross }));
  expect((await json(['bench', 'e.json', '--dry-run'], { cwd })).runs).toHaveLength(10);
});

it.for([
  ['bench f.json --csv folder', /^2 .*Cannot write folder \(it is a folder\)/],
  ['bench f.json --csv f.json/x.csv', /^2 .*Cannot write f.json.x.csv/],
  ['fir --taps=3 --out f.json/out', /^2 .*Cannot write to f.json.out \(not a directory\)/],
])('%s names the cause before it runs', async ([words, cause]) => {
  const said = await runOn(experimentOf({}), words);
  expect(said).toMatch(cause);
  expect(said).not.toMatch(/to do/);
});

it.for(['bench f.json', 'check f.json --baseline b.json --update'])(
  '%s names a missing tool, and setup, before it starts',
  async (words) => {
    const text = experimentOf({}, { product: 'fir', options: { language: 'vhdl' } });
    const env = { SHIFTADD_CACHE: await scratchFolder(), PATH: '' };
    const said = await runOn(text, words, { env });
    expect(said).toMatch(/^3 .*needs GHDL.*shiftadd setup/);
    expect(said).not.toMatch(/to do/);
  },
);

it('takes no record for ok that lacks its measurement', async () => {
  const results = JSON.parse(readFileSync(packagePath('results/records/folded.json'), 'utf8'));
  results.records[0].measurement = null;
  const path = join(await scratchFolder(), 'r.json');
  writeFileSync(path, JSON.stringify(results));
  expect(
    readResults(path)
      .records.slice(0, 2)
      .map(({ status }) => status),
  ).toEqual(['failed', 'ok']);
});
