// Flat lists that are tables: by a shape that the file states beside them, or by the user's count
// of sets.
import { inRows, transposed } from '../../collections.ts';
import { InputError } from '../../errors.ts';
import { flag } from '../../flag.ts';
import { quoted } from '../../text.ts';
import type { Fraction } from '../parse.ts';
import { type Block, counted, type Shape, type SourceFile } from './file.ts';
import {
  type Hint,
  hintsIn,
  namedShapes,
  type Order,
  shapeInList,
  shapesInComments,
  statedOrder,
} from './stated-shapes.ts';

/** Shorter runs are too often symmetric by chance; longer ones miss small filters. */
const SHORTEST_SET = 3;

function isFlat({ rows }: Block): boolean {
  return rows.length === 1 || rows.every((row) => row.length === 1);
}

export function productOf(sizes: readonly number[]): number {
  return sizes.reduce((product, size) => product * size, 1);
}

function shaped(
  file: SourceFile,
  block: Block,
  { sizes, line, outputsLast }: Shape,
  stated: Order,
): Block {
  const words = block.rows.flat();
  const place = `The shape ${sizes.join('×')} on line ${line} of ${file.name}`;
  const refused = (fault: string): Block => ({
    ...block,
    fault: new InputError(`${place} ${fault}.`),
  });
  if (!isFlat(block) || block.fault) return block;
  if (productOf(sizes) !== words.length) {
    // Any other remark on a shape may speak of something else.
    return outputsLast
      ? refused(`is not that of ${counted(words.length, 'value')}; export the file again`)
      : block;
  }
  const long = sizes.filter((size) => size > 1);
  if (long.length < 2) return block;
  if (long.length > 2 || (outputsLast && sizes.at(-1) === 1)) {
    return refused(`is that of no matrix; give a list or a matrix, or ${flag('sets')}`);
  }
  const runs = outputsLast ? 'rows' : stated;
  if (runs === 'doubtful') {
    return refused(
      `may run by rows or by columns; write the list in rows, or give ${flag('sets')} if it is so`,
    );
  }
  const rows = runs === 'rows' ? inRows(words, long[1]) : transposed(inRows(words, long[0]));
  const order = outputsLast
    ? 'inputs by outputs, as hls4ml writes it'
    : `rows by columns, ${runs === 'rows' ? 'row after row' : 'column after column'}`;
  const numbers: Block['numbers'] = (chosen) => {
    file.notes.add(`Took the shape ${long.join('×')} on line ${line} as ${order}.`);
    return block.numbers(chosen);
  };
  return { ...block, rows: outputsLast ? transposed(rows) : rows, rowsAreSets: true, numbers };
}

function doubted(file: SourceFile, block: Block, { sizes, line, isLikely }: Hint): Block {
  const doubt = `Line ${line} of ${file.name} has the sizes ${sizes.join('×')}, so the list may be a matrix; give its number of rows with ${flag('sets')}`;
  if (isLikely) return { ...block, fault: new InputError(`${doubt}, or 1 for a list.`) };
  const numbers: Block['numbers'] = (chosen) => {
    file.notes.add(`${doubt} if so.`);
    return block.numbers(chosen);
  };
  return { ...block, numbers };
}

function byProduct<Each extends Shape>(shapes: readonly Each[]): Map<number, Each> {
  return new Map(shapes.map((shape) => [productOf(shape.sizes), shape]));
}

/** A comment speaks of the next list, and a list named "shape" of any. */
export function withStatedShapes(file: SourceFile, blocks: readonly Block[]): readonly Block[] {
  if (file.options.sets !== undefined) return blocks;
  // A filter's file may speak of rows and columns for other reasons.
  const wantsTable = file.options.wants === 'table' && file.options.set === undefined;
  const comments = [...shapesInComments(file), ...(wantsTable ? namedShapes(file) : [])];
  comments.sort((a, b) => a.line - b.line);
  const hints = wantsTable ? hintsIn(file, blocks) : [];
  const hinted = byProduct(hints.toSorted((a, b) => Number(a.isLikely) - Number(b.isLikely)));
  const listed = byProduct(blocks.flatMap(shapeInList));
  const counts = new Set(
    blocks.filter((block) => shapeInList(block).length === 0).map(({ rows }) => rows.flat().length),
  );
  const order = statedOrder(file);
  let next = 0;
  return blocks.flatMap((block) => {
    const [own] = shapeInList(block);
    if (own) return own.sizes.length > 1 && counts.has(productOf(own.sizes)) ? [] : block;
    const count = block.rows.flat().length;
    let shape = listed.get(count);
    while (comments[next]?.line <= block.rows[0][0].line) shape = comments[next++];
    shape ??= block.shape;
    const result = shape ? shaped(file, block, shape, order) : block;
    const hint = result === block && isFlat(block) && !block.fault && hinted.get(count);
    return hint ? doubted(file, block, hint) : result;
  });
}

/** The file's one list, cut as the user says. */
export function inSets(file: SourceFile, blocks: readonly Block[], sets: number): Block {
  const [block] = blocks;
  const option = flag('sets', sets);
  if (blocks.length > 1) {
    throw new InputError(
      `${option} cuts one list, and ${file.name} holds ${blocks.length}; drop it, or keep one list.`,
    );
  }
  if (block.fault) throw block.fault;
  const words = block.rows.flat();
  if (words.length % sets !== 0) {
    const what = block.name ? quoted(block.name) : file.name;
    throw new InputError(
      `${option} does not divide the ${counted(words.length, 'value')} of ${what}; give the number of its sets.`,
    );
  }
  if (!isFlat(block) && block.rows.some((row) => row.length * sets !== words.length)) {
    throw new InputError(
      `${option} cuts one list, and ${file.name} holds a table of ${block.rows.length} rows; drop it, and pick with ${flag('set')}.`,
    );
  }
  return { ...block, rows: inRows(words, words.length / sets), rowsAreSets: true };
}

function isLinearPhase(values: readonly Fraction[]): boolean {
  const mirrors = (sign: bigint): boolean =>
    values.every(({ numerator, denominator }, at) => {
      const other = values[values.length - 1 - at];
      return numerator * other.denominator === sign * other.numerator * denominator;
    });
  return mirrors(1n) || mirrors(-1n);
}

/** Nothing in a list of several filters says so, but their symmetry shows it. */
export function noteSymmetricRuns(file: SourceFile, values: readonly Fraction[]): void {
  if (isLinearPhase(values)) return;
  for (let sets = 2; sets * SHORTEST_SET <= values.length; sets++) {
    if (values.length % sets !== 0) continue;
    const runs = inRows(values, values.length / sets);
    const filled = runs.filter((run) => run.some(({ numerator }) => numerator !== 0n));
    if (filled.length < 2 || !filled.every(isLinearPhase)) continue;
    file.notes.add(
      `The values are ${sets} symmetric runs of ${runs[0].length}; if those are ${sets} filters, give ${flag('sets', sets)} and ${flag('set')}.`,
    );
    return;
  }
}
