// The small pieces that every section of the page is made of.
import { type Content, element, type Markup } from '../drawing/markup.ts';
import type { RunRecord, Status } from '../record.ts';

/** A part of the page that a link leads to. Its id holds no user's text. */
export interface Section {
  readonly id: string;
  readonly title: string;
  readonly content: Content;
}

/** A section of numbered entries, each of which belongs to some runs. */
export interface Appendix {
  readonly section: Section | null;
  readonly numbers: ReadonlyMap<RunRecord, number>;
}

export function numbered(entries: readonly (readonly RunRecord[])[]): Appendix['numbers'] {
  return new Map(entries.flatMap((records, index) => records.map((record) => [record, index + 1])));
}

export type Outcome = Status | 'missing';

/** The gravest first. */
export const OUTCOMES: readonly Outcome[] = [
  'wrong',
  'failed',
  'missing',
  'does-not-fit',
  'skipped',
  'ok',
];

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

/** "1 run", "10,000 runs". */
export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function wordsOf(outcome: Outcome): string {
  return outcome.replaceAll('-', ' ');
}

export function badge(outcome: Outcome): Markup {
  return element('span', { class: `badge ${outcome}` }, wordsOf(outcome));
}

export function link(id: string, ...text: Content[]): Markup {
  return element('a', { href: `#${id}` }, text);
}

export function note(...text: Content[]): Markup {
  return element('p', { class: 'note' }, text);
}

export function notice(...text: Content[]): Markup {
  return element('p', { class: 'notice' }, text);
}

/** Nothing where all are shown. */
export function limitNotice(shown: number, all: number, nouns: string): Content {
  if (shown === all) return null;
  if (shown === 0) return notice(`The page has no room left for the ${nouns} here.`);
  return notice(`Only the first ${formatCount(shown)} of ${formatCount(all)} ${nouns} are shown.`);
}

export function folded(
  attributes: { readonly id?: string; readonly open?: boolean },
  summary: Content,
  ...content: Content[]
): Markup {
  return element('details', attributes, element('summary', {}, summary), content);
}

export function chartRow(figures: Content): Markup {
  return element('div', { class: 'charts' }, figures);
}
