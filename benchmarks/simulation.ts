// `npx tsx benchmarks/simulation.ts [TARGET]`: how long the mapped netlists of a 120-tap filter take
// to simulate, and what their glitches cost. A Markdown table.
import { cpus } from 'node:os';
import { print } from '../cli/output.ts';
import { hdlDesignOf } from '../flow/generated.ts';
import { runNetlist } from '../flow/mapped/run.ts';
import { cells } from '../flow/measure/cells/cells.ts';
import { DEFAULT_SETTINGS, type Runnable } from '../flow/measure/measurement.ts';
import { generateHdl } from '../flow/run.ts';
import { type CellTarget, loadTarget } from '../flow/targets.ts';
import { exactOutputs } from '../flow/verify/reference.ts';
import type { Design } from '../generators/design.ts';
import { CheckError, InputError } from '../generators/errors.ts';
import { Random } from '../generators/numbers/random.ts';
import { asColumn } from '../generators/numbers/vectors.ts';
import type { Options } from '../generators/options/table.ts';
import { tutorialTaps } from './inputs.ts';
import { cpuSeconds, printRow } from './measuring.ts';

const FILTER = 'tutorial-5';
const DESIGNS: Record<string, Options> = {
  Transposed: { form: 'transposed' },
  'Transposed, least depth': { form: 'transposed', maxDepth: 'min' },
  Direct: { form: 'direct' },
  'Direct, least depth': { form: 'direct', maxDepth: 'min' },
  'Direct, by `hosangadi`': { form: 'direct', algorithm: 'hosangadi' },
  'Direct, generic multipliers': { form: 'direct', algorithm: 'generic' },
};
const RUN_HEADINGS = ['Toggles a sample', 'mW', 'Seconds'];

async function timed<Result>(work: () => Promise<Result>): Promise<[Result, seconds: string]> {
  const start = cpuSeconds();
  const result = await work();
  return [result, (cpuSeconds() - start).toFixed(2)];
}

/** The first samples only fill the delay line. */
async function simulateFilter(
  { behaviour, dataInputs: [input], dataOutputs: [output] }: Design,
  { netlist, power }: Runnable,
  filling: number,
  glitches: boolean,
): Promise<string[]> {
  const { vectors, clockMhz, seed } = DEFAULT_SETTINGS;
  const random = new Random(seed);
  const cycles = Array.from({ length: filling + vectors }, () => [random.bits(input.width)]);
  const counted = { from: filling, to: cycles.length };
  const [run, seconds] = await timed(() => runNetlist(netlist, cycles, { glitches, counted }));

  const samples = cycles.map(([bits]) => [BigInt.asIntN(input.width, bits)]);
  const wrong = exactOutputs(behaviour, samples).findIndex(
    ([value], cycle) =>
      cycle >= filling && BigInt.asUintN(output.width, value) !== run.outputs[cycle][0],
  );
  if (wrong >= 0) throw new CheckError(`The mapped netlist is wrong in cycle ${wrong}.`);

  const perCycle = run.toggles.map((count) => count / vectors);
  const parts = power?.(perCycle, clockMhz);
  const milliwatts = parts ? (parts.switching + parts.internal + parts.leakage).toFixed(1) : '-';
  return [perCycle.reduce((total, count) => total + count).toFixed(0), milliwatts, seconds];
}

async function printTable(target: CellTarget): Promise<void> {
  const taps = tutorialTaps(FILTER);
  const headings = ['Depth', 'Cells', 'Flip-flops', 'Seconds to prepare', ...RUN_HEADINGS];
  headings.push(...RUN_HEADINGS.map((heading) => `${heading}, glitches`));
  print(`${cpus()[0].model}, Node ${process.versions.node}, CPU time\n`);
  printRow([`${FILTER} on ${target.name}`, ...headings]);
  printRow(['---', ...headings.map(() => '--:')]);
  for (const [title, options] of Object.entries(DESIGNS)) {
    const { design, sources } = await generateHdl({
      product: 'fir',
      constants: { matrix: asColumn(taps) },
      options: { ...options, objective: 'adders', interface: 'bare', effort: 'fast' },
      target,
    });
    const hdl = hdlDesignOf(design, sources);
    const mapped = await cells.implement(hdl, target, DEFAULT_SETTINGS);
    const [runnable, seconds] = await timed(() => mapped.runnable());
    const row = [title, design.depth, mapped.figures.cells!, mapped.figures.flipFlops!, seconds];
    for (const glitches of [false, true]) {
      row.push(...(await simulateFilter(design, runnable, taps.length, glitches)));
    }
    printRow(row);
  }
}

const target = loadTarget(process.argv[2] ?? 'osu018');
if (target.kind !== 'cells') {
  throw new InputError(`${target.name} has no standard cells; give osu018 or a liberty file.`);
}
await printTable(target);
