// Runs one process to its end, and turns every way in which that can go wrong into one sentence.
import { createInterface } from 'node:readline';
import { execa } from 'execa';
import { ToolError } from '../errors.ts';
import { DEFAULT_TIMEOUT_SECONDS, type ToolOptions } from './tool.ts';

export interface Program {
  /** What messages call it. */
  readonly name: string;
  readonly path: string;
  readonly env?: Record<string, string>;
  /** Whether it starts processes of its own, which must end with it. */
  readonly forks?: boolean;
  /** Finds its error in the log, where it does not call it one. */
  readonly errorPattern?: RegExp;
}

interface Ending {
  readonly exitCode?: number;
  readonly signal?: string;
  readonly code?: string;
}

const ERROR_LINES = [/\bERROR:/, /^E: /, /\berror\b/i];
const LONGEST_TIMER_MS = 2 ** 31 - 1;

function errorLine(log: string, ownPattern?: RegExp): string | undefined {
  const lines = log.split('\n');
  for (const pattern of ownPattern ? [ownPattern, ...ERROR_LINES] : ERROR_LINES) {
    const line = lines.find((candidate) => pattern.test(candidate));
    if (line !== undefined) return line.trim().replace(/[.!]+$/, '');
  }
  return undefined;
}

function describeFailure(
  { name, path, errorPattern }: Program,
  ending: Ending,
  log: string,
): string {
  if (ending.signal !== undefined) return `${name} was ended by ${ending.signal}.`;
  if (ending.exitCode === undefined) {
    return `${name} could not be started from ${path} (${ending.code}).`;
  }
  return `${name} failed: ${errorLine(log, errorPattern) ?? `exit status ${ending.exitCode}`}.`;
}

export function killGroup(leader: number): void {
  try {
    process.kill(-leader, 'SIGKILL');
  } catch {
    // The group has ended already.
  }
}

export async function runProcess(
  program: Program,
  args: readonly string[],
  folder: string,
  options: ToolOptions,
): Promise<{ log: string; stdout: string }> {
  const { signal, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = options;
  signal?.throwIfAborted();
  const ownGroup = program.forks === true && process.platform !== 'win32';
  const child = execa(program.path, args, {
    cwd: folder,
    env: program.env,
    stdin: 'ignore',
    all: options.stdoutFile === undefined,
    detached: ownGroup,
    killSignal: 'SIGKILL',
    maxBuffer: 500_000_000,
    reject: false,
  });
  if (options.watch !== undefined) createInterface(child.stderr).on('line', options.watch);

  const kill = (): void => {
    if (ownGroup && child.pid !== undefined) killGroup(child.pid);
    else child.kill();
  };
  let timedOut = false;
  const expire = (): void => {
    timedOut = true;
    kill();
  };
  const timer = setTimeout(expire, Math.min(timeoutSeconds * 1000, LONGEST_TIMER_MS));
  signal?.addEventListener('abort', kill);
  if (ownGroup) process.on('exit', kill);
  const result = await child;
  clearTimeout(timer);
  signal?.removeEventListener('abort', kill);
  process.off('exit', kill);

  signal?.throwIfAborted();
  const log = result.all ?? result.stderr ?? '';
  if (timedOut) throw new ToolError(`${program.name} did not finish in ${timeoutSeconds} s.`, log);
  if (result.failed) throw new ToolError(describeFailure(program, result, log), log);
  return { log, stdout: result.stdout };
}
