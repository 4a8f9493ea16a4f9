// A verdict as Markdown and as JUnit XML.
import { groupBy } from '../../generators/collections.ts';
import type { RunRecord } from '../record.ts';
import { type Finding, isFault, type ToolChange, type Verdict } from './findings.ts';

/** More show more findings, and lengthen the summary. */
const MOST_ROWS_SHOWN = 30;

function describeFinding({ metric, baseline, found, note = '' }: Finding): string {
  if (baseline === undefined) return note;
  if (found === undefined) return `${metric} was ${baseline}, and is no longer given`;
  const percent = (100 * (found - baseline)) / Math.abs(baseline);
  const change = baseline === 0 ? '' : ` (${percent > 0 ? '+' : ''}${percent.toFixed(1)}%)`;
  return `${metric} ${baseline} → ${found}${change}`;
}

function describeToolChange({ tool, baseline, found }: ToolChange): string {
  return `Tool changed: ${tool} ${baseline ?? '(not used)'} → ${found ?? '(not used)'}.`;
}

/** Names and messages stay text. */
function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_~[\]<>|&$@]/g, '\\$&').replace(/\s+/g, ' ');
}

function tableOf(findings: readonly Finding[]): string[] {
  const rows = [...groupBy(findings, ({ id, kind }) => `${kind} ${id}`).values()].map((alike) => {
    const cells = [alike[0].id, alike[0].kind, alike.map(describeFinding).join('; ')];
    return `| ${cells.map(escapeMarkdown).join(' | ')} |`;
  });
  const hidden = rows.length - MOST_ROWS_SHOWN;
  return [
    '| Run | Finding | Detail |',
    '| --- | --- | --- |',
    ...rows.slice(0, MOST_ROWS_SHOWN),
    ...(hidden > 0 ? ['', `And ${hidden} more, which --json lists.`] : []),
  ];
}

export function markdownOf(verdict: Verdict): string {
  const { experiment, passed, checked, toolChanges, findings } = verdict;
  const faulty = new Set(findings.filter(isFault).map(({ id }) => id)).size;
  const paragraphs = [
    `## ${escapeMarkdown(experiment)}: ${passed ? 'passed' : 'failed'}`,
    `Rows held against the baseline: ${checked.length}. At fault: ${faulty}.`,
    ...toolChanges.map(describeToolChange).map(escapeMarkdown),
    ...(findings.length > 0 ? [tableOf(findings).join('\n')] : []),
  ];
  return paragraphs.join('\n\n');
}

/** XML 1.0 cannot hold the control characters of a tool's log, even as references. */
function escapeXml(text: string): string {
  return text
    .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '?')
    .replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(name: string, attributes: Record<string, string | number>, content = ''): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${escapeXml(String(value))}"`,
  );
  return `<${name}${pairs.join('')}>${content}</${name}>`;
}

function outcomeOf(faults: readonly Finding[] | undefined, record: RunRecord | undefined): string {
  if (!faults) {
    return record?.status === 'skipped' ? element('skipped', { message: record.reason ?? '' }) : '';
  }
  const message = faults.map((fault) => `${fault.kind}: ${describeFinding(fault)}`).join('; ');
  return element('failure', { type: faults[0].kind, message }, escapeXml(record?.log ?? message));
}

/** A test case for each row. */
export function junitOf(verdict: Verdict, records: readonly RunRecord[]): string {
  const { experiment, checked, toolChanges, findings } = verdict;
  const faults = groupBy(findings.filter(isFault), ({ id }) => id);
  const byId = new Map(records.map((record) => [record.id, record]));
  const cases = checked.map((id) =>
    element(
      'testcase',
      { classname: experiment, name: id },
      outcomeOf(faults.get(id), byId.get(id)),
    ),
  );
  const skipped = records.filter(
    ({ id, status }) => status === 'skipped' && !faults.has(id),
  ).length;
  const counts = { tests: checked.length, failures: faults.size, errors: 0, skipped };
  const remarks = element(
    'system-out',
    {},
    escapeXml(toolChanges.map(describeToolChange).join('\n')),
  );
  const suite = element(
    'testsuite',
    { name: experiment, ...counts },
    ['', ...cases, remarks, ''].join('\n'),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('testsuites', {}, suite)}\n`;
}
