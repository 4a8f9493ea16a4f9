import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { readBytes as readFile, type SizeLimit, tooLarge } from '../flow/read.ts';
import { causeOf, decode } from '../flow/text-files.ts';
import { InputError } from '../generators/errors.ts';
import { LIMITS } from '../generators/limits.ts';

export function displayName(path: string): string {
  return path === '-' ? 'standard input' : path;
}

const COEFFICIENTS = { bytes: LIMITS.fileBytes, cure: 'give a file of the coefficients alone' };

/** Reads a file, or standard input for "-". */
export async function readBytes(path: string, limit: SizeLimit = COEFFICIENTS): Promise<Buffer> {
  if (path !== '-') return readFile(path, limit);
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of process.stdin) {
      chunks.push(chunk as Buffer);
      size += (chunk as Buffer).length;
      if (size > limit.bytes) break;
    }
  } catch (error) {
    throw new InputError(`Cannot read ${displayName(path)} (${causeOf(error)}); check the path.`);
  }
  if (size > limit.bytes) throw tooLarge(displayName(path), limit);
  return Buffer.concat(chunks);
}

export async function readText(path: string): Promise<string> {
  return decode(await readBytes(path));
}

/** Each file appears whole or not at all. */
export async function writeFiles(
  folder: string,
  files: Record<string, string | Buffer>,
): Promise<void> {
  const draftOf = (name: string): string => join(folder, `.${name}.${process.pid}.tmp`);
  const names = Object.keys(files);
  try {
    await mkdir(folder, { recursive: true });
    for (const name of names) await writeFile(draftOf(name), files[name]);
    for (const name of names) await rename(draftOf(name), join(folder, name));
  } catch (error) {
    await Promise.allSettled(names.map((name) => rm(draftOf(name))));
    throw new InputError(`Cannot write to ${folder} (${causeOf(error)}); choose another --out.`);
  }
}
