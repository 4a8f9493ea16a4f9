import { constants } from 'node:fs';
import { access, rm } from 'node:fs/promises';
import { delimiter, resolve } from 'node:path';
import { NotInstalled, ToolError } from '../errors.ts';
import { removalOf } from './guard.ts';
import { keepFiles } from './keep.ts';
import { type Program, runProcess } from './process.ts';
import { type Files, type Tool, toolFailure, type ToolOptions, type ToolRun } from './tool.ts';
import { fillFolder, makeWorkFolder, readNewFiles, requireRoom } from './work-folder.ts';

export interface NativeProgram extends Program {
  /** Arguments that come before those of each run. */
  readonly args?: readonly string[];
  /** Symbolic links to make in the working folder, from name to target. */
  readonly links?: Record<string, string>;
}

type Steps = readonly (readonly string[])[];

/** It starts with the arguments, by which the run can be repeated. */
function logFile({ name }: NativeProgram, steps: Steps, log: string): Files {
  const commands = steps.map((args) => `# ${name} ${args.join(' ')}`);
  return { [`${name.toLowerCase()}.log`]: [...commands, log, ''].join('\n') };
}

async function runInFolder(
  program: NativeProgram,
  steps: Steps,
  folder: string,
  options: ToolOptions,
): Promise<{ log: string; stdout: string }> {
  const runs = [];
  for (const args of steps) {
    const all = [...(program.args ?? []), ...args];
    runs.push(await runProcess(program, all, folder, options, removalOf(folder)));
  }
  const logs = runs.map(({ log }) => log).filter(Boolean);
  return { log: logs.join('\n'), stdout: runs.map(({ stdout }) => stdout).join('\n') };
}

/**
 * Runs a program once for each list of arguments, in one temporary folder, which is removed
 * whatever happens. So a step finds what the earlier ones have made, be it text or not.
 */
export async function runSteps(
  program: NativeProgram,
  steps: Steps,
  files: Files,
  options: ToolOptions = {},
): Promise<ToolRun> {
  await keepFiles(files, options);
  const folder = await makeWorkFolder();
  try {
    await fillFolder(folder, files, program.links);
    const run = await runInFolder(program, steps, folder, options).catch(toolFailure);
    await keepFiles(logFile(program, steps, run.log), options);
    if (run instanceof ToolError) {
      await requireRoom(folder, run);
      if (options.keep !== undefined) await keepFiles(await readNewFiles(folder, files), options);
      throw run;
    }
    await requireRoom(folder);
    const made = await readNewFiles(folder, files);
    if (options.stdoutFile !== undefined) made[options.stdoutFile] = run.stdout;
    await keepFiles(made, options);
    return { files: made, log: run.log };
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
  if (path === null) throw new NotInstalled(`${command} is not on the PATH.`);
  return path;
}
