// A paper's figures beside ours.
import { frame, line } from '@observablehq/plot';
import { distinct, groupBy } from '../../generators/collections.ts';
import { largest } from '../../generators/numbers/integers.ts';
import { geometricMean } from '../../generators/numbers/statistics.ts';
import { AXIS, drawChart } from '../drawing/chart.ts';
import { type Content, element } from '../drawing/markup.ts';
import { formatFigure } from '../metrics.ts';
import { isWhole, type SummaryRow } from '../summary.ts';
import { metricColumn, summaryColumns } from './columns.ts';
import {
  describeRow,
  estimateRemark,
  measurementOf,
  nameOf,
  own,
  textOf,
  titleOf,
} from './facts.ts';
import type { Chart, Gallery } from './gallery.ts';
import { type Marks, MOST_POINTS, SCATTER, ticksFor } from './marks.ts';
import { chartRow, countOf, note, notice, type Section } from './parts.ts';
import { type Column, dataTable } from './table.ts';

/** The rows that have both figures of one metric, in one unit. */
interface Comparison {
  readonly metric: string;
  /** Null for a count, which no tool or technology moves. */
  readonly target: string | null;
  readonly rows: readonly SummaryRow[];
}

const SIZE = { width: 272, height: 230, marginLeft: 56 };

function ratioOf(row: SummaryRow, metric: string): number | undefined {
  const ratio = (own(row.means, metric) ?? NaN) / (own(row.printed, metric) ?? NaN);
  return isWhole(row) && Number.isFinite(ratio) ? ratio : undefined;
}

function formatRatio(ratio: number): string {
  return ratio > 0 && ratio < 0.1 ? ratio.toPrecision(2) : ratio.toFixed(2);
}

function comparisonsOf(metric: string, all: readonly SummaryRow[]): Comparison[] {
  const paired = all
    .filter(isWhole)
    .filter(({ means, printed }) =>
      [means, printed].every((figures) => Object.hasOwn(figures, metric)),
    );
  const byTarget = groupBy(paired, (row) => {
    const measurement = measurementOf(row);
    const isMeasured = measurement && Number.isFinite(own<unknown>({ ...measurement }, metric));
    return isMeasured ? measurement.target : null;
  });
  return [...byTarget].map(([target, rows]) => ({ metric, target, rows }));
}

function describeRatios(ratios: readonly number[]): string {
  if (ratios.length === 0) return 'No ratio, as each pair has a zero';
  const sorted = ratios.toSorted((a, b) => a - b).map(formatRatio);
  const range = sorted[0] === sorted.at(-1) ? '' : ` (${sorted[0]} to ${sorted.at(-1)})`;
  return `Ratio ${formatRatio(geometricMean(ratios))}${range}, ${countOf(ratios.length, 'row')}`;
}

function chartOf({ metric, target, rows: all }: Comparison, marks: Marks): Chart {
  const ratios = all.map((row) => ratioOf(row, metric) ?? 0).filter((ratio) => ratio > 0);
  const rows = all.slice(0, MOST_POINTS);
  const x = (row: SummaryRow): number => row.printed[metric];
  const y = (row: SummaryRow): number => row.means[metric];
  const slope = target === null || ratios.length === 0 ? 1 : geometricMean(ratios);
  const right = 1.08 * largest(rows.map((row) => Math.max(x(row), y(row) / slope))) || 1;
  const [across, up] = [
    [0, right],
    [0, right * slope],
  ] as const;
  const title = target === null ? titleOf(metric) : `${titleOf(metric)} on ${target}`;
  const tooltip = (row: SummaryRow): string =>
    `${describeRow(row)}\nPrinted: ${x(row)}\nOurs: ${formatFigure(y(row))}`;
  const drawing = drawChart(
    {
      ...SCATTER,
      ...SIZE,
      x: { ...AXIS, ...ticksFor(rows.map(x), across), domain: across, label: 'Printed' },
      y: {
        ...AXIS,
        ...ticksFor(rows.map(y), up),
        domain: up,
        label: `Ours${estimateRemark(metric, rows)}`,
      },
      marks: [
        frame({ strokeOpacity: 0.3 }),
        line([0, 1], {
          x: across,
          y: up,
          strokeOpacity: 0.45,
          strokeDasharray: target === null ? undefined : '4 4',
        }),
        marks.dots(rows, { x, y, title: tooltip }),
      ],
    },
    `Printed against measured: ${title}`,
  );
  const cut = rows.length < all.length ? `; only the first ${rows.length} are drawn` : '';
  const meaningOfLine =
    target === null
      ? 'On the line, ours and the printed figure are equal.'
      : 'The technologies differ; the dashed line is at the mean ratio.';
  return {
    drawing,
    name: ['printed', target ?? 'counts', metric],
    caption: title,
    remark: describeRatios(ratios) + cut,
    keys: marks.keys(rows),
    notes: [meaningOfLine],
  };
}

function tripleOf(metric: string): Column<SummaryRow>[] {
  const above = titleOf(metric);
  const printed = (row: SummaryRow): number | undefined => own(row.printed, metric);
  const ratio = (row: SummaryRow): number | undefined => ratioOf(row, metric);
  return [
    { above, heading: 'Printed', value: printed, show: (row) => String(printed(row)) },
    { ...metricColumn(metric), above, heading: 'Ours', unit: undefined },
    { above, heading: 'Ratio', value: ratio, show: (row) => formatRatio(ratio(row)!) },
  ];
}

function printedMetrics(rows: readonly SummaryRow[]): string[] {
  return distinct(rows.flatMap(({ printed }) => Object.keys(printed)));
}

/** A table for each target, as each has figures of its own. */
function tablesOf(all: readonly SummaryRow[]): Content {
  const byTarget = groupBy(all, ({ records: [{ options }] }) => textOf(options.target?.toString()));
  return [...byTarget].map(([target, rows]) => {
    const columns = [...summaryColumns(rows), ...printedMetrics(rows).flatMap(tripleOf)];
    return [
      byTarget.size > 1 && element('h4', {}, target),
      dataTable('Printed against measured', columns, rows),
    ];
  });
}

function technologyNotice(comparisons: readonly Comparison[]): Content {
  const measured = comparisons.filter(({ target }) => target !== null);
  if (measured.length === 0) return null;
  const headings = distinct(measured.map(({ metric }) => nameOf(metric).heading));
  const targets = distinct(measured.map(({ target }) => target));
  return notice(
    `The technologies differ for ${headings.join(', ')}: the paper's figures are from its own tools, libraries and devices, and ours from open tools on ${targets.join(', ')}. `,
    'Their ratio need not be 1, so a dashed line shows the mean ratio. Look at how closely the points follow it.',
  );
}

/** `rows` are those of one group that have printed figures. */
export function printedAgainstMeasured(
  rows: readonly SummaryRow[],
  source: string | null,
  marks: Marks,
  gallery: Gallery,
): Omit<Section, 'id'> | null {
  if (rows.length === 0) return null;
  const metrics = printedMetrics(rows);
  const comparisons = metrics.flatMap((metric) => comparisonsOf(metric, rows));
  const byTarget = groupBy(comparisons, ({ target }) => target);
  const drawn = gallery.take([...byTarget.values()].flat());
  const unmatched = metrics.filter(
    (metric) => !rows.some(({ means }) => Object.hasOwn(means, metric)),
  );
  const remarks = [
    source && `Printed in: ${source.replace(/\.$/, '')}.`,
    'A ratio is ours over the printed figure, and a chart gives their geometric mean.',
    byTarget.has(null) && 'On a solid line, the two are equal.',
    rows.some(({ counted }) => counted > 1) && 'A set stands by its mean.',
    !rows.every(isWhole) && 'An incomplete set has no ratio, and is in no chart.',
    unmatched.length > 0 && `We have no figure for: ${unmatched.map(titleOf).join(', ')}.`,
  ];
  return {
    title: 'Printed against measured',
    content: [
      note(remarks.filter(Boolean).join(' ')),
      technologyNotice(comparisons),
      marks.legend(drawn.flatMap((comparison) => comparison.rows)),
      chartRow(drawn.map((comparison) => gallery.show(chartOf(comparison, marks)))),
      gallery.limitNotice(drawn.length, comparisons.length, 'charts'),
      tablesOf(rows),
    ],
  };
}
