// A library in several files must give the figures of the same cells in one.
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { asOneText } from '../flow/liberty/one-text.ts';
import { parseLibrary } from '../flow/liberty/parse.ts';
import { readLibrary, readSplitLibrary } from '../flow/liberty/read.ts';
import { parseGroups } from '../flow/liberty/syntax.ts';
import { findLibrary } from '../flow/measure/cells/library-file.ts';
import { loadTarget } from '../flow/targets.ts';
import { findOnPath } from '../flow/tools/native.ts';
import { findOpenSta } from '../flow/tools/opensta.ts';
import { json, run } from '../testing/command.ts';
import { experimentOf, workplace } from '../testing/experiments.ts';

const yosys = await findOnPath('yosys');
const sta = await findOpenSta();
const osu018 = (await findLibrary(loadTarget('osu018')))?.location ?? 'no file';
const sky130 = join(process.env.SHIFTADD_LIBERTY ?? 'no folder', 'sky130hd_tt.lib.gz');
const tiny = readLibrary(join(import.meta.dirname, '../flow/liberty/tiny.fixture.lib'));

/** Both halves keep the whole header, with the library's name and every template. */
function halvesOf({ parts: [{ text }] }) {
  const cells = parseGroups(text).groups[0].groups.filter(({ name }) => name === 'cell');
  const header = text.slice(0, cells[0].offset);
  return [0, 1].map((half) => {
    const own = cells.filter((_, at) => at % 2 === half);
    return `${header}${own.map(({ offset, end }) => text.slice(offset, end)).join('\n')}\n}\n`;
  });
}

/** The same cells in ps and fF, and so with energies in fJ, for a library in ns and pF. */
function inSmallUnits(text) {
  const scale = (numbers) =>
    numbers.replace(/[\d.]+(e[+-]?\d+)?/g, (number) => +(1000 * number).toPrecision(10));
  const scaled = /\b((?:index_\d|values)\s*\(|\w*(?:capacitance|_cap|_transition)\s*:)([^;]*);/g;
  return text
    .replace(scaled, (_, lead, numbers) => `${lead}${scale(numbers)};`)
    .replace('"1ns"', '"1ps"')
    .replace(/(capacitive_load_unit.*)pf/, '$1ff');
}

async function stored(first, second, experiment) {
  const here = await workplace(experiment);
  mkdirSync(here.path('libs'));
  here.write('libs/a.lib', first);
  here.write('libs/b.lib', second);
  const paths = ['libs/a.lib', 'libs/b.lib'].map(here.path);
  return { ...here, paths, flags: paths.flatMap((path) => ['--target', path]) };
}

describe.skipIf(!yosys || !sta).for([osu018, sky130])('%s in two files of other units', (path) => {
  it.skipIf(!existsSync(path)).for(['area', 'stock'])(
    'measures alike under %s',
    async (mapping) => {
      const [first, second] = halvesOf(readLibrary(path));
      const { flags } = await stored(first, inSmallUnits(second));
      const fir = [
        'fir',
        '--taps=3,-5',
        '--input-width',
        '4',
        '--objective',
        'adders',
        '--measure',
      ];
      const words = [...fir, '--yosys', 'yosys', '--vectors', '200', '--mapping', mapping];
      const { measurement: whole } = await json([...words, '--target', path]);
      const { measurement: split } = await json([...words, ...flags]);
      expect(split).toMatchObject({ target: 'a.lib+b.lib', netlistVerification: { passed: true } });
      // Cells of one area may be chosen in another order.
      for (const figure of ['area', 'delayNs', 'powerMw']) {
        expect(split[figure] / whole[figure], figure).toBeCloseTo(1, 1);
      }
    },
  );
});

describe('a library in two files', () => {
  const [first, second] = halvesOf(tiny);

  it('has the same cells and hash in either order', async () => {
    const { paths } = await stored(first, second);
    const library = readSplitLibrary(paths);
    expect(library.cells).toEqual(tiny.cells);
    expect(readSplitLibrary(paths.toReversed())).toEqual(library);
    expect(library.hash).not.toBe(readLibrary(paths[0]).hash);
  });

  it('keeps its own units and templates, also in the one text for Yosys', async () => {
    const other = tiny.parts[0].text
      .replace('(tiny)', '(tiny2)')
      .replaceAll(/cell \((\w+)/g, 'cell ($1_2')
      .replace('"1ps"', '"10ps"')
      .replace('(1, ff)', '(1, pf)')
      .replace('"0, 100"', '"0, 70"');
    const library = readSplitLibrary((await stored(tiny.parts[0].text, other)).paths);
    const pinsOf = ({ cells }) => cells.get('INV_2').pins;
    const [input, output] = pinsOf(parseLibrary(asOneText(library), 'one text'));
    expect(pinsOf(library)[0].capacitance).toBe(3);
    expect(input.capacitance).toBeCloseTo(3);
    expect(output.arcs[0].delay.rise).toEqual({
      axes: [
        { variable: 'load', points: [0, expect.closeTo(10)] },
        { variable: 'slew', points: [0, expect.closeTo(0.7)] },
      ],
      values: [0.1, 0.3, 0.5, 0.7].map((value) => expect.closeTo(value)),
    });
  });

  it.for([
    ['a cell twice', first, /a\.lib and .*b\.lib define the cell "INV"/],
    ['two voltages', second.replace('voltage : 2', 'voltage : 3'), /for [23] V and .* for [23] V/],
  ])('is refused with %s', async ([, other, cause]) => {
    const { paths } = await stored(first, other);
    expect(() => loadTarget(paths)).toThrow(cause);
  });

  it('is no list of other targets', async () => {
    const { paths } = await stored(first, second);
    for (const other of [paths[0], 'xc7']) {
      const words = ['solve', '--constants=3', '--target', 'ice40-hx8k', '--target', other];
      const { exitCode, stderr } = await run(words);
      expect(stderr).toContain('"ice40-hx8k" is no liberty file');
      expect(exitCode).toBe(2);
    }
  });

  it('serves compare, and an experiment from another folder', async () => {
    const target = ['libs/a.lib', 'libs/b.lib'];
    const group = { options: { target, objective: 'area' } };
    const here = await stored(first, second, experimentOf({ one: { constants: [11] } }, group));
    const places = ['--out', here.path('r.json'), '--cache', here.path('cache')];
    const { exitCode, stderr } = await run(['bench', here.path('e.json'), ...places]);
    expect(exitCode, stderr).toBe(0);
    expect(here.records('r.json')).toMatchObject([{ status: 'ok', options: { target } }]);
    const compare = ['compare', '--constants=11', '--input-width', '4', '--algorithm', 'recode'];
    const compared = await here.run([...compare, '--no-measure', ...here.flags]);
    expect(compared.exitCode, compared.stderr).toBe(0);
  });
});
