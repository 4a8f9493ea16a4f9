// What the benchmarks share: timing, synthesis for area alone, and Markdown tables.
import { cpus } from 'node:os';
import { execa } from 'execa';
import { print } from '../cli/output.ts';
import type { RunOptions } from '../flow/hdl-design.ts';
import { type CellCounts, countCells } from '../flow/measure/fpga/counts.ts';
import { finishing } from '../flow/measure/fpga/synthesis.ts';
import { measureGenerated } from '../flow/measure/generated.ts';
import { ICE40 } from '../flow/measure/ice40/cells.ts';
import type { Measurement } from '../flow/measure/measure.ts';
import { packagePath } from '../flow/package.ts';
import type { Target } from '../flow/targets.ts';
import { runScript } from '../flow/tools/yosys.ts';
import type { Design } from '../generators/design.ts';
import { sourcesOf } from '../generators/sources.ts';

export interface Usage {
  readonly wallSeconds: number;
  /** Of the command's own process, without the tools that it starts. */
  readonly cpuSeconds: number;
  readonly peakMegabytes: number;
}

const PRINT_USAGE = `process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

/** Of this process so far, on all threads together. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Runs the built command. */
export async function timeCommand(words: readonly string[], cwd?: string): Promise<Usage> {
  const hook = `--import=data:text/javascript,${encodeURIComponent(PRINT_USAGE)}`;
  const all = [hook, packagePath('dist/cli/main.js'), ...words];
  const { durationMs, stderr } = await execa(process.execPath, all, { cwd, stdout: 'ignore' });
  const usage = JSON.parse(stderr.split('\n').at(-1)!) as NodeJS.ResourceUsage;
  return {
    wallSeconds: durationMs / 1e3,
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    peakMegabytes: usage.maxRSS / 1024,
  };
}

/** With no placement and no simulation. */
export function measureArea(design: Design, target: Target, yosys?: string): Promise<Measurement> {
  const settings = { seeds: 0, activity: 'none', native: { yosys } } as const;
  return measureGenerated(design, sourcesOf(design), target, settings);
}

/** Under stock synth_ice40. */
export async function countIce40Cells(
  verilog: string,
  top: string,
  options: RunOptions = {},
): Promise<CellCounts> {
  const commands = [
    'read_verilog design.v',
    `${ICE40.command(top, false)} -run :check`,
    ...finishing(top),
  ];
  const { modules } = await runScript(commands, { 'design.v': verilog }, options);
  return countCells(modules[top], ICE40);
}

export function printRow(cells: readonly (string | number)[]): void {
  print(`| ${cells.join(' | ')} |`);
}

/** Starts a Markdown table, under the machine that it is of. */
export function printHeadings(headings: readonly string[]): void {
  print(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}`, '');
  printRow(headings);
  printRow(headings.map(() => '---'));
}
