// A colour and a shape for each design, the same in all the charts of a group.
import { type Dot, dot, type DotOptions, type ScaleOptions } from '@observablehq/plot';
import { distinct, getOrInsert, groupBy } from '../../generators/collections.ts';
import { COLOUR_COUNT, colourAt, drawChart } from '../drawing/chart.ts';
import { type Content, element } from '../drawing/markup.ts';
import type { Key } from '../drawing/standalone.ts';
import type { Drawing } from '../drawing/svg.ts';
import type { SummaryRow } from '../summary.ts';
import { axesOf, labelOf, measurementOf, subjectOf } from './facts.ts';

const SHAPES = ['circle', 'triangle', 'square', 'diamond', 'cross', 'star', 'wye'] as const;
const NEUTRAL = '#52606d';

/** More would hide each other, and only slow the page. */
export const MOST_POINTS = 1000;

export const SCATTER = {
  width: 350,
  height: 250,
  marginTop: 8,
  marginRight: 16,
  marginBottom: 40,
  marginLeft: 64,
};

const TICKS = 4;
const COMPACT = new Intl.NumberFormat('en-US', {
  notation: 'compact',
  maximumSignificantDigits: 6,
});

/** A count has no ticks between whole numbers, and a large figure is written as 120K. */
export function ticksFor(
  values: readonly number[],
  [least, most]: readonly [number, number],
): ScaleOptions {
  if (most >= 10_000) return { ticks: TICKS, tickFormat: (tick: number) => COMPACT.format(tick) };
  if (most - least > 2 * TICKS || !values.every(Number.isInteger)) return { ticks: TICKS };
  const first = Math.ceil(least);
  const ticks = Array.from({ length: Math.floor(most) - first + 1 }, (_, index) => first + index);
  return { ticks, tickFormat: 'd' };
}

interface Dimension {
  readonly name: string;
  readonly labels: readonly string[];
  of(row: SummaryRow): string;
}

function dimension(name: string, rows: readonly SummaryRow[], of: Dimension['of']): Dimension {
  return { name, of, labels: distinct(rows.map(of)) };
}

/** What tells apart the designs of one instance on one target, the most varied first. */
function dimensionsOf(rows: readonly SummaryRow[]): Dimension[] {
  const alike = groupBy(rows, (row) => {
    const { inputWidth, target } = row.records[0].options;
    return JSON.stringify([row.subject, inputWidth, measurementOf(row)?.target ?? target]);
  });
  const dimensions = axesOf(rows)
    .map((axis) => dimension(axis, rows, (row) => String(labelOf(row, axis))))
    .filter(({ of }) => [...alike.values()].some((own) => distinct(own.map(of)).length > 1));
  if (dimensions.length === 0) return [dimension('instances', rows, subjectOf)];
  return dimensions.sort((a, b) => b.labels.length - a.labels.length);
}

function joined(dimensions: readonly Dimension[], rows: readonly SummaryRow[]): Dimension {
  const name = dimensions.map((each) => each.name).join(' / ');
  return dimension(name, rows, (row) => dimensions.map(({ of }) => of(row)).join(' / '));
}

const swatches = new Map<string, Drawing>();

function swatch(options: DotOptions): Drawing {
  return getOrInsert(swatches, JSON.stringify(options), () => {
    const marks = [dot([0], { frameAnchor: 'middle', r: 4.5, ...options })];
    return drawChart({ width: 18, height: 18, margin: 0, marks }, 'Mark');
  });
}

export class Marks {
  private readonly colour?: Dimension;
  private readonly shape?: Dimension;

  /** A dimension with more labels than can be told apart is left to the points' tooltips. */
  constructor(rows: readonly SummaryRow[]) {
    const dimensions = dimensionsOf(rows);
    this.colour = dimensions.find(({ labels }) => labels.length <= COLOUR_COUNT);
    const others = dimensions.filter((each) => each !== this.colour);
    this.shape = [joined(others, rows), ...others].find(
      ({ labels }) => labels.length > 1 && labels.length <= SHAPES.length,
    );
  }

  /** `options` say where each row goes. */
  dots(rows: readonly SummaryRow[], options: DotOptions): Dot {
    const indexIn = (dimension: Dimension | undefined, row: SummaryRow): number =>
      dimension?.labels.indexOf(dimension.of(row)) ?? 0;
    return dot(rows, {
      r: rows.length > MOST_POINTS / 10 ? 2.5 : 4.5,
      fill: (row: SummaryRow) => colourAt(indexIn(this.colour, row)),
      symbol: (row: SummaryRow) => SHAPES[indexIn(this.shape, row)],
      fillOpacity: 0.85,
      ...options,
    });
  }

  /** What the colours and the shapes of these rows stand for. */
  keys(rows: readonly SummaryRow[]): Key[] {
    const keyOf = (
      dimension: Dimension | undefined,
      markAt: (index: number) => DotOptions,
    ): Key[] => {
      if (dimension === undefined || dimension.labels.length < 2) return [];
      const present = new Set(rows.map(dimension.of));
      const entries = dimension.labels.flatMap((label, index) =>
        present.has(label) ? { label, mark: swatch(markAt(index)) } : [],
      );
      return entries.length > 0 ? [{ name: dimension.name, entries }] : [];
    };
    return [
      ...keyOf(this.colour, (index) => ({ fill: colourAt(index) })),
      ...keyOf(this.shape, (index) => ({ fill: NEUTRAL, symbol: SHAPES[index] })),
    ];
  }

  legend(rows: readonly SummaryRow[]): Content {
    return this.keys(rows).map(({ name, entries }) =>
      element(
        'div',
        { class: 'legend' },
        element('b', {}, name),
        entries.map(({ mark, label }) => element('span', {}, mark, label)),
      ),
    );
  }
}
