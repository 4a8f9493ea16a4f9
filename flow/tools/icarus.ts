import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ToolError } from '../errors.ts';
import type { RunOptions } from '../hdl-design.ts';
import { libraryFolders, ROOT_LINK, unpackedProgram } from './debian.ts';
import { findInstalled, type Installable, type Installed } from './installable.ts';
import { type NativeProgram, nativeTool, requireOnPath } from './native.ts';
import { probeOptions, type Tool } from './tool.ts';

export interface Icarus extends Installed {
  readonly iverilog: Tool;
  readonly vvp: Tool;
}

const PROBE = 'module probe; initial $display("product %0d", 6 * 7); endmodule\n';

/** An Icarus counts only once it has compiled and simulated something. Throws where it cannot. */
async function probeIcarus(
  compiler: NativeProgram,
  runtime: NativeProgram,
  given: RunOptions,
): Promise<Icarus> {
  // iverilog hands the names of its temporary files to a shell, and leaves them if it is killed.
  const env = { ...compiler.env, TMP: '.', TMPDIR: '.', TEMP: '.' };
  const iverilog = nativeTool({ ...compiler, env });
  const vvp = nativeTool(runtime);
  const options = probeOptions(given);
  const { files } = await iverilog.run(
    ['-o', 'probe.vvp', 'probe.v'],
    { 'probe.v': PROBE },
    options,
  );
  const { log } = await vvp.run(['-n', 'probe.vvp'], files, options);
  if (!log.includes('product 42')) {
    throw new ToolError(`${runtime.path} does not simulate a trivial design.`, log);
  }
  const version = /^:ivl_version "([^\s"]+)/m.exec(files['probe.vvp'])?.[1] ?? 'unknown';
  return { version, location: compiler.path, iverilog, vvp };
}

async function icarusOnPath(options: RunOptions): Promise<Icarus> {
  const [compiler, runtime] = [await requireOnPath('iverilog'), await requireOnPath('vvp')];
  return probeIcarus({ name: 'iverilog', path: compiler }, { name: 'vvp', path: runtime }, options);
}

async function unpackedIcarus(root: string, options: RunOptions): Promise<Icarus> {
  const libraries = libraryFolders(root).find((folder) => existsSync(join(root, folder, 'ivl')));
  if (libraries === undefined) throw new ToolError(`There is no Icarus in ${root}.`);
  const modules = `${ROOT_LINK}/${libraries}/ivl`;
  return probeIcarus(
    { ...unpackedProgram(root, 'iverilog'), args: ['-B', modules] },
    { ...unpackedProgram(root, 'vvp'), args: ['-M', '.', '-M', modules] },
    options,
  );
}

export const icarus: Installable<Icarus> = {
  name: 'Icarus Verilog',
  purpose: 'simulates for --verify; the built-in simulator stands in for it',
  folder: 'icarus',
  debianPackage: { name: 'iverilog' },
  commands: {
    fedora: 'sudo dnf install iverilog',
    arch: 'sudo pacman -S iverilog',
    darwin: 'brew install icarus-verilog',
    win32: 'winget install Icarus.Verilog',
  },
  onSystem: icarusOnPath,
  unpacked: unpackedIcarus,
};

export function findIcarus(options: RunOptions = {}): Promise<Icarus | null> {
  return findInstalled(icarus, options);
}
