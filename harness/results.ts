import { z } from 'zod';
import { Place } from '../flow/validation.ts';
import { RUN_PRODUCTS } from './experiment/options.ts';
import { sizeOf } from './metrics.ts';
import { RECORD_FORMAT, type Results, type RunRecord, STATUSES } from './record.ts';
import { readStored, refuseRepeatedIds, type StoredFormat } from './stored.ts';

const RESULTS: StoredFormat = {
  noun: 'a file of results',
  version: RECORD_FORMAT,
  mark: 'records',
};

const labels = z.record(z.string(), z.union([z.string(), z.number()], 'give a text or a number'));
const metrics = z.record(z.string(), z.number());
const integer = z.union([z.int(), z.string().regex(/^-?\d+$/)], 'give a whole number');
const verification = z.object({ passed: z.boolean(), vectors: z.int(), simulator: z.string() });

const measurement = z.object({
  target: z.string(),
  status: z.enum(['ok', 'does-not-fit']),
  tools: z.record(z.string(), z.string()),
});

const record = z.object({
  id: z.string(),
  group: z.string(),
  instance: z.string(),
  set: z.string(),
  axes: labels,
  product: z.enum(RUN_PRODUCTS),
  options: z.object({}),
  constantsKey: z.string().optional(),
  status: z.enum(STATUSES),
  reason: z.string().nullable(),
  log: z.string().nullable(),
  metrics,
  design: z.object({}).nullable(),
  taps: z.array(integer).optional(),
  graphs: z.array(z.unknown()),
  verification: verification.nullable(),
  measurement: measurement.nullable(),
  key: z.string().nullable(),
  seconds: z.object({ generate: z.number(), tools: z.number() }),
});

const resultsSchema = z.object({
  experiment: z.string(),
  description: z.string(),
  source: z.string().nullable(),
  runs: z.int().nonnegative(),
  groups: z.array(z.object({ name: z.string(), description: z.string() })),
  instances: z.array(
    z.object({ name: z.string(), constants: z.array(z.array(integer)).nullable() }),
  ),
  setSizes: z.record(z.string(), z.int().positive()).optional(),
  printed: z.array(z.object({ group: z.string(), where: labels, figures: metrics })),
  records: z.array(record),
});

/** A run that was to be measured, and has no figure of its size, cannot be `ok`. */
function withTrueStatus(record: RunRecord): RunRecord {
  const { status, options, measurement } = record;
  const isHollow =
    status === 'ok' && options.measure === true && sizeOf(measurement ?? {}) === undefined;
  return isHollow
    ? { ...record, status: 'failed', reason: 'The record has no measurement.' }
    : record;
}

/** Fields that a later shiftadd has added to the same format are kept as they are. */
export function readResults(path: string): Results {
  const document = readStored(path, RESULTS);
  const place = new Place(path);
  refuseRepeatedIds(place.parse(resultsSchema, document).records, place.at('records'));
  const results = document as Results;
  return { ...results, records: results.records.map(withTrueStatus) };
}
