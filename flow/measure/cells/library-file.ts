// Where a target's liberty file is.
import { join } from 'node:path';
import { InputError } from '../../../generators/errors.ts';
import { ToolError } from '../../errors.ts';
import type { Library } from '../../liberty/library.ts';
import { type CellAreas, readLibrary, readSplitLibrary } from '../../liberty/read.ts';
import { type CellTarget, libertyPathsOf } from '../../targets.ts';
import { findInstalled, type Installable, type Installed } from '../../tools/installable.ts';

interface LibraryFile extends Installed {
  readonly library: Library;
}

const SHOWN_HASH_DIGITS = 16;

function fileOf(library: Library, location: string): LibraryFile {
  return { library, location, version: `sha256:${library.hash.slice(0, SHOWN_HASH_DIGITS)}` };
}

/** A packaged file that is missing or damaged is no fault of the user's input. */
async function openPackaged(location: string, areas?: CellAreas): Promise<LibraryFile> {
  try {
    return fileOf(readLibrary(location, areas), location);
  } catch (error) {
    throw error instanceof InputError ? new ToolError(error.message) : error;
  }
}

/** Null for a library that is in no package. */
export function installableLibrary({ name, liberty }: CellTarget): Installable<LibraryFile> | null {
  const { path, debianPackage, areas } = liberty;
  if (debianPackage === undefined) return null;
  return {
    name,
    purpose: `standard cells for --target ${name}`,
    folder: debianPackage,
    debianPackage: { name: debianPackage, dataOnly: true },
    elsewhere: `Take ${path} from Debian's package ${debianPackage}, and give its path to --target.`,
    onSystem: () => openPackaged(path, areas),
    unpacked: (root) => openPackaged(join(root, path), areas),
  };
}

/** Null where a packaged library is not installed. A bad file of the user's is an InputError. */
export async function findLibrary(target: CellTarget): Promise<LibraryFile | null> {
  const packaged = installableLibrary(target);
  if (packaged !== null) return findInstalled(packaged, {});
  return fileOf(readSplitLibrary(libertyPathsOf(target)), target.liberty.path);
}
