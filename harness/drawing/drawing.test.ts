import { instance } from '@viz-js/viz';
import fc from 'fast-check';
import { DOMParser, parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { slotDrawingOf } from '../../generators/graph/slots/describe.ts';
import { drawingOf } from '../../generators/graph/describe.ts';
import { solve } from '../../generators/solvers/registry.ts';
import { drawAdderGraph } from './adder-graph.ts';
import { element } from './markup.ts';
import { drawResponse } from './response.ts';

const parse = ({ source }) => new DOMParser().parseFromString(source, 'image/svg+xml');
const textsOf = (root) => [...root.querySelectorAll('text')].map((text) => text.textContent);

describe('markup', () => {
  it('keeps any text as text, in content and in attributes', () => {
    const pieces = fc.constantFrom(
      '<',
      '>',
      '&',
      '"',
      "'",
      '&amp;',
      '</p>',
      '<!--',
      'é',
      '😀',
      ' ',
    );
    fc.assert(
      fc.property(fc.oneof(fc.string(), fc.string({ unit: pieces })), (text) => {
        const { document } = parseHTML(element('p', { title: text }, text).source);
        expect(document.querySelectorAll('*')).toHaveLength(1);
        expect(document.querySelector('p').textContent).toBe(text);
        expect(document.querySelector('p').getAttribute('title')).toBe(text);
      }),
    );
  });

  it('replaces what XML cannot hold', () => {
    expect(element('p', {}, 'a\0\x1b\ud800\n').source).toBe('<p>a\ufffd\ufffd\ufffd\n</p>');
  });
});

describe('a frequency response', () => {
  const curvesOf = (svg) =>
    [...svg.querySelectorAll('[aria-label=line] path')].map((path) =>
      [...path.getAttribute('d').matchAll(/([\d.]+),([\d.]+)/g)].map(([, x, y]) => [+x, +y]),
    );

  it('draws each curve where its axes say, at any scale of the taps', () => {
    const svg = parse(
      drawResponse([
        { label: 'sum', taps: [500, 500] },
        { label: '<b>difference</b>', taps: [0.1, -0.1] },
      ]),
    );
    const heightOf = (label) => {
      const ticks = [...svg.querySelectorAll('[aria-label="y-axis tick label"] text')];
      const tick = ticks.find((text) => text.textContent === label);
      return Number(/,([\d.]+)\)/.exec(tick.getAttribute('transform'))[1]);
    };
    const gainAt = (y) => (-20 * (y - heightOf('0'))) / (heightOf('−20') - heightOf('0'));
    const [sum, difference] = curvesOf(svg);
    const [left, right] = [sum[0][0], sum.at(-1)[0]];
    for (const at of [50, 256, 450]) {
      const angle = (Math.PI / 2) * ((sum[at][0] - left) / (right - left));
      expect(gainAt(sum[at][1])).toBeCloseTo(20 * Math.log10(Math.cos(angle)), 1);
      expect(gainAt(difference[at][1])).toBeCloseTo(20 * Math.log10(Math.sin(angle)), 1);
    }
    expect(textsOf(svg)).toEqual(expect.arrayContaining(['sum', '<b>difference</b>']));
  });

  it.each([[[0, 0]], [[7]]])('draws the taps %j as a flat line', (taps) => {
    const [curve] = curvesOf(parse(drawResponse([{ label: 'flat', taps }])));
    expect(curve.length).toBeGreaterThan(100);
    expect(new Set(curve.map(([, y]) => y)).size).toBe(1);
  });
});

describe('an adder graph', () => {
  it('shows each value and weight, and subtracted edges in their own colour', async () => {
    const { graph } = await solve([[7n]], { algorithm: 'recode' });
    const svg = parse(await drawAdderGraph(graph, '"><script>'));
    expect(textsOf(svg).sort()).toEqual(['-1', '1', '7x', '8', 'x', 'y0']);
    const coloured = [...svg.querySelectorAll('text[fill]')].map((text) => text.textContent);
    expect(coloured).toEqual(['-1']);
    expect(svg.querySelector('script, [id]')).toBeNull();
  });
});

describe('zero taps', () => {
  /** As Graphviz itself reads the text. */
  async function orphansOf(dot) {
    const { objects = [], edges = [] } = (await instance()).renderJSON(dot);
    const linked = new Set(edges.flatMap(({ head, tail }) => [head, tail]));
    return objects.filter(({ _gvid }) => !linked.has(_gvid)).map(({ name }) => name);
  }

  it.each([
    ['outputs', [[3n], [0n], [5n], [0n]], 'Always zero: y1, y3'],
    ['inputs', [[3n, 0n, 5n, 0n]], 'Unused: x1, x3'],
    ['all ports', [[0n]], 'Always zero: y0'],
  ])('leave no %s as orphans, and are named in a caption', async (_, matrix, caption) => {
    const { graph } = await solve(matrix, { algorithm: 'recode' });
    expect(await orphansOf(drawingOf(graph))).toEqual([]);
    expect(textsOf(parse(await drawAdderGraph(graph, '')))).toContain(caption);
  });

  it.each([[[null, { node: 0, shift: 1 }]], [[null]]])(
    'leave none in a time-multiplexed graph',
    async (outputs) => {
      const dot = slotDrawingOf({ slots: 2, nodes: [], outputs });
      expect(await orphansOf(dot)).toEqual([]);
      expect(dot).toContain('Always zero: y0');
    },
  );
});
