// Holds records against a baseline.
import { entriesFor } from '../collect.ts';
import type { Experiment, Run } from '../experiment/expand.ts';
import { idFilter } from '../experiment/select.ts';
import { badness } from '../metrics.ts';
import type { RunRecord } from '../record.ts';
import { hasFigures } from '../summary.ts';
import type { Baseline, BaselineRow } from './baseline.ts';

/** The gravest first. `tool-changed` is a measured figure that is worse, under other tools. */
const KINDS = [
  'wrong',
  'failed',
  'missing',
  'regression',
  'tool-changed',
  'new',
  'better',
] as const;

export interface Finding {
  readonly id: string;
  readonly kind: (typeof KINDS)[number];
  readonly metric?: string;
  readonly baseline?: number;
  readonly found?: number;
  /** One sentence, where the figures do not say it all. */
  readonly note?: string;
}

/** Null for a tool that was not used. */
export interface ToolChange {
  readonly tool: string;
  readonly baseline: string | null;
  readonly found: string | null;
}

export interface Verdict {
  readonly experiment: string;
  readonly passed: boolean;
  /** The ids of all the rows that were looked at. */
  readonly checked: readonly string[];
  readonly toolChanges: readonly ToolChange[];
  readonly findings: readonly Finding[];
}

/** So that a figure exactly at its tolerance passes, however the product was rounded. */
const ROUNDING = 1e-12;

export function isFault({ kind }: Finding): boolean {
  return kind !== 'better';
}

function toolChangesOf({ tools: before }: BaselineRow, { measurement }: RunRecord): ToolChange[] {
  if (!measurement) return [];
  const { tools } = measurement;
  return Object.keys({ ...before, ...tools })
    .filter((tool) => before[tool] !== tools[tool])
    .map((tool) => ({ tool, baseline: before[tool] ?? null, found: tools[tool] ?? null }));
}

function compareFigures(row: BaselineRow, record: RunRecord, { tolerances }: Baseline): Finding[] {
  const { id, metrics, measurement } = record;
  const hasOtherTools = toolChangesOf(row, record).length > 0;
  // No tool is to blame for a figure of the generator's.
  const attribute = (figure: string, otherwise: Finding['kind']): Finding['kind'] =>
    hasOtherTools && Object.hasOwn(measurement!, figure) ? 'tool-changed' : otherwise;
  if (row.status === 'ok' && record.status === 'does-not-fit') {
    const note = `It no longer fits. ${record.reason}`;
    return [{ id, kind: attribute('status', 'regression'), note }];
  }
  if (measurement?.timingMet === false) {
    const note = `It reaches ${measurement.fmaxMhz} MHz, and misses its clock.`;
    return [{ id, kind: attribute('timingMet', 'regression'), note }];
  }
  return Object.entries(row.metrics).flatMap(([metric, baseline]): Finding[] => {
    if (!Object.hasOwn(tolerances, metric)) return [];
    const found = metrics[metric];
    if (found === undefined) return [{ id, kind: attribute(metric, 'missing'), metric, baseline }];
    const loss = badness(metric, found) - badness(metric, baseline);
    if (Math.abs(loss) <= (tolerances[metric] + ROUNDING) * Math.abs(baseline)) return [];
    return [
      { id, kind: loss > 0 ? attribute(metric, 'regression') : 'better', metric, baseline, found },
    ];
  });
}

function judge(record: RunRecord, row: BaselineRow | undefined, baseline: Baseline): Finding[] {
  const { id, status } = record;
  const note = record.reason ?? undefined;
  if (status === 'wrong' || status === 'failed') return [{ id, kind: status, note }];
  if (status === 'skipped') return row ? [{ id, kind: 'missing', note }] : [];
  if (!row) return [{ id, kind: 'new', note: 'The baseline has no such row.' }];
  return compareFigures(row, record, baseline);
}

/** What was chosen of an experiment, and what came of it. */
export interface Trial {
  readonly experiment: Experiment;
  readonly only?: readonly string[];
  readonly runs: readonly Run[];
  readonly records: readonly RunRecord[];
}

/** The rows that nothing was found for, unless they are of runs that were not chosen. */
function missingRows(trial: Trial, rows: ReadonlyMap<string, BaselineRow>): Finding[] {
  const idsFor = (runs: readonly Run[]): string[] =>
    runs.flatMap((run) => entriesFor(run, rows).map(({ id }) => id));
  const known = new Set(idsFor(trial.experiment.runs));
  const isChosen = idFilter(trial.only);
  const dropped = [...rows.keys()].filter((id) => !known.has(id) && isChosen(id));
  const recorded = new Set(trial.records.map(({ id }) => id));
  const awaited = trial.runs.flatMap((run) => (run.instance.matrix ? run.id : idsFor([run])));
  const missing =
    (note: string) =>
    (id: string): Finding => ({ id, kind: 'missing', note });
  return [
    ...dropped.map(missing('The experiment has no such run.')),
    ...awaited.filter((id) => !recorded.has(id)).map(missing('There is no record of this run.')),
  ];
}

export function holdAgainst(baseline: Baseline, trial: Trial): Verdict {
  const { experiment, records } = trial;
  const rows = new Map(baseline.rows.map((row) => [row.id, row]));
  const missing = missingRows(trial, rows);
  const judged = records.flatMap((record) => judge(record, rows.get(record.id), baseline));
  const findings = [...judged, ...missing].sort(
    (a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind),
  );
  const changes = records
    .filter((record) => hasFigures(record) && rows.has(record.id))
    .flatMap((record) => toolChangesOf(rows.get(record.id)!, record));
  return {
    experiment: experiment.name,
    passed: !findings.some(isFault),
    checked: [...records, ...missing].map(({ id }) => id),
    toolChanges: [...new Map(changes.map((change) => [JSON.stringify(change), change])).values()],
    findings,
  };
}
