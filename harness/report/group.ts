import { element, type Markup } from '../drawing/markup.ts';
import { summarise } from '../summary.ts';
import { showDescription } from './description.ts';
import { panelsOf } from './designs.ts';
import type { Group } from './experiments.ts';
import type { Gallery } from './gallery.ts';
import { Marks } from './marks.ts';
import { link, type Section } from './parts.ts';
import { printedAgainstMeasured } from './printed.ts';
import { type Appendices, meansTable, runsTable } from './runs.ts';
import { tradeOff } from './trade-off.ts';

function subsection({ id, title, content }: Section): Markup {
  return element('section', { id }, element('h3', {}, title), content);
}

/** The charts and tables of a group that has records. */
export function groupSection(
  { id, name, description, records, printed, setSizes }: Group,
  source: string | null,
  appendices: Appendices,
  gallery: Gallery,
): Section {
  const rows = summarise({ records, printed: [], setSizes });
  const compared = summarise({ records, printed, setSizes }).filter(
    (row) => Object.keys(row.printed).length > 0,
  );
  const panels = panelsOf(rows);
  const front = panels.flatMap(({ contests }) => contests.flatMap((rivals) => rivals.front));
  const marks = new Marks([...rows, ...compared].filter(({ counted }) => counted > 0));
  const parts = Object.entries({
    front: tradeOff(rows, panels, marks, gallery),
    printed: printedAgainstMeasured(compared, source, marks, gallery),
    means: meansTable(rows, front),
    runs: runsTable(records, front, appendices),
  }).flatMap(([key, part]) => (part ? [{ ...part, id: `${id}-${key}` }] : []));
  const jumps = parts.map((part) => link(part.id, part.title));
  return {
    id,
    title: name,
    content: [
      description && element('p', {}, showDescription(description)),
      parts.length > 1 && element('div', { class: 'jumps' }, jumps),
      parts.map(subsection),
    ],
  };
}
