// `npm run bench:harness`, after a build: what the harness adds to the time of the tools, and how
// long it takes over 10,000 records. A Markdown table; the exit status is 1 past a limit.
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { print } from '../cli/output.ts';
import { sum } from '../generators/numbers/integers.ts';
import { Cache } from '../harness/run/cache.ts';
import type { Done, Step } from '../harness/run/steps.ts';
import { printRow, timeCommand } from './measuring.ts';

const MOST_OVERHEAD_PERCENT = 5;
const MOST_SECONDS_TO_REPORT = 10;

const MANY_RUNS = {
  format: 1,
  description: 'Many runs that take next to no time.',
  instances: { lists: { random: { count: 5000, rows: 4, min: 3, max: 4095 } } },
  groups: [
    {
      name: 'many',
      product: 'solve',
      instances: ['lists'],
      options: { algorithm: 'recode' },
      cross: { digits: ['csd', 'binary'] },
    },
  ],
};

const folder = mkdtempSync(join(tmpdir(), 'shiftadd-overhead-'));

async function secondsOf(...words: string[]): Promise<number> {
  return (await timeCommand(words, folder)).wallSeconds;
}

/** From the cache, where a step that several runs share is there once. */
function secondsInSteps(cacheFolder: string, kind: Step['kind']): number {
  const cache = new Cache(cacheFolder);
  const names = readdirSync(join(cacheFolder, kind), { recursive: true, encoding: 'utf8' });
  return sum(names.map((name) => (cache.read(kind, basename(name)) as Done | null)?.seconds ?? 0));
}

function printFigure(name: string, value: number, unit: string, limit = Infinity): void {
  const shownLimit = limit < Infinity ? `${limit} ${unit}` : '';
  printRow([name, `${value.toFixed(1)} ${unit}`, shownLimit]);
  if (value > limit) process.exitCode = 1;
}

/** Tiny designs are the worst case, as the harness does the same for a design of any size. */
async function measureOverhead(): Promise<void> {
  const cache = join(folder, 'measured');
  const words = ['bench', 'smoke', '--only', 'filters', '--jobs', '1', '--cache', cache];
  const all = await secondsOf(...words, '--out', 'smoke.json');
  const tools = secondsInSteps(cache, 'verify') + secondsInSteps(cache, 'measure');
  const own = all - tools - secondsInSteps(cache, 'generate');
  printFigure("The six tiny filters of `smoke`, one at a time: the tools' time", tools, 's');
  printFigure("The harness's own time, with the start of Node", own, 's');
  printFigure("As a share of the tools' time", (100 * own) / tools, '%', MOST_OVERHEAD_PERCENT);
  printFigure('The same runs from the cache', await secondsOf(...words), 's');
}

async function measureManyRecords(): Promise<void> {
  writeFileSync(join(folder, 'many.json'), JSON.stringify(MANY_RUNS));
  const words = ['bench', 'many.json', '--cache', 'many', '--out', 'results.json'];
  printFigure('10,000 trivial runs', await secondsOf(...words), 's');
  printFigure('The same, resumed from their results', await secondsOf(...words), 's');
  const reporting = await secondsOf('report', 'results.json', '--out', 'page.html');
  printFigure('Loading and reporting them', reporting, 's', MOST_SECONDS_TO_REPORT);
}

try {
  const load = loadavg()[0].toFixed(1);
  print(
    `${cpus().length} cores of ${cpus()[0].model} at a load of ${load}, Node ${process.versions.node}`,
  );
  print('', '| What | Wall clock | Limit |', '| --- | ---: | ---: |');
  await measureOverhead();
  await measureManyRecords();
} finally {
  rmSync(folder, { recursive: true });
}
