// `npm run build && npx tsx benchmarks/report-speed.ts`: how long the built command takes to read
// results and write their page, and how long Chromium takes to open and sort it. A Markdown table.
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { formatStored } from '../harness/stored.ts';
import { hasChromium, launchChromium } from '../testing/chromium.ts';
import { madeUpResults, type Shape } from '../testing/made-up-results.ts';
import { printHeadings, printRow, timeCommand } from './measuring.ts';

const LIMIT_SECONDS = 10;
const SHAPES: Record<string, Shape> = {
  '2 records': { records: 2, groups: 1, members: 1 },
  '430 in 8 groups': { records: 430, groups: 8, members: 1 },
  '10,000 in one group, sets of 30': { records: 10_000, groups: 1, members: 30 },
  '10,000 in one group, no sets': { records: 10_000, groups: 1, members: 1 },
  '10,000 in 40 groups, no sets': { records: 10_000, groups: 40, members: 1 },
};
const HEADINGS = [
  'Results',
  'Read, MB',
  'Page, MB',
  'Command, s',
  'Its CPU, s',
  'Opening, s',
  'Sorting, s',
];

/** Until the page has loaded, and from a click on a heading until the table is laid out again. */
async function timeBrowser(path: string): Promise<number[]> {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(path).href);
    const opening = await page.evaluate(
      () => performance.getEntriesByType('navigation')[0].duration,
    );
    const heading = page.locator('table[aria-label=Runs] th', { hasText: 'Delay' }).first();
    const sorting = await heading.evaluate((cell: HTMLElement) => {
      const start = performance.now();
      cell.click();
      cell.getBoundingClientRect();
      return performance.now() - start;
    });
    return [opening / 1e3, sorting / 1e3];
  } finally {
    await browser.close();
  }
}

const folder = mkdtempSync(join(tmpdir(), 'shiftadd-report-'));
const [results, page] = [join(folder, 'results.json'), join(folder, 'page.html')];
try {
  printHeadings(HEADINGS);
  for (const [name, shape] of Object.entries(SHAPES)) {
    writeFileSync(results, formatStored(await madeUpResults(shape)));
    const usage = await timeCommand(['report', results, '--out', page]);
    const { wallSeconds: wall, cpuSeconds: cpu } = usage;
    const sizes = [results, page].map((path) => statSync(path).size / 1e6);
    const browsing = hasChromium
      ? (await timeBrowser(page)).map((time) => time.toFixed(2))
      : ['-', '-'];
    printRow([name, ...[...sizes, wall, cpu].map((figure) => figure.toFixed(1)), ...browsing]);
    // A busy machine stretches the first, and helper threads add to the second.
    if (Math.min(wall, cpu) > LIMIT_SECONDS) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
