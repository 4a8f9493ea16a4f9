// `bench`, as a function.
import { z } from 'zod';
import { refuseOverwriting } from '../flow/read.ts';
import { Place } from '../flow/validation.ts';
import { bench as runAll } from '../harness/bench.ts';
import { executorOf } from '../harness/executors/choice.ts';
import { experimentFrom, loadExperiment } from '../harness/experiment/load.ts';
import { selectRuns } from '../harness/experiment/select.ts';
import { runOptionsOf, TOOL_OPTIONS } from './tool-options.ts';
import type { BenchOptions, Results } from './tool-types.ts';

const count = z.int().min(1);
const words = z.array(z.string());
const optionsSchema = z
  .strictObject({
    ...TOOL_OPTIONS,
    only: words,
    suite: words,
    out: z.string(),
    cache: z.string(),
    jobs: count,
    memory: z.number().positive(),
    executor: z.enum(['local', 'slurm']),
    tasks: count,
    sbatch: words,
    shard: z
      .strictObject({ index: count, count })
      .refine((part) => part.index <= part.count, 'give an index up to the count'),
    onRecord: z.custom<BenchOptions['onRecord']>(
      (value) => typeof value === 'function',
      'give a function',
    ),
  })
  .partial();

/**
 * Runs an experiment: a file, one that comes with shiftadd, or a document whose paths start from the
 * working folder. A run that fails is a record, and no reason to reject.
 */
export async function bench(
  experiment: string | object,
  options: BenchOptions = {},
): Promise<Results> {
  const given = new Place('The options').parse(optionsSchema, options);
  const { suite = [], out, cache, onRecord } = given;
  const loaded =
    typeof experiment === 'string'
      ? await loadExperiment(experiment, suite)
      : experimentFrom(experiment, 'experiment', suite);
  refuseOverwriting(loaded.inputs, [['out', out]]);
  const { signal, ...tools } = runOptionsOf(given);
  const outcome = await runAll(loaded, selectRuns(loaded.runs, given), await executorOf(given), {
    out,
    cache,
    tools,
    signal,
    needsAllTools: true,
    progress: ({ record }) => onRecord?.(record),
  });
  return outcome.results;
}
