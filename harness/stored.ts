// Every stored format is read here, so this is where an older one will be migrated.
import { z } from 'zod';
import { lineAt, parseJson } from '../flow/json.ts';
import { LARGE_FILE, readText } from '../flow/read.ts';
import { Place } from '../flow/validation.ts';
import { firstRepeated } from '../generators/collections.ts';
import { InputError } from '../generators/errors.ts';

export interface StoredFormat {
  /** With its article. */
  readonly noun: string;
  readonly version: number;
  /** A key that files of the other kinds lack. */
  readonly mark: string;
}

/** For files that people write: JSON.parse would silently keep the last of two equal keys. */
export function refuseRepeatedKeys(text: string, path: string): void {
  const open: Set<string>[] = [];
  for (const { 0: token, 1: name, 2: colon, index } of text.matchAll(
    /("(?:[^"\\]|\\.)*")(\s*:)?|[{}]/g,
  )) {
    if (token === '{') open.push(new Set());
    if (token === '}') open.pop();
    if (colon === undefined) continue;
    if (open.at(-1)!.has(name)) {
      throw new InputError(
        `${path}, line ${lineAt(text, index)}: The key ${name} is given twice; rename or drop one.`,
      );
    }
    open.at(-1)!.add(name);
  }
}

export function refuseRepeatedIds(rows: readonly { id: string }[], place: Place): void {
  const repeated = firstRepeated(rows.map(({ id }) => id));
  if (repeated !== undefined) throw place.refuse(`${repeated} is there twice; drop one.`);
}

/** The document in today's format. Its caller validates the rest. */
export function readStored(
  path: string,
  format: StoredFormat,
  text = readText(path, LARGE_FILE),
): unknown {
  const { noun, version, mark } = format;
  const document = new Place(path).parse(z.looseObject({}), parseJson(text, path));
  if (typeof document.format === 'number' && document.format > version) {
    throw new InputError(
      `${path} is in format ${document.format}, and this shiftadd reads ${noun} up to format ${version}; install a newer shiftadd.`,
    );
  }
  if (document.format !== version || !(mark in document)) {
    throw new InputError(
      `${path} is not ${noun}, which has "format": ${version} and "${mark}"; give one that is.`,
    );
  }
  return document;
}

/** JSON with each item of a list on a line of its own, so that diffs are small. */
export function formatStored(document: object): string {
  const fields = Object.entries(document).map(([key, value]) => {
    const text =
      Array.isArray(value) && value.length > 0
        ? `[\n${value.map((item) => JSON.stringify(item)).join(',\n')}\n]`
        : JSON.stringify(value);
    return `${JSON.stringify(key)}: ${text}`;
  });
  return `{\n${fields.join(',\n')}\n}\n`;
}
