// From the records in results/records/ to the pages in results/.
import { existsSync, readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { packagePath } from '../../flow/package.ts';
import { distinct, groupBy } from '../../generators/collections.ts';
import { sum } from '../../generators/numbers/integers.ts';
import type { Experiment } from '../../harness/experiment/expand.ts';
import { loadExperiment } from '../../harness/experiment/load.ts';
import type { RunRecord } from '../../harness/record.ts';
import { readRecordsOf } from '../../harness/results-file.ts';
import { hasFigures } from '../../harness/summary.ts';
import { conclusionsSection } from './conclusions/section.ts';
import { gainPicture } from './gain.ts';
import { type Cells, LEGEND, page, table } from './markdown.ts';
import { type Row, rowsOf } from './rows.ts';
import { groupTables } from './tables.ts';
import { TUTORIAL_LEGEND, tutorialTables } from './tutorial-tables.ts';

/** These guard against regressions, and have no page. */
const CHECKS = ['smoke', 'nightly'];
const TUTORIAL = 'tutorial';
const GENERATED = '<!-- Written by `npm run results`. Do not edit. -->';

export function shippedExperiments(): string[] {
  const files = readdirSync(packagePath('benchmarks/experiments'));
  return files.map((file) => basename(file, '.json')).sort();
}

function progressOf(rows: readonly Row[]): { planned: number; records: RunRecord[] } {
  return {
    planned: sum(rows.map(({ planned }) => planned)),
    records: rows.flatMap(({ records }) => records),
  };
}

function toolsOf(records: readonly RunRecord[]): string {
  const tools = records.flatMap(({ measurement }) => Object.entries(measurement?.tools ?? {}));
  const versions = distinct(tools.map(([tool, version]) => `${tool}: ${version}`)).sort();
  return versions.length > 0 ? `Measured with ${versions.join('; ')}.` : '';
}

function faultsOf(records: readonly RunRecord[]): string[] {
  const faults = records.filter((record) => !hasFigures(record));
  const lines = faults.map(({ id, status, reason }) => `- \`${id}\`, ${status}: ${reason}`);
  return faults.length > 0 ? ['## Runs without figures', lines.join('\n')] : [];
}

export function experimentPage(experiment: Experiment, rows: readonly Row[]): string {
  const { name, description, source, groups } = experiment;
  const { planned, records } = progressOf(rows);
  const byGroup = groupBy(rows, ({ run }) => run.group);
  const isTutorial = name === TUTORIAL;
  const tablesOf = isTutorial ? tutorialTables : groupTables;
  return page(
    GENERATED,
    `# ${name}`,
    description,
    source ?? '',
    `${records.length} of ${planned} runs are recorded. ${LEGEND}`,
    isTutorial ? TUTORIAL_LEGEND : '',
    toolsOf(records),
    ...(isTutorial ? conclusionsSection(rows) : []),
    ...groups.flatMap((group) => [
      `## ${group.name}`,
      group.description,
      ...tablesOf(byGroup.get(group.name)!),
    ]),
    ...faultsOf(records),
  );
}

function indexLine({ name, description }: Experiment, rows: readonly Row[]): Cells {
  const { planned, records } = progressOf(rows);
  const [firstSentence] = description.split(/(?<=\.) /);
  const faults = records.filter((record) => !hasFigures(record)).length;
  return [`[${name}](${name}.md)`, firstSentence, planned, records.length, faults];
}

function indexPage(lines: readonly Cells[]): string {
  return page(
    GENERATED,
    '# Results',
    'Each page is written from the JSON file of its name in [records/](records/). [Reproducing the papers](../docs/papers.md) says how to run an experiment, or the rest of an unfinished one.',
    table(['Experiment', 'Subject', 'Runs', 'Recorded', 'Failed or wrong'], 2, lines),
  );
}

/** The text of each page, by its path. */
export async function resultPages(): Promise<Map<string, string>> {
  const pages = new Map<string, string>();
  const index: Cells[] = [];
  for (const name of shippedExperiments().filter((each) => !CHECKS.includes(each))) {
    const experiment = await loadExperiment(packagePath('benchmarks/experiments', `${name}.json`));
    const stored = packagePath('results/records', `${name}.json`);
    const records = existsSync(stored) ? readRecordsOf(experiment, stored).current : [];
    const rows = rowsOf(experiment, records);
    pages.set(packagePath('results', `${name}.md`), experimentPage(experiment, rows));
    if (name === TUTORIAL) pages.set(packagePath('results', 'gain.svg'), gainPicture(rows));
    index.push(indexLine(experiment, rows));
  }
  return pages.set(packagePath('results', 'README.md'), indexPage(index));
}
