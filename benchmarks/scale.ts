// `npm run bench:scale`, after a build: the command's start, and its time and memory as filters grow.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { print } from '../cli/output.ts';
import { median } from '../generators/numbers/statistics.ts';
import { printHeadings, printRow, timeCommand } from './measuring.ts';

const START_LIMIT_SECONDS = 0.4;
const STARTS = ['--help', 'fir --help', 'solve --constants=29,43'];
/** More steady the median, and take longer. */
const START_REPEATS = 9;

/** The transition narrows with the length, so that both have about the same ripple. */
const FILTERS = ['--lowpass 0.2,0.26 --length 100', '--lowpass 0.2,0.206 --length 1000'];
const COMMANDS = [
  'taps',
  'taps --tune-range 2',
  'fir',
  'fir --language vhdl',
  'fir --form direct',
  'fir --architecture pipelined',
  'fir --architecture digit-serial --digit-size 4',
  'fir --architecture carry-save',
  'fir --architecture folded --fold 4',
  'fir --verify',
];

const LARGE_MAC = 'fir --lowpass 0.2,0.206 --length 1024 --channels 16 --architecture mac';
const MAC_LIMIT_SECONDS = 10;

async function timeStarts(): Promise<void> {
  printHeadings(['Command', 'Median, s']);
  for (const command of STARTS) {
    const times: number[] = [];
    while (times.length < START_REPEATS) {
      times.push((await timeCommand(command.split(' '))).wallSeconds);
    }
    const seconds = median(times);
    printRow([`\`${command}\``, seconds.toFixed(2)]);
    if (seconds > START_LIMIT_SECONDS) process.exitCode = 1;
  }
}

async function timeFilters(folder: string): Promise<void> {
  printHeadings(['Command', '100 taps, s', 'MB', '1,000 taps, s', 'MB']);
  for (const command of COMMANDS) {
    const cells: string[] = [];
    for (const filter of FILTERS) {
      const out = command.startsWith('fir') ? ['--out', join(folder, 'out')] : [];
      const usage = await timeCommand([...`${command} ${filter}`.split(' '), ...out]);
      cells.push(usage.wallSeconds.toFixed(1), usage.peakMegabytes.toFixed(0));
    }
    printRow([`\`${command}\``, ...cells]);
  }
}

async function timeMac(folder: string): Promise<void> {
  const usage = await timeCommand([...LARGE_MAC.split(' '), '--out', join(folder, 'out')]);
  printHeadings(['Command', 's', 'MB']);
  printRow([`\`${LARGE_MAC}\``, usage.wallSeconds.toFixed(1), usage.peakMegabytes.toFixed(0)]);
  if (usage.wallSeconds > MAC_LIMIT_SECONDS) process.exitCode = 1;
}

const folder = mkdtempSync(join(tmpdir(), 'shiftadd-scale-'));
try {
  await timeStarts();
  print('');
  await timeMac(folder);
  print('');
  await timeFilters(folder);
} finally {
  rmSync(folder, { recursive: true });
}
