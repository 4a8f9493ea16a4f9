import type { RunOptions } from '../hdl-design.ts';
import { installableLibrary } from '../measure/cells/library-file.ts';
import { listTargets } from '../targets.ts';
import { isDebian, type System, thisSystem } from './debian.ts';
import { ghdl } from './ghdl.ts';
import { icarus } from './icarus.ts';
import { findInstalled, type Installable } from './installable.ts';
import { findOnPath } from './native.ts';
import { openSta } from './opensta.ts';
import { nullIfToolFails } from './tool.ts';
import { chooseNextpnr, chooseYosys, type ChosenTool } from './toolchain.ts';
import { nextpnr, yosys, type YowaspTool } from './yowasp.ts';

export interface ToolStatus {
  readonly name: string;
  readonly purpose: string;
  readonly found: boolean;
  readonly required: boolean;
  readonly version: string | null;
  readonly location: string | null;
  /** What to do about a tool that is not found. */
  readonly advice: string | null;
}

const LEAST_NODE = '20.19';

/** Everything that setup can get. */
export function installables(): Installable[] {
  const libraries = listTargets().map((target) =>
    target.kind === 'cells' ? installableLibrary(target) : null,
  );
  return [icarus, ghdl, openSta, ...libraries.filter((library) => library !== null)];
}

/** What to type on a system, or on any where it is not a known one. */
export function installAdvice(wanted: Installable, { families }: System): string {
  const commands: Record<string, string> = {
    debian: `sudo apt install ${wanted.debianPackage.name}`,
    ...wanted.commands,
  };
  const family = families.find((name) => Object.hasOwn(commands, name));
  if (family !== undefined) {
    const path = family === 'win32' ? ', and add its bin folder to the PATH' : '';
    return `Run "${commands[family]}"${path}.`;
  }
  const quoted = Object.values(commands).map((command) => `"${command}"`);
  return wanted.elsewhere ?? `Install it with your package manager, as in ${quoted.join(', ')}.`;
}

function nodeStatus(): ToolStatus {
  const version = process.versions.node;
  const found = version.localeCompare(LEAST_NODE, 'en', { numeric: true }) >= 0;
  return {
    name: 'Node',
    purpose: 'runs shiftadd',
    found,
    required: true,
    version,
    location: process.execPath,
    advice: found ? null : `Install Node ${LEAST_NODE} or later.`,
  };
}

function statusOf(
  { name, purpose }: Pick<ToolStatus, 'name' | 'purpose'>,
  required: boolean,
  installed: Pick<ToolStatus, 'version' | 'location'> | null,
  adviceIfMissing: string | null,
): ToolStatus {
  const { version = null, location = null } = installed ?? {};
  const found = installed !== null;
  return {
    name,
    purpose,
    found,
    required,
    version,
    location,
    advice: found ? null : adviceIfMissing,
  };
}

function yowaspStatus({ name, locate, packageName }: YowaspTool, purpose: string): ToolStatus {
  return statusOf({ name, purpose }, true, locate(), `Run "npm install" to get ${packageName}.`);
}

function adviceOn(wanted: Installable, fetchFailure: string | undefined): string {
  if (fetchFailure === undefined && isDebian()) return 'Run "shiftadd setup", which needs no root.';
  return [fetchFailure, installAdvice(wanted, thisSystem())].filter(Boolean).join(' ');
}

/** Nothing needs a native tool, so there is no advice on a missing one. */
async function nativeStatus(
  command: string,
  choose: (options: RunOptions) => Promise<ChosenTool>,
  options: RunOptions,
): Promise<ToolStatus> {
  const native = { yosys: command, nextpnr: command };
  const tool = await choose({ ...options, native }).catch(nullIfToolFails);
  const purpose = 'optional; can be chosen in place of the WebAssembly one';
  const installed = tool && { version: tool.entry[command], location: await findOnPath(command) };
  return statusOf({ name: `native ${command}`, purpose }, false, installed, null);
}

/** `fetchFailures` holds, by name, the sentence that says why setup could not get something. */
export async function toolStatuses(
  options: RunOptions = {},
  fetchFailures: ReadonlyMap<string, string> = new Map(),
): Promise<ToolStatus[]> {
  return Promise.all([
    nodeStatus(),
    yowaspStatus(yosys, 'synthesises for --measure'),
    yowaspStatus(nextpnr, 'places and routes for --measure'),
    ...installables().map(async (wanted) => {
      const advice = adviceOn(wanted, fetchFailures.get(wanted.name));
      return statusOf(wanted, false, await findInstalled(wanted, options), advice);
    }),
    nativeStatus('yosys', chooseYosys, options),
    nativeStatus('nextpnr-ice40', chooseNextpnr, options),
  ]);
}
