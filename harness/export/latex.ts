// Records as booktabs tables, one for each group, in a file to \input.
import { distinct, inRows } from '../../generators/collections.ts';
import { spansOf } from '../report/description.ts';
import type { Experiment, Group } from '../report/experiments.ts';
import { caveatsOf } from '../report/facts.ts';
import type { Field } from './fields.ts';
import { columnOf, ESTIMATE_MARK, type LatexColumn, usualFields } from './latex-columns.ts';
import { latexParagraph, latexText } from './latex-text.ts';
import { uniqueNamer } from './names.ts';

/** With a head, these fill most of a page of the standard classes at 12 pt. */
const MOST_LINES = 36;
/** So much of a caption takes the room of a row. */
const CAPTION_CHARACTERS_IN_LINE = 50;
/** LaTeX stops with an error where too many floats wait for a page; an old one at 18. */
const MOST_WAITING_FLOATS = 12;

const OPENING = String.raw`% Written by shiftadd report. Needs \usepackage{booktabs}.
% With \usepackage{graphicx} too, a table that is wider than the line shrinks to fit.
\ifdefined\resizebox
  \providecommand{\shiftaddfit}[1]{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}}
\else
  \providecommand{\shiftaddfit}[1]{#1}
\fi
`;

function lineOf(cells: readonly string[]): string {
  return `    ${cells.join(' & ')} \\\\`;
}

/** The rows of each float. A longtable would need no parts, but fails in a paper of two columns. */
function partsOf(columns: readonly LatexColumn[], captionLines: number): string[][] {
  const parts: string[][] = [];
  let room = 0;
  for (const row of columns[0].cells.keys()) {
    const cells = columns.map((column) => column.cells[row]);
    const lines = Math.max(...cells.map((cell) => cell.lines));
    if (lines > room) {
      room = MOST_LINES - (parts.length === 0 ? captionLines : 0);
      parts.push([]);
    }
    parts.at(-1)!.push(lineOf(cells.map(({ source }) => source)));
    room -= lines;
  }
  return parts;
}

function floatOf(top: readonly string[], columns: readonly LatexColumn[], rows: string[]): string {
  const units = columns.map(({ unit }) => unit);
  const lines = [
    '\\begin{table}[htbp]',
    '  \\centering',
    ...top.map((line) => `  ${line}`),
    '  \\footnotesize',
    '  \\setlength{\\tabcolsep}{4pt}',
    `  \\shiftaddfit{\\begin{tabular}{${columns.map(({ alignment }) => alignment).join('')}}`,
    '    \\toprule',
    lineOf(columns.map(({ heading }) => heading)),
    ...(units.some(Boolean) ? [lineOf(units)] : []),
    '    \\midrule',
    ...rows,
    '    \\bottomrule',
    '  \\end{tabular}}',
    '\\end{table}',
  ];
  return `${lines.join('\n')}\n`;
}

function captionOf(title: string, group: Group, columns: readonly LatexColumn[]): string {
  const targets = distinct(group.records.flatMap(({ measurement }) => measurement?.target ?? []));
  const description = spansOf(group.description).map(({ text, isCode }) =>
    isCode ? `\\texttt{${latexParagraph(text)}}` : latexParagraph(text),
  );
  const sentences = [
    latexParagraph(`${title}.`),
    description.join(''),
    targets.length > 0 && latexParagraph(`Measured on ${targets.join(', ')}.`),
    columns.some(({ hasEstimates }) => hasEstimates) && `${ESTIMATE_MARK}~marks an estimate.`,
  ];
  return `\\caption[{${latexText(title)}}]{${sentences.filter(Boolean).join(' ')}}`;
}

function floatsOf(title: string, label: string, group: Group, chosen?: readonly Field[]): string[] {
  const { records } = group;
  const columns = (chosen ?? usualFields(records)).map((field) => columnOf(field, records));
  const first = [
    ...distinct(records.flatMap(caveatsOf)).map((caveat) => `% ${latexText(caveat)}`),
    captionOf(title, group, columns),
    `\\label{tab:${label}}`,
    '\\smallskip',
  ];
  const later = ['\\tablename~\\thetable, continued\\par\\smallskip'];
  const captionLines = Math.floor(group.description.length / CAPTION_CHARACTERS_IN_LINE);
  return partsOf(columns, captionLines).map((rows, at) =>
    floatOf(at === 0 ? first : later, columns, rows),
  );
}

/** Without `chosen`, each group has the columns that suit it. */
export function latexOf(experiments: readonly Experiment[], chosen?: readonly Field[]): string {
  const labelOf = uniqueNamer();
  const floats = experiments.flatMap(({ title, groups }) =>
    groups
      .filter(({ records }) => records.length > 0)
      .flatMap((group) =>
        floatsOf(`${title}, ${group.name}`, labelOf(title, group.name), group, chosen),
      ),
  );
  const batches = inRows(floats, MOST_WAITING_FLOATS).map((batch) => batch.join('\n'));
  return `${OPENING}\n${batches.join('\n\\clearpage\n\n')}`;
}
