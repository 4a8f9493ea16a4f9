// `npm run bench:solvers [-- SUITE...]`: a Markdown table for each suite.
import { cpus } from 'node:os';
import { execaNode } from 'execa';
import { print, remark } from '../../cli/output.ts';
import { listChoices } from '../../generators/errors.ts';
import { printRow } from '../measuring.ts';
import { SUITES } from './cases.ts';
import type { Figures } from './run-case.ts';

type Column = readonly [heading: string, cell: (figures: Figures) => string | number];

const RESULT: readonly Column[] = [
  ['Instances', ({ instances }) => instances],
  ['Total', ({ cost }) => cost],
];
const COMPARISON: readonly Column[] = [
  ['Reference', ({ reference }) => reference ?? '-'],
  ['Ratio', ({ cost, reference }) => (reference ? (cost / reference).toFixed(3) : '-')],
  ['Lost', ({ losses }) => losses ?? '-'],
];
const EFFORT: readonly Column[] = [
  ['Proven', ({ proven, trivial }) => (trivial > 0 ? `${proven} (${trivial} trivial)` : proven)],
  ['Slowest (s)', ({ seconds }) => seconds.toFixed(2)],
  ['Peak (MB)', ({ megabytes }) => megabytes.toFixed(0)],
];

async function runSuite(name: string): Promise<void> {
  const compares = SUITES[name].some(({ against }) => against);
  const columns = [...RESULT, ...(compares ? COMPARISON : []), ...EFFORT];
  print('');
  printRow([name, ...columns.map(([heading]) => heading)]);
  printRow(['---', ...columns.map(() => '--:')]);
  for (const [index, { title }] of SUITES[name].entries()) {
    const { stdout } = await execaNode(new URL('run-case.ts', import.meta.url), [name, `${index}`]);
    const figures = JSON.parse(stdout) as Figures;
    if (figures.instances === 0) remark(`Skipped, for want of SHIFTADD_DATA: ${title}`);
    else printRow([title, ...columns.map(([, cell]) => cell(figures))]);
  }
}

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(SUITES, name));
if (unknown === undefined) {
  print(`${cpus()[0].model}, Node ${process.versions.node}`);
  for (const name of asked.length > 0 ? asked : Object.keys(SUITES)) await runSuite(name);
} else {
  remark(`There is no suite "${unknown}"; use ${listChoices(Object.keys(SUITES))}.`);
  process.exitCode = 2;
}
