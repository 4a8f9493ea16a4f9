// An optional tool or library: the system's own, or else a Debian package unpacked in the cache.
import { existsSync } from 'node:fs';
import { NotInstalled, ToolError } from '../errors.ts';
import type { RunOptions } from '../hdl-design.ts';
import { type DebianPackage, unpackedFolder } from './debian.ts';
import { toolFailure } from './tool.ts';

export interface Installed {
  readonly version: string;
  /** The path of its program or file. */
  readonly location: string;
}

/** Both ways of finding it put it to a trial, and throw a ToolError unless it passes. */
export interface Installable<Found extends Installed = Installed> {
  readonly name: string;
  readonly purpose: string;
  /** Its folder in the cache. */
  readonly folder: string;
  readonly debianPackage: DebianPackage;
  /** What installs it on other families of systems. */
  readonly commands?: Record<string, string>;
  /** What to do on a system without such a command. */
  readonly elsewhere?: string;
  onSystem(options: RunOptions): Promise<Found>;
  unpacked(root: string, options: RunOptions): Promise<Found>;
}

/** The first that passes its trial, else the failure of one that is there, else null. */
async function tryEach<Found extends Installed>(
  wanted: Installable<Found>,
  options: RunOptions,
): Promise<Found | ToolError | null> {
  const onSystem = await wanted.onSystem(options).catch(toolFailure);
  if (!(onSystem instanceof ToolError)) return onSystem;
  const root = unpackedFolder(wanted.folder);
  const unpacked = existsSync(root)
    ? await wanted.unpacked(root, options).catch(toolFailure)
    : null;
  const works = unpacked !== null && !(unpacked instanceof ToolError);
  return works || onSystem instanceof NotInstalled ? unpacked : onSystem;
}

export async function findInstalled<Found extends Installed>(
  wanted: Installable<Found>,
  options: RunOptions,
): Promise<Found | null> {
  const found = await tryEach(wanted, options);
  return found instanceof ToolError ? null : found;
}

/** For a tool that nothing stands in for: one that is there and fails must not pass for missing. */
export async function findUnlessBroken<Found extends Installed>(
  wanted: Installable<Found>,
  options: RunOptions,
): Promise<Found | null> {
  const found = await tryEach(wanted, options);
  if (!(found instanceof ToolError)) return found;
  throw new ToolError(
    `${wanted.name} is installed but fails a trial (${found.message.replace(/\.$/, '')}); repair it, or run "shiftadd setup".`,
    found.log,
  );
}
