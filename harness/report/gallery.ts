// The charts of a page: it limits their number, and keeps them so that each can become a file.
import { type Content, element, type Markup } from '../drawing/markup.ts';
import { drawStandalone, type Key } from '../drawing/standalone.ts';
import type { Drawing } from '../drawing/svg.ts';
import { uniqueNamer } from '../export/names.ts';
import { limitNotice } from './parts.ts';

export interface Chart {
  readonly drawing: Drawing;
  /** The parts of its file's name. */
  readonly name: readonly string[];
  readonly caption: string;
  readonly remark?: string;
  /** Like the notes, these are for its file: the page says them once for several charts. */
  readonly keys?: readonly Key[];
  readonly notes?: readonly string[];
}

interface Stock {
  readonly shown: { readonly chart: Chart; readonly place: readonly string[] }[];
  room: number;
  leftOut: number;
}

/** More show more of a large experiment, and make the page slower to write and to open. */
const MOST_CHARTS = 200;

export class Gallery {
  private readonly stock: Stock;
  private readonly place: readonly string[];

  constructor(stock: Stock = { shown: [], room: MOST_CHARTS, leftOut: 0 }, place: string[] = []) {
    this.stock = stock;
    this.place = place;
  }

  /** The same gallery, for the charts of one group. */
  within(experiment: string, group: string): Gallery {
    return new Gallery(this.stock, [experiment, group]);
  }

  /** The first of the items, as far as there is room. */
  take<Item>(items: readonly Item[]): Item[] {
    const taken = items.slice(0, this.stock.room);
    this.stock.room -= taken.length;
    return taken;
  }

  show(chart: Chart): Markup {
    this.stock.shown.push({ chart, place: this.place });
    const { drawing, caption, remark } = chart;
    const words = element('figcaption', {}, caption, remark && element('small', {}, remark));
    return element('figure', {}, words, drawing);
  }

  limitNotice(shown: number, all: number, nouns: string): Content {
    this.stock.leftOut += all - shown;
    return limitNotice(shown, all, nouns);
  }

  get leftOut(): number {
    return this.stock.leftOut;
  }

  /** Each chart as SVG, by the name of its file. */
  files(): Map<string, string> {
    const nameOf = uniqueNamer();
    const files = this.stock.shown.map(({ chart, place }): [string, string] => {
      const { drawing, name, caption, remark, keys = [], notes = [] } = chart;
      const remarks = [place.join(', '), remark ?? '', ...notes].filter(Boolean);
      const { source } = drawStandalone(drawing, { title: caption, remarks, keys });
      return [`${nameOf(...place, ...name)}.svg`, `${source}\n`];
    });
    return new Map(files);
  }
}
