// LUTs under stock synth_ice40, before and after: the examples, and the tutorial's filter 1 written
// with `*`, beside what `fir` generates for it.
import { readdirSync, readFileSync } from 'node:fs';
import { print, table } from '../../cli/output.ts';
import { DEFAULT_REQUEST, resolveRequest } from '../../flow/request.ts';
import { rewrite } from '../../flow/rewrite/rewrite.ts';
import { loadTarget } from '../../flow/targets.ts';
import { runScript } from '../../flow/tools/yosys.ts';
import { designFilter } from '../../generators/coefficients/design/design.ts';
import { fractionOf } from '../../generators/coefficients/parse.ts';
import { quantise } from '../../generators/coefficients/quantise.ts';
import { buildFilter, type FilterOptions } from '../../generators/design.ts';
import { sourcesOf } from '../../generators/sources.ts';

const EXAMPLES = new URL('../../examples/rewrite/', import.meta.url);
const target = loadTarget('ice40-hx8k');

async function stockLuts(verilog: string, top: string): Promise<number> {
  const commands = [
    'read_verilog design.v',
    `synth_ice40 -top ${top} -run :check`,
    'delete =A:blackbox =A:whitebox',
  ];
  const { modules } = await runScript(commands, { 'design.v': verilog }, {});
  return Object.values(modules[top].cells).filter(({ type }) => type === 'SB_LUT4').length;
}

async function rewrittenLuts(verilog: string, top: string): Promise<number> {
  const { text } = await rewrite({
    files: { 'design.v': verilog },
    top,
    format: 'verilog',
    target,
  });
  return stockLuts(text, top);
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

async function tutorialFilter(algorithm: string, shape: FilterOptions): Promise<string> {
  const fractions = designFilter({ kind: 'lowpass', edges: [0.15, 0.25], length: 40 });
  const taps = quantise(fractions.map(fractionOf), { peak: 32768n }).integers;
  const options = resolveRequest({ ...DEFAULT_REQUEST, algorithm }, target);
  return Object.values(sourcesOf(await buildFilter(taps, { ...options, ...shape }))).join('\n');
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
