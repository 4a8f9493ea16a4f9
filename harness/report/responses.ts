import { groupBy } from '../../generators/collections.ts';
import { drawResponse } from '../drawing/response.ts';
import type { JsonInteger, RunRecord } from '../record.ts';
import type { Experiment } from './experiments.ts';
import type { Chart, Gallery } from './gallery.ts';
import { chartRow, countOf, note, type Section } from './parts.ts';

/** More show more filters, and enlarge the page. */
const MOST_RESPONSES = 24;

interface Filter {
  readonly name: string;
  /** Null for a suite's. */
  readonly taps: readonly JsonInteger[] | null;
  readonly remark?: string;
}

function remarkOn({ id, taps, design }: RunRecord): string | undefined {
  if (taps) return `As chosen in ${id}.`;
  return design?.moves ? 'Before tuning: the record has no taps of its own.' : undefined;
}

function filtersOf({ results: { records, instances } }: Experiment): Filter[] {
  const given = new Map(instances.map(({ name, constants }) => [name, constants?.flat() ?? null]));
  return records
    .filter(({ product, design }) => (product === 'fir' || product === 'taps') && design !== null)
    .filter(({ instance }) => given.has(instance))
    .map((record) => ({
      name: record.instance,
      taps: record.taps ?? given.get(record.instance)!,
      remark: remarkOn(record),
    }));
}

function chartOf({ name, taps: integers, remark }: Filter): Chart {
  const taps = integers!.map(Number);
  const drawing = drawResponse([{ label: countOf(taps.length, 'integer tap'), taps }]);
  return { drawing, name: ['response', name], caption: name, remark };
}

export function responsesSection(
  experiments: readonly Experiment[],
  gallery: Gallery,
): Section | null {
  const alike = groupBy(experiments.flatMap(filtersOf), ({ name, taps }) => `${name} ${taps}`);
  const filters = [...alike.values()].map(([first]) => first);
  if (filters.length === 0) return null;
  const known = filters.filter(({ taps }) => taps !== null);
  const drawn = known.slice(0, MOST_RESPONSES);
  const withheld = filters.length - known.length;
  return {
    id: 'responses',
    title: 'Frequency responses',
    content: [
      withheld > 0 &&
        note(`Not drawn, as results hold no taps of a suite: ${countOf(withheld, 'filter')}.`),
      gallery.limitNotice(drawn.length, known.length, 'filters'),
      chartRow(drawn.map((filter) => gallery.show(chartOf(filter)))),
    ],
  };
}
