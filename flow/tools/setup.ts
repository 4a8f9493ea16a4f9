import type { RunOptions } from '../hdl-design.ts';
import { installAtomically } from './cache.ts';
import { type Fetch, isDebian, unpackedFolder, withApt } from './debian.ts';
import { installables, type ToolStatus, toolStatuses } from './doctor.ts';
import { findInstalled, type Installable } from './installable.ts';
import { nullIfToolFails } from './tool.ts';

async function install(wanted: Installable, fetch: Fetch, options: RunOptions): Promise<void> {
  const destination = unpackedFolder(wanted.folder);
  options.progress?.(`Installing ${wanted.name} in ${destination}`);
  await installAtomically(destination, {
    async fill(folder) {
      await fetch(wanted.debianPackage, folder);
      await wanted.unpacked(folder, options);
    },
    works: async (folder) =>
      (await wanted.unpacked(folder, options).catch(nullIfToolFails)) !== null,
  });
}

/** Gives, by name, why any could not be installed. */
async function installMissing(fetch: Fetch, options: RunOptions): Promise<Map<string, string>> {
  const failures = new Map<string, string>();
  for (const wanted of installables()) {
    if ((await findInstalled(wanted, options)) !== null) continue;
    try {
      await install(wanted, fetch, options);
    } catch (error) {
      options.signal?.throwIfAborted();
      const cause = (error as Error).message.replace(/\.$/, '');
      failures.set(wanted.name, `It could not be installed without root (${cause}).`);
    }
  }
  return failures;
}

/** Gets the tools that are missing, where it can. Where it cannot, their status says what to do. */
export async function setUp(options: RunOptions = {}): Promise<ToolStatus[]> {
  if (!isDebian()) return toolStatuses(options);
  return toolStatuses(options, await withApt(options, (fetch) => installMissing(fetch, options)));
}
