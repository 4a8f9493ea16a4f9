// The temporary folder in which a tool runs, and the faults that are the folder's and not the tool's.
import { mkdtemp, readdir, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FolderError, type ToolError } from '../errors.ts';
import { causeOf } from '../text-files.ts';
import type { Files } from './tool.ts';

const TRIAL_FILE = 'room+trial';
const NO_ROOM = /no space left on device|disk quota exceeded/i;
/**
 * A tool that fails may remove what it had written. More finds a full folder after a larger such
 * file, and blames a nearly full one for more faults of other kinds.
 */
const ROOM_AFTER_FAILURE = 2 ** 20;

function unusable(cause: string, besides = ''): FolderError {
  return new FolderError(
    `The temporary folder ${tmpdir()} cannot be written to (${cause}); set TMPDIR to a writable folder with free space.${besides}`,
  );
}

async function writing<Result>(write: () => Promise<Result>, besides?: string): Promise<Result> {
  try {
    return await write();
  } catch (error) {
    throw unusable(causeOf(error), besides);
  }
}

export function makeWorkFolder(): Promise<string> {
  return writing(() => mkdtemp(join(tmpdir(), 'shiftadd-')));
}

export function fillFolder(
  folder: string,
  files: Files,
  links: Record<string, string> = {},
): Promise<void> {
  return writing(async () => {
    for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text);
    for (const [name, target] of Object.entries(links)) await symlink(target, join(folder, name));
  });
}

/**
 * Most tools do not check their writes: on a full disk they leave a file cut short, and either end
 * as if all were well or fail over something else. A trial write also meets quotas.
 */
export async function requireRoom(folder: string, failure?: ToolError): Promise<void> {
  const besides = failure && ` ${failure.message}`;
  const reported = NO_ROOM.exec(failure?.log ?? '');
  if (reported) throw unusable(reported[0].toLowerCase(), besides);
  const path = join(folder, TRIAL_FILE);
  try {
    await writing(() => writeFile(path, Buffer.alloc(failure ? ROOM_AFTER_FAILURE : 1)), besides);
  } finally {
    await rm(path, { force: true });
  }
}

export async function readNewFiles(folder: string, given: Files): Promise<Files> {
  const files: Files = {};
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (!entry.isFile() || Object.hasOwn(given, entry.name)) continue;
    files[entry.name] = await readFile(join(folder, entry.name), 'utf8');
  }
  return files;
}
