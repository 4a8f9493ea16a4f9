// A colour and a shape for each design, the same in all the charts of a group.
import { dot, type Dot, type DotOptions, type ScaleOptions } from '@observablehq/plot';
import { groupBy, remembering } from '../collections.ts';
import { COLOUR_COUNT, colourAt, drawChart } from '../drawing/chart.ts';
import { type Content, element, type Markup, shorten } from '../drawing/markup.ts';
import type { SummaryRow } from '../summary.ts';
import { axesOf, labelOf, measurementOf, subjectOf } from './facts.ts';
import { distinct } from './parts.ts';

const SHAPES = ['circle', 'triangle', 'square', 'diamond', 'cross', 'star', 'wye'] as const;
const NEUTRAL = '#52606d';
const LONGEST_LABEL = 40;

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

export const AXIS = { grid: true, labelAnchor: 'center', labelArrow: false } as const;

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

interface Trait {
  readonly name: string;
  readonly labels: readonly string[];
  of(row: SummaryRow): string;
}

function trait(name: string, rows: readonly SummaryRow[], of: Trait['of']): Trait {
  return { name, of, labels: distinct(rows.map(of)) };
}

/** What tells apart the designs of one instance on one target, the most varied first. */
function traitsOf(rows: readonly SummaryRow[]): Trait[] {
  const alike = groupBy(rows, (row) => {
    const { inputWidth, target } = row.records[0].options;
    return JSON.stringify([row.subject, inputWidth, measurementOf(row)?.target ?? target]);
  });
  const traits = axesOf(rows)
    .map((axis) => trait(axis, rows, (row) => String(labelOf(row, axis))))
    .filter(({ of }) => [...alike.values()].some((own) => distinct(own.map(of)).length > 1));
  if (traits.length === 0) return [trait('instances', rows, subjectOf)];
  return traits.sort((a, b) => b.labels.length - a.labels.length);
}

function joined(traits: readonly Trait[], rows: readonly SummaryRow[]): Trait {
  const name = traits.map((each) => each.name).join(' / ');
  return trait(name, rows, (row) => traits.map(({ of }) => of(row)).join(' / '));
}

const swatches = remembering<Markup>();

function swatch(options: DotOptions): Markup {
  return swatches(JSON.stringify(options), () => {
    const marks = [dot([0], { frameAnchor: 'middle', r: 4.5, ...options })];
    return drawChart({ width: 18, height: 18, margin: 0, marks }, 'Mark');
  });
}

export class Marks {
  private readonly colour?: Trait;
  private readonly shape?: Trait;

  /** A trait with more labels than can be told apart is left to the points' tooltips. */
  constructor(rows: readonly SummaryRow[]) {
    const traits = traitsOf(rows);
    this.colour = traits.find(({ labels }) => labels.length <= COLOUR_COUNT);
    const others = traits.filter((each) => each !== this.colour);
    this.shape = [joined(others, rows), ...others].find(
      ({ labels }) => labels.length > 1 && labels.length <= SHAPES.length,
    );
  }

  /** `options` say where each row goes. */
  dots(rows: readonly SummaryRow[], options: DotOptions): Dot {
    const indexIn = (trait: Trait | undefined, row: SummaryRow): number =>
      trait?.labels.indexOf(trait.of(row)) ?? 0;
    return dot(rows, {
      r: rows.length > MOST_POINTS / 10 ? 2.5 : 4.5,
      fill: (row: SummaryRow) => colourAt(indexIn(this.colour, row)),
      symbol: (row: SummaryRow) => SHAPES[indexIn(this.shape, row)],
      fillOpacity: 0.85,
      ...options,
    });
  }

  legend(): Content {
    const line = (trait: Trait | undefined, markAt: (index: number) => DotOptions): Content => {
      if (trait === undefined || trait.labels.length < 2) return null;
      const entries = trait.labels.map((label, index) =>
        element('span', {}, swatch(markAt(index)), shorten(label, LONGEST_LABEL)),
      );
      return element('div', { class: 'legend' }, element('b', {}, trait.name), entries);
    };
    return [
      line(this.colour, (index) => ({ fill: colourAt(index) })),
      line(this.shape, (index) => ({ fill: NEUTRAL, symbol: SHAPES[index] })),
    ];
  }
}
