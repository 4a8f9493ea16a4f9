import { line } from '@observablehq/plot';
import { magnitudeResponse } from '../../generators/coefficients/response.ts';
import { largest } from '../../generators/numbers/integers.ts';
import { colourAt } from './chart.ts';
import { drawCurves } from './curves.ts';
import type { Drawing } from './svg.ts';

export interface Curve {
  readonly label: string;
  /** At any scale, since each curve is drawn relative to its own peak. */
  readonly taps: readonly number[];
}

/** More draw narrow lobes more truly, and enlarge the SVG. */
const POINTS = { perTap: 8, least: 512, most: 4096 };
/** A wider range shows deeper stop bands, and flattens the pass band. */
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

/** The magnitude responses in one chart, with a legend. Its `source` is a whole SVG file. */
export function drawResponse(curves: readonly Curve[]): Drawing {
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
  return drawCurves(
    {
      x: { label: 'Frequency (fraction of Nyquist)', domain: [0, 1] },
      y: { label: 'Gain from the peak (dB)', domain: [floor, 0], ticks: 6 },
      marks: lines,
    },
    'Frequency response',
    curves.map(({ label }) => label),
  );
}
