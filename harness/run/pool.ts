import type { Reply, Step } from './steps.ts';
import { WorkerProcess } from './worker-process.ts';

export interface PoolSize {
  readonly workers: number;
  readonly heapMegabytes: number;
}

interface Waiting {
  readonly step: Step;
  readonly rank: number;
  readonly resolve: (reply: Reply) => void;
}

const CLOSED: Reply = { reason: 'The experiment was stopped.', log: '' };

/** Workers start when they are first needed, and serve until they fail. */
export class Pool {
  private readonly size: PoolSize;
  private readonly waiting: Waiting[] = [];
  private readonly busy = new Set<WorkerProcess>();
  private idle: WorkerProcess[] = [];
  private isClosed = false;

  constructor(size: PoolSize) {
    this.size = size;
  }

  /** Steps of a lower rank go first. */
  perform(step: Step, rank: number): Promise<Reply> {
    if (this.isClosed) return Promise.resolve(CLOSED);
    return new Promise((resolve) => {
      this.waiting.push({ step, rank, resolve });
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const { resolve } of this.waiting.splice(0)) resolve(CLOSED);
    await Promise.all([...this.idle, ...this.busy].map((worker) => worker.stop()));
  }

  private dispatch(): void {
    this.idle = this.idle.filter((worker) => worker.isAlive);
    this.waiting.sort((a, b) => a.rank - b.rank);
    while (this.waiting.length > 0 && this.busy.size < this.size.workers) {
      const worker = this.idle.pop() ?? new WorkerProcess(this.size.heapMegabytes);
      void this.serve(worker, this.waiting.shift()!);
    }
  }

  private async serve(worker: WorkerProcess, { step, resolve }: Waiting): Promise<void> {
    this.busy.add(worker);
    const reply = await worker.perform(step);
    // A refusal has no log. Any other fault may have left HiGHS's memory unusable.
    if ('reason' in reply && reply.log !== '') await worker.stop();
    this.busy.delete(worker);
    this.idle.push(worker);
    resolve(reply);
    // Lets the same run offer its next step first.
    setImmediate(() => this.dispatch());
  }
}
