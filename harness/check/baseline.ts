// The figures that an experiment is held to, with a tolerance for each metric.
import { existsSync } from 'node:fs';
import { z } from 'zod';
import { Place } from '../../flow/validation.ts';
import { InputError } from '../../generators/errors.ts';
import { entriesFor } from '../collect.ts';
import type { Experiment } from '../experiment/expand.ts';
import { idFilter } from '../experiment/select.ts';
import { writeAtomically } from '../files.ts';
import type { RunRecord } from '../record.ts';
import { formatStored, readStored, refuseRepeatedIds, type StoredFormat } from '../stored.ts';
import { hasFigures } from '../summary.ts';

const BASELINE = { noun: 'a baseline', version: 1, mark: 'tolerances' } satisfies StoredFormat;

/** The generator repeats its figures exactly. Synthesis, and placement more so, adds noise to a change. */
const FIRST_TOLERANCES = {
  adders: 0,
  depth: 0,
  cost: 0,
  totalAdders: 0,
  multipliers: 0,
  registerBits: 0,
  latency: 0,
  interval: 0,
  dsps: 0,
  luts: 0.02,
  lutSites: 0.02,
  flipFlops: 0.02,
  logicCells: 0.02,
  area: 0.02,
  estimatedTransistors: 0.02,
  delayNs: 0.08,
  togglesPerSample: 0.05,
  powerMw: 0.05,
};

const baselineSchema = z.strictObject({
  format: z.literal(BASELINE.version),
  experiment: z.string(),
  tolerances: z.record(z.string(), z.number().min(0)),
  rows: z.array(
    z.strictObject({
      id: z.string(),
      status: z.enum(['ok', 'does-not-fit']),
      metrics: z.record(z.string(), z.number()),
      tools: z.record(z.string(), z.string()),
    }),
  ),
});

export type Baseline = z.infer<typeof baselineSchema>;
export type BaselineRow = Baseline['rows'][number];

/** Null where there is no such file. */
export function readBaseline(path: string, { name }: Experiment): Baseline | null {
  if (!existsSync(path)) return null;
  const place = new Place(path);
  const baseline = place.parse(baselineSchema, readStored(path, BASELINE));
  refuseRepeatedIds(baseline.rows, place.at('rows'));
  if (baseline.experiment === name) return baseline;
  throw new InputError(
    `${path} is the baseline of the experiment ${baseline.experiment}, not of ${name}; give another --baseline.`,
  );
}

function rowOf(record: RunRecord, tolerances: Baseline['tolerances']): BaselineRow {
  const isHeld = (name: string): boolean =>
    Object.hasOwn(tolerances, name) && name in record.metrics;
  // A change may well add LUTs to a Xilinx netlist where the chip spent them already.
  const held = Object.entries(record.metrics).filter(
    ([name]) => isHeld(name) && !(name === 'luts' && isHeld('lutSites')),
  );
  return {
    id: record.id,
    status: record.status as BaselineRow['status'],
    metrics: Object.fromEntries(held),
    tools: record.measurement?.tools ?? {},
  };
}

/** Those that the user has added or misspelt, and that no row has a figure for. */
export function idleTolerances({ tolerances, rows }: Baseline): string[] {
  const isHeld = (metric: string): boolean =>
    rows.some(({ metrics }) => Object.hasOwn(metrics, metric));
  return Object.keys(tolerances).filter(
    (metric) => !Object.hasOwn(FIRST_TOLERANCES, metric) && !isHeld(metric),
  );
}

/** Keeps the tolerances, and each row without figures in `records`, unless it is chosen and its run is gone. */
export function updateBaseline(
  path: string,
  experiment: Experiment,
  records: readonly RunRecord[],
  only?: readonly string[],
): void {
  const { tolerances: own = FIRST_TOLERANCES, rows: old = [] } =
    readBaseline(path, experiment) ?? {};
  // A baseline from before LUT sites were counted holds them as it holds LUTs.
  const tolerances = 'luts' in own ? { ...own, lutSites: own.lutSites ?? own.luts } : own;
  const fresh = records.filter(hasFigures).map((record) => rowOf(record, tolerances));
  const latest = new Map([...old, ...fresh].map((row) => [row.id, row]));
  const isChosen = idFilter(only);
  const ofRuns = experiment.runs.flatMap((run) => entriesFor(run, latest));
  const rows = [...new Set([...ofRuns, ...old.filter(({ id }) => !isChosen(id))])];
  const baseline = { format: BASELINE.version, experiment: experiment.name, tolerances, rows };
  writeAtomically(path, formatStored(baseline));
}
