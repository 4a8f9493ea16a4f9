import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{generators,flow,harness,cli,api,benchmarks}/**/*.test.ts'],
    setupFiles: ['testing/setup.ts'],
    // Each worker may start a tool that takes 700 MB.
    maxWorkers: Math.min(availableParallelism(), 4),
    // Only a guard against hangs: real tools on a busy machine take their time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
