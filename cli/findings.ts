// What `rewrite` found and did, as text.
import type { Finding, SourceLine } from '../flow/rewrite/findings.ts';
import { counted } from './output.ts';

const MOST_ITEMS_SHOWN = 4;

function some(items: readonly string[]): string {
  const more = items.length - MOST_ITEMS_SHOWN;
  return more > 1
    ? `${items.slice(0, MOST_ITEMS_SHOWN).join(', ')} and ${more} more`
    : items.join(', ');
}

/** "fir.v:8-13" for each file. */
function describeLines(lines: readonly SourceLine[]): string {
  const files = [...new Set(lines.map(({ file }) => file))];
  const spans = files.map((name) => {
    const own = lines.filter(({ file }) => file === name).map(({ line }) => line);
    return `${name}:${own[0]}${own.length > 1 ? `-${own.at(-1)}` : ''}`;
  });
  return spans.join(', ');
}

function describeOutcome(finding: Finding, unit: string): string {
  const { outcome, before, after, replacement, leastDepth } = finding;
  if (outcome === 'too-deep') return `left alone: it needs --max-depth ${leastDepth}`;
  if (outcome === 'within-multipliers') {
    return `left alone: --multipliers allows its ${counted(before.dsps, 'DSP block')}`;
  }
  const areas = `estimated ${before.area} to ${after!.area} ${unit}`;
  if (replacement === null) return `left alone: it would not shrink enough (${areas})`;
  const { adders, depth, multipliers } = replacement;
  const parts =
    counted(adders, 'adder') + (multipliers ? ` and ${counted(multipliers, 'multiplier')}` : '');
  const dsps = before.dsps > 0 ? `, ${before.dsps} to ${counted(after!.dsps, 'DSP block')}` : '';
  return `rewritten as ${parts}, graph depth ${depth}; ${areas}${dsps}`;
}

export function describeFinding(finding: Finding, unit: string): string[] {
  const { module, lines, inputs, outputs, constants } = finding;
  const place = lines.length > 0 ? `${describeLines(lines)} (${module})` : module;
  const words = some(inputs.map(({ name, width }) => name ?? `${width} unnamed bits`));
  const products =
    constants.length > 0 ? `products by ${some(constants.map(String))}` : 'shifts and sums';
  return [
    `${place}: ${products}; ${counted(outputs, 'result')} from ${words || 'no input'}`,
    `  ${describeOutcome(finding, unit)}`,
  ];
}

export function summarise(findings: readonly Finding[], out: string): string {
  const rewritten = findings.filter(({ outcome }) => outcome === 'rewritten').length;
  if (findings.length === 0) return `Found no constant multiplication. Wrote ${out}.`;
  const checks = rewritten > 0 ? ', each proven equal and simulated' : '';
  return `Rewrote ${rewritten} of ${counted(findings.length, 'region')}${checks}. Wrote ${out}.`;
}
