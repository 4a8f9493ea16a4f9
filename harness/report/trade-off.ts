// Area against delay, or adders against depth where nothing was measured.
import { dot, frame, line, type ScaleOptions, text } from '@observablehq/plot';
import { distinct } from '../../generators/collections.ts';
import { AXIS, drawChart } from '../drawing/chart.ts';
import { type Content, element } from '../drawing/markup.ts';
import { INK } from '../drawing/svg.ts';
import { formatFigure } from '../metrics.ts';
import type { SummaryRow } from '../summary.ts';
import { type Panel, type Rivals, rowsOf } from './designs.ts';
import { describeRow, estimateRemark, measurementOf, textOf, titleOf } from './facts.ts';
import type { Chart, Gallery } from './gallery.ts';
import { type Marks, MOST_POINTS, SCATTER, ticksFor } from './marks.ts';
import { chartRow, countOf, note, type Section } from './parts.ts';

/** More show more instances, and leave less of the page's budget to other groups. */
const MOST_CHARTS_IN_PANEL = 12;
/** Leaves room for the highest point's ring and words. */
const HEADROOM = 1.15;

const OTHER_COSTS = [
  { goal: 'dsps', unit: 'DSP', least: 0 },
  { goal: 'multipliers', unit: 'mult.', least: 0 },
  { goal: 'interval', unit: 'cycles', least: 1 },
];

const DELAY_KINDS = new Map([
  ['routed', 'delay after placing and routing'],
  ['routed-estimate', 'estimated delay where there are DSP blocks, which the router does not time'],
  ['logic-only-estimate', 'estimated delay, of the logic alone, without routing'],
  ['static-timing', 'delay by static timing, without wires'],
]);

/** "3 DSP", or nothing where the design spends the least that any can. */
function otherCosts({ means }: SummaryRow, { otherGoals }: Panel): string {
  return OTHER_COSTS.filter(({ goal, least }) => otherGoals.includes(goal) && means[goal] > least)
    .map(({ goal, unit }) => `${formatFigure(means[goal])} ${unit}`)
    .join(', ');
}

function tooltipOf(row: SummaryRow, panel: Panel): string {
  const figures = [panel.size, panel.delay].map(
    (metric) =>
      `${titleOf(metric)}${estimateRemark(metric, [row])}: ${formatFigure(row.means[metric])}`,
  );
  return [describeRow(row), ...figures, otherCosts(row, panel)].join('\n').trim();
}

/** From zero, or a difference of a few per cent would fill the chart. */
function scaleOf(metric: string, rows: readonly SummaryRow[]): ScaleOptions {
  const values = rows.map(({ means }) => means[metric]);
  const domain = [0, HEADROOM * Math.max(...values) || 1] as const;
  const label = `${titleOf(metric)}${estimateRemark(metric, rows)}`;
  return { ...AXIS, ...ticksFor(values, domain), label, domain };
}

function chartOf({ name, rows: all, front }: Rivals, panel: Panel, marks: Marks): Chart {
  const rows = distinct([...front, ...all]).slice(0, MOST_POINTS);
  const drawnFront = front.slice(0, MOST_POINTS);
  const x = (row: SummaryRow): number => row.means[panel.delay];
  const y = (row: SummaryRow): number => row.means[panel.size];
  const spent = (row: SummaryRow): string => otherCosts(row, panel);
  const steps = drawnFront.toSorted((a, b) => x(a) - x(b));
  const drawing = drawChart(
    {
      ...SCATTER,
      x: scaleOf(panel.delay, rows),
      y: scaleOf(panel.size, rows),
      marks: [
        frame({ strokeOpacity: 0.3 }),
        line(steps, { x, y, z: spent, curve: 'step-after', strokeOpacity: 0.45 }),
        dot(drawnFront, {
          x,
          y,
          r: 8.5,
          stroke: INK,
          strokeWidth: 1,
          fill: 'white',
          ariaLabel: () => 'On the front',
        }),
        text(rows.filter(spent), { x, y, text: spent, dy: -15, fontSize: 10 }),
        marks.dots(rows, { x, y, title: (row) => tooltipOf(row, panel) }),
      ],
    },
    `${titleOf(panel.size)} against ${titleOf(panel.delay)}: ${name}`,
  );
  const members = distinct(rows.map(({ counted }) => counted));
  const remarks = [
    members.length === 1 && members[0] > 1 && `Means over ${members[0]} instances.`,
    rows.length < all.length &&
      `Only the first ${rows.length} of ${countOf(all.length, 'design')}.`,
  ];
  return {
    drawing,
    name: ['front', panel.target ?? 'counts', name],
    caption: name,
    remark: remarks.filter(Boolean).join(' '),
    keys: marks.keys(rows),
    notes: [
      [targetOf(panel), methodOf(panel)].filter(Boolean).join(': ') + '.',
      ...(front.length > 0 ? ['Ringed designs are on the Pareto front.'] : []),
    ],
  };
}

function targetOf({ target }: Panel): string {
  return target ?? 'Not measured';
}

function methodOf(panel: Panel): string {
  if (panel.target === null) return 'counts of the adder graph';
  const kinds = distinct(rowsOf(panel).map((row) => textOf(measurementOf(row)?.delayKind) ?? ''));
  return kinds.flatMap((kind) => DELAY_KINDS.get(kind) ?? []).join('; ');
}

/** Instances with one design each have no fronts to keep apart, so they share a chart. */
function contestsToDraw(panel: Panel): readonly Rivals[] {
  const rows = rowsOf(panel);
  if (rows.length === 1 || rows.length > panel.contests.length) return panel.contests;
  return [{ name: 'Each instance has one design', rows, front: [] }];
}

function drawPanel(panel: Panel, marks: Marks, gallery: Gallery): Content {
  const contests = contestsToDraw(panel);
  const drawn = gallery.take(contests.slice(0, MOST_CHARTS_IN_PANEL));
  return element(
    'div',
    { class: 'panel' },
    element('h4', {}, targetOf(panel), element('small', {}, methodOf(panel))),
    marks.legend(drawn.flatMap(({ rows }) => rows)),
    chartRow(drawn.map((rivals) => gallery.show(chartOf(rivals, panel, marks)))),
    gallery.limitNotice(drawn.length, contests.length, 'charts'),
  );
}

export function tradeOff(
  rows: readonly SummaryRow[],
  panels: readonly Panel[],
  marks: Marks,
  gallery: Gallery,
): Omit<Section, 'id'> | null {
  if (panels.length === 0) return null;
  const drawn = panels.flatMap(rowsOf);
  const undrawn = rows.length - drawn.length;
  const hasFront = panels.some(({ contests }) => contests.some(({ front }) => front.length > 0));
  const remarks = [
    hasFront &&
      'Ringed designs are on the Pareto front: no other is as good in every way and better in one.',
    hasFront &&
      panels.some((panel) => rowsOf(panel).some((row) => otherCosts(row, panel))) &&
      'What is written above a point counts too.',
    'Point at a mark for its name and figures.',
    undrawn > 0 &&
      `Left out: ${countOf(undrawn, 'design')} with a missing figure, an incomplete set, or no fit.`,
  ];
  const measured = panels.some(({ target }) => target !== null);
  return {
    title: measured ? 'Area against delay' : 'Adders against depth',
    content: [
      note(remarks.filter(Boolean).join(' ')),
      element(
        'div',
        { class: 'panels' },
        panels.map((panel) => drawPanel(panel, marks, gallery)),
      ),
    ],
  };
}
