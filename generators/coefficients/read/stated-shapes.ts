// What a file says of the dimensions of its flat lists, surely or in passing.
import { lineAt } from '../../text.ts';
import type { Block, Shape, SourceFile } from './file.ts';

const COMMENT =
  /(?:\/[/*]|[#%*]|--)[^\n]{0,80}?\b(?:(numpy array )?shape|torch\.size)\W{0,4}(\d{1,9}(?:(?: ?[,x×] ?|\]\[)\d{1,9}){0,8})/i;
const ROWS = /rows\b[\s=:(]{1,40}(\d{1,9})\b/i;
const COLUMNS = /col(?:umn)?s\b[\s=:(]{1,40}(\d{1,9})\b/i;
const INPUTS =
  /\b(?:(?:n|num)_?in(?:puts?)?|in(?:put)?_(?:features|dim|size)|inputs)\W{1,9}(\d{1,9})\b/i;
const OUTPUTS =
  /\b(?:(?:n|num)_?out(?:puts?)?|out(?:put)?_(?:features|dim|size)|outputs|units)\W{1,9}(\d{1,9})\b/i;
const PAIR = /(?<![\w.])(\d{1,5})(?= ?([,x×*]|\]\[|by) ?(\d{1,5})(?![\w.]))/g;
const OF_A_MATRIX = /matri|mat(?![a-z])|tensor|shape|size|dim|weight|major|layer|dense|linear/i;
/** More finds a shape further along a line, and is searched in each line. */
const LONGEST_LINE = 1000;

function lineStarts({ text }: SourceFile): string[] {
  return text.split('\n').map((line) => line.slice(0, LONGEST_LINE));
}

export function shapesInComments(file: SourceFile): Shape[] {
  if (!/shape|torch\.size/i.test(file.text)) return [];
  return lineStarts(file).flatMap((line, index) => {
    const found = /shape|torch/i.test(line) && COMMENT.exec(line);
    if (!found) return [];
    const sizes = found[2].split(/\D+/).map(Number);
    return { sizes, line: index + 1, outputsLast: found[1] !== undefined };
  });
}

/** As "#define W_ROWS 2" and "#define W_COLS 3", on one line or on two that follow each other. */
export function namedShapes(file: SourceFile): Shape[] {
  if (!/rows\b/i.test(file.text)) return [];
  const lines = lineStarts(file);
  const taken = new Set<number>();
  return lines.flatMap((line, index) => {
    const rows = ROWS.exec(line);
    const near = rows ? [index, index - 1, index + 1] : [];
    const at = near.find((each) => !taken.has(each) && COLUMNS.test(lines[each] ?? ''));
    if (!rows || at === undefined) return [];
    taken.add(at);
    return { sizes: [Number(rows[1]), Number(COLUMNS.exec(lines[at])![1])], line: index + 1 };
  });
}

/** As JSON has "shape" or "weights_shape" beside the data. */
export function namesShape(name = ''): boolean {
  return /(?:^|_)(?:shape|dims?)$|^size$/i.test(name);
}

export function shapeInList({ name, rows }: Block): Shape[] {
  if (!namesShape(name) || rows.length > 1) return [];
  const sizes = rows[0].map(({ text }) => Number(text));
  // A "pulse_shape" of 1, 3, 1 is a filter.
  const mayBeTaps = name!.includes('_') && !sizes.every((size) => size > 1);
  return mayBeTaps ? [] : [{ sizes, line: rows[0][0].line }];
}

/** Two numbers that may be a shape, but do not say which way the values run. */
export interface Hint extends Shape {
  /** Its line speaks of a matrix. */
  readonly isLikely: boolean;
}

/** As a layer's "in_features" and "out_features". */
function layerSizes({ text }: SourceFile): Hint[] {
  const [outputs, inputs] = [OUTPUTS, INPUTS].map((pattern) => pattern.exec(text));
  if (!outputs || !inputs) return [];
  const sizes = [Number(outputs[1]), Number(inputs[1])];
  const line = lineAt(text, outputs.index);
  return sizes.every((size) => size > 1) ? [{ sizes, line, isLikely: true }] : [];
}

/** As "2x3" and "Mat(2, 3, …)", outside the lists themselves. */
export function hintsIn(file: SourceFile, blocks: readonly Block[]): Hint[] {
  const listed = new Set(blocks.flatMap(({ rows }) => rows.flat().map(({ line }) => line)));
  const pairs = lineStarts(file).flatMap((whole, index) => {
    const line = listed.has(index + 1) ? (/(?:\/[/*]|[#%]).*/.exec(whole)?.[0] ?? '') : whole;
    const isLikely = OF_A_MATRIX.test(line);
    return [...line.matchAll(PAIR)]
      .filter(([, , mark]) => isLikely || /[x×]/.test(mark))
      .map(([, rows, , columns]) => [Number(rows), Number(columns)])
      .filter((sizes) => sizes.every((size) => size > 1))
      .map((sizes) => ({ sizes, line: index + 1, isLikely }));
  });
  return [...pairs, ...layerSizes(file)];
}

export type Order = 'rows' | 'columns' | 'doubtful';

const BY_COLUMNS =
  /(?:col(?:umn)?.?major|fortran.order)(?!\W{1,4}false)|\border\W{1,4}F\b|column.(?:after|by).column|row.?major\W{1,4}false/i;
const BY_ROWS = /row.?major(?!\W{1,4}false)|row.(?:after|by).row/i;
/** As "column-wise", a transpose, or an index such as [c * ROWS + r]. */
const MAY_BE_BY_COLUMNS = /column.?wise|by columns|transpos|\)\.T\b|\* ?\w{0,40}rows ?\+/i;

/** The order in which the values run, where the file speaks of it. */
export function statedOrder({ text }: SourceFile): Order {
  const byRows = BY_ROWS.test(text);
  if (BY_COLUMNS.test(text)) return byRows ? 'doubtful' : 'columns';
  return !byRows && MAY_BE_BY_COLUMNS.test(text) ? 'doubtful' : 'rows';
}
