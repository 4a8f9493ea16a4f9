import { type ChildProcess, spawn } from 'node:child_process';
import { programArgs } from '../../flow/programs.ts';
import { killGroup } from '../../flow/tools/process.ts';
import type { Failure, Reply, Step } from './steps.ts';

/** In characters. More keep more of a crash's output, in memory for each worker. */
const KEPT_LOG_LENGTH = 20_000;
/** For a worker to end its tools and remove their files. More delays the exit if it hangs. */
const GRACE_MS = 5000;
const HAS_GROUPS = process.platform !== 'win32';

/** The parent's end of a worker. */
export class WorkerProcess {
  private readonly child: ChildProcess;
  private readonly ended: Promise<void>;
  private log = '';
  private death: Failure | null = null;
  private answer: (reply: Reply) => void = () => {};

  constructor(heapMegabytes: number) {
    const args = [`--max-old-space-size=${heapMegabytes}`, ...programArgs('harness/run/worker')];
    this.child = spawn(process.execPath, args, {
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      serialization: 'advanced',
      // In a group of its own, Ctrl-C reaches it through us, and is never taken for a crash.
      detached: HAS_GROUPS,
    });
    this.child.stderr?.on('data', (chunk) => {
      this.log = (this.log + chunk).slice(-KEPT_LOG_LENGTH);
    });
    this.child.on('message', (reply: Reply) => this.answer(reply));
    this.child.on('error', (error) => (this.log += `${error.message}\n`));
    // A worker that crashes leaves its tools behind.
    if (HAS_GROUPS) this.child.on('exit', () => killGroup(this.child.pid!));
    this.ended = new Promise((resolve) => {
      this.child.on('close', (status, signal) => {
        this.death = { reason: this.causeOfDeath(status, signal, heapMegabytes), log: this.log };
        this.answer(this.death);
        resolve();
      });
    });
  }

  get isAlive(): boolean {
    return this.death === null;
  }

  /** A worker that dies meanwhile gives a failure. */
  perform(step: Step): Promise<Reply> {
    return new Promise((resolve) => {
      this.answer = resolve;
      this.child.send?.(step);
    });
  }

  async stop(): Promise<void> {
    this.child.kill('SIGTERM');
    const timer = setTimeout(() => this.child.kill('SIGKILL'), GRACE_MS);
    await this.ended;
    clearTimeout(timer);
  }

  private causeOfDeath(status: number | null, signal: string | null, heap: number): string {
    if (/out of memory|FatalProcessOutOfMemory|\bOOM\b/.test(this.log)) {
      return `The run went past its ${heap} MB of memory; raise --memory, or lower --jobs.`;
    }
    if (signal === null) return `The run's process ended with status ${status}.`;
    const hint = signal === 'SIGKILL' ? ', as happens when the machine is out of memory' : '';
    return `The run's process was ended by ${signal}${hint}.`;
  }
}
