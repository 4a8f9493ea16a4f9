// Every file of the user's is read within a limit, and is never written over.
import { closeSync, fstatSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../generators/errors.ts';
import { LIMITS } from '../generators/limits.ts';
import { causeOf, decode } from './text-files.ts';

export interface SizeLimit {
  readonly bytes: number;
  /** What to do about a larger file. */
  readonly cure: string;
}

export const SMALL_FILE: SizeLimit = {
  bytes: LIMITS.fileBytes,
  cure: 'check that it is the right file',
};
export const LARGE_FILE: SizeLimit = { bytes: LIMITS.designBytes, cure: 'give a part of it' };

const CHUNK_BYTES = 2 ** 20;

export function tooLarge(name: string, { bytes, cure }: SizeLimit): InputError {
  return new InputError(`${name} is past the limit of ${bytes / 2 ** 20} MB; ${cure}.`);
}

/** Null past that many bytes. A pipe or a device tells no size, so it is read in chunks. */
function readUpTo(descriptor: number, most: number): Buffer | null {
  const { size } = fstatSync(descriptor);
  const chunks: Buffer[] = [];
  for (let total = 0; Math.max(total, size) <= most;) {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    const count = readSync(descriptor, chunk);
    if (count === 0) return Buffer.concat(chunks);
    chunks.push(chunk.subarray(0, count));
    total += count;
  }
  return null;
}

export function readBytes(path: string, limit: SizeLimit = SMALL_FILE): Buffer {
  let descriptor: number | null = null;
  let bytes: Buffer | null;
  try {
    descriptor = openSync(path, 'r');
    bytes = readUpTo(descriptor, limit.bytes);
  } catch (error) {
    throw new InputError(`Cannot read ${path} (${causeOf(error)}); check the path.`);
  } finally {
    if (descriptor !== null) closeSync(descriptor);
  }
  if (bytes === null) throw tooLarge(path, limit);
  return bytes;
}

export function readText(path: string, limit?: SizeLimit): string {
  return decode(readBytes(path, limit));
}

/** The same for every name of one file, be it a link. "-" is standard input. */
function identityOf(path: string): string {
  try {
    const { dev, ino }: Stats = path === '-' ? fstatSync(0) : statSync(path);
    return `${dev} ${ino}`;
  } catch {
    return resolve(path);
  }
}

/** `outputs` are pairs of a flag and a path. They may not be one another, either. */
export function refuseOverwriting(
  inputs: readonly (string | undefined)[],
  outputs: readonly (readonly [flag: string, path: string | undefined])[],
): void {
  const uses = new Map<string, string>();
  for (const path of inputs) {
    if (path === undefined) continue;
    uses.set(identityOf(path), `a file that is read (${path === '-' ? 'standard input' : path})`);
  }
  for (const [flag, path] of outputs) {
    if (path === undefined) continue;
    const identity = identityOf(resolve(path));
    const use = uses.get(identity);
    if (use !== undefined) {
      throw new InputError(`${flag} ${path} would overwrite ${use}; choose another name.`);
    }
    uses.set(identity, `the file of ${flag}`);
  }
}
