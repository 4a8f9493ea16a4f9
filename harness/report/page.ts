// One page that holds everything it shows, and may fetch nothing.
import { createHash } from 'node:crypto';
import { distinct } from '../../generators/collections.ts';
import { type Content, element, Markup } from '../drawing/markup.ts';
import * as browser from './browser.ts';
import { type Experiment, recordsOf } from './experiments.ts';
import { Gallery } from './gallery.ts';
import { graphsAppendix } from './graphs.ts';
import { groupSection } from './group.ts';
import { overview } from './overview.ts';
import { link, notice, type Section } from './parts.ts';
import { problemsSection } from './problems.ts';
import { responsesSection } from './responses.ts';
import type { Appendices } from './runs.ts';
import { STYLE } from './style.ts';
import { toolsAppendix } from './tools.ts';

/** Sections under one heading of the contents. */
interface Chapter {
  readonly heading?: string;
  /** Whether each section repeats the heading, as groups of several experiments may share a name. */
  readonly isRepeated?: boolean;
  readonly sections: readonly (Section | null)[];
}

// tsx, which runs the sources, wraps functions in calls to __name.
const SCRIPT = ['const __name = (value) => value;', ...Object.values(browser), 'start();'].join(
  '\n',
);

function headOf(title: string): Markup {
  const hash = createHash('sha256').update(SCRIPT).digest('base64');
  const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:`;
  return element(
    'head',
    {},
    element('meta', { charset: 'utf-8' }),
    element('meta', { 'http-equiv': 'Content-Security-Policy', content: policy }),
    element('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
    element('title', {}, `${title}: shiftadd report`),
    // Without an icon, a browser asks a server for one.
    element('link', { rel: 'icon', href: 'data:,' }),
    element('style', {}, new Markup(STYLE)),
  );
}

function groupChapters(
  experiments: readonly Experiment[],
  appendices: Appendices,
  gallery: Gallery,
): Chapter[] {
  const several = experiments.length > 1;
  return experiments.map(({ title, groups, results }) => ({
    heading: several ? title : 'Groups',
    isRepeated: several,
    sections: groups
      .filter(({ records }) => records.length > 0)
      .map((group) =>
        groupSection(group, results.source, appendices, gallery.within(title, group.name)),
      ),
  }));
}

function linksOf({ heading, sections }: Chapter): Content {
  const links = sections.flatMap((section) => (section ? link(section.id, section.title) : []));
  return links.length > 0 && [heading && element('b', {}, heading), links];
}

function bodyOf({ heading, isRepeated, sections }: Chapter): Content {
  const context = isRepeated && element('small', {}, heading);
  return sections.map(
    (section) =>
      section &&
      element(
        'section',
        { id: section.id },
        element('h2', {}, section.title, context),
        section.content,
      ),
  );
}

/** The same results give the same bytes. The `gallery` is left with the page's charts. */
export async function drawReport(
  experiments: readonly Experiment[],
  gallery = new Gallery(),
): Promise<string> {
  const title = distinct(experiments.map(({ results }) => results.experiment)).join(', ');
  const tools = toolsAppendix(recordsOf(experiments));
  const graphs = await graphsAppendix(experiments, gallery);
  const chapters: Chapter[] = [
    { sections: [problemsSection(experiments)] },
    ...groupChapters(experiments, { scripts: tools.numbers, graphs: graphs.numbers }, gallery),
    {
      heading: 'Reference',
      sections: [responsesSection(experiments, gallery), graphs.section, tools.section],
    },
  ];
  const body = element(
    'body',
    {},
    element('nav', { 'aria-label': 'Contents' }, link('top', 'Overview'), chapters.map(linksOf)),
    element(
      'main',
      {},
      element('h1', {}, title),
      element(
        'noscript',
        {},
        notice('Without JavaScript, tables show only their first page, and do not sort.'),
      ),
      overview(experiments),
      chapters.map(bodyOf),
    ),
    element('script', { type: 'module' }, new Markup(SCRIPT)),
  );
  return `<!doctype html>\n${element('html', { lang: 'en' }, headOf(title), body).source}\n`;
}
