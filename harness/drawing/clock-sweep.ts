import { dot, line } from '@observablehq/plot';
import { groupBy } from '../../generators/collections.ts';
import { SIZE_METRICS, sizeOf } from '../metrics.ts';
import type { RunRecord } from '../record.ts';
import { colourAt } from './chart.ts';
import { drawCurves } from './curves.ts';
import type { Markup } from './markup.ts';

const SIZE_TITLES: Record<(typeof SIZE_METRICS)[number], string> = {
  logicCells: 'Logic cells',
  lutSites: 'LUT sites',
  luts: 'LUTs',
  area: 'Area',
  estimatedTransistors: 'Estimated transistors',
};

function designOf({ axes }: RunRecord): string {
  return Object.entries(axes)
    .flatMap(([axis, label]) => (axis === 'freq' ? [] : label))
    .join(' ');
}

function clockOf({ options }: RunRecord): number {
  return options.freq as number;
}

/** The size of each design against the clock that it was built for, where it meets that. */
export function drawClockSweep(records: readonly RunRecord[]): Markup {
  const met = records.filter(
    ({ status, measurement }) => status === 'ok' && measurement?.timingMet,
  );
  const designs = [
    ...groupBy(
      records.toSorted((a, b) => clockOf(a) - clockOf(b)),
      designOf,
    ),
  ];
  const place = { x: clockOf, y: ({ metrics }: RunRecord) => sizeOf(metrics) };
  const curves = designs.map(([, own]) => own.filter((record) => met.includes(record)));
  const marks = curves.flatMap((points, index) => [
    line(points, { ...place, stroke: colourAt(index) }),
    dot(points, { ...place, fill: colourAt(index) }),
  ]);
  const metric = SIZE_METRICS.find((name) => met.some(({ metrics }) => name in metrics)) ?? 'area';
  const clocks = records.map(clockOf);
  return drawCurves(
    {
      x: { label: 'Clock (MHz)', domain: [Math.min(...clocks), Math.max(...clocks)], inset: 12 },
      y: { label: SIZE_TITLES[metric], zero: true, nice: true },
      marks,
    },
    'Area against the clock',
    designs.map(([name], index) => (curves[index].length > 0 ? name : `${name}: meets none`)),
  );
}
