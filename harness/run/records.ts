// From what a run found to its record.
import type { Run } from '../experiment/expand.ts';
import type { Metrics, RunRecord } from '../record.ts';
import { constantsKey } from './keys.ts';
import type { Failure } from './steps.ts';

type Coordinate =
  'id' | 'group' | 'instance' | 'set' | 'axes' | 'product' | 'options' | 'constantsKey';
export type Findings = Partial<Omit<RunRecord, Coordinate | 'metrics'>>;

/** Like the next: more tell more of a failure, and enlarge the file of results. */
const KEPT_LOG_LINES = 40;
const KEPT_LOG_LENGTH = 8000;
const WITHHELD =
  "The cause was shown during the run, and is not kept: it may name a suite's constants.";

/** Where both have a field the measured one counts, even as null: standard cells have no `dsps`. */
function metricsOf({ design, measurement }: Findings): Metrics {
  const figures = Object.entries({ ...design, ...measurement });
  return Object.fromEntries(figures.filter(([, value]) => Number.isFinite(value))) as Metrics;
}

/** One drawing stands for a set. */
function showsGraphs({ name, set, suite }: Run['instance']): boolean {
  return suite === undefined && (name === set || name === `${set}#1`);
}

function inMilliseconds(seconds = 0): number {
  return Math.round(seconds * 1000) / 1000;
}

export function recordOf(run: Run, findings: Findings): RunRecord {
  const { id, group, instance, axes, product, options } = run;
  const { status = 'ok', reason = null, log = null, design = null, graphs = [] } = findings;
  const { verification = null, measurement = null, key = null, taps, seconds } = findings;
  return {
    id,
    group,
    instance: instance.name,
    set: instance.set,
    axes,
    product,
    options: { ...options },
    constantsKey: constantsKey(run),
    status,
    reason,
    log,
    highestMhz: findings.highestMhz,
    metrics: metricsOf(findings),
    design,
    taps: instance.suite === undefined ? taps : undefined,
    graphs: showsGraphs(instance) ? graphs : [],
    verification,
    measurement,
    key,
    seconds: { generate: inMilliseconds(seconds?.generate), tools: inMilliseconds(seconds?.tools) },
  };
}

export function failedBy({ reason, log, isWrong }: Failure): Findings {
  const end = log.trimEnd().split('\n').slice(-KEPT_LOG_LINES).join('\n').slice(-KEPT_LOG_LENGTH);
  return { status: isWrong ? 'wrong' : 'failed', reason, log: end || null };
}

/** Messages and logs quote values and signals, from which a suite's constants could be read. */
export function publishable({ instance }: Run, record: RunRecord): RunRecord {
  const mayQuote = record.status === 'failed' || record.status === 'wrong';
  if (instance.suite === undefined || !mayQuote) return record;
  return { ...record, reason: WITHHELD, log: null, verification: null, measurement: null };
}
