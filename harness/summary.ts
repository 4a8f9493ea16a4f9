// Records by set and axes, with their means beside the printed figures.
import { groupBy } from '../generators/collections.ts';
import { sum } from '../generators/numbers/integers.ts';
import { mean } from '../generators/numbers/statistics.ts';
import type { Label, Metrics, PrintedRow, Results, RunRecord } from './record.ts';

export interface SummaryRow {
  readonly group: string;
  /** A set or a lone instance; a member that a printed row names; null for a mean over the group. */
  readonly subject: string | null;
  readonly axes: Readonly<Record<string, Label>>;
  readonly records: readonly RunRecord[];
  /** How many records there would be with every member of the sets. */
  readonly members: number;
  /** How many of the records have figures: those that are `ok` or `does-not-fit`. */
  readonly counted: number;
  /** Over the counted records, of each metric that all of them have. */
  readonly means: Metrics;
  /** Empty where the paper prints nothing. */
  readonly printed: Metrics;
}

type Summarised = Pick<Results, 'records' | 'printed' | 'setSizes'>;
type Coordinates = Pick<RunRecord, 'instance' | 'set' | 'axes'>;

/** 16 and "16" are the same label. */
export function isAt(where: PrintedRow['where'], { instance, set, axes }: Coordinates): boolean {
  return Object.entries(where).every(([name, label]) => {
    const own = name === 'instance' ? instance : name === 'set' ? set : axes[name];
    return String(own) === String(label);
  });
}

export function hasFigures({ status }: Pick<RunRecord, 'status'>): boolean {
  return status === 'ok' || status === 'does-not-fit';
}

function meansOf(records: readonly RunRecord[]): Metrics {
  const names = Object.keys(records[0]?.metrics ?? {});
  const shared = names.filter((name) => records.every(({ metrics }) => name in metrics));
  const meanOf = (name: string): number => mean(records.map(({ metrics }) => metrics[name]));
  return Object.fromEntries(shared.map((name) => [name, meanOf(name)]));
}

/** A mean over a part of a set is a mean of something else. */
export function isWhole({ counted, members }: SummaryRow): boolean {
  return counted === members;
}

/** Without a stated size, a set is as large as its records show. */
function sizesOf({ records, setSizes = {} }: Summarised): Map<string, number> {
  const seen = [...groupBy(records, ({ set }) => set)].map(([set, own]): [string, number] => [
    set,
    new Set(own.map(({ instance }) => instance)).size,
  ]);
  return new Map([...seen, ...Object.entries(setSizes)]);
}

function summariseGroup(
  records: readonly RunRecord[],
  printed: PrintedRow[],
  sizes: ReadonlyMap<string, number>,
): SummaryRow[] {
  const subjects: Map<string | null, readonly RunRecord[]> = groupBy(records, ({ set }) => set);
  const printedOf = groupBy(printed, ({ where }) => {
    const subject = where.instance ?? where.set;
    return subject === undefined ? null : String(subject);
  });
  const byInstance = groupBy(records, ({ instance }) => instance);
  for (const subject of printedOf.keys()) {
    if (subjects.has(subject)) continue;
    subjects.set(subject, subject === null ? records : (byInstance.get(subject) ?? []));
  }
  return [...subjects].flatMap(([subject, own]) =>
    [...groupBy(own, ({ axes }) => JSON.stringify(axes)).values()].map((alike): SummaryRow => {
      const counted = alike.filter(hasFigures);
      const matching = (printedOf.get(subject) ?? []).filter(({ where }) => isAt(where, alike[0]));
      const sets = [...new Set(alike.map(({ set }) => set))];
      const isOfSets = subject === null || subject === sets[0];
      return {
        group: alike[0].group,
        subject,
        axes: alike[0].axes,
        records: alike,
        members: Math.max(isOfSets ? sum(sets.map((set) => sizes.get(set)!)) : 1, alike.length),
        counted: counted.length,
        means: meansOf(counted),
        printed: Object.assign({}, ...matching.map(({ figures }) => figures)),
      };
    }),
  );
}

/** A printed row that leaves an axis out stands beside each of that axis's labels. */
export function summarise(results: Summarised): SummaryRow[] {
  const { records, printed } = results;
  const sizes = sizesOf(results);
  const printedOf = groupBy(printed, ({ group }) => group);
  return [...groupBy(records, ({ group }) => group)].flatMap(([group, own]) =>
    summariseGroup(own, printedOf.get(group) ?? [], sizes),
  );
}
