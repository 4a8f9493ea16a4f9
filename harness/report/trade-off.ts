// Area against delay, or adders against depth where nothing was measured.
import { dot, frame, line, type ScaleOptions, text } from '@observablehq/plot';
import { distinct } from '../../generators/collections.ts';
import { AXIS, drawChart } from '../drawing/chart.ts';
import { type Content, element, type Markup } from '../drawing/markup.ts';
import { INK } from '../drawing/svg.ts';
import { formatFigure } from '../metrics.ts';
import type { SummaryRow } from '../summary.ts';
import { type Panel, type Rivals, rowsOf } from './designs.ts';
import { describeRow, estimateRemark, measurementOf, textOf, titleOf } from './facts.ts';
import { type Marks, MOST_POINTS, SCATTER, ticksFor } from './marks.ts';
import {
  type ChartBudget,
  chartRow,
  countOf,
  figure,
  limitNotice,
  note,
  type Section,
} from './parts.ts';

/** More show more instances, and leave less of the page's budget to other groups. */
const MOST_CHARTS_IN_PANEL = 12;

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

function scaleOf(metric: string, rows: readonly SummaryRow[]): ScaleOptions {
  const values = rows.map(({ means }) => means[metric]);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const margin = 0.12 * (most - least || most || 1);
  const domain = [Math.max(least - margin, 0), most + margin] as const;
  const label = `${titleOf(metric)}${estimateRemark(metric, rows)}`;
  return { ...AXIS, ...ticksFor(values, domain), label, domain };
}

function chartOf({ name, rows: all, front }: Rivals, panel: Panel, marks: Marks): Markup {
  const rows = distinct([...front, ...all]).slice(0, MOST_POINTS);
  const drawnFront = front.slice(0, MOST_POINTS);
  const x = (row: SummaryRow): number => row.means[panel.delay];
  const y = (row: SummaryRow): number => row.means[panel.size];
  const spent = (row: SummaryRow): string => otherCosts(row, panel);
  const steps = drawnFront.toSorted((a, b) => x(a) - x(b));
  const chart = drawChart(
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
  return figure(chart, name, remarks.filter(Boolean).join(' '));
}

function headingOf(panel: Panel): Markup {
  if (panel.target === null)
    return element('h4', {}, 'Not measured', element('small', {}, 'counts of the adder graph'));
  const kinds = distinct(rowsOf(panel).map((row) => textOf(measurementOf(row)?.delayKind) ?? ''));
  const method = kinds.flatMap((kind) => DELAY_KINDS.get(kind) ?? []).join('; ');
  return element('h4', {}, panel.target, element('small', {}, method));
}

/** Instances with one design each have no fronts to keep apart, so they share a chart. */
function contestsToDraw(panel: Panel): readonly Rivals[] {
  const rows = rowsOf(panel);
  if (rows.length === 1 || rows.length > panel.contests.length) return panel.contests;
  return [{ name: 'Each instance has one design', rows, front: [] }];
}

function drawPanel(panel: Panel, marks: Marks, budget: ChartBudget): Content {
  const contests = contestsToDraw(panel);
  const drawn = budget.take(contests.slice(0, MOST_CHARTS_IN_PANEL));
  return element(
    'div',
    { class: 'panel' },
    headingOf(panel),
    drawn.length > 0 && marks.legend(),
    chartRow(drawn.map((rivals) => chartOf(rivals, panel, marks))),
    limitNotice(drawn.length, contests.length, 'charts'),
  );
}

export function tradeOff(
  rows: readonly SummaryRow[],
  panels: readonly Panel[],
  marks: Marks,
  budget: ChartBudget,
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
        panels.map((panel) => drawPanel(panel, marks, budget)),
      ),
    ],
  };
}
