// What `rewrite` found and did, as text.
import type { Finding, SourceLine } from '../flow/rewrite/findings.ts';
import type { LeftProduct } from '../flow/rewrite/left-alone.ts';
import type { Rewritten } from '../flow/rewrite/rewrite.ts';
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
  const { outcome, before, after, replacement, leastDepth, highestMhz, estimatedMhz, obstacle } =
    finding;
  if (outcome === 'not-replaceable') return `left alone: ${obstacle}`;
  if (outcome === 'too-deep') return `left alone: it needs --max-depth ${leastDepth}`;
  if (outcome === 'too-slow') return `left alone: shifts and adds reach only --freq ${highestMhz}`;
  if (outcome === 'within-multipliers') {
    return `left alone: --multipliers allows its ${counted(before.dsps, 'DSP block')}`;
  }
  const areas = `estimated ${before.area} to ${after!.area} ${unit}`;
  if (replacement === null) return `left alone: it would not shrink enough (${areas})`;
  const { adders, depth, multipliers } = replacement;
  const parts =
    counted(adders, 'adder') + (multipliers ? ` and ${counted(multipliers, 'multiplier')}` : '');
  const dsps = before.dsps > 0 ? `, ${before.dsps} to ${counted(after!.dsps, 'DSP block')}` : '';
  const clock = estimatedMhz === undefined ? '' : `, ${estimatedMhz} MHz`;
  return `rewritten as ${parts}, graph depth ${depth}; ${areas}${dsps}${clock}`;
}

function describeFinding(finding: Finding, unit: string): string[] {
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

/** Those of one line with one reason are told once. */
function describeLeftAlone(products: readonly LeftProduct[]): string[] {
  const counts = new Map<string, number>();
  for (const { module, line, reason } of products) {
    const told = `${line ? `${describeLines([line])} (${module})` : module}: ${reason}`;
    counts.set(told, (counts.get(told) ?? 0) + 1);
  }
  const lines = [...counts].map(
    ([told, count]) => `  ${told}${count > 1 ? ` (${count} times)` : ''}`,
  );
  const sorted = lines.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  return products.length > 0 ? ['Multiplications left alone:', ...sorted] : [];
}

function describeChecks({ findings, simulation, gaps }: Rewritten): string[] {
  const isChanged = findings.some(({ outcome }) => outcome === 'rewritten');
  const proven = 'Proven: each replacement equals its region, as Yosys reads that, for all inputs.';
  const lines = isChanged ? [proven] : [];
  if (simulation !== null) {
    const { cycles, comparedBits, against } = simulation;
    const other = against === 'source' ? 'its source' : "Yosys's netlist of its source";
    lines.push(
      `Simulated in Icarus: the whole design against ${other}, for ${counted(cycles, 'cycle')} of reset and random inputs; ${counted(comparedBits, 'output bit')} agree.`,
    );
  }
  return [...lines, ...gaps.map((gap) => `Not checked: ${gap}`)];
}

function summarise({ findings, fromNetlist }: Rewritten, out: string): string {
  const rewritten = findings.filter(({ outcome }) => outcome === 'rewritten').length;
  const found =
    findings.length === 0
      ? 'Found no constant multiplication.'
      : `Rewrote ${rewritten} of ${counted(findings.length, 'region')}.`;
  return `${found} Wrote ${out}${fromNetlist === null ? '' : ` from the netlist, since ${fromNetlist}`}.`;
}

export function describeRewriting(rewritten: Rewritten, out: string): string[] {
  return [
    ...rewritten.findings.flatMap((finding) => describeFinding(finding, rewritten.unit)),
    ...describeLeftAlone(rewritten.leftAlone),
    ...rewritten.notes,
    ...describeChecks(rewritten),
    summarise(rewritten, out),
  ];
}
