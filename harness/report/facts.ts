// What the page needs to know of records and metrics.
import type { Measurement } from '../../flow/measure/measure.ts';
import { distinct } from '../../generators/collections.ts';
import type { Label, RunRecord } from '../record.ts';
import type { SummaryRow } from '../summary.ts';

export interface MetricName {
  readonly heading: string;
  readonly unit?: string;
}

const METRIC_NAMES = new Map<string, MetricName>([
  ['adders', { heading: 'Adders' }],
  ['depth', { heading: 'Depth' }],
  ['cost', { heading: 'Cost' }],
  ['lowerBound', { heading: 'Lower bound' }],
  ['totalAdders', { heading: 'Total adders' }],
  ['multipliers', { heading: 'Multipliers' }],
  ['registerBits', { heading: 'Register bits' }],
  ['latency', { heading: 'Latency', unit: 'cycles' }],
  ['interval', { heading: 'Interval', unit: 'cycles' }],
  ['lutSites', { heading: 'LUT sites' }],
  ['luts', { heading: 'LUTs' }],
  ['flipFlops', { heading: 'FFs' }],
  ['dsps', { heading: 'DSPs' }],
  ['logicCells', { heading: 'Logic cells' }],
  ['slices', { heading: 'Slices' }],
  ['area', { heading: 'Area', unit: 'lib. units' }],
  ['combinationalArea', { heading: 'Comb. area', unit: 'lib. units' }],
  ['sequentialArea', { heading: 'Seq. area', unit: 'lib. units' }],
  ['estimatedTransistors', { heading: 'Transistors', unit: 'estimated' }],
  ['delayNs', { heading: 'Delay', unit: 'ns' }],
  ['sampleNs', { heading: 'Delay × cycles', unit: 'ns a sample' }],
  ['fmaxMhz', { heading: 'Fmax', unit: 'MHz' }],
  ['powerMw', { heading: 'Power', unit: 'mW' }],
  ['togglesPerSample', { heading: 'Toggles', unit: 'a sample' }],
]);

export function nameOf(metric: string): MetricName {
  return METRIC_NAMES.get(metric) ?? { heading: metric };
}

/** "Delay (ns)". */
export function titleOf(metric: string): string {
  const { heading, unit } = nameOf(metric);
  return unit ? `${heading} (${unit})` : heading;
}

/** A user's name may be that of an inherited property, such as `constructor`. */
export function own<Value>(from: Readonly<Record<string, Value>>, name: string): Value | undefined {
  return Object.hasOwn(from, name) ? from[name] : undefined;
}

/** For fields that the reader of results does not check. */
export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}

export function axesOf(rows: readonly Pick<RunRecord, 'axes'>[]): string[] {
  return distinct(rows.flatMap(({ axes }) => Object.keys(axes)));
}

export function labelOf({ axes }: Pick<RunRecord, 'axes'>, axis: string): Label | undefined {
  return own(axes, axis);
}

export function subjectOf({ subject }: SummaryRow): string {
  return subject ?? 'mean of the group';
}

export function describeRow(row: SummaryRow): string {
  return [subjectOf(row), ...Object.values(row.axes)].join(' / ');
}

export function measurementOf({ records }: SummaryRow): Measurement | undefined {
  return records.find(({ measurement }) => measurement)?.measurement ?? undefined;
}

export function caveatsOf({ measurement }: RunRecord): string[] {
  const { areaCaveat, timingCaveat, activityCaveat } = measurement ?? {};
  return [areaCaveat, timingCaveat, activityCaveat].flatMap((caveat) => textOf(caveat) ?? []);
}

export function isEstimate(metric: string, records: readonly RunRecord[]): boolean {
  if (!['delayNs', 'sampleNs', 'fmaxMhz'].includes(metric)) return false;
  return records.some(({ measurement }) => textOf(measurement?.delayKind)?.endsWith('estimate'));
}

/** Says which of the rows' figures are estimates. */
export function estimateRemark(metric: string, rows: readonly SummaryRow[]): string {
  const estimates = rows.filter(({ records }) => isEstimate(metric, records)).length;
  if (estimates === 0) return '';
  return estimates === rows.length ? ', estimated' : ', some estimated';
}
