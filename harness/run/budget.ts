// How many runs a machine takes at once.
import { availableParallelism, freemem } from 'node:os';
import type { PoolSize } from './pool.ts';

export interface Budget {
  readonly jobs?: number;
  /** In GB, for all runs together. */
  readonly memory?: number;
}

const MEGABYTES_PER_GB = 1024;
/** More allows more workers, and leaves less for other programs. */
const SHARE_OF_FREE_MEMORY = 0.8;

/** A WebAssembly tool takes up to 700 MB beside its worker. */
const NEEDS = {
  measured: { megabytes: 1536, heapShare: 0.5 },
  unmeasured: { megabytes: 512, heapShare: 0.8 },
};

/** A container's limit does not show in the machine's free memory. */
function availableGigabytes(): number {
  const bytes = Math.min(freemem(), process.constrainedMemory() || Infinity);
  return (SHARE_OF_FREE_MEMORY * bytes) / 2 ** 30;
}

export function poolSizeFor({ jobs, memory }: Budget, measures: boolean): PoolSize {
  const need = measures ? NEEDS.measured : NEEDS.unmeasured;
  const megabytes =
    memory === undefined
      ? Math.max(need.megabytes, availableGigabytes() * MEGABYTES_PER_GB)
      : memory * MEGABYTES_PER_GB;
  const fitting = Math.max(1, Math.floor(megabytes / need.megabytes));
  const workers = Math.min(jobs ?? availableParallelism(), fitting);
  return { workers, heapMegabytes: Math.ceil((need.heapShare * megabytes) / workers) };
}
