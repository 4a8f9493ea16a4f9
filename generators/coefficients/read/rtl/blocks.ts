// The tables of a design, as blocks to choose from.
import { InputError } from '../../../errors.ts';
import { quoted } from '../../../text.ts';
import {
  type Block,
  complex,
  isPalindrome,
  noteOnlyBlock,
  notRun,
  placeOf,
  type SourceFile,
} from '../file.ts';
import { MOST_PIECES } from '../lines.ts';
import { refuseFeedbackLabels } from '../roles.ts';
import { type Design, entriesIn, type Entry } from './design.ts';
import { type Ordering, rowsOf } from './order.ts';
import { type Table, tablesIn } from './tables.ts';
import { valuesOf } from './values.ts';

function checkedRows(ordering: Ordering, table: Table): Entry[][] {
  const { file, notes } = ordering;
  const { name, type, aggregate, change, doubtful, addresses, namesake } = table;
  if (change) throw notRun(file, name, change);
  if (type.element.isComplex) throw complex(file, `${quoted(name)} on line ${aggregate.line}`);
  const rows = rowsOf(ordering, aggregate, type.ranges);
  if (namesake)
    notes.add(`Left out ${quoted(name)} on line ${namesake.line}, which has no number.`);
  if (!doubtful || isPalindrome(rows[0])) return rows;
  if (rows[0].length + 1 === addresses) {
    notes.add(`Took the default on line ${doubtful.line} as the value at the last address.`);
    return [[...rows[0], doubtful]];
  }
  throw new InputError(
    `The default ${placeOf(file, doubtful)} may be a further value of ${quoted(name)}; give it a label, or make it 0.`,
  );
}

function blockOf(ordering: Ordering, table: Table): Block {
  const { file, name, notes } = ordering;
  const numbers: Block['numbers'] = (words) => {
    notes.forEach((note) => file.notes.add(note));
    return valuesOf(file, words as Entry[], table.type.element);
  };
  try {
    return { name, rows: checkedRows(ordering, table), rowsAreSets: true, numbers };
  } catch (fault) {
    if (!(fault instanceof InputError)) throw fault;
    return { name, rows: [entriesIn(table.aggregate)], numbers, fault };
  }
}

export function blocksOf(file: SourceFile, design: Design): Block[] {
  const tables = tablesIn(design);
  if (tables.length === 0) {
    throw new InputError(
      `${file.name} has no table of constants, such as an array, a case statement or numbered names; give the package, include file or memory file that holds the coefficients.`,
    );
  }
  if (tables.some(({ name }) => /^b_?$/i.test(name)) && file.options.set === undefined) {
    refuseFeedbackLabels(file, [...design.constants.keys()]);
  }
  const budget = { left: MOST_PIECES };
  const blocks = tables.map((table) =>
    blockOf({ file, name: table.name, notes: new Set(), budget }, table),
  );
  noteOnlyBlock(file, blocks);
  return blocks;
}
