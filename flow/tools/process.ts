// Runs one process to its end, and turns every way in which that can go wrong into one sentence.
import { createInterface } from 'node:readline';
import { execa } from 'execa';
import { ToolError } from '../errors.ts';
import { type Cleanup, HAS_GROUPS, startGuard } from './guard.ts';
import { DEFAULT_TIMEOUT_SECONDS, type ToolOptions } from './tool.ts';

export interface Program {
  /** What messages call it. */
  readonly name: string;
  readonly path: string;
  readonly env?: Record<string, string>;
  /** Finds its error in the log, where it does not call it one. */
  readonly errorPattern?: RegExp;
}

interface Ending {
  readonly exitCode?: number;
  readonly signal?: string;
  readonly code?: string;
}

interface Output {
  readonly log: string;
  readonly stdout: string;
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

/** In a group of its own, since any program may be a script that starts others. */
async function runInGroup(
  program: Program,
  args: readonly string[],
  folder: string,
  options: ToolOptions,
  started: (leader: number | undefined) => void,
): Promise<Output> {
  const { signal, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = options;
  signal?.throwIfAborted();
  const child = execa(program.path, args, {
    cwd: folder,
    env: program.env,
    stdin: 'ignore',
    all: options.stdoutFile === undefined,
    detached: HAS_GROUPS,
    killSignal: 'SIGKILL',
    maxBuffer: 500_000_000,
    reject: false,
  });
  started(child.pid);
  if (options.watch !== undefined) createInterface(child.stderr).on('line', options.watch);

  const kill = (): void => {
    if (HAS_GROUPS && child.pid !== undefined) killGroup(child.pid);
    else child.kill();
  };
  let timedOut = false;
  const expire = (): void => {
    timedOut = true;
    kill();
  };
  const timer = setTimeout(expire, Math.min(timeoutSeconds * 1000, LONGEST_TIMER_MS));
  signal?.addEventListener('abort', kill);
  // What it leaves running would hold its pipes open, and outlive the guard.
  child.on('exit', kill);
  const result = await child;
  clearTimeout(timer);
  signal?.removeEventListener('abort', kill);

  signal?.throwIfAborted();
  const log = result.all ?? result.stderr ?? '';
  if (timedOut) throw new ToolError(`${program.name} did not finish in ${timeoutSeconds} s.`, log);
  if (result.failed) throw new ToolError(describeFailure(program, result, log), log);
  return { log, stdout: result.stdout };
}

/** If this process dies meanwhile, the program ends with all that it started, and `cleanup` runs. */
export async function runProcess(
  program: Program,
  args: readonly string[],
  folder: string,
  options: ToolOptions,
  cleanup?: Cleanup,
): Promise<Output> {
  const guard = startGuard(cleanup);
  try {
    return await runInGroup(program, args, folder, options, guard.watch);
  } finally {
    await guard.release();
  }
}
