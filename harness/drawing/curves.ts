// A chart of a few curves, with a legend below it.
import { frame, type PlotOptions } from '@observablehq/plot';
import { AXIS, colourAt, drawChart } from './chart.ts';
import { element, type Markup, shorten } from './markup.ts';
import type { Drawing } from './svg.ts';

const WIDTH = 480;
const HEIGHT = 250;
const MARGIN = { marginLeft: 56, marginRight: 16, marginTop: 12 };
const AXIS_HEIGHT = 40;
const LEGEND_LINE = 18;
const LONGEST_LABEL = 60;

function legendLine(label: string, index: number): Markup {
  const place = `translate(${MARGIN.marginLeft},${HEIGHT + (index + 0.4) * LEGEND_LINE})`;
  return element(
    'g',
    { transform: place, 'text-anchor': 'start' },
    element('line', { x2: 20, stroke: colourAt(index), 'stroke-width': 2 }),
    element('text', { x: 26, dy: '0.32em' }, shorten(label, LONGEST_LABEL)),
  );
}

/** Each label goes with the colour at its place. The `source` is a whole SVG file. */
export function drawCurves(
  { x, y, marks = [] }: Pick<PlotOptions, 'x' | 'y' | 'marks'>,
  title: string,
  labels: readonly string[],
): Drawing {
  const legendHeight = labels.length * LEGEND_LINE;
  return drawChart(
    {
      ...MARGIN,
      width: WIDTH,
      height: HEIGHT + legendHeight,
      marginBottom: AXIS_HEIGHT + legendHeight,
      insetTop: 8,
      x: { ...AXIS, labelOffset: 36, ...x },
      y: { ...AXIS, ...y },
      marks: [frame({ strokeOpacity: 0.3 }), ...marks],
    },
    `${title}: ${labels.join(', ')}`,
    labels.map(legendLine),
  );
}
