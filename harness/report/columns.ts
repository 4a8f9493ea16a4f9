// Columns that several tables share.
import { distinct } from '../../generators/collections.ts';
import { formatFigure, HEADLINE_METRICS } from '../metrics.ts';
import type { Metrics, RunRecord } from '../record.ts';
import type { SummaryRow } from '../summary.ts';
import {
  axesOf,
  isEstimate,
  labelOf,
  type MetricName,
  nameOf,
  own,
  subjectOf,
  textOf,
} from './facts.ts';
import type { Column } from './table.ts';

/** One record's metrics, or the means of several. */
export type Figures = Pick<SummaryRow, 'means' | 'records'>;

const FURTHER_METRICS = ['lowerBound', 'multipliers', 'latency', 'interval', 'sampleNs'];

export function axisColumns<Row extends Pick<RunRecord, 'axes'>>(
  rows: readonly Row[],
): Column<Row>[] {
  return axesOf(rows).map((axis) => ({
    heading: axis,
    isKey: true,
    kind: 'choice',
    value: (row) => labelOf(row, axis),
  }));
}

/** What each mean is of. */
export function summaryColumns(rows: readonly SummaryRow[]): Column<SummaryRow>[] {
  const hasMeans = rows.some(({ members, counted }) => members > 1 || counted === 0);
  const runs: Column<SummaryRow> = {
    heading: 'Runs',
    value: ({ counted }) => (hasMeans ? counted : undefined),
    show: ({ counted, members }) =>
      counted === members ? String(counted) : `${counted} of ${members}`,
  };
  return [
    { heading: 'Instances', isKey: true, kind: 'choice', value: subjectOf },
    ...axisColumns(rows),
    runs,
  ];
}

export function metricColumn(metric: string): Column<Figures> {
  return {
    ...nameOf(metric),
    value: ({ means }) => own(means, metric),
    show: ({ means, records }) =>
      `${isEstimate(metric, records) ? '≈ ' : ''}${formatFigure(means[metric])}`,
  };
}

function isWorthShowing(metric: string, means: Metrics): boolean {
  if (metric === 'cost') return metric in means && means.cost !== means.adders;
  if (metric === 'sampleNs') return means.interval > 1;
  return means[metric] > (metric === 'interval' ? 1 : 0);
}

/** A cost and its bound are in the unit of the run's objective. */
function costUnit(rows: readonly Figures[]): string | undefined {
  const solved = rows.flatMap(({ records }) => records).filter(({ design }) => design !== null);
  const units = distinct(solved.map(({ design }) => textOf(design?.unit)));
  return units.length > 1 ? 'units differ' : units[0];
}

export function headingOf(metric: string, rows: readonly Figures[]): MetricName {
  const isCost = metric === 'cost' || metric === 'lowerBound';
  return isCost ? { ...nameOf(metric), unit: costUnit(rows) } : nameOf(metric);
}

/** Those that a table shows unasked. */
export function mainMetrics(rows: readonly Figures[]): string[] {
  return [...HEADLINE_METRICS, ...FURTHER_METRICS].filter((metric) =>
    rows.some(({ means }) => isWorthShowing(metric, means)),
  );
}

export function metricColumns(rows: readonly Figures[]): Column<Figures>[] {
  return mainMetrics(rows).map((metric) => ({
    ...metricColumn(metric),
    ...headingOf(metric, rows),
  }));
}
