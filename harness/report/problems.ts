// Every run that gave no usable figures, or not all of them.
import { groupBy } from '../../generators/collections.ts';
import { type Content, element } from '../drawing/markup.ts';
import type { RunRecord } from '../record.ts';
import { type Experiment, recordsOf, runNamer } from './experiments.ts';
import {
  badge,
  countOf,
  folded,
  formatCount,
  note,
  notice,
  OUTCOMES,
  type Section,
  wordsOf,
} from './parts.ts';
import { type Column, dataTable } from './table.ts';

/** Runs that ended in the same way. */
interface Problem extends Pick<RunRecord, 'status' | 'reason' | 'log'> {
  readonly runs: readonly string[];
}

/** More are seen without a click, and make the rows taller. */
const MOST_UNFOLDED_RUNS = 3;

const MEANINGS = {
  wrong: 'A wrong design failed its verification, and counts in no chart or mean.',
  failed: 'In a failed run, a tool or the generator stopped.',
  'does-not-fit': 'A design that does not fit keeps the figures of its synthesis.',
  skipped: 'A skipped run needs a suite that was not given.',
};

function showRuns({ runs }: Problem): Content {
  const lines = runs.map((run) => element('div', {}, run));
  return runs.length <= MOST_UNFOLDED_RUNS ? lines : folded({}, countOf(runs.length, 'run'), lines);
}

const COLUMNS: Column<Problem>[] = [
  {
    heading: 'Status',
    kind: 'choice',
    value: ({ status }) => wordsOf(status),
    show: ({ status }) => badge(status),
  },
  { heading: 'Runs', kind: 'prose', value: ({ runs }) => runs[0], show: showRuns },
  {
    heading: 'Reason',
    kind: 'prose',
    value: ({ reason }) => reason ?? '',
    show: ({ reason, log }) => [reason, log && folded({}, 'Log', element('pre', {}, log))],
  },
];

function missingNotice({ title, missing, results, groups }: Experiment): Content {
  if (missing === 0) return null;
  const empty = groups.filter(({ records }) => records.length === 0).map(({ name }) => name);
  return notice(
    badge('missing'),
    ` There is no record of ${formatCount(missing)} of the ${countOf(results.runs, 'run')} of ${title}: the experiment is unfinished, or a shard is absent.`,
    empty.length > 0 && ` Groups without any record: ${empty.join(', ')}.`,
  );
}

export function problemsSection(experiments: readonly Experiment[]): Section | null {
  const records = recordsOf(experiments).filter(({ status }) => status !== 'ok');
  if (records.length === 0 && experiments.every(({ missing }) => missing === 0)) return null;
  const nameOf = runNamer(experiments);
  const alike = groupBy(records, ({ status, reason, log }) =>
    JSON.stringify([status, reason, log]),
  );
  const problems = [...alike.values()]
    .map((same): Problem => ({ ...same[0], runs: same.map(nameOf) }))
    .sort((a, b) => OUTCOMES.indexOf(a.status) - OUTCOMES.indexOf(b.status));
  const meanings = Object.entries(MEANINGS)
    .filter(([status]) => problems.some((problem) => problem.status === status))
    .map(([, meaning]) => meaning);
  return {
    id: 'problems',
    title: 'Problems',
    content: [
      experiments.map(missingNotice),
      problems.length > 0 && [note(meanings.join(' ')), dataTable('Problems', COLUMNS, problems)],
    ],
  };
}
