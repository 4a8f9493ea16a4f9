// One filter or block in several designs, as an experiment of one group.
import { Place } from '../flow/validation.ts';
import { InputError, listChoices } from '../generators/errors.ts';
import type { Product } from '../generators/options/entry.ts';
import { expand, type Experiment } from './experiment/expand.ts';
import type { Options } from './experiment/options.ts';
import { findRefusals } from './experiment/refusals.ts';
import { EXPERIMENT } from './experiment/schema.ts';
import { badness, SIZE_METRICS, withSampleTime } from './metrics.ts';
import { paretoFront } from './pareto.ts';
import type { Metrics, RunRecord } from './record.ts';

export type Choice = Options & { readonly label: string };

export interface Comparison {
  readonly product: Product;
  /** As an experiment defines one. */
  readonly instance: object;
  readonly options: Options;
  readonly cross: Readonly<Record<string, readonly Choice[]>>;
}

export interface ComparedRow {
  readonly record: RunRecord;
  /** With `sampleNs`, the time from one sample to the next. */
  readonly metrics: Metrics;
  readonly pareto: boolean;
}

const NAME = 'compare';

/** Of each list, the first that the designs have. */
const MEASURED_GOALS = [SIZE_METRICS, ['dsps'], ['sampleNs']];
const UNMEASURED_GOALS = ['totalAdders', 'multipliers', 'registerBits', 'depth', 'interval'];

/** Leaves out what cannot be served, and gives the reasons by the labels of each. */
export function experimentOf(comparison: Comparison): {
  experiment: Experiment;
  refusals: Map<string, string>;
} {
  const { product, options, cross } = comparison;
  const instance = product === 'fir' ? 'filter' : 'block';
  const document = {
    format: EXPERIMENT.version,
    description: `One ${instance} in several designs.`,
    instances: { [instance]: comparison.instance },
    groups: [{ name: NAME, product, instances: [instance], options, cross }],
  };
  const all = expand(NAME, document, new Place(null), { folder: '.', suites: () => null });
  const refused = findRefusals(all.runs);
  const runs = all.runs.filter((run) => !refused.has(run));
  if (runs.length === 0) throw new InputError(refused.get(all.runs[0]));
  const refusals = new Map(
    [...refused].map(([{ axes }, reason]) => [Object.values(axes).join(' '), reason]),
  );
  return { experiment: { ...all, runs }, refusals };
}

function chooseGoals(records: readonly RunRecord[], asked?: readonly string[]): readonly string[] {
  const known = [...new Set(records.flatMap((record) => Object.keys(withSampleTime(record))))];
  const unknown = asked?.find((metric) => !known.includes(metric));
  if (unknown && known.length > 0) {
    throw new InputError(
      `These designs have no ${unknown} for --pareto; use ${listChoices(known)}.`,
    );
  }
  if (asked) return asked;
  if (!records.some(({ measurement }) => measurement)) return UNMEASURED_GOALS;
  return MEASURED_GOALS.flatMap((names) => names.find((name) => known.includes(name)) ?? []);
}

/** Only a design that is right and fits can be on the front. */
export function markParetoFront(
  records: readonly RunRecord[],
  asked?: readonly string[],
): { goals: readonly string[]; rows: ComparedRow[] } {
  const sound = records.filter(({ status }) => status === 'ok');
  const goals = chooseGoals(sound, asked);
  const rows = records.map((record) => ({ record, metrics: withSampleTime(record) }));
  const rivals = rows.filter(
    ({ record, metrics }) => record.status === 'ok' && goals.every((goal) => goal in metrics),
  );
  const front = paretoFront(rivals, ({ metrics }) =>
    goals.map((goal) => badness(goal, metrics[goal])),
  );
  return { goals, rows: rows.map((row) => ({ ...row, pareto: front.has(row) })) };
}
