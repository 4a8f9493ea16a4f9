// Where the figures came from: the tools' versions, and the commands that ran.
import { distinct, groupBy } from '../../generators/collections.ts';
import { type Content, element } from '../drawing/markup.ts';
import type { RunRecord } from '../record.ts';
import { textOf } from './facts.ts';
import { type Appendix, countOf, folded, limitNotice, note, notice, numbered } from './parts.ts';
import { type Column, dataTable } from './table.ts';

interface Use {
  readonly tool: string;
  readonly version: string;
  readonly target?: string;
}

/** More let more runs link to their script, and enlarge the page. */
const MOST_SCRIPTS = 100;
const SIMULATOR = 'simulator';

const COLUMNS: Column<Use[]>[] = [
  { heading: 'Tool', kind: 'text', value: ([{ tool }]) => tool },
  { heading: 'Version', kind: 'prose', value: ([{ version }]) => version },
  {
    heading: 'Targets',
    kind: 'text',
    value: (uses) => textOf(distinct(uses.flatMap(({ target }) => target ?? [])).join(', ')),
  },
  { heading: 'Runs', value: (uses) => uses.length },
];

function usesOf({ measurement, verification }: RunRecord): Use[] {
  const tools = Object.entries(measurement?.tools ?? {});
  return [
    ...tools.map(([tool, version]) => ({ tool, version, target: measurement?.target })),
    ...(verification ? [{ tool: SIMULATOR, version: verification.simulator }] : []),
  ];
}

/** Two targets may well differ in a tool, as each has its own library. */
function mixedVersions(uses: readonly Use[]): Content {
  const measuring = uses.filter(({ target }) => target !== undefined);
  const mixed = [...groupBy(measuring, ({ tool, target }) => `${tool} on ${target}`)]
    .filter(([, alike]) => distinct(alike.map(({ version }) => version)).length > 1)
    .map(([name]) => name);
  if (mixed.length === 0) return null;
  return notice(`Runs differ in the version of ${mixed.join(', ')}, which can move a figure.`);
}

function scriptOf({ measurement }: RunRecord): string | undefined {
  return textOf(measurement?.script);
}

function showScript(records: readonly RunRecord[], index: number): Content {
  const groups = distinct(records.map(({ group }) => group)).join(', ');
  const summary = [
    `Script ${index + 1}: ${records[0].measurement?.target}`,
    element('small', {}, `${countOf(records.length, 'run')} in ${groups}`),
  ];
  return folded({ id: `script-${index + 1}` }, summary, element('pre', {}, scriptOf(records[0])));
}

export function toolsAppendix(records: readonly RunRecord[]): Appendix {
  const uses = records.flatMap(usesOf);
  const versions = groupBy(uses, ({ tool, version }) => JSON.stringify([tool, version]));
  const scripts = groupBy(
    records.filter(scriptOf),
    (record) => `${record.measurement?.target}\n${scriptOf(record)}`,
  );
  const shown = [...scripts.values()].slice(0, MOST_SCRIPTS);
  const content = [
    mixedVersions(uses),
    dataTable('Tools', COLUMNS, [...versions.values()]),
    shown.length > 0 && note('The tables of runs give the number of each one’s script.'),
    limitNotice(shown.length, scripts.size, 'scripts'),
    shown.map(showScript),
  ];
  return {
    section: uses.length > 0 ? { id: 'tools', title: 'Tools and scripts', content } : null,
    numbers: numbered(shown),
  };
}
