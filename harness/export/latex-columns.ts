// The columns of a group's LaTeX table: which they are, their heads and their cells.
import type { RunRecord } from '../record.ts';
import { type Figures, headingOf, mainMetrics } from '../report/columns.ts';
import { isEstimate, type MetricName } from '../report/facts.ts';
import { hasFigures } from '../summary.ts';
import { type Cell, chooseFields, type Field, fieldsOf } from './fields.ts';
import { decimalsFor, latexNumber } from './latex-numbers.ts';
import { asPrinted, latexParagraph, latexText } from './latex-text.ts';

export interface LatexCell {
  readonly source: string;
  /** About how many lines it takes. */
  readonly lines: number;
}

export interface LatexColumn {
  readonly heading: string;
  readonly unit: string;
  readonly alignment: 'l' | 'r';
  readonly cells: readonly LatexCell[];
  readonly hasEstimates: boolean;
}

export const ESTIMATE_MARK = '$\\approx$';
const MISSING = '--';
/** A longer text is broken into lines, in a box that holds at least `characters` on each. */
const LONGEST_LINE = 60;
const BOX = { width: '22em', characters: 36 };

const OPTION_UNITS = new Map([
  ['freq', 'MHz'],
  ['clockMhz', 'MHz'],
  ['inputWidth', 'bits'],
  ['outputWidth', 'bits'],
  ['timeLimit', 's'],
]);

function figuresOf(records: readonly RunRecord[]): Figures[] {
  return records.filter(hasFigures).map((record) => ({ means: record.metrics, records: [record] }));
}

/** Which run it is, its status unless all are well, and the main figures. */
export function usualFields(records: readonly RunRecord[]): Field[] {
  const fields = fieldsOf(records);
  const axes = fields.filter(({ part }) => part === 'axes').map(({ name }) => name);
  const status = records.some((record) => record.status !== 'ok') ? ['status'] : [];
  return chooseFields(fields, ['instance', ...axes, ...status, ...mainMetrics(figuresOf(records))]);
}

function nameOf({ part, key }: Field, records: readonly RunRecord[]): MetricName {
  if (part === 'metrics') return headingOf(key, figuresOf(records));
  if (part === 'record') return { heading: key[0].toUpperCase() + key.slice(1) };
  if (part === 'seconds') return { heading: `Time, ${key}`, unit: 's' };
  // An axis that is named as an option may have labels of any kind.
  const isOption = ({ axes, options }: RunRecord): boolean => axes[key] === options[key];
  const hasUnit = part === 'options' || (part === 'axes' && records.every(isOption));
  return { heading: key, unit: hasUnit ? OPTION_UNITS.get(key) : undefined };
}

function cellOf(value: Cell, decimals: number | undefined, mark: string): LatexCell {
  if (value === null || value === undefined) return { source: MISSING, lines: 1 };
  if (typeof value === 'number') return { source: mark + latexNumber(value, decimals), lines: 1 };
  const text = asPrinted(String(value));
  if (text.length <= LONGEST_LINE) return { source: latexText(text), lines: 1 };
  return {
    source: `\\parbox[t]{${BOX.width}}{\\raggedright ${latexParagraph(text)}\\strut}`,
    lines: Math.ceil(text.length / BOX.characters),
  };
}

export function columnOf(field: Field, records: readonly RunRecord[]): LatexColumn {
  const isMetric = field.part === 'metrics';
  const isFigure = isMetric || field.part === 'seconds';
  // The figures of a wrong design must not find their way into a paper.
  const values = records.map((record) =>
    isMetric && !hasFigures(record) ? undefined : field.cellOf(record),
  );
  const numbers = values.filter((value) => typeof value === 'number');
  // A label or an option is no measurement, and is never rounded.
  const decimals = isFigure ? decimalsFor(numbers) : undefined;
  const estimates = records.map(
    (record, at) => isMetric && values[at] !== undefined && isEstimate(field.key, [record]),
  );
  const hasText = values.some((value) => ['string', 'boolean'].includes(typeof value));
  const { heading, unit } = nameOf(field, records);
  return {
    heading: latexText(heading),
    unit: unit ? latexText(`(${unit})`) : '',
    alignment: isFigure || (numbers.length > 0 && !hasText) ? 'r' : 'l',
    cells: values.map((value, at) =>
      cellOf(value, decimals, estimates[at] ? `${ESTIMATE_MARK}\\,` : ''),
    ),
    hasEstimates: estimates.includes(true),
  };
}
