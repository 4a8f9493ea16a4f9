// The built command, and its page in a real browser.
import { readdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { packagePath } from '../../flow/package.ts';
import { getOrInsert } from '../../generators/collections.ts';
import { solve } from '../../generators/solvers/registry.ts';
import { drawAdderGraph } from '../../harness/drawing/adder-graph.ts';
import { drawResponse } from '../../harness/drawing/response.ts';
import { readResults } from '../../harness/results.ts';
import { hasChromium, launchChromium } from '../../testing/chromium.ts';
import { scratchFolder } from '../../testing/hardware.ts';
import { madeUpResults } from '../../testing/made-up-results.ts';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

const RATES = packagePath('results/records/rates.json');

const run = (cwd, ...words) => execa(process.execPath, [MAIN, ...words], { cwd, reject: false });

async function folderWith(name, document) {
  const folder = await scratchFolder();
  await writeFile(join(folder, name), JSON.stringify(document));
  return folder;
}

describe('report', () => {
  it('draws what bench wrote', async () => {
    const folder = await folderWith('tiny.json', {
      format: 1,
      description: 'Two runs.',
      instances: { pair: { constants: [29, 43] } },
      groups: [
        {
          name: 'g',
          product: 'solve',
          instances: ['pair'],
          cross: { algorithm: ['recode', 'hcub'] },
        },
      ],
    });
    const bench = ['--out', 'r.json', '--csv', 'bench.csv', '--cache', 'cache', '--jobs', '1'];
    await run(folder, 'bench', 'tiny.json', ...bench);
    const { stdout, stderr } = await run(
      folder,
      'report',
      'r.json',
      '--out',
      'new/r.html',
      '--json',
    );
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual({ out: 'new/r.html', records: 2 });
    const page = await readFile(join(folder, 'new/r.html'), 'utf8');
    for (const text of ['Two runs.', 'Adders against depth', '>29x<']) expect(page).toContain(text);

    const written = async (name, ...words) => {
      expect((await run(folder, 'report', 'r.json', '--out', name, ...words)).stderr).toBe('');
      return readFile(join(folder, name), 'utf8');
    };
    expect(await written('all.csv')).toBe(await readFile(join(folder, 'bench.csv'), 'utf8'));
    const chosen = ['--columns', 'adders,axes.algorithm', '--only', 'hc*'];
    const { adders } = readResults(join(folder, 'r.json')).records[1].metrics;
    const csv = await written('some.CSV', ...chosen);
    expect(csv).toBe(`\ufeffadders,axes.algorithm\r\n${adders},hcub\r\n`);
    const latex = await written('some.tex', ...chosen);
    expect(latex).toContain(`\\midrule\n    ${adders} & hcub \\\\\n    \\bottomrule`);
  });

  it.each([
    [['other.json', '--out', 'r.html'], /other.json is not a file of results/],
    [['absent.json', '--out', 'r.html'], /Cannot read absent.json/],
    [['other.json', '--out', 'other.json'], /ends in .html/],
    [['other.json'], /--out/],
    [[RATES, '--out', 'r.tex', '--columns', 'id,lut'], /no column "lut"; use .*axes.design.* luts/],
    [[RATES, '--out', 'r.csv', '--columns', 'id,id'], /has id twice/],
    [[RATES, '--out', 'r.csv', '--columns', 'id,'], /names with commas/],
    [[RATES, '--out', 'r.html', '--columns', 'id'], /--columns is for tables/],
    [[RATES, '--svg', 'charts', '--only', 'half'], /matches no record; give parts of an id/],
    [[RATES, '--out', 'r.tex', '--svg', 'other.json'], /Cannot write other.json/],
  ])('refuses %j and writes nothing', async (words, message) => {
    const folder = await folderWith('other.json', { format: 1 });
    const { exitCode, stderr } = await run(folder, 'report', ...words);
    expect(stderr).toMatch(message);
    expect(exitCode).toBe(2);
    expect(await readdir(folder)).toEqual(['other.json']);
  });

  it.each([
    ['r.csv', '--out', './r.csv'],
    ['r.tex', '--out', 'here/r.tex'],
    ['response-half-band.svg', '--svg', 'here'],
  ])('does not overwrite results that are named %s', async (name, ...words) => {
    const results = readResults(RATES);
    const folder = await folderWith(name, results);
    await symlink('.', join(folder, 'here'));
    const { exitCode, stderr } = await run(folder, 'report', name, ...words);
    expect(stderr).toContain('would overwrite a file that is read');
    expect(exitCode).toBe(2);
    expect((await readdir(folder)).sort()).toEqual(['here', name]);
    expect(await readFile(join(folder, name), 'utf8')).toBe(JSON.stringify(results));
  });

  it('names the experiment where there are several, and warns of a hidden status', async () => {
    const made = { ...readResults(RATES), experiment: 'made-up' };
    const failed = { ...made.records[0], status: 'failed' };
    const folder = await folderWith('r.json', { ...made, records: [failed] });
    await run(folder, 'report', 'r.json', RATES, '--out', 'r.csv');
    expect(await readFile(join(folder, 'r.csv'), 'utf8')).toMatch(/experiment,id,.*\r\nmade-up,/);
    const { stderr } = await run(folder, 'report', 'r.json', '--out', 'r.tex', '--columns', 'id');
    expect(stderr).toContain('1 run that did not end ok');
  });
});

describe.skipIf(!hasChromium)('the page in Chromium', () => {
  let browser;
  let results;
  beforeAll(async () => {
    browser = await launchChromium();
    const made = await madeUpResults({ records: 32, groups: 1, members: 1 });
    const records = made.records.map((record, at) => (at < 2 ? record : { ...record, graphs: [] }));
    results = { ...made, records };
  });
  afterAll(() => browser.close());

  const pages = new Map();

  async function pageOf(document) {
    const folder = await folderWith('r.json', document);
    expect((await run(folder, 'report', 'r.json', '--out', 'r.html')).stderr).toBe('');
    return readFile(join(folder, 'r.html'));
  }

  /** The test fails if the page, at any time, logs, throws, opens a dialog or asks for anything. */
  async function open(document, width = 2400) {
    const path = join(await scratchFolder(), 'r.html');
    await writeFile(path, await getOrInsert(pages, document, () => pageOf(document)));
    const url = pathToFileURL(path).href;
    const page = await browser.newPage({ offline: true, viewport: { width, height: 900 } });
    const events = [];
    page.on('console', (message) => events.push(message.text()));
    page.on('pageerror', (error) => events.push(error.message));
    page.on('dialog', (dialog) => events.push(dialog.message()) && dialog.dismiss());
    page.on('request', (request) => events.push(request.url()));
    onTestFinished(() => expect(events).toEqual([url]));
    await page.goto(url);
    return page;
  }

  it('has its charts, and tables that sort, filter and turn pages', async () => {
    const page = await open(results);
    for (const section of ['group-1-1-front', 'group-1-1-printed', 'responses', 'graphs']) {
      const box = await page.locator(`#${section} figure svg`).first().boundingBox();
      expect(Math.min(box.width, box.height)).toBeGreaterThan(100);
    }

    const runs = page.locator('#group-1-1-runs .table').first();
    const column = async (name) => {
      const index = (await runs.locator('th').allTextContents()).indexOf(name);
      return runs.locator(`tbody td:nth-child(${index + 1})`).allTextContents();
    };
    const sorted = (metric) =>
      results.records
        .flatMap(({ metrics }) => metrics[metric] ?? [])
        .sort((a, b) => a - b)
        .map(String);
    const adders = sorted('adders');
    expect(adders).not.toEqual(adders.toSorted());
    await runs.getByRole('button', { name: 'Adders', exact: true }).click();
    expect(await column('Adders')).toEqual(adders.slice(0, 25));
    await runs.getByRole('button', { name: 'Next' }).click();
    expect((await column('Adders')).filter(Boolean)).toEqual(adders.slice(25));

    await runs.getByRole('button', { name: 'LUTs' }).focus();
    await page.keyboard.press('Enter');
    await page.keyboard.press('Space');
    expect(await runs.locator('[aria-sort=descending]').allTextContents()).toEqual(['LUTs']);
    const luts = sorted('luts').reverse();
    expect((await column('LUTs')).slice(0, luts.length + 1)).toEqual([...luts, '']);

    await runs.getByLabel('Rows on a page').selectOption('100');
    expect(await column('form')).toHaveLength(32);
    await runs.getByLabel('form').selectOption('direct');
    await runs.getByLabel('Filter rows').fill('sa-d XC4V');
    expect((await column('Instance')).sort()).toEqual(['filter-1', 'filter-2']);
    expect(await runs.locator('output').textContent()).toBe('Rows 1 to 2 of 2');

    await runs.locator('a[href^="#script"]').first().click();
    expect(await page.locator('#tools pre:visible').textContent()).toContain('synthesise for xc4v');
    const brokenLinks = await page.evaluate(() =>
      [...document.links].filter(({ hash }) => hash !== '#top' && !document.querySelector(hash)),
    );
    expect(brokenLinks).toEqual([]);
  });

  it.each([800, 1200, 1600])('shows every cell of every table at %i px', async (width) => {
    const page = await open(results, width);
    const seenOf = (box) => {
      const frame = box.querySelector('.scroll').getBoundingClientRect();
      const right = Math.min(frame.right, innerWidth) + 1;
      const isSeen = (cell) => !cell.hidden && cell.getBoundingClientRect().right <= right;
      const tables = [...box.querySelectorAll('table')];
      return [...tables[0].rows].every((row, at) =>
        [...row.cells].every((_, column) =>
          tables.some(({ rows }) => isSeen(rows[at].cells[column])),
        ),
      );
    };
    for (const box of await page.locator('.table:not(details *)').all()) {
      await box.scrollIntoViewIfNeeded();
      await expect.poll(() => box.evaluate(seenOf), { timeout: 10_000 }).toBe(true);
    }
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  });

  it('sorts all parts of a wide table by any, and joins them where there is room', async () => {
    const page = await open(results, 800);
    const runs = page.locator('#group-1-1-runs .table').first();
    await runs.scrollIntoViewIfNeeded();
    const later = runs.getByRole('table', { name: 'Runs, continued' });
    await later.getByRole('button', { name: 'Power' }).focus();
    await page.keyboard.press('Enter');
    await page.keyboard.press('Enter');
    const [most] = results.records.toSorted(
      (a, b) => (b.metrics.powerMw ?? 0) - (a.metrics.powerMw ?? 0),
    );
    for (const part of await runs.locator('table').all()) {
      const keys = await part.locator('tbody tr:first-child td:visible').allTextContents();
      expect(keys.slice(0, 4)).toEqual([most.instance, ...Object.values(most.axes)]);
    }
    await page.setViewportSize({ width: 2400, height: 900 });
    await runs.scrollIntoViewIfNeeded();
    await expect.poll(() => runs.locator('table').count(), { timeout: 10_000 }).toBe(1);
  });

  it('writes each chart of the page as a file with its title, legend and axes', async () => {
    const label = `./${'a-long-folder/'.repeat(6)}<&"\x1b>.mjs`;
    const text = JSON.stringify(results).replaceAll('"SA-A"', JSON.stringify(label));
    const folder = await folderWith('r.json', JSON.parse(text));
    const words = ['r.json', '--out', 'r.html', '--svg', 'new', '--json'];
    const { charts } = JSON.parse((await run(folder, 'report', ...words)).stdout);
    const html = await readFile(join(folder, 'r.html'), 'utf8');
    expect(await readdir(join(folder, 'new'))).toHaveLength(html.match(/<figure>/g).length);
    const page = await browser.newPage({ offline: true });
    const texts = new Map();
    for (const path of charts) {
      await page.goto(pathToFileURL(join(folder, path)).href);
      expect(await page.locator('parsererror, style, [class]').count(), path).toBe(0);
      const cutOff = await page.evaluate(() => {
        const file = document.documentElement.getBoundingClientRect();
        const isOutside = ({ left, right, top, bottom }) =>
          left < 0 || top < 0 || right > file.right || bottom > file.bottom;
        return [...document.querySelectorAll('text')]
          .filter((each) => isOutside(each.getBoundingClientRect()))
          .map((each) => each.textContent);
      });
      expect(cutOff, path).toEqual([]);
      texts.set(path, await page.locator('text').allTextContents());
    }
    expect(texts.get('new/made-up-table-1-front-osu018-filter-1.svg')).toEqual(
      expect.arrayContaining(['filter-1', 'method', 'GM', 'transposed', 'Delay (ns)']),
    );
  });

  it('shows hostile text as text', async () => {
    const hostile = `</title></template></script></svg><!--"'><img src=x onerror=alert(1)>&lt;\\`;
    const words =
      /made-up|Random figures|no paper|table-|filter-|SA-A|method|osu018|yosys|0\.55(?=")|synthesise|Icarus|powerMw|Yosys failed|a line of the log|A caveat/g;
    const [first, second, ...others] = results.records;
    const records = [
      { ...first, status: 'failed', reason: 'Yosys failed', log: 'a line of the log' },
      { ...second, measurement: { ...second.measurement, areaCaveat: 'A caveat' } },
      ...others,
    ];
    const groups = [{ name: 'table-1', description: 'Random figures' }];
    const text = JSON.stringify({ ...results, groups, records });
    const page = await open(
      JSON.parse(text.replace(words, (word) => word + JSON.stringify(hostile).slice(1, -1))),
    );

    await page.getByRole('button', { name: 'Next' }).click();
    expect(await page.locator('img, [onerror], [src]').count()).toBe(0);
    expect(await page.locator('script').count()).toBe(1);
    expect(await page.title()).toContain(hostile);
    const places = [
      'h1',
      'h2',
      'h4',
      'nav a',
      'th',
      'td',
      'option',
      'li',
      'figcaption',
      'svg title',
    ];
    for (const place of [...places, '#problems pre', '#tools pre', '#graphs summary']) {
      expect((await page.locator(place).allTextContents()).join(), place).toContain(hostile);
    }
  });

  it('reads the drawings as SVG files of their own', async () => {
    const label = '<&"\x1b>';
    const { graph } = await solve([[29n]], { algorithm: 'recode' });
    const drawings = [
      drawResponse([{ label, taps: [1, 2, 1] }]),
      await drawAdderGraph(graph, label),
    ];
    const path = join(await scratchFolder(), 'drawing.svg');
    const page = await browser.newPage({ offline: true });
    for (const { source } of drawings) {
      await writeFile(path, source);
      await page.goto(pathToFileURL(path).href);
      expect(await page.evaluate(() => document.documentElement instanceof SVGSVGElement)).toBe(
        true,
      );
      expect(await page.locator('parsererror').count()).toBe(0);
    }
  });
});
