import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ToolError } from '../errors.ts';
import type { RunOptions } from '../hdl-design.ts';
import { unpackedProgram } from './debian.ts';
import { findUnlessBroken, type Installable, type Installed } from './installable.ts';
import { type NativeProgram, nativeTool, requireOnPath, runSteps } from './native.ts';
import { type Files, probeOptions, type Tool, type ToolRun } from './tool.ts';

export interface Ghdl extends Installed, Tool {
  /** Analyses the sources as VHDL-2008, in their order, and runs the entity `top` beside `data`. */
  simulate(top: string, sources: Files, data: Files, options?: RunOptions): Promise<ToolRun>;
}

const NAME = 'GHDL';
const BACK_ENDS = ['mcode', 'llvm', 'gcc'];
const ERROR_PATTERN = /^\S+:\d+:\d+:(?!warning|note|@)|\((assertion|report) failure\)/;

const PROBE = `library ieee;
use ieee.std_logic_1164.all;
entity probe is end;
architecture trial of probe is begin
  assert false report "answer " & to_hstring(std_logic_vector'(8d"66")) severity note;
end;
`;

/** Two steps, since only the mcode back end can analyse and run in one. */
function simulatorOf(program: NativeProgram): Ghdl['simulate'] {
  return (top, sources, data, options) => {
    const analyse = ['-a', '--std=08', ...Object.keys(sources)];
    const run = ['--elab-run', '--std=08', top, '--ieee-asserts=disable'];
    return runSteps(program, [analyse, run], { ...sources, ...data }, options);
  };
}

/** A GHDL counts only once it has simulated something that needs its IEEE library. */
async function probeGhdl(found: NativeProgram, given: RunOptions): Promise<Ghdl> {
  const program = { ...found, name: NAME, errorPattern: ERROR_PATTERN };
  const { run } = nativeTool(program);
  const simulate = simulatorOf(program);
  const options = probeOptions(given);
  const { log } = await simulate('probe', { 'probe.vhd': PROBE }, {}, options);
  if (!log.includes('answer 42')) {
    throw new ToolError(`${program.path} does not simulate a trivial design.`, log);
  }
  const banner = await run(['--version'], {}, options);
  const version = /^GHDL (\S+)/m.exec(banner.log)?.[1] ?? 'unknown';
  return { version, location: program.path, run, simulate };
}

async function ghdlOnPath(options: RunOptions): Promise<Ghdl> {
  return probeGhdl({ name: NAME, path: await requireOnPath('ghdl') }, options);
}

/** Debian's `ghdl` is a script that picks a back end, and fails in a folder with a space. */
async function unpackedGhdl(root: string, options: RunOptions): Promise<Ghdl> {
  const commands = BACK_ENDS.map((backEnd) => `ghdl-${backEnd}`);
  const command = commands.find((name) => existsSync(join(root, 'usr', 'bin', name)));
  if (command === undefined) throw new ToolError(`There is no ${NAME} in ${root}.`);
  return probeGhdl(unpackedProgram(root, command), options);
}

export const ghdl: Installable<Ghdl> = {
  name: NAME,
  purpose: 'simulates VHDL for --verify',
  folder: 'ghdl',
  debianPackage: {
    name: 'ghdl',
    // mcode needs no linker, but exists for x86 alone.
    parts: ['ghdl-common', process.arch === 'x64' ? 'ghdl-mcode' : 'ghdl-llvm'],
  },
  commands: { fedora: 'sudo dnf install ghdl' },
  elsewhere: 'Get it from https://github.com/ghdl/ghdl/releases, and put ghdl on the PATH.',
  onSystem: ghdlOnPath,
  unpacked: unpackedGhdl,
};

export function findGhdl(options: RunOptions = {}): Promise<Ghdl | null> {
  return findUnlessBroken(ghdl, options);
}
