// How a run ends: exit statuses, error messages, and interruption.
import { constants } from 'node:os';
import { CommanderError } from 'commander';
import { ToolError } from '../flow/errors.ts';
import type { RunOptions } from '../flow/hdl-design.ts';
import { CheckError, InputError, WrongGraphError } from '../generators/errors.ts';
import { remark } from './output.ts';

export const EXIT = { checkFailed: 1, wrongInput: 2, toolFailed: 3 } as const;

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const LOG_LINES_SHOWN = 40;

class Interruption extends Error {
  readonly signal: NodeJS.Signals;

  constructor(signal: NodeJS.Signals) {
    super('Interrupted.');
    this.signal = signal;
  }
}

/**
 * Runs tools so that a signal ends them and removes their files. Signals are caught for that long
 * only, since a handler would keep Ctrl-C from ending a solver, which never yields.
 */
export async function withTools<Result>(
  work: (options: RunOptions) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const interrupt = (signal: NodeJS.Signals): void => controller.abort(new Interruption(signal));
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    const result = await work({ signal: controller.signal, progress: remark });
    controller.signal.throwIfAborted();
    return result;
  } catch (error) {
    throw controller.signal.reason ?? error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}

/** Prints what went wrong, never as a stack trace, and gives the exit status. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.wrongInput;
  if (error instanceof ToolError && error.log) {
    remark(...error.log.trimEnd().split('\n').slice(-LOG_LINES_SHOWN));
  }
  const message = error instanceof Error ? error.message : String(error);
  const expected = [InputError, ToolError, WrongGraphError, Interruption].some(
    (kind) => error instanceof kind,
  );
  remark(`shiftadd: ${expected ? '' : 'Internal fault, please report it: '}${message}`);
  if (error instanceof Interruption) return 128 + constants.signals[error.signal];
  if (error instanceof InputError) return EXIT.wrongInput;
  return error instanceof CheckError ? EXIT.checkFailed : EXIT.toolFailed;
}

export async function runToExit(main: () => Promise<unknown>): Promise<void> {
  // A reader such as `head` may close the pipe early, which is no fault.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    process.exit(error.code === 'EPIPE' ? (process.exitCode ?? 0) : report(error));
  });
  try {
    await main();
  } catch (error) {
    process.exitCode = report(error);
  }
}
