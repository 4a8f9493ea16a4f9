import { plot, type PlotOptions } from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import type { Content } from './markup.ts';
import { type Drawing, svgOf } from './svg.ts';

/** Neighbours differ in lightness as well as in hue. */
const COLOURS = [
  '#1c64b4',
  '#e8830c',
  '#12805c',
  '#d1383d',
  '#58b4e3',
  '#7a4bb0',
  '#b3a312',
  '#e377b5',
  '#6b4226',
  '#7ccb7a',
  '#102a56',
  '#9aa5b1',
  '#8f1147',
  '#1fc2b5',
  '#b9a0e8',
  '#4d6112',
];

const { document } = parseHTML('<!doctype html><html></html>');

export const AXIS = { grid: true, labelAnchor: 'center', labelArrow: false } as const;
export const COLOUR_COUNT = COLOURS.length;

export function colourAt(index: number): string {
  return COLOURS[index % COLOURS.length];
}

/** Observable Plot's chart as SVG. Plot's own legends are HTML, so `options` must ask for none. */
export function drawChart(options: PlotOptions, label: string, additions?: Content): Drawing {
  const root = plot({ ...options, document });
  root.setAttribute('font-size', '11');
  return svgOf(root, label, additions);
}
