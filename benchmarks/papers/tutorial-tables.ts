// The tutorial's groups, laid out as its tables.
import { DEFAULT_SETTINGS } from '../../flow/measure/measurement.ts';
import { distinct, groupBy } from '../../generators/collections.ts';
import { figureCell, table } from './markdown.ts';
import { isPending, type Row } from './rows.ts';

type Column = readonly [heading: string, metric: string, unit?: number];

/** The columns of one target and input width. */
interface Block {
  readonly title: string;
  readonly rows: readonly Row[];
  readonly columns: readonly Column[];
}

const ICE40 = 'ice40-hx8k';
const TOO_LARGE = '‡';

const HIGH_LEVEL: readonly Column[] = [
  ['MBO', 'adders'],
  ['AS', 'depth'],
  ['TO', 'totalAdders'],
];
const STANDARD_CELLS: readonly Column[] = [
  ['CA', 'combinationalArea', 1000],
  ['NCA', 'sequentialArea', 1000],
  ['TA', 'area', 1000],
  ['D', 'delayNs'],
  ['P', 'powerMw'],
];
const VIRTEX: readonly Column[] = [
  ['LUT sites', 'lutSites'],
  ['FFs', 'flipFlops'],
  ['Sls', 'slices'],
  ['DSPs', 'dsps'],
  ['D', 'delayNs'],
  ['P', 'powerMw'],
  ['Toggles', 'togglesPerSample'],
];
const ROUTED: readonly Column[] = [
  ['Logic cells', 'logicCells'],
  ['LUTs', 'luts'],
  ['FFs', 'flipFlops'],
  ['D', 'delayNs'],
  ['Toggles', 'togglesPerSample'],
];

export const TUTORIAL_LEGEND = [
  'MBO and AS are the adders and the depth of the multiplier block, and TO all adders; where the graph depends on the target, those of the design for standard cells.',
  'CA, NCA and TA are the combinational, sequential and total area in thousands of µm². D is the delay in ns, Sls the slices, and Toggles those of a sample.',
  `P is the power in mW. Ours is at ${DEFAULT_SETTINGS.clockMhz} MHz, with a random sample in each cycle; the paper gives no clock.`,
  "LUT sites stand beside the paper's LUTs.",
  `The delay on a Virtex is of the logic alone, with the cell delays of an Artix-7. ${TOO_LARGE} marks a design that does not fit the device.`,
  'The libraries and the tools are not those of the paper, so compare trends and not figures.',
].join(' ');

function columnsOf(target: string): readonly Column[] {
  if (target === ICE40) return ROUTED;
  return target.startsWith('xc') ? VIRTEX : STANDARD_CELLS;
}

function blocksOf(rows: readonly Row[]): Block[] {
  const hasWidths = distinct(rows.map(({ run }) => run.axes.inputWidth)).length > 1;
  const titleOf = ({ run: { axes, options } }: Row): string =>
    hasWidths ? `${axes.inputWidth} bits` : String(options.target);
  return [...groupBy(rows, titleOf)].map(([title, own]) => ({
    title,
    rows: own,
    columns: columnsOf(String(own[0].run.options.target)),
  }));
}

function cellOf(row: Row, [, metric, unit]: Column): string {
  const isTooLarge = !isPending(row) && row.records[0].status === 'does-not-fit';
  return figureCell(row, metric, {
    unit,
    mark: isTooLarge && /^lut/.test(metric) ? TOO_LARGE : '',
  });
}

/** Every block has the same designs in the same order. */
function sideBySide(blocks: readonly Block[]): string {
  const headings = blocks.flatMap(({ title, columns }) =>
    columns.map(([heading], at) => (at === 0 && title ? `${title}: ${heading}` : heading)),
  );
  const body = blocks[0].rows.map(({ run: { instance, axes } }, line) => [
    instance.name.replace('filter-', ''),
    axes.form,
    axes.design,
    ...blocks.flatMap(({ rows, columns }) => columns.map((column) => cellOf(rows[line], column))),
  ]);
  return table(['Filter', 'Form', 'Design', ...headings], 3, body);
}

export function tutorialTables(rows: readonly Row[]): string[] {
  const blocks = blocksOf(rows);
  const routed = blocks.filter(({ title }) => title === ICE40);
  const inPaper = blocks.filter(({ title }) => title !== ICE40);
  if (rows.some(({ printed }) => 'totalAdders' in printed)) {
    inPaper.unshift({ title: '', rows: inPaper[0].rows, columns: HIGH_LEVEL });
  }
  return [inPaper, routed].filter((part) => part.length > 0).map(sideBySide);
}
