import { Option } from 'commander';
import { groupBy } from '../../generators/collections.ts';
import type { Experiment, Run } from '../../harness/experiment/expand.ts';
import { formatFigure, HEADLINE_METRICS } from '../../harness/metrics.ts';
import { summarise, type SummaryRow } from '../../harness/summary.ts';
import {
  benchOptionsOf,
  chooseRuns,
  type ChoosingOptions,
  choosingOptions,
  describeStatuses,
  describeSurvey,
  EXPERIMENT_HELP,
  failIfRunsDid,
  requireSafeOutputs,
  runChosen,
  type RunningOptions,
  runningOptions,
} from '../benching.ts';
import { defineCommand } from '../command.ts';
import { EXIT } from '../exit.ts';
import { requireAtMostOne } from '../flags.ts';
import { counted, type JsonOption, print, printJson, remark, table } from '../output.ts';

interface BenchCommandOptions extends ChoosingOptions, RunningOptions, JsonOption {
  readonly dryRun?: boolean;
}

function cellOf({ means, printed }: SummaryRow, metric: string): string {
  const ours = metric in means ? formatFigure(means[metric]) : '-';
  return metric in printed ? `${ours} (${printed[metric]})` : ours;
}

function describeRuns({ records, members }: SummaryRow): string {
  return describeStatuses(records) + (records.length < members ? ` of ${members}` : '');
}

function tableOf(rows: readonly SummaryRow[]): string[] {
  const axes = Object.keys(rows[0].axes);
  const telling = HEADLINE_METRICS.filter((metric) =>
    rows.some(({ means }) => means[metric] && (metric !== 'cost' || means.cost !== means.adders)),
  );
  const printed = rows.flatMap((row) => Object.keys(row.printed).filter((key) => key in row.means));
  const metrics = [...new Set([...telling, ...printed])];
  return table([
    [rows[0].group, ...axes, 'runs', ...metrics],
    ...rows.map((row) => [
      row.subject ?? '(mean)',
      ...axes.map((axis) => row.axes[axis] ?? '-'),
      describeRuns(row),
      ...metrics.map((metric) => cellOf(row, metric)),
    ]),
  ]);
}

async function dryRun(
  experiment: Experiment,
  runs: readonly Run[],
  options: BenchCommandOptions,
): Promise<void> {
  const { survey } = await import('../../harness/bench.ts');
  const found = await survey(experiment, runs, benchOptionsOf(options));
  const due = new Set(found.due);
  const stateOf = (run: Run): string => {
    if (run.instance.matrix === null) return 'skipped';
    return due.has(run) ? 'to do' : 'cached';
  };
  if (options.json) {
    const listed = runs.map((run) => ({ id: run.id, state: stateOf(run), options: run.options }));
    printJson({ experiment: experiment.name, runs: listed });
    return;
  }
  for (const run of runs) print(`${stateOf(run).padEnd(7)}  ${run.id}`);
  print(describeSurvey(found));
}

export const command = defineCommand(
  'bench',
  'bench smoke --only filters --out smoke-results.json',
  [...choosingOptions(), ...runningOptions(), new Option('--dry-run', 'list the runs, and stop')],
)
  .argument('<experiment>', EXPERIMENT_HELP)
  .action(async (name: string, options: BenchCommandOptions) => {
    requireAtMostOne(options, ['dryRun', 'merge']);
    const { experiment, runs } = await chooseRuns(name, options);
    if (options.dryRun) return dryRun(experiment, runs, options);
    requireSafeOutputs(options, experiment.inputs);

    const { records, unrecorded, results } = await runChosen(experiment, runs, options);
    if (options.json) {
      printJson(results);
    } else {
      const summary = summarise({ ...results, records });
      for (const rows of groupBy(summary, ({ group }) => group).values())
        print(...tableOf(rows), '');
      print(
        `${counted(records.length, 'run')}${records.length ? `: ${describeStatuses(records)}` : ''}.`,
      );
    }
    failIfRunsDid(records);
    if (unrecorded > 0) {
      remark(`shiftadd: The files have no record of ${counted(unrecorded, 'run')}.`);
      process.exitCode = EXIT.checkFailed;
    }
  });
