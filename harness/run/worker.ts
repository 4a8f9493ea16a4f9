// A program of its own, which takes steps from its parent one at a time. SIGTERM ends it and its tools.
import { Worker } from 'node:worker_threads';
import { ToolError } from '../../flow/errors.ts';
import { measureGenerated } from '../../flow/measure/generated.ts';
import { locateModule, runModule } from '../../flow/outside/module.ts';
import { verify } from '../../flow/verify/verify.ts';
import { ClockError, InputError, WrongGraphError } from '../../generators/errors.ts';
import type { RunOutside } from '../../generators/solvers/outside/module.ts';
import { generatorFingerprint } from './fingerprint.ts';
import { generate } from './generate.ts';
import { measureRtl, prepareRtl } from './rtl.ts';
import type { Done, Failure, Reply, Step } from './steps.ts';

/** A solver never yields, so only another thread can notice that the parent was killed. */
const WATCHDOG = `setInterval(() => {
  if (process.ppid !== ${process.ppid}) process.kill(process.pid, 'SIGTERM');
}, 500)`;

/** The signal is caught for that long only, since a handler would keep it from ending a solver. */
async function endingTools<Value>(work: (signal: AbortSignal) => Promise<Value>): Promise<Value> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  process.on('SIGTERM', abort);
  try {
    return await work(controller.signal);
  } finally {
    process.off('SIGTERM', abort);
    if (controller.signal.aborted) process.kill(process.pid, 'SIGTERM');
  }
}

function runnerOf({
  order: { module, options },
  options: tools,
}: Step & { kind: 'generate' }): RunOutside | undefined {
  if (!module) return undefined;
  if (locateModule(module.paths[0]).hash !== module.hash) {
    throw new ToolError(`${module.label} changed during the experiment; run it again.`);
  }
  const { timeLimit } = options;
  return (problem) =>
    endingTools((signal) => runModule(module, problem, { ...tools, timeLimit, signal }));
}

function withTools(
  step: Exclude<Step, { kind: 'generate' }>,
  signal: AbortSignal,
): Promise<Done['value']> {
  const options = { ...step.options, signal };
  if (step.kind === 'prepare') return prepareRtl(step.order, options);
  if (step.kind === 'measure-rtl') return measureRtl(step.design, step.target, options);
  const { design, sources, verilog = sources } = step.hdl;
  return step.kind === 'verify'
    ? verify(design, sources, options)
    : measureGenerated(design, verilog, step.target, options);
}

function valueOf(step: Step): Promise<Done['value']> {
  if (step.kind !== 'generate') return endingTools((signal) => withTools(step, signal));
  if (step.fingerprint === generatorFingerprint()) return generate(step.order, runnerOf(step));
  throw new ToolError("The generator's code changed during the experiment; run it again.");
}

function failureOf(error: unknown): Failure {
  if (error instanceof ToolError) return { reason: error.message, log: error.log };
  if (error instanceof ClockError) {
    return { reason: error.message, log: '', highestMhz: error.highestMhz };
  }
  if (error instanceof InputError) return { reason: error.message, log: '' };
  if (error instanceof WrongGraphError) return { reason: error.message, log: '', isWrong: true };
  const { message = String(error), stack = '' } = error as Error;
  return { reason: `Internal fault, please report it: ${message}`, log: stack };
}

async function replyTo(step: Step): Promise<Reply> {
  const start = performance.now();
  try {
    return { value: await valueOf(step), seconds: (performance.now() - start) / 1000 };
  } catch (error) {
    return failureOf(error);
  }
}

generatorFingerprint();
new Worker(WATCHDOG, { eval: true, execArgv: [] }).unref();
process.on('message', async (step: Step) => process.send!(await replyTo(step)));
