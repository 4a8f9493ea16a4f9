import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ToolError } from '../errors.ts';
import type { RunOptions } from '../hdl-design.ts';
import { ROOT_LINK, unpackedProgram } from './debian.ts';
import { findUnlessBroken, type Installable, type Installed } from './installable.ts';
import { type NativeProgram, nativeTool, requireOnPath } from './native.ts';
import { type Files, probeOptions, type ToolRun } from './tool.ts';

export interface OpenSta extends Installed {
  /** Runs Tcl commands in a folder that holds the files. The first error throws a ToolError. */
  run(commands: readonly string[], files: Files, options?: RunOptions): Promise<ToolRun>;
}

const NAME = 'OpenSTA';
const FINISHED = 'shiftadd: finished';
const TCL_FOLDERS = 'usr/share/tcltk';

/** Left to itself, OpenSTA goes on after an error and ends with status 0. */
function guarded(commands: readonly string[]): string {
  const handler = '} failure]} { puts "Error: $failure" }';
  return ['if {[catch {', ...commands, `puts "${FINISHED}"`, handler, ''].join('\n');
}

function runnerOf(program: NativeProgram): OpenSta['run'] {
  const tool = nativeTool(program);
  return async (commands, files, options) => {
    const args = ['-no_init', '-no_splash', '-exit', 'script.tcl'];
    const run = await tool.run(args, { ...files, 'script.tcl': guarded(commands) }, options);
    const error = /^Error:? *(?:Error:? *)?(.*?)\.?$/m.exec(run.log)?.[1];
    if (error === undefined && run.log.includes(FINISHED)) return run;
    throw new ToolError(`${NAME} failed: ${error || 'it did not finish its script'}.`, run.log);
  };
}

async function probeOpenSta(program: NativeProgram, options: RunOptions): Promise<OpenSta> {
  const run = runnerOf(program);

  const { log } = await run(['puts "version [sta::version]"'], {}, probeOptions(options));
  const version = /^version (\S+)/m.exec(log)?.[1] ?? 'unknown';
  return { version, location: program.path, run };
}

async function openStaOnPath(options: RunOptions): Promise<OpenSta> {
  return probeOpenSta({ name: NAME, path: await requireOnPath('sta') }, options);
}

/** A Tcl that was unpacked with it looks for its own scripts where it would have been installed. */
function tclEnvironment(root: string): Record<string, string> {
  const parent = join(root, TCL_FOLDERS);
  const names = existsSync(parent) ? readdirSync(parent) : [];
  const tcl = names.find((name) => existsSync(join(parent, name, 'init.tcl')));
  return tcl === undefined ? {} : { TCL_LIBRARY: `${ROOT_LINK}/${TCL_FOLDERS}/${tcl}` };
}

async function unpackedOpenSta(root: string, options: RunOptions): Promise<OpenSta> {
  const program = unpackedProgram(root, 'sta');
  const env = { ...program.env, ...tclEnvironment(root) };
  return probeOpenSta({ ...program, name: NAME, env }, options);
}

export const openSta: Installable<OpenSta> = {
  name: NAME,
  purpose: 'times standard cells for --measure',
  folder: 'opensta',
  debianPackage: { name: 'opensta' },
  elsewhere: 'Build it from https://github.com/parallaxsw/OpenSTA, and put sta on the PATH.',
  onSystem: openStaOnPath,
  unpacked: unpackedOpenSta,
};

export function findOpenSta(options: RunOptions = {}): Promise<OpenSta | null> {
  return findUnlessBroken(openSta, options);
}
