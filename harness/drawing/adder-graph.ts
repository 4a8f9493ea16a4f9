import { instance, type Viz } from '@viz-js/viz';
import { DOMParser } from 'linkedom';
import { drawingOf } from '../../generators/graph/describe.ts';
import type { AdderGraph } from '../../generators/graph/graph.ts';
import { type Drawing, svgOf } from './svg.ts';

const SUBTRACTED = '#c22f35';
const PORT = '#f1f3f5';

// Graphviz knows the widths of Helvetica's letters without having the font.
const STYLE = {
  graphAttributes: {
    rankdir: 'LR',
    nodesep: 0.14,
    ranksep: 0.3,
    pad: 0.1,
    bgcolor: 'transparent',
    fontname: 'Helvetica',
    fontsize: 10,
  },
  nodeAttributes: {
    fontname: 'Helvetica',
    fontsize: 10,
    width: 0.4,
    height: 0.28,
    margin: '0.06,0.02',
    style: 'filled',
    fillcolor: '#e3eefa',
    color: '#52606d',
  },
  edgeAttributes: { fontname: 'Helvetica', fontsize: 9, arrowsize: 0.55, color: '#7b8794' },
};

let graphviz: Promise<Viz> | undefined;

function highlight(root: Element): void {
  for (const box of root.querySelectorAll('.node polygon')) box.setAttribute('fill', PORT);
  for (const edge of root.querySelectorAll('.edge')) {
    if (!edge.querySelector('text')?.textContent?.startsWith('-')) continue;
    for (const line of edge.querySelectorAll('path, polygon')) {
      line.setAttribute('stroke', SUBTRACTED);
    }
    for (const part of edge.querySelectorAll('text, polygon')) {
      part.setAttribute('fill', SUBTRACTED);
    }
  }
}

/** Its `source` is a whole SVG file. The time that the layout takes grows fast past 100 nodes. */
export async function drawDot(dot: string, label: string): Promise<Drawing> {
  graphviz ??= instance();
  const text = (await graphviz).renderString(dot, { ...STYLE, format: 'svg_inline' });
  const parsed = new DOMParser().parseFromString(text, 'image/svg+xml');
  const root = parsed.querySelector('svg') as Element;
  // These hold the names of DOT's nodes, which mean nothing to a reader.
  for (const title of root.querySelectorAll('title')) title.remove();
  highlight(root);
  return svgOf(root, `Adder graph: ${label}`);
}

export function drawAdderGraph(graph: AdderGraph, label: string): Promise<Drawing> {
  return drawDot(drawingOf(graph), label);
}
