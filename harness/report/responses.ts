import { groupBy } from '../collections.ts';
import { drawResponse } from '../drawing/response.ts';
import type { Content } from '../drawing/markup.ts';
import type { InstanceRecord } from '../record.ts';
import type { Experiment } from './experiments.ts';
import { chartRow, countOf, figure, limitNotice, note, type Section } from './parts.ts';

const MOST_RESPONSES = 24;

function filtersOf({ results: { records, instances } }: Experiment): InstanceRecord[] {
  const filters = records.filter(({ product }) => product === 'fir');
  const names = new Set(filters.map(({ instance }) => instance));
  return instances.filter(({ name }) => names.has(name));
}

function showResponse({ name, constants }: InstanceRecord): Content {
  const taps = (constants ?? []).flat().map(Number);
  return figure(drawResponse([{ label: countOf(taps.length, 'integer tap'), taps }]), name);
}

export function responsesSection(experiments: readonly Experiment[]): Section | null {
  const alike = groupBy(experiments.flatMap(filtersOf), ({ name, constants }) =>
    JSON.stringify([name, constants]),
  );
  const filters = [...alike.values()].map(([first]) => first);
  if (filters.length === 0) return null;
  const known = filters.filter(({ constants }) => constants !== null);
  const drawn = known.slice(0, MOST_RESPONSES);
  const withheld = filters.length - known.length;
  return {
    id: 'responses',
    title: 'Frequency responses',
    content: [
      withheld > 0 &&
        note(`Not drawn, as results hold no taps of a suite: ${countOf(withheld, 'filter')}.`),
      limitNotice(drawn.length, known.length, 'filters'),
      chartRow(drawn.map(showResponse)),
    ],
  };
}
