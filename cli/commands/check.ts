import { Option } from 'commander';
import { packagePath } from '../../flow/package.ts';
import { InputError } from '../../generators/errors.ts';
import type { Outcome } from '../../harness/bench.ts';
import { idleTolerances, readBaseline, updateBaseline } from '../../harness/check/baseline.ts';
import { holdAgainst } from '../../harness/check/findings.ts';
import { junitOf, markdownOf } from '../../harness/check/formats.ts';
import type { Experiment } from '../../harness/experiment/expand.ts';
import { requireWritable, writeAtomically } from '../../harness/files.ts';
import { hasFigures } from '../../harness/summary.ts';
import {
  chooseRuns,
  type ChoosingOptions,
  choosingOptions,
  EXPERIMENT_HELP,
  requireSafeOutputs,
  runChosen,
  type RunningOptions,
  runningOptions,
} from '../benching.ts';
import { defineCommand } from '../command.ts';
import { EXIT } from '../exit.ts';
import { inGroup, requireAtMostOne } from '../flags.ts';
import { counted, type JsonOption, print, printJson, remark } from '../output.ts';

interface CheckOptions extends ChoosingOptions, RunningOptions, JsonOption {
  readonly baseline?: string;
  readonly update?: boolean;
  readonly junit?: string;
}

const NIGHTLY = 'nightly';

function baselinePath(name: string, { baseline }: CheckOptions): string {
  if (baseline !== undefined) return baseline;
  if (name === NIGHTLY) return packagePath('results', 'baseline.json');
  throw new InputError(`Only ${NIGHTLY} comes with a baseline; give --baseline FILE for ${name}.`);
}

/** A baseline with a hole would pass for ever what it lacks. */
function update(
  path: string,
  experiment: Experiment,
  { records, unrecorded }: Outcome,
  { json, only }: CheckOptions,
): void {
  const faulty = records.filter(({ status }) => status === 'wrong' || status === 'failed');
  const holes = faulty.length + unrecorded;
  const accepted = holes > 0 ? 0 : records.filter(hasFigures).length;
  if (holes === 0) updateBaseline(path, experiment, records, only);
  if (json) printJson({ baseline: path, accepted });
  if (holes > 0) {
    remark(
      `shiftadd: The baseline stays as it is, since ${counted(holes, 'run')} gave no figures.`,
    );
    process.exitCode = EXIT.checkFailed;
  } else if (!json) {
    print(`Accepted ${counted(accepted, 'row')} into ${path}.`);
  }
}

export const command = defineCommand('check', 'check --junit nightly.xml', [
  ...inGroup('Checking', [
    new Option('--baseline <file>', `needed for any experiment but ${NIGHTLY}`),
    new Option('--update', 'accept the figures as the baseline'),
    new Option('--junit <file>', 'write the verdict as JUnit XML too'),
  ]),
  ...choosingOptions(),
  ...runningOptions(),
])
  .argument('[experiment]', EXPERIMENT_HELP, NIGHTLY)
  .action(async (name: string, options: CheckOptions) => {
    requireAtMostOne(options, ['update', 'junit']);
    const { experiment, runs } = await chooseRuns(name, options);
    const path = baselinePath(experiment.name, options);
    requireSafeOutputs(options, [...experiment.inputs, path]);
    if (options.update) requireWritable(path);
    const baseline = readBaseline(path, experiment);
    if (!baseline && !options.update) {
      throw new InputError(`There is no baseline at ${path}; make one with --update.`);
    }
    const outcome = await runChosen(experiment, runs, options);
    if (!baseline || options.update) return update(path, experiment, outcome, options);

    for (const metric of idleTolerances(baseline)) {
      remark(
        `The tolerance ${metric} holds nothing, as no row has that figure; check the name, or --update.`,
      );
    }
    const { records } = outcome;
    const verdict = holdAgainst(baseline, { experiment, only: options.only, runs, records });
    if (options.json) printJson(verdict);
    else print(markdownOf(verdict));
    if (options.junit !== undefined) writeAtomically(options.junit, junitOf(verdict, records));
    if (!verdict.passed) process.exitCode = EXIT.checkFailed;
  });
