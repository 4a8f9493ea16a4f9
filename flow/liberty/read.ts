import { isAscii } from 'node:buffer';
import { readFileSync, type Stats, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { InputError } from '../../generators/errors.ts';
import { causeOf } from '../text-files.ts';
import { joinLibraries } from './join.ts';
import type { Library } from './library.ts';
import { HeapIsFull, LIBERTY_LIMITS, requireHeap, SMALLER_LIBRARY } from './limits.ts';
import { parseLibrary } from './parse.ts';

const MOST_BYTES = LIBERTY_LIMITS.bytes;
const GZIP_MARK = '1f8b';

/** From a cell's name to the area that takes the place of the file's. */
export type CellAreas = Readonly<Record<string, number>>;

const remembered = new Map<string, { stamp: string; library: Library }>();

function tooLarge(path: string): InputError {
  return new InputError(
    `${path} holds more than the limit of ${MOST_BYTES / 2 ** 20} MB of text; ${SMALLER_LIBRARY}.`,
  );
}

function access<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new InputError(`Cannot read ${path} (${causeOf(error)}); check the path.`);
  }
}

function unzip(bytes: Buffer, path: string): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_BYTES, chunkSize: 2 ** 20 });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(path);
    throw new InputError(`Cannot unzip ${path} (${message}); give a whole gzip file.`);
  }
}

function textOf(path: string, stats: Stats): string {
  if (!stats.isFile()) throw new InputError(`${path} is not a file; give a liberty file.`);
  if (stats.size > MOST_BYTES) throw tooLarge(path);
  const stored = access(path, () => readFileSync(path));
  const bytes = stored.toString('hex', 0, 2) === GZIP_MARK ? unzip(stored, path) : stored;
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  requireHeap(isAscii(bytes) ? bytes.length : 2 * bytes.length);
  return new TextDecoder(encoding).decode(bytes);
}

/** In the text, since Yosys and ABC choose cells by it. */
function withAreas(text: string, areas: CellAreas, path: string): string {
  return Object.entries(areas).reduce((corrected, [cell, area]) => {
    const stated = new RegExp(`(\\bcell\\s*\\(\\s*"?${cell}"?\\s*\\)[^]*?\\barea\\s*:\\s*)[\\d.]+`);
    if (stated.test(corrected)) return corrected.replace(stated, (_, lead: string) => lead + area);
    throw new InputError(
      `${path} gives no area of a cell ${cell}; check that it is the right library.`,
    );
  }, text);
}

function parseFile(path: string, stats: Stats, areas: CellAreas): Library {
  try {
    return parseLibrary(withAreas(textOf(path, stats), areas, path), path);
  } catch (error) {
    if (!(error instanceof HeapIsFull)) throw error;
    throw new InputError(
      `${path} needs more memory than Node's heap limit allows; raise that with NODE_OPTIONS=--max-old-space-size=MB (--memory in an experiment), or ${SMALLER_LIBRARY}.`,
    );
  }
}

/** Reads a liberty file, gzipped or not. One that has not changed is read only once. */
export function readLibrary(path: string, areas: CellAreas = {}): Library {
  const stats = access(path, () => statSync(path));
  const stamp = `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${JSON.stringify(areas)}`;
  const known = remembered.get(resolve(path));
  if (known?.stamp === stamp) return known.library;
  const library = parseFile(path, stats, areas);
  remembered.set(resolve(path), { stamp, library });
  return library;
}

/** Reads the files that together hold one library. */
export function readSplitLibrary(paths: readonly string[]): Library {
  let length = 0;
  const files = paths.map((source) => {
    const library = readLibrary(source);
    length += library.parts[0].text.length;
    if (length > MOST_BYTES) throw tooLarge(`With ${source}, the library`);
    return { source, library };
  });
  return joinLibraries(files);
}
