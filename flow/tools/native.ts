import { constants } from 'node:fs';
import { access, mkdtemp, readdir, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { ToolError } from '../errors.ts';
import { type Program, runProcess } from './process.ts';
import type { Files, Tool, ToolOptions, ToolRun } from './tool.ts';

export interface NativeProgram extends Program {
  /** Arguments that come before those of each run. */
  readonly args?: readonly string[];
  /** Symbolic links to make in the working folder, from name to target. */
  readonly links?: Record<string, string>;
}

async function makeWorkFolder(): Promise<string> {
  try {
    return await mkdtemp(join(tmpdir(), 'shiftadd-'));
  } catch (error) {
    throw new ToolError(
      `No folder can be made in ${tmpdir()}; set TMPDIR to a folder that you can write to.`,
      String(error),
    );
  }
}

async function readNewFiles(folder: string, given: Files): Promise<Files> {
  const files: Files = {};
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (!entry.isFile() || Object.hasOwn(given, entry.name)) continue;
    files[entry.name] = await readFile(join(folder, entry.name), 'utf8');
  }
  return files;
}

/**
 * Runs a program once for each list of arguments, in one temporary folder, which is removed
 * whatever happens. So a step finds what the earlier ones have made, be it text or not.
 */
export async function runSteps(
  program: NativeProgram,
  steps: readonly (readonly string[])[],
  files: Files,
  options: ToolOptions = {},
): Promise<ToolRun> {
  const folder = await makeWorkFolder();
  try {
    for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text);
    for (const [name, target] of Object.entries(program.links ?? {})) {
      await symlink(target, join(folder, name));
    }
    const runs = [];
    for (const args of steps) {
      runs.push(await runProcess(program, [...(program.args ?? []), ...args], folder, options));
    }
    const made = await readNewFiles(folder, files);
    if (options.stdoutFile !== undefined) {
      made[options.stdoutFile] = runs.map(({ stdout }) => stdout).join('\n');
    }
    const logs = runs.map(({ log }) => log).filter(Boolean);
    return { files: made, log: logs.join('\n') };
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Each run has a temporary folder of its own. */
export function nativeTool(program: NativeProgram): Tool {
  return { run: (args, files, options) => runSteps(program, [args], files, options) };
}

export async function findOnPath(command: string): Promise<string | null> {
  const fileName = process.platform === 'win32' ? `${command}.exe` : command;
  for (const folder of (process.env.PATH ?? '').split(delimiter).filter(Boolean)) {
    const path = resolve(folder, fileName);
    try {
      await access(path, constants.X_OK);
      return path;
    } catch {
      // Not in this folder.
    }
  }
  return null;
}

export async function requireOnPath(command: string): Promise<string> {
  const path = await findOnPath(command);
  if (path === null) throw new ToolError(`${command} is not on the PATH.`);
  return path;
}
