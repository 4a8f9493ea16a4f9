import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../flow/package.ts';
import { inRows } from '../../generators/collections.ts';
import { recordWith } from '../../testing/experiments.ts';
import { scratchFolder } from '../../testing/hardware.ts';
import { experimentsOf } from '../report/experiments.ts';
import { readResults } from '../results.ts';
import { chooseFields } from './fields.ts';
import { latexOf } from './latex.ts';
import { fieldsOfAll } from './tables.ts';

const isOnPath = (program) =>
  process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, program)));

function tablesOf(fields, columns, rest) {
  const records = fields.map((each, at) => recordWith(`g/i${at}`, each));
  const empty = { description: '', groups: [], instances: [], printed: [] };
  const results = { ...empty, experiment: 'e', runs: records.length, records, ...rest };
  const experiments = experimentsOf([{ name: 'r.json', results }]);
  return latexOf(experiments, columns && chooseFields(fieldsOfAll(experiments), columns));
}

const rowsOf = (latex) =>
  [...latex.matchAll(/^ {4}(.*) \\\\$/gm)].map(([, row]) => row.split(' & '));

describe('a LaTeX table', () => {
  it('has units in its head, figures at the right, and a dash for what is missing', () => {
    const estimated = { target: 'xc7', delayKind: 'logic-only-estimate' };
    const latex = tablesOf([
      { axes: { width: 8 }, metrics: { adders: 7, area: 314912.4, delayNs: 9.8461 } },
      { axes: { width: 16 }, metrics: { adders: 120, delayNs: 11.3 }, measurement: estimated },
      { axes: { width: 24 }, metrics: { adders: 1 }, status: 'wrong' },
    ]);
    expect(latex).toContain('\\begin{tabular}{lrlrrr}');
    expect(rowsOf(latex)).toEqual([
      ['Instance', 'width', 'Status', 'Adders', 'Area', 'Delay'],
      ['', '', '', '', '(lib. units)', '(ns)'],
      ['i0', '8', 'ok', '7', '314912', '9.85'],
      ['i1', '16', 'ok', '120', '--', '$\\approx$\\,11.30'],
      ['i2', '24', 'wrong', '--', '--', '--'],
    ]);
  });

  it.each([
    [
      [0, 1.5, -2],
      ['0.0', '1.5', '$-$2.0'],
    ],
    [
      [0.012345, 0.5],
      ['0.0123', '0.5000'],
    ],
    [
      [3e-9, 0],
      ['$3.00\\times10^{-9}$', '0.000000'],
    ],
  ])('writes the figures %j with enough digits', (values, cells) => {
    const latex = tablesOf(
      values.map((error) => ({ metrics: { error } })),
      ['error'],
    );
    expect(rowsOf(latex).slice(1).flat()).toEqual(cells);
  });

  it('rounds no label, and takes no text for a number', () => {
    const labels = ['007', '1e3', '-1.23456', 1.23456];
    const latex = tablesOf(
      labels.map((label) => ({ axes: { label } })),
      ['axes.label'],
    );
    expect(latex).toContain('\\begin{tabular}{l}');
    expect(rowsOf(latex).slice(1).flat()).toEqual(labels.map(String));
  });

  it('has a label of its own for each group', () => {
    const labels = tablesOf([{ group: 'a_b' }, { group: 'A b' }]).match(/\\label.*/g);
    expect(labels).toEqual(['\\label{tab:e-a-b}', '\\label{tab:e-a-b-2}']);
  });
});

describe.skipIf(!isOnPath('pdflatex'))('under pdflatex', () => {
  const PLAIN = '\\documentclass{article}\\usepackage{booktabs}';
  const FITTING = '\\usepackage{booktabs,graphicx}';

  async function compile(latex, preamble) {
    const cwd = await scratchFolder();
    await writeFile(join(cwd, 'tables.tex'), latex);
    const paper = `${preamble}\\begin{document}\\listoftables\\input{tables}\\end{document}`;
    await writeFile(join(cwd, 'paper.tex'), paper);
    const words = ['-interaction=nonstopmode', '-halt-on-error', '-no-shell-escape', 'paper'];
    // The second pass reads the captions back for the list of tables.
    for (let pass = 0; pass < 2; pass++) await execa('pdflatex', words, { cwd });
    const log = await readFile(join(cwd, 'paper.log'), 'latin1');
    expect(log.match(/.*(Missing character|multiply defined).*/g)).toBeNull();
    return { cwd, log };
  }

  async function printed(latex, preamble) {
    const { cwd } = await compile(latex, preamble);
    return (await execa('pdftotext', ['-layout', 'paper.pdf', '-'], { cwd })).stdout;
  }

  it.each(['[12pt]', '[twocolumn]'])('real results fit the pages of an article%s', async (kind) => {
    const results = readResults(packagePath('results/records/tutorial.json'));
    const latex = latexOf(experimentsOf([{ name: 'tutorial', results }]));
    const { log } = await compile(latex, `\\documentclass${kind}{article}${FITTING}`);
    expect(log.match(/.*(Overfull|Float too large).*/g)).toBeNull();
  });

  it.each(['OT1', 'T1'])('no character stops it, in any place, in %s', async (encoding) => {
    const codes = [...Array(0x400).keys()].flatMap((code) => [code, 0x2000 + code]);
    const texts = inRows([...codes, 0x4e2d, 0x1f600, 0xd800], 16).map((row) =>
      String.fromCodePoint(...row),
    );
    const signs = '[*]\\par %#&_^~{$\n\n}}';
    const records = texts.map((text) => ({
      group: signs,
      axes: { [signs]: text },
      reason: text + signs + text + text,
      measurement: { target: signs, areaCaveat: signs },
    }));
    const groups = [{ name: signs, description: `${signs} \`${signs}\`` }];
    const latex = tablesOf(records, [`axes.${signs}`, 'reason'], { experiment: signs, groups });
    await compile(latex, `${PLAIN}\\usepackage[${encoding}]{fontenc}`);
  });

  describe.skipIf(!isOnPath('pdftotext'))('and read back', () => {
    it('text is what it was', async () => {
      const texts = [
        '[3pt]',
        '*a',
        '$x+1$',
        '50% & #1',
        'a--b---c',
        '\\input{x}',
        '<a|b>',
        '"q"',
        '1e3',
      ];
      const latex = tablesOf(
        texts.map((instance) => ({ instance })),
        ['instance'],
      );
      const lines = (await printed(latex, PLAIN)).split('\n').map((line) => line.trim());
      expect(lines).toEqual(expect.arrayContaining(texts));
    });

    it('a table of many pages loses no row, and keeps its number', async () => {
      const records = Array.from({ length: 2500 }, (_, at) => ({ instance: `row${at}` }));
      const text = await printed(tablesOf(records), PLAIN);
      expect(text.match(/row\d+/g)).toEqual(records.map(({ instance }) => instance));
      expect(new Set(text.match(/Table \d+/g))).toEqual(new Set(['Table 1']));
    });
  });
});
