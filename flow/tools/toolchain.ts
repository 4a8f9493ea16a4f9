// Which Yosys and nextpnr run: those of YoWASP, unless the options name installed ones.
import { basename, resolve } from 'node:path';
import { ToolError } from '../errors.ts';
import type { RunOptions } from '../hdl-design.ts';
import { findOnPath, nativeTool } from './native.ts';
import { probeOptions, type Tool, toolFailure } from './tool.ts';
import { nextpnr, yosys, type YowaspTool } from './yowasp.ts';

export interface ChosenTool extends Tool {
  /** Its name and version, as a record lists them under `tools`. */
  readonly entry: Readonly<Record<string, string>>;
}

interface NativeKind {
  /** Its usual command, which stands for it in a record. */
  readonly key: string;
  readonly versionFlag: string;
  readonly versionLine: RegExp;
}

const NATIVE_YOSYS: NativeKind = {
  key: 'yosys',
  versionFlag: '-V',
  versionLine: /^Yosys (\d+\.\d+[^\s,]*(?: \(git sha1 \w+\))?)/m,
};

const NATIVE_NEXTPNR: NativeKind = {
  key: 'nextpnr-ice40',
  versionFlag: '--version',
  versionLine: /Next Generation Place and Route \((?:Version|git sha1) ([^)]+)\)/,
};

async function locate(command: string, { name }: YowaspTool): Promise<string> {
  // Tools run in a folder of their own, where a relative path would lead nowhere.
  const path = basename(command) === command ? await findOnPath(command) : resolve(command);
  if (path !== null) return path;
  throw new ToolError(
    `There is no command ${JSON.stringify(command)} on the PATH; give the path of ${name}.`,
  );
}

async function choose(
  packaged: YowaspTool,
  kind: NativeKind,
  command: string | undefined,
  options: RunOptions,
): Promise<ChosenTool> {
  if (command === undefined) {
    return { run: packaged.run, entry: { [packaged.packageName]: packaged.version() } };
  }
  const { name } = packaged;
  const path = await locate(command, packaged);
  // Yosys starts ABC, whose temporary files must go with the working folder.
  const { run } = nativeTool({ name, path, env: { TMPDIR: '.' } });

  const { log } = await run([kind.versionFlag], {}, probeOptions(options)).catch(
    (error: unknown) => {
      const failure = toolFailure(error);
      throw new ToolError(`${path} does not work as ${name}. ${failure.message}`, failure.log);
    },
  );
  const version = kind.versionLine.exec(log)?.[1];
  if (version === undefined) {
    throw new ToolError(`${path} does not work as ${name}: it prints no version of it.`, log);
  }
  return { run, entry: { [kind.key]: version } };
}

export function chooseYosys(options: RunOptions): Promise<ChosenTool> {
  return choose(yosys, NATIVE_YOSYS, options.native?.yosys, options);
}

export function chooseNextpnr(options: RunOptions): Promise<ChosenTool> {
  return choose(nextpnr, NATIVE_NEXTPNR, options.native?.nextpnr, options);
}
