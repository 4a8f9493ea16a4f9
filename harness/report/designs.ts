// Which designs may be compared with each other, and which of them are on the Pareto front.
import { groupBy } from '../../generators/collections.ts';
import { ENTRIES } from '../../generators/options/table.ts';
import { markParetoFront } from '../compare.ts';
import { SIZE_METRICS } from '../metrics.ts';
import type { RunRecord } from '../record.ts';
import { isWhole, type SummaryRow } from '../summary.ts';
import { measurementOf, subjectOf } from './facts.ts';

/** Designs that compute the same thing from the same inputs. */
export interface Rivals {
  readonly name: string;
  readonly rows: readonly SummaryRow[];
  /** Empty for a design that has no rival. */
  readonly front: readonly SummaryRow[];
}

/** Designs whose figures have the same units. */
export interface Panel {
  /** Null for designs that were not measured. */
  readonly target: string | null;
  readonly size: string;
  readonly delay: string;
  /** A design may be small because it spends these, so they count towards the front too. */
  readonly otherGoals: readonly string[];
  readonly contests: readonly Rivals[];
}

type Goals = Pick<Panel, 'size' | 'delay' | 'otherGoals'>;

/** Where designs were measured, these are the goals of `compare`. */
function goalsOf(target: string | null, rows: readonly SummaryRow[]): Goals {
  const known = (...metrics: string[]): string[] =>
    metrics.filter((metric) => rows.some(({ means }) => metric in means));
  if (target === null) {
    const [size = 'adders'] = known('totalAdders');
    return { size, delay: 'depth', otherGoals: known('multipliers', 'interval') };
  }
  const [size = 'area'] = known(...SIZE_METRICS);
  const delay = rows.some(({ means }) => means.interval > 1) ? 'sampleNs' : 'delayNs';
  return { size, delay, otherGoals: known('dsps') };
}

/** Equal designs are judged once, since the search takes the square of their number. */
function frontOf(rows: readonly SummaryRow[], goals: readonly string[]): SummaryRow[] {
  if (rows.length < 2) return [];
  const equals = [
    ...groupBy(rows, ({ means }) => goals.map((goal) => means[goal]).join()).values(),
  ];
  const standIns = equals.map(([{ records, means }]): RunRecord => {
    const metrics = Object.fromEntries(goals.map((goal) => [goal, means[goal] ?? 0]));
    return { ...records[0], status: 'ok', metrics };
  });
  const marked = markParetoFront(standIns, goals).rows;
  return equals.filter((_, index) => marked[index].pareto).flat();
}

/** What a design must compute, in words. */
function demandsOf({ records: [{ options }] }: SummaryRow): string[] {
  const sign = options.unsigned ? 'unsigned ' : '';
  // A user's own RTL has the ports that it has.
  const input = 'inputWidth' in options ? [`${options.inputWidth}-bit ${sign}input`] : [];
  const given = ENTRIES.filter(([name, entry]) => entry.changesOutput && name in options);
  return [...input, ...given.map(([name]) => `${name} ${options[name]}`)];
}

/** By their subject, and by each demand that not all of them share. */
function contestNamer(rows: readonly SummaryRow[]): (row: SummaryRow) => string {
  const rowsWith = groupBy(rows.flatMap(demandsOf), (demand) => demand);
  const isTelling = (demand: string): boolean => rowsWith.get(demand)!.length < rows.length;
  return (row) => [subjectOf(row), ...demandsOf(row).filter(isTelling)].join(', ');
}

function panelOf(target: string | null, all: readonly SummaryRow[]): Panel {
  const { size, delay, otherGoals } = goalsOf(target, all);
  const placed = all.filter(isWhole).filter(({ means }) => size in means && delay in means);
  const fitting = placed.filter(
    ({ records }) => !records.some(({ status }) => status === 'does-not-fit'),
  );
  const contests = [...groupBy(fitting, contestNamer(fitting))].map(([name, rows]) => {
    return { name, rows, front: frontOf(rows, [size, delay, ...otherGoals]) };
  });
  return { target, size, delay, otherGoals, contests };
}

/** Of one group's rows, those that have both figures. */
export function panelsOf(rows: readonly SummaryRow[]): Panel[] {
  return [...groupBy(rows, (row) => measurementOf(row)?.target ?? null)]
    .map(([target, alike]) => panelOf(target, alike))
    .filter(({ contests }) => contests.length > 0);
}

export function rowsOf({ contests }: Panel): SummaryRow[] {
  return contests.flatMap(({ rows }) => rows);
}
