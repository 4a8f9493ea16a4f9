import { formatFigure } from '../../../harness/metrics.ts';
import { hasFigures } from '../../../harness/summary.ts';
import { isPending, type Row } from '../rows.ts';
import type { Conclusion, Figure } from './comparisons.ts';

/** `absent` where no run will ever give the figure. */
export type Value = number | 'pending' | 'absent';
export type Source = (figure: Figure) => Value;

function rowFinder(
  rows: readonly Row[],
  libraries: Readonly<Record<string, string>>,
): (figure: Figure) => Row | undefined {
  const byPlace = new Map(rows.map((row) => [row.run.id.slice(row.run.group.length), row]));
  return ({ filter, form, design, inputWidth, target }) =>
    byPlace.get(`/filter-${filter}/${form}/${design}/${inputWidth}/${libraries[target] ?? target}`);
}

export function measuredSource(rows: readonly Row[]): Source {
  const rowOf = rowFinder(rows, { finer: 'osu018', coarser: 'osu035' });
  return (figure) => {
    const row = rowOf(figure);
    if (!row) return 'absent';
    if (isPending(row)) return 'pending';
    const [record] = row.records;
    if (figure.metric === 'fits' && hasFigures(record)) return Number(record.status === 'ok');
    // The paper's tool counts the LUTs that carry chains take up.
    const sites = figure.metric === 'luts' ? row.means.lutSites : undefined;
    return sites ?? row.means[figure.metric] ?? 'absent';
  };
}

export function printedSource(rows: readonly Row[]): Source {
  // The figures beside osu035 are those of the paper's 45 nm library.
  const rowOf = rowFinder(rows, { finer: 'osu035', coarser: 'osu018' });
  return (figure) => {
    const row = rowOf(figure);
    if (row && figure.metric === 'fits') return Number('luts' in row.printed);
    return row?.printed[figure.metric] ?? 'absent';
  };
}

export interface Finding {
  /** `holds`, `holds in k of n`, `does not hold`, `not yet run` or `no figures`. */
  readonly verdict: string;
  readonly held: number;
  readonly counterExamples: readonly string[];
  /** Comparisons that wait for a run. */
  readonly pending: number;
  /** Comparisons that lack a figure for good. */
  readonly absent: number;
}

function wordsOf({ filter, form, design, inputWidth, target, metric }: Figure): string[] {
  return [`filter ${filter}`, form, design, `${inputWidth} bits`, target, `\`${metric}\``];
}

/** What the figures share, and then each with what sets it apart. */
function describe(figures: readonly Figure[], values: readonly number[]): string {
  const words = figures.map(wordsOf);
  const isShared = (word: string): boolean => words.every((own) => own.includes(word));
  const each = words.map((own, at) =>
    [...own.filter((word) => !isShared(word)), formatFigure(values[at])].join(' '),
  );
  return `${words[0].filter(isShared).join(', ')}: ${each.join(', ')}`;
}

function verdictOf(held: number, failed: number, pending: number, needsOnlyOne: boolean): string {
  if (needsOnlyOne && held > 0) return 'holds';
  if (pending > 0) return 'not yet run';
  if (held === 0) return failed === 0 ? 'no figures' : 'does not hold';
  return failed === 0 ? 'holds' : `holds in ${held} of ${held + failed}`;
}

export function judge({ comparisons, needsOnlyOne = false }: Conclusion, source: Source): Finding {
  const tally = { held: 0, pending: 0, absent: 0 };
  const failures: string[] = [];
  for (const { figures, holds } of comparisons) {
    const values = figures.map(source);
    const numbers = values.filter((value) => typeof value === 'number');
    if (values.includes('absent')) tally.absent++;
    else if (values.includes('pending')) tally.pending++;
    else if (holds(numbers)) tally.held++;
    else failures.push(describe(figures, numbers));
  }
  const verdict = verdictOf(tally.held, failures.length, tally.pending, needsOnlyOne);
  return { ...tally, verdict, counterExamples: verdict === 'holds' ? [] : failures };
}
