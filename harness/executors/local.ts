import { type Budget, poolSizeFor } from '../run/budget.ts';
import { Pool } from '../run/pool.ts';
import { Runner } from '../run/runner.ts';
import type { Executor } from './executor.ts';

/** More keep workers busy while runs wait for shared steps, and hold more designs in memory. */
const OPEN_RUNS_PER_WORKER = 16;

export function localExecutor(budget: Budget): Executor {
  return async (runs, setup, { signal, finished }) => {
    const measures = runs.some(({ options }) => options.measure);
    const size = poolSizeFor(budget, measures);
    const pool = new Pool(size);
    const runner = new Runner(setup);
    const queue = runs.entries();
    let isOver = false;
    const close = (): Promise<void> => {
      isOver = true;
      return pool.close();
    };
    const takeRuns = async (): Promise<void> => {
      for (const [rank, run] of queue) {
        const record = await runner.record(run, (step) => pool.perform(step, rank));
        if (isOver) return;
        finished(run, record);
      }
    };

    signal?.throwIfAborted();
    signal?.addEventListener('abort', close);
    try {
      await Promise.all(Array.from({ length: size.workers * OPEN_RUNS_PER_WORKER }, takeRuns));
      signal?.throwIfAborted();
    } finally {
      signal?.removeEventListener('abort', close);
      await close();
    }
  };
}
