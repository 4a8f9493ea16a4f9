import { InputError } from '../../generators/errors.ts';
import { ToolError } from '../errors.ts';
import { type HdlDesign, languageOf, type RunOptions } from '../hdl-design.ts';
import { findGhdl } from '../tools/ghdl.ts';
import { findIcarus } from '../tools/icarus.ts';
import { yosys } from '../tools/yowasp.ts';
import { simulateNetlist } from './built-in.ts';
import { simulateInGhdl } from './ghdl-bench.ts';
import { simulateInIcarus } from './icarus-bench.ts';
import type { Stimulus, Trace } from './trace-files.ts';

export interface SimulateOptions extends RunOptions {
  /** For Verilog. Left out: Icarus where there is one, else the built-in netlist simulator. */
  readonly simulator?: 'icarus' | 'netlist';
}

export interface Simulation {
  /** What ran, with its version. */
  readonly simulator: string;

  readonly cycles: Trace;
}

function checkStimulus({ inputs }: HdlDesign, cycles: Stimulus): void {
  const fits = (value: bigint, index: number): boolean =>
    BigInt.asUintN(inputs[index].width, value) === value;
  const wrong = cycles.findIndex((row) => row.length !== inputs.length || !row.every(fits));
  if (wrong >= 0) throw new RangeError(`Cycle ${wrong} is not one unsigned word for each input.`);
}

interface Simulator {
  readonly name: string;
  run(design: HdlDesign, cycles: Stimulus, options: RunOptions): Promise<Trace>;
}

async function verilogSimulator(options: SimulateOptions): Promise<Simulator> {
  const icarus = options.simulator === 'netlist' ? null : await findIcarus(options);
  if (icarus !== null) {
    const name = `Icarus Verilog ${icarus.version}`;
    return { name, run: (...request) => simulateInIcarus(icarus, ...request) };
  }
  if (options.simulator === 'icarus') {
    throw new ToolError('Icarus Verilog is not installed; run "shiftadd setup".');
  }
  const name = `built-in simulator on the netlist from YoWASP Yosys ${yosys.version()}`;
  return { name, run: simulateNetlist };
}

async function vhdlSimulator(options: SimulateOptions): Promise<Simulator> {
  if (options.simulator !== undefined) {
    throw new InputError(
      `The ${options.simulator} simulator reads no VHDL; choose none, and GHDL is used.`,
    );
  }
  const ghdl = await findGhdl(options);
  if (ghdl === null) {
    throw new ToolError('GHDL, which simulates VHDL, is not installed; run "shiftadd setup".');
  }
  return { name: `GHDL ${ghdl.version}`, run: (...request) => simulateInGhdl(ghdl, ...request) };
}

export async function simulate(
  design: HdlDesign,
  cycles: Stimulus,
  options: SimulateOptions = {},
): Promise<Simulation> {
  checkStimulus(design, cycles);
  const choose = languageOf(design) === 'vhdl' ? vhdlSimulator : verilogSimulator;
  const { name, run } = await choose(options);
  options.progress?.(`Simulating ${cycles.length} cycles of ${design.top}: ${name}`);
  return { simulator: name, cycles: await run(design, cycles, options) };
}
