import { frame, line } from '@observablehq/plot';
import { magnitudeResponse } from '../../generators/coefficients/response.ts';
import { largest } from '../../generators/numbers/integers.ts';
import { colourAt, drawChart } from './chart.ts';
import { element, type Markup, shorten } from './markup.ts';

export interface Curve {
  readonly label: string;
  /** At any scale, since each curve is drawn relative to its own peak. */
  readonly taps: readonly number[];
}

const WIDTH = 480;
const HEIGHT = 250;
const MARGIN = { marginLeft: 56, marginRight: 16, marginTop: 12 };
const AXIS_HEIGHT = 40;
const LEGEND_LINE = 18;
const LONGEST_LABEL = 60;

const POINTS = { perTap: 8, least: 512, most: 4096 };
const DB = { step: 20, leastRange: 40, mostRange: 300 };

function decibelsFromPeak(taps: readonly number[]): number[] {
  const points = Math.min(Math.max(POINTS.perTap * taps.length, POINTS.least), POINTS.most);
  const magnitudes = magnitudeResponse(taps, points);
  const peak = largest(magnitudes) || 1;
  return magnitudes.map((magnitude) => 20 * Math.log10(magnitude / peak));
}

/** Deep enough for the top of every lobe. The zeros between lobes have no bottom, and are cut off. */
function floorOf(responses: readonly number[][]): number {
  const tops = responses.flatMap((gains) =>
    gains.filter((gain, at) => gain > gains[at - 1] && gain >= gains[at + 1]),
  );
  const range = DB.step * Math.ceil(largest(tops.map((gain) => -gain)) / DB.step + 1);
  return -Math.min(Math.max(range, DB.leastRange), DB.mostRange);
}

function legendLine({ label }: Curve, index: number): Markup {
  const place = `translate(${MARGIN.marginLeft},${HEIGHT + (index + 0.4) * LEGEND_LINE})`;
  return element(
    'g',
    { transform: place, 'text-anchor': 'start' },
    element('line', { x2: 20, stroke: colourAt(index), 'stroke-width': 2 }),
    element('text', { x: 26, dy: '0.32em' }, shorten(label, LONGEST_LABEL)),
  );
}

/** The magnitude responses in one chart, with a legend. Its `source` is a whole SVG file. */
export function drawResponse(curves: readonly Curve[]): Markup {
  const responses = curves.map(({ taps }) => decibelsFromPeak(taps));
  const floor = floorOf(responses);
  const lines = responses.map((gains, index) =>
    line(gains, {
      x: (_, at) => at / (gains.length - 1),
      y: (gain) => Math.max(gain, floor),
      stroke: colourAt(index),
      strokeWidth: 1.25,
    }),
  );
  const legendHeight = curves.length * LEGEND_LINE;
  const axis = { grid: true, labelAnchor: 'center', labelArrow: false } as const;
  return drawChart(
    {
      ...MARGIN,
      width: WIDTH,
      height: HEIGHT + legendHeight,
      marginBottom: AXIS_HEIGHT + legendHeight,
      insetTop: 8,
      x: { ...axis, label: 'Frequency (fraction of Nyquist)', labelOffset: 36, domain: [0, 1] },
      y: { ...axis, label: 'Gain from the peak (dB)', domain: [floor, 0], ticks: 6 },
      marks: [frame({ strokeOpacity: 0.3 }), ...lines],
    },
    `Frequency response: ${curves.map(({ label }) => label).join(', ')}`,
    curves.map(legendLine),
  );
}
