// One library from several files. Each was read by its own units, templates and defaults.
import { createHash } from 'node:crypto';
import { InputError } from '../../generators/errors.ts';
import type { Library, LibraryCell } from './library.ts';
import { quote } from './syntax.ts';

export interface SourcedLibrary {
  /** What messages call its file. */
  readonly source: string;
  readonly library: Library;
}

/** In V. It allows for the rounding of a change of unit. */
const VOLTAGE_TOLERANCE = 1e-6;
const ONE_CORNER = 'give each file of one corner once';

function joinCells(files: readonly SourcedLibrary[]): Map<string, LibraryCell> {
  const cells = new Map<string, LibraryCell>();
  for (const { source, library } of files) {
    for (const [name, cell] of library.cells) {
      if (cells.has(name)) {
        const first = files.find((file) => file.library.cells.has(name))!;
        throw new InputError(
          `Both ${first.source} and ${source} define the cell ${quote(name)}; ${ONE_CORNER}.`,
        );
      }
      cells.set(name, cell);
    }
  }
  return cells;
}

/** Power is reckoned at one voltage. */
function commonVoltage(files: readonly SourcedLibrary[]): number | null {
  const stated = files.flatMap(({ source, library: { voltage } }) =>
    voltage === null ? [] : [{ source, voltage }],
  );
  if (stated.length === 0) return null;
  const [first] = stated;
  const other = stated.find(({ voltage }) => Math.abs(voltage - first.voltage) > VOLTAGE_TOLERANCE);
  if (other === undefined) return first.voltage;
  throw new InputError(
    `${first.source} is for ${first.voltage} V and ${other.source} for ${other.voltage} V; ${ONE_CORNER}.`,
  );
}

function byNameAndHash({ library: a }: SourcedLibrary, { library: b }: SourcedLibrary): number {
  const [first, second] = [a, b].map(({ name, hash }) => `${name} ${hash}`);
  return Number(first > second) - Number(first < second);
}

export function joinLibraries(given: readonly SourcedLibrary[]): Library {
  if (given.length === 1) return given[0].library;
  // The order of cells breaks ties, so that of the flags must not decide it.
  const files = given.toSorted(byNameAndHash);
  const libraries = files.map(({ library }) => library);
  const hashes = libraries.map(({ hash }) => hash);
  return {
    name: libraries.map(({ name }) => name).join('+'),
    parts: libraries.flatMap(({ parts }) => parts),
    hash: createHash('sha256').update(hashes.join()).digest('hex'),
    cells: joinCells(files),
    voltage: commonVoltage(files),
    units: libraries[0].units,
  };
}
