import { formatFigure } from '../../harness/metrics.ts';
import { isPending, type Row } from './rows.ts';

export type Cells = readonly (string | number)[];

export const NOT_RUN = '…';
export const NO_FIGURE = '–';

export const LEGEND = `A cell has our figure, and the printed one in brackets. ${NOT_RUN} is not yet run, and ${NO_FIGURE} is no figure.`;

/** The first `labels` columns are set left, and the others right. */
export function table(headings: Cells, labels: number, body: readonly Cells[]): string {
  const rule = headings.map((_, column) => (column < labels ? '---' : '--:'));
  return [headings, rule, ...body].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export function page(...blocks: readonly string[]): string {
  return `${blocks.filter((block) => block !== '').join('\n\n')}\n`;
}

export function beside(ours: string, printed: number | undefined): string {
  return printed === undefined ? ours : `${ours} (${formatFigure(printed)})`;
}

function ourFigure(row: Row, metric: string, unit: number): string {
  if (isPending(row)) return NOT_RUN;
  if (metric in row.means) return formatFigure(row.means[metric] / unit);
  const fault = row.records.find(({ status }) => status === 'failed' || status === 'wrong');
  return fault?.status ?? NO_FIGURE;
}

/** `mark` follows our figure. A vendor's tool counts as LUTs what is here `lutSites`. */
export function figureCell(row: Row, metric: string, { unit = 1, mark = '' } = {}): string {
  const theirs =
    metric === 'lutSites' ? (row.printed.lutSites ?? row.printed.luts) : row.printed[metric];
  const printed = theirs === undefined ? undefined : theirs / unit;
  return beside(ourFigure(row, metric, unit) + mark, printed);
}
