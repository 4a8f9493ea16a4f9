import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const TESTS = '{generators,flow,harness,cli,api,benchmarks}/**/*.test.ts';
// These change the environment, by which modules find and then remember their tools.
const ISOLATED = [
  'flow/tools/*.test.ts',
  'flow/simulate/ghdl-bench.test.ts',
  'flow/measure/cells/cells.test.ts',
];

// Large pages spare a short run of Yosys a third of its system time, and the tests start hundreds.
process.env.GLIBC_TUNABLES ??= 'glibc.malloc.hugetlb=1';

/** Tests that run tools take long in few lines. Started last, they would leave cores idle. */
class ToolsFirst extends BaseSequencer {
  async sort(files) {
    const runsTools = ({ moduleId }) => /\/(?:cli|flow)\//.test(moduleId);
    const sorted = await super.sort(files);
    return [...sorted.filter(runsTools), ...sorted.filter((file) => !runsTools(file))];
  }
}

export default defineConfig({
  test: {
    sequence: { sequencer: ToolsFirst },
    setupFiles: ['testing/setup.ts'],
    // Vite's runner reads each import through a getter, which slows the searches by a third.
    experimental: { viteModuleRunner: false, nodeLoader: false },
    execArgv: ['--import', new URL('testing/register-typescript.js', import.meta.url).href],
    // One more than the cores, as some tests only wait. Each may start a tool that takes 700 MB.
    maxWorkers: Math.min(availableParallelism() + 1, 4),
    // Only a guard against hangs: real tools on a busy machine take their time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    projects: [
      // Loading the generator anew for each file would take minutes in all.
      {
        extends: true,
        test: { name: 'shared', include: [TESTS], exclude: ISOLATED, isolate: false },
      },
      { extends: true, test: { name: 'isolated', include: ISOLATED } },
    ],
  },
});
