import { distinct } from '../../generators/collections.ts';
import { sum } from '../../generators/numbers/integers.ts';
import { type Content, element, type Markup } from '../drawing/markup.ts';
import { showDescription } from './description.ts';
import { type Experiment, type Group, recordsOf } from './experiments.ts';
import {
  countOf,
  formatCount,
  link,
  note,
  notice,
  type Outcome,
  OUTCOMES,
  wordsOf,
} from './parts.ts';
import { type Column, dataTable } from './table.ts';

function tile(count: number, kind: Outcome | 'all'): Markup {
  const words = kind === 'all' ? (count === 1 ? 'run' : 'runs') : wordsOf(kind);
  const content = [element('b', {}, formatCount(count)), words];
  if (kind === 'all' || kind === 'ok') return element('div', { class: kind }, content);
  return element('a', { class: kind, href: '#problems' }, content);
}

function tiles(experiments: readonly Experiment[]): Markup {
  const records = recordsOf(experiments);
  const missing = sum(experiments.map((experiment) => experiment.missing));
  const shown = distinct<Outcome>(['ok', ...OUTCOMES]).map((outcome) => {
    const count =
      outcome === 'missing' ? missing : records.filter(({ status }) => status === outcome).length;
    return count > 0 && tile(count, outcome);
  });
  return element('div', { class: 'tiles' }, tile(records.length + missing, 'all'), shown);
}

function targetsOf({ records }: Group): string | undefined {
  const targets = records.flatMap(({ measurement }) => measurement?.target ?? []);
  return distinct(targets).join(', ') || undefined;
}

const GROUP_COLUMNS: Column<Group>[] = [
  {
    heading: 'Group',
    isKey: true,
    kind: 'text',
    value: ({ name }) => name,
    show: ({ id, name, records }) => (records.length > 0 ? link(id, name) : name),
  },
  {
    heading: 'Description',
    kind: 'prose',
    value: ({ description }) => description || undefined,
    show: ({ description }) => showDescription(description),
  },
  { heading: 'Measured on', kind: 'text', value: targetsOf },
  { heading: 'Records', value: ({ records }) => records.length },
  ...OUTCOMES.toReversed().map((outcome): Column<Group> => ({
    heading: wordsOf(outcome),
    value: ({ records }) => records.filter(({ status }) => status === outcome).length || undefined,
  })),
];

export function overview(experiments: readonly Experiment[]): Content {
  const each = experiments.map(({ title, results: { description, source }, groups, unchosen }) => [
    experiments.length > 1 && element('h3', {}, title),
    description && element('p', {}, showDescription(description)),
    source && note(`Source of the printed figures: ${source}`),
    unchosen > 0 &&
      notice(
        `--only leaves out ${countOf(unchosen, 'record')}. Fronts, means and ratios are of the rest.`,
      ),
    dataTable('Groups', GROUP_COLUMNS, groups),
  ]);
  return [tiles(experiments), each];
}
