import { FolderError, ToolError } from '../errors.ts';
import type { RunOptions } from '../hdl-design.ts';

/** From a file's name to its text. */
export type Files = Record<string, string>;

export interface ToolOptions extends RunOptions {
  /** Gives standard output back as a file of this name, and keeps it out of the log. */
  readonly stdoutFile?: string;
  /** Sees each line of standard error as it comes. */
  readonly watch?: (line: string) => void;
}

export interface ToolRun {
  /** The files that the tool made. */
  readonly files: Files;
  readonly log: string;
}

/** The one shape of every driver, WebAssembly or native. A run that fails throws a ToolError. */
export interface Tool {
  run(args: readonly string[], files: Files, options?: ToolOptions): Promise<ToolRun>;
}

/** More lets larger designs finish, which take minutes, and waits longer for a hung tool. */
export const DEFAULT_TIMEOUT_SECONDS = 1800;

/** For the trial run that shows whether a tool works, which takes well under this time. */
export function probeOptions({ signal }: RunOptions): RunOptions {
  return { signal, timeoutSeconds: 60 };
}

/** For `catch`: a tool's own failure becomes a value, and any other error is thrown on. */
export function toolFailure(error: unknown): ToolError {
  if (error instanceof ToolError && !(error instanceof FolderError)) return error;
  throw error;
}

export function nullIfToolFails(error: unknown): null {
  toolFailure(error);
  return null;
}
