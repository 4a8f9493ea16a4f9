// From the text of a liberty file to a Library.
import { createHash } from 'node:crypto';
import { InputError } from '../../generators/errors.ts';
import { lineAt } from '../../generators/text.ts';
import { groupsOf, quantityOf, readEach, readUnits, textOf } from './attributes.ts';
import { readCell } from './cell.ts';
import type { Library, LibraryCell, Units } from './library.ts';
import { requireHeap, SMALLER_LIBRARY } from './limits.ts';
import { type Group, LibertyFault, parseGroups, PastLimit, quote } from './syntax.ts';
import { tableReader } from './table.ts';

/** Characters whose line ends are replaced at once. More take more memory where they are dense. */
const PIECE_LENGTH = 2 ** 20;

function withPlainLineEnds(text: string): string {
  if (!text.includes('\r')) return text;
  const pieces: string[] = [];
  for (let start = 0; start < text.length;) {
    let end = start + PIECE_LENGTH;
    if (text[end] === '\n') end++;
    // With room to join them.
    requireHeap(2 * Math.min(end, text.length));
    pieces.push(text.slice(start, end).split(/\r\n?/).join('\n'));
    start = end;
  }
  return pieces.join('');
}

function onlyLibrary(file: Group): Group {
  const [library] = groupsOf(file, 'library');
  if (library === undefined) throw new LibertyFault('there is no library group', file);
  const stray = [...file.attributes, ...file.groups].find((statement) => statement !== library);
  if (stray !== undefined) {
    throw new LibertyFault(`${quote(stray.name)} stands outside the first library group`, stray);
  }
  return library;
}

function readVoltage(library: Group, units: Units): number | null {
  const name = textOf(library, 'default_operating_conditions');
  const conditions = groupsOf(library, 'operating_conditions').find(
    ({ values }) => values[0] === name,
  );
  return (
    (conditions && quantityOf(conditions, 'voltage', units, 'voltage')) ??
    quantityOf(library, 'nom_voltage', units, 'voltage')
  );
}

function readCells(library: Group, units: Units): Map<string, LibraryCell> {
  const context = { library, units, readTable: tableReader(library, units) };
  const cells = new Map<string, LibraryCell>();
  readEach(library, 'cell', (group) => {
    const cell = readCell(group, context);
    if (cells.has(cell.name)) throw new LibertyFault(`a second cell is ${quote(cell.name)}`, group);
    cells.set(cell.name, cell);
  });
  if (cells.size === 0) throw new LibertyFault('the library has no cells', library);
  return cells;
}

/** `source` is what messages call the text. */
export function parseLibrary(original: string, source: string): Library {
  const text = withPlainLineEnds(original);
  if (!/\S/.test(text)) throw new InputError(`${source} is empty; give a liberty file.`);
  try {
    const library = onlyLibrary(parseGroups(text));
    const units = readUnits(library);
    const name = library.values[0] ?? '';
    return {
      name,
      parts: [{ name, text }],
      hash: createHash('sha256').update(text).digest('hex'),
      voltage: readVoltage(library, units),
      units,
      cells: readCells(library, units),
    };
  } catch (error) {
    if (!(error instanceof LibertyFault)) throw error;
    const place = `${source}, line ${lineAt(text, error.offset)}`;
    const cure =
      error instanceof PastLimit ? SMALLER_LIBRARY : 'give a whole and valid liberty file';
    throw new InputError(`${place}: ${error.message}; ${cure}.`);
  }
}
