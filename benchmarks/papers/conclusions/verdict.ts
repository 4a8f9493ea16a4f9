import { formatFigure } from '../../../harness/metrics.ts';
import type { Conclusion, Figure } from './comparisons.ts';
import type { Source } from './sources.ts';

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
