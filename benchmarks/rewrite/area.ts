// LUTs under stock synth_ice40, before and after: the examples, and the tutorial's filter 1 written
// with `*`, beside what `fir` generates for it.
import { readdirSync, readFileSync } from 'node:fs';
import { print, table } from '../../cli/output.ts';
import { rewrite } from '../../flow/rewrite/rewrite.ts';
import { generateHdl } from '../../flow/run.ts';
import { loadTarget } from '../../flow/targets.ts';
import { asColumn } from '../../generators/numbers/vectors.ts';
import type { Options } from '../../generators/options/table.ts';
import { tutorialTaps } from '../inputs.ts';
import { countIce40Cells } from '../measuring.ts';

const EXAMPLES = new URL('../../examples/rewrite/', import.meta.url);
const target = loadTarget('ice40-hx8k');

async function stockLuts(verilog: string, top: string): Promise<number> {
  return (await countIce40Cells(verilog, top)).luts;
}

async function rewrittenLuts(verilog: string, top: string): Promise<number> {
  const files = { 'design.v': verilog };
  return stockLuts((await rewrite({ files, top, format: 'verilog', target })).text, top);
}

function row(name: string, reference: number, rewritten: number): (string | number)[] {
  return [name, reference, rewritten, (rewritten / reference).toFixed(2)];
}

async function compareExamples(): Promise<void> {
  const rows = [['Design', 'As written', 'Rewritten', 'Ratio']] as (string | number)[][];
  for (const name of readdirSync(EXAMPLES).sort()) {
    const verilog = readFileSync(new URL(name, EXAMPLES), 'utf8');
    rows.push(row(name, await stockLuts(verilog, 'top'), await rewrittenLuts(verilog, 'top')));
  }
  print(...table(rows));
}

async function tutorialFilter(algorithm: string, shape: Options): Promise<string> {
  const taps = tutorialTaps('tutorial-1');
  const [constants, options] = [{ matrix: asColumn(taps) }, { ...shape, algorithm }];
  const { sources } = await generateHdl({ product: 'fir', constants, options, target });
  return Object.values(sources).join('\n');
}

async function compareFilters(): Promise<void> {
  const rows = [['Filter 1', 'From fir', 'Generic, rewritten', 'Ratio']] as (string | number)[][];
  for (const form of ['transposed', 'direct'] as const) {
    for (const kind of ['bare', 'stream'] as const) {
      const shape = { form, interface: kind };
      const generated = await stockLuts(await tutorialFilter('best', shape), 'fir');
      const rewritten = await rewrittenLuts(await tutorialFilter('generic', shape), 'fir');
      rows.push(row(`${form}, ${kind}`, generated, rewritten));
    }
  }
  print(...table(rows));
}

await compareExamples();
await compareFilters();
