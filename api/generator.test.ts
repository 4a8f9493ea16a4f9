import { readdirSync, readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../flow/package.ts';
import { graphMatrix } from '../generators/graph/evaluate.ts';
import { hasChromium, launchChromium } from '../testing/chromium.ts';
import { BUNDLED_TARGETS } from './bundled-targets.ts';
import * as library from './generator.ts';

const { block, fir, InputError, solve } = library;

it('exports little', () => {
  expect(Object.keys(library).sort()).toEqual([
    'CheckError',
    'InputError',
    'block',
    'fir',
    'handOff',
    'readCoefficients',
    'solve',
    'solveSlots',
    'taps',
    'testBench',
  ]);
});

it('holds every target', () => {
  const names = Object.keys(BUNDLED_TARGETS).map((name) => `${name}.json`);
  expect(names).toEqual(readdirSync(packagePath('libs/targets')).sort());
});

it('solves a list and a matrix', async () => {
  const list = await solve([29, 43n]);
  expect(list).toMatchObject({ adders: 3, optimal: 'global', moves: [] });
  expect(graphMatrix(list.graph)).toEqual([[29n], [43n]]);
  const { graph } = await solve(
    [
      [11, 17],
      [19, 33],
    ],
    { effort: 'fast' },
  );
  expect(graphMatrix(graph)).toEqual([
    [11n, 17n],
    [19n, 33n],
  ]);
});

it.for(['exact-cse', 'ls-mtcm', 'best'])('lets %s choose from explicit sets', async (algorithm) => {
  const candidates = [
    [39, 683, 40],
    [83, -82],
  ];
  const { matrix, moves, adders } = await solve([39, 83], { algorithm, candidates });
  expect(matrix).toEqual([[40n], [-82n]]);
  expect(adders).toBe(2);
  expect(moves).toEqual([
    { row: 0, column: 0, from: 39n, to: 40n },
    { row: 1, column: 0, from: 83n, to: -82n },
  ]);
});

it('tunes a matrix to a depth that it cannot meet as it is', async () => {
  const options = { tuneRange: 4, maxDepth: 1, effort: 'fast' };
  expect(
    await solve(
      [
        [7, 11],
        [13, 3],
      ],
      options,
    ),
  ).toMatchObject({ depth: 1 });
});

it('writes filters and blocks', async () => {
  const options = { inputWidth: 8, effort: 'fast', name: 'tiny' };
  const filter = await fir([-1, -1], { ...options, language: 'vhdl' });
  expect(filter).toMatchObject({ top: 'tiny', outputWidths: [10], latency: 1, interval: 1 });
  expect(filter.files['tiny.vhd']).toContain('entity tiny is');
  const slots = await block([3, 5], { ...options, asSlots: true });
  expect(slots.outputWidths).toEqual([11]);
  expect(slots.files['tiny.v']).toContain('sel');
});

it.for([
  [[1.5], {}, /whole number/],
  [[2 ** 53], {}, /bigint/],
  [[0, 0], { algorithm: 'aura', tuneRange: 2, tuneTogether: true }, /Every tap is zero/],
  [[], {}, /no constants/],
  ['3', {}, /list/],
  [[3], { inputwidth: 8 }, /inputwidth/],
  [[3], { target: 'ice41' }, /ice41/],
  [[3], { name: 'module' }, /reserved/],
  [[3], null, /object/],
])('refuses %j with %j', async ([taps, options, cause]) => {
  const refusal = await fir(taps, options).catch((error) => error);
  expect(refusal).toBeInstanceOf(InputError);
  expect(refusal.message).toMatch(cause);
});

describe('in a browser', () => {
  const bundle = () =>
    build({
      stdin: { contents: "export * from 'shiftadd';", resolveDir: packagePath() },
      platform: 'browser',
      format: 'esm',
      bundle: true,
      minify: true,
      write: false,
      logLevel: 'silent',
    });

  it('bundles with no setting for Node', async () => {
    expect((await bundle()).warnings).toEqual([]);
  });

  it.skipIf(!hasChromium)('gives what Node gives, with HiGHS from an import map', async () => {
    const highs = (name) => readFileSync(packagePath('node_modules/highs/build', name));
    const imports = JSON.stringify({ imports: { highs: '/highs.mjs' } });
    const served = {
      '/': ['text/html', `<script type="importmap">${imports}</script>`],
      '/shiftadd.js': ['text/javascript', (await bundle()).outputFiles[0].text],
      '/highs.mjs': ['text/javascript', highs('highs.mjs')],
      '/highs.wasm': ['application/wasm', highs('highs.wasm')],
    };
    const calls = [
      [[-3, 19, 683, 19, -3], { effort: 'fast' }],
      [[683, 14709, 1451], { algorithm: 'aura', tuneError: 2 }],
    ];
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      await page.route('**', (route) => {
        const [contentType, body] = served[new URL(route.request().url()).pathname] ?? [];
        return body ? route.fulfill({ contentType, body }) : route.abort();
      });
      await page.goto('http://localhost/');
      const found = await page.evaluate(`import('/shiftadd.js').then(({ fir }) =>
        Promise.all(${JSON.stringify(calls)}.map(async (call) => (await fir(...call)).files)))`);
      const expected = await Promise.all(calls.map(async (call) => (await fir(...call)).files));
      expect(found).toEqual(expected);
    } finally {
      await browser.close();
    }
  });
});
