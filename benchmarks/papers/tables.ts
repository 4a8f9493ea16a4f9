// The tables of any group.
import { distinct, groupBy } from '../../generators/collections.ts';
import { sum } from '../../generators/numbers/integers.ts';
import { formatFigure, HEADLINE_METRICS } from '../../harness/metrics.ts';
import type { Label } from '../../harness/record.ts';
import { hasFigures } from '../../harness/summary.ts';
import { beside, type Cells, figureCell, NO_FIGURE, NOT_RUN, table } from './markdown.ts';
import { isPending, type Row, withAbsentDesigns } from './rows.ts';
import { countsWins, winsTables } from './wins.ts';

const EXACT_ALGORITHMS = ['exact-cse', 'freyja'];
const UNPROVEN = '†';
/** Shown beside the adders where the paper prints nothing. */
const GRAPH_METRICS = ['nodes', 'leastNodes', 'totalAdders', 'fracBits', 'margin'];
const WITHOUT_TOTAL = ['fracBits', 'margin'];
const HARDWARE_METRICS = [...HEADLINE_METRICS, 'logicCells', 'estimatedArea'];

function labelsOf({ run, subject }: Row, axes: readonly string[]): Cells {
  return [subject, ...axes.map((axis) => run.axes[axis])];
}

function isUnproven({ run, records }: Row): boolean {
  const { algorithm, objective } = run.options;
  const isExact =
    EXACT_ALGORITHMS.includes(algorithm) || (algorithm === 'exact-gb' && objective === 'adders');
  return isExact && records.some(({ design }) => design?.optimal === null);
}

function totalCell(column: readonly Row[], metric: string): string {
  if (WITHOUT_TOTAL.includes(metric)) return '';
  const isMeasured = column.every(({ means }) => metric in means);
  const isPrinted = column.every(({ printed }) => metric in printed);
  const isAbsent = isPrinted && column.every(({ planned }) => planned === 0);
  if (!isMeasured && !isAbsent && !column.some(isPending)) return '';
  const lacking = isAbsent ? NO_FIGURE : NOT_RUN;
  return beside(
    isMeasured ? formatFigure(sum(column.map(({ means }) => means[metric]))) : lacking,
    isPrinted ? sum(column.map(({ printed }) => printed[metric])) : undefined,
  );
}

/** A line for each instance and a column for each design, as the papers compare algorithms. */
function designsSideBySide(rows: readonly Row[], metric: string): string {
  const across = 'design' in rows[0].run.axes ? 'design' : 'algorithm';
  const designOf = ({ run }: Row): Label => run.axes[across] ?? run.options.algorithm;
  const axes = Object.keys(rows[0].run.axes).filter((axis) => axis !== across);
  const mayShow = (row: Row): boolean =>
    isPending(row) ||
    metric in row.means ||
    metric in row.printed ||
    !row.records.every(hasFigures);
  const columns = new Map([...groupBy(rows, designOf)].filter(([, each]) => each.some(mayShow)));
  const lines = [...groupBy(rows, (row) => labelsOf(row, axes).join('/')).values()];
  const body = lines.map((line) => [
    ...labelsOf(line[0], axes),
    ...[...columns.keys()].map((design) => {
      const row = line.find((each) => designOf(each) === design);
      return row
        ? figureCell(row, metric, { mark: isUnproven(row) && metric in row.means ? UNPROVEN : '' })
        : '';
    }),
  ]);
  const totals = [...columns.values()].map((column) =>
    column.length === lines.length ? totalCell(column, metric) : '',
  );
  const hasTotals = lines.length > 1 && totals.some((total) => total !== '');
  if (hasTotals) body.push(['Total', ...axes.map(() => ''), ...totals]);
  return table([`\`${metric}\``, ...axes, ...columns.keys()], 1 + axes.length, body);
}

function graphTables(rows: readonly Row[]): string[] {
  const printed = rows.flatMap((row) => Object.keys(row.printed));
  const priced = rows[0].run.options.objective === 'area' ? ['cost'] : [];
  const own = GRAPH_METRICS.filter((metric) => rows.some(({ means }) => metric in means));
  const metrics = distinct([...priced, ...(printed.length > 0 ? printed : ['adders', ...own])]);
  const note = rows.some(isUnproven) ? `${UNPROVEN} An exact algorithm, without a proof.` : '';
  return [...metrics.map((metric) => designsSideBySide(rows, metric)), note];
}

function hardwareTable(rows: readonly Row[]): string {
  const axes = Object.keys(rows[0].run.axes);
  const printed = rows.flatMap((row) => Object.keys(row.printed));
  const metrics = distinct([...HARDWARE_METRICS, ...printed]).filter(
    (metric) => rows.some(({ means }) => metric in means) || printed.includes(metric),
  );
  const body = rows.map((row) => [
    ...labelsOf(row, axes),
    ...metrics.map((metric) => figureCell(row, metric)),
  ]);
  return table(['instance', ...axes, ...metrics], 1 + axes.length, body);
}

export function groupTables(rows: readonly Row[]): string[] {
  if (countsWins(rows)) return winsTables(rows);
  const shown = withAbsentDesigns(rows);
  return ['solve', 'taps'].includes(rows[0].run.product)
    ? graphTables(shown)
    : [hardwareTable(shown)];
}
