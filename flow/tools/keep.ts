// Copies of what the tools read and write, in a folder of the user's. A list in that folder holds the
// hash of each copy, so that only an unchanged copy of an earlier run is ever replaced or removed.
import { createHash } from 'node:crypto';
import { mkdir, readFile, realpath, rm, rmdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../../generators/errors.ts';
import type { RunOptions } from '../hdl-design.ts';
import { causeOf } from '../text-files.ts';
import type { Files } from './tool.ts';

/** From a copy's path within the folder to its hash. */
type Copies = Map<string, string>;

const LIST_FILE = '.shiftadd-kept';
/** As sha256sum prints it. No path leads out of the folder. */
const LIST_LINE = /^([\da-f]{64}) {2}((?:[\w-]+\/)?\w[^/\\\n]*)$/gm;

/** The options for a step whose files go into a subfolder of that name. */
export function forStep<Options extends RunOptions>(step: string, options: Options): Options {
  return { ...options, step };
}

function hashOf(contents: string | Buffer): string {
  return createHash('sha256').update(contents).digest('hex');
}

function nullIfAbsent(error: NodeJS.ErrnoException): null {
  if (error.code === 'ENOENT') return null;
  throw error;
}

async function hashOfFile(path: string): Promise<string | null> {
  const bytes = await readFile(path).catch(nullIfAbsent);
  return bytes && hashOf(bytes);
}

async function isSource(path: string, { sources = [] }: RunOptions): Promise<boolean> {
  const real = await Promise.all(sources.map((source) => realpath(source).catch(() => null)));
  return real.includes(await realpath(path));
}

async function withCopies(
  folder: string,
  change: (copies: Copies) => Promise<void>,
): Promise<void> {
  const listPath = join(folder, LIST_FILE);
  try {
    await mkdir(folder, { recursive: true });
    const list = (await readFile(listPath, 'utf8').catch(nullIfAbsent)) ?? '';
    const copies = new Map([...list.matchAll(LIST_LINE)].map(([, hash, name]) => [name, hash]));
    try {
      await change(copies);
    } finally {
      await writeFile(listPath, [...copies].map(([name, hash]) => `${hash}  ${name}\n`).join(''));
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`Cannot write to ${folder} (${causeOf(error)}); choose another --keep.`);
  }
}

/** Removes the copies of an earlier run, which could be taken for this one's. */
export async function clearKept(options: RunOptions): Promise<void> {
  const { keep } = options;
  if (keep === undefined) return;
  await withCopies(keep, async (copies) => {
    for (const [name, hash] of copies) {
      const path = join(keep, name);
      copies.delete(name);
      if ((await hashOfFile(path)) !== hash || (await isSource(path, options))) continue;
      await rm(path);
      // It stays while it holds another file.
      if (name.includes('/')) await rmdir(dirname(path)).catch(() => {});
    }
  });
}

async function requireReplaceable(
  path: string,
  isCopy: boolean,
  options: RunOptions,
): Promise<void> {
  if (await isSource(path, options)) {
    throw new InputError(
      `--keep would overwrite ${path}, which this run reads; give another folder.`,
    );
  }
  if (isCopy) return;
  throw new InputError(
    `--keep would overwrite ${path}, which is no unchanged copy of an earlier --keep; move that file, or give another folder.`,
  );
}

export async function keepFiles(files: Files, options: RunOptions): Promise<void> {
  const { keep, step } = options;
  if (keep === undefined) return;
  await withCopies(keep, async (copies) => {
    for (const [fileName, text] of Object.entries(files)) {
      const name = step === undefined ? fileName : `${step}/${fileName}`;
      const path = join(keep, name);
      const [present, wanted] = [await hashOfFile(path), hashOf(text)];
      if (present === wanted) continue;
      if (present !== null) await requireReplaceable(path, copies.get(name) === present, options);
      await mkdir(dirname(path), { recursive: true });
      // A new file, so that nothing is written through a link.
      await rm(path, { force: true });
      await writeFile(path, text, { flag: 'wx' });
      copies.set(name, wanted);
    }
  });
}
