import { InputError } from '../../generators/errors.ts';
import { PLAIN_ADDERS_MACRO } from '../../generators/hdl/ripple-module.ts';
import { ToolError } from '../errors.ts';
import {
  checkNames,
  type HdlDesign,
  languageOf,
  type Port,
  type RunOptions,
  sourceFiles,
} from '../hdl-design.ts';
import type { Files, ToolRun } from './tool.ts';
import { chooseYosys } from './toolchain.ts';
import type { Module } from './yosys-json.ts';

/** Its `files` are those that the commands wrote. */
export interface ScriptRun extends ToolRun {
  readonly modules: Record<string, Module>;
  /** Every command that ran. */
  readonly script: readonly string[];
}

export interface Synthesis extends ScriptRun {
  /** The top module. */
  readonly module: Module;
}

const NETLIST_FILE = 'netlist.json';

/** Flattens the modules that ask to be kept, too. */
export const FLATTEN_ALL = [
  'setattr -unset keep_hierarchy',
  'setattr -mod -unset keep_hierarchy',
  'flatten',
];

export const DELETE_NON_HARDWARE =
  'delete t:$scopeinfo t:$print t:$check t:$assert t:$assume t:$cover';

function checkPorts(design: HdlDesign, module: Module, log: string): void {
  const check = ({ name, width }: Port, direction: string): void => {
    const port = module.ports[name];
    if (port?.direction === direction && port.bits.length === width) return;
    throw new ToolError(`Yosys finds no ${width}-bit ${direction} ${name} in ${design.top}.`, log);
  };
  if (design.clock !== null) check({ name: design.clock, width: 1 }, 'input');
  for (const port of design.inputs) check(port, 'input');
  for (const port of design.outputs) check(port, 'output');
}

export function noNetlist(log: string): ToolError {
  return new ToolError(
    'Yosys reported no error, but its netlist is empty or cannot be read; check that it is a working Yosys.',
    log,
  );
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isModule(value: unknown): value is Module {
  return isObject(value) && [value.ports, value.cells, value.netnames].every(isObject);
}

function modulesIn(netlist: string, log: string): ScriptRun['modules'] {
  let document: unknown;
  try {
    document = JSON.parse(netlist);
  } catch {
    throw noNetlist(log);
  }
  const modules = isObject(document) && isObject(document.modules) ? document.modules : {};
  const all = Object.values(modules);
  if (all.length === 0 || !all.every(isModule)) throw noNetlist(log);
  return modules as ScriptRun['modules'];
}

export function moduleOf({ modules, log }: ScriptRun, name: string): Module {
  if (Object.hasOwn(modules, name)) return modules[name];
  throw new ToolError(`Yosys finds no module ${name}.`, log);
}

/** Runs the commands in a folder that holds `given`, and gives the modules that they leave. */
export async function runScript(
  commands: readonly string[],
  given: Files,
  options: RunOptions,
): Promise<ScriptRun> {
  const yosys = await chooseYosys(options);
  // YoWASP copies a file whole at every write, so the netlist leaves by standard output.
  const script = [...commands, 'write_json'];
  const run = await yosys.run(
    ['-v', '3', '-s', 'script.ys'],
    { ...given, 'script.ys': script.join('\n') + '\n' },
    { ...options, stdoutFile: NETLIST_FILE },
  );
  const { [NETLIST_FILE]: netlist, ...files } = run.files;
  return { modules: modulesIn(netlist, run.log), script, files, log: run.log };
}

/** One command for each run of files in one language, so that macros are met in their order. */
function readCommands(design: HdlDesign): string[] {
  const givenNames = Object.keys(design.files);
  const runs: { command: string; names: string[] }[] = [];
  Object.keys(sourceFiles(design)).forEach((name, index) => {
    const command = isSystemVerilog(givenNames[index]) ? 'read_verilog -sv' : 'read_verilog';
    if (runs.at(-1)?.command !== command) runs.push({ command, names: [] });
    runs[runs.length - 1].names.push(name);
  });
  return runs.map(({ command, names }) => [command, ...names].join(' '));
}

/**
 * Reads a design and runs the commands, which can read the files in `extras`. Give those a plus sign
 * in their name where they end in .v, so that they never meet a source. A generated design's adders
 * of gates are for stock cell mapping alone, so the macro that turns them off is defined by default.
 */
export async function synthesise(
  design: HdlDesign,
  commands: readonly string[],
  options: RunOptions,
  extras: Files = {},
): Promise<Synthesis> {
  const definitions = design.keepsGates ? [] : [`verilog_defines -D${PLAIN_ADDERS_MACRO}`];
  checkNames(design);
  if (languageOf(design) === 'vhdl') {
    throw new InputError(`Yosys reads no VHDL; give ${design.top} in Verilog.`);
  }
  const given = { ...extras, ...sourceFiles(design) };
  const run = await runScript(
    [...definitions, ...readCommands(design), ...commands],
    given,
    options,
  );
  const module = moduleOf(run, design.top);
  checkPorts(design, module, run.log);
  return { ...run, module };
}

export function isSystemVerilog(name: string): boolean {
  return /\.sv$/i.test(name);
}
