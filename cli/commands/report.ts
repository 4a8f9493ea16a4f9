import { join } from 'node:path';
import { Option } from 'commander';
import { refuseOverwriting } from '../../flow/read.ts';
import { distinct } from '../../generators/collections.ts';
import { InputError } from '../../generators/errors.ts';
import type { TextType } from '../../generators/options/value-types.ts';
import { chooseFields, type Field } from '../../harness/export/fields.ts';
import { latexOf } from '../../harness/export/latex.ts';
import { csvOfAll, fieldsOfAll } from '../../harness/export/tables.ts';
import { writeAtomically } from '../../harness/files.ts';
import { type Experiment, experimentsOf, recordsOf } from '../../harness/report/experiments.ts';
import { selectRecords } from '../../harness/report/selection.ts';
import { readResults } from '../../harness/results.ts';
import { defineCommand } from '../command.ts';
import { repeatedOption, typedOption } from '../flags.ts';
import { counted, type JsonOption, print, printJson, remark } from '../output.ts';

interface ReportOptions extends JsonOption {
  readonly out?: string;
  readonly svg?: string;
  readonly columns?: string[];
  readonly only?: string[];
}

type Kind = 'html' | 'tex' | 'csv';

interface Drawn {
  readonly page: string;
  /** By their paths. */
  readonly charts: ReadonlyMap<string, string>;
}

const TABLES = { tex: latexOf, csv: csvOfAll };

const columnList: TextType<string[]> = {
  expected: 'names with commas between them, as in instance,adders',
  parse(text) {
    const names = text.split(',').map((name) => name.trim());
    return names.includes('') ? undefined : names;
  },
};

/** Results take hours to make, and `--out *.json` is a slip away. */
function kindOf(out: string): Kind {
  if (/\.html?$/i.test(out)) return 'html';
  if (/\.tex$/i.test(out)) return 'tex';
  if (/\.csv$/i.test(out)) return 'csv';
  throw new InputError(
    `--out ${JSON.stringify(out)} is no name for a report; give one that ends in .html, .tex or .csv.`,
  );
}

function requireSense({ svg, columns }: ReportOptions, kind: Kind | undefined): void {
  if (kind === undefined && svg === undefined) {
    throw new InputError('There is nothing to write; give --out FILE, --svg FOLDER or both.');
  }
  if (svg === '') throw new InputError('--svg is empty; give a folder.');
  if (columns && kind !== 'tex' && kind !== 'csv') {
    throw new InputError('--columns is for tables; give an --out that ends in .tex or .csv.');
  }
}

async function draw(experiments: readonly Experiment[], folder?: string): Promise<Drawn> {
  // The drawing libraries take most of a second to load.
  const { drawReport } = await import('../../harness/report/page.ts');
  const { Gallery } = await import('../../harness/report/gallery.ts');
  const gallery = new Gallery();
  const page = await drawReport(experiments, gallery);
  if (folder === undefined) return { page, charts: new Map() };
  if (gallery.leftOut > 0) {
    remark(`A report has no room for ${counted(gallery.leftOut, 'more chart')}; use --only.`);
  }
  const charts = [...gallery.files()].map(([name, text]) => [join(folder, name), text] as const);
  return { page, charts: new Map(charts) };
}

function warnOfHiddenStatus(experiments: readonly Experiment[], fields: readonly Field[]): void {
  const troubled = recordsOf(experiments).filter(({ status }) => status !== 'ok').length;
  if (troubled === 0 || fields.some(({ name }) => name === 'status')) return;
  remark(`The table has ${counted(troubled, 'run')} that did not end ok; add status to --columns.`);
}

async function report(paths: string[], options: ReportOptions): Promise<void> {
  const { out, svg, columns, only = [], json } = options;
  const kind = out === undefined ? undefined : kindOf(out);
  requireSense(options, kind);
  const all = experimentsOf(distinct(paths).map((name) => ({ name, results: readResults(name) })));
  const fields = columns && chooseFields(fieldsOfAll(all), columns);
  const experiments = selectRecords(all, only);
  if (fields) warnOfHiddenStatus(experiments, fields);

  const drawn = kind === 'html' || svg !== undefined ? await draw(experiments, svg) : undefined;
  const files = new Map(drawn?.charts);
  if (kind) files.set(out!, kind === 'html' ? drawn!.page : TABLES[kind](experiments, fields));
  refuseOverwriting(
    paths,
    [...files.keys()].map((path) => [path === out ? '--out' : '--svg', path]),
  );
  for (const [path, text] of files) writeAtomically(path, text);

  const records = recordsOf(experiments).length;
  const charts = svg === undefined ? undefined : [...drawn!.charts.keys()];
  if (json) return printJson({ out, records, charts });
  if (out) print(`Wrote ${out}: ${counted(records, 'record')}.`);
  if (charts) print(`Wrote ${counted(charts.length, 'chart')} to ${svg}.`);
}

export const command = defineCommand('report', 'report smoke-results.json --out smoke.html', [
  new Option('--out <file>', 'a page (.html), LaTeX tables (.tex) or CSV (.csv)'),
  new Option('--svg <dir>', 'write each chart of the page there as an SVG file'),
  typedOption('--columns <list>', 'those of a .tex or .csv, named as in the CSV', columnList),
  repeatedOption('--only <pattern>', 'the records with these parts in their id; * is any text'),
])
  .argument('<results...>', 'files that "shiftadd bench --out" wrote')
  .action(report);
