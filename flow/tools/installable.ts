// An optional tool or library: the system's own, or else a Debian package unpacked in the cache.
import type { RunOptions } from '../hdl-design.ts';
import { type DebianPackage, unpackedFolder } from './debian.ts';
import { nullIfToolFails } from './tool.ts';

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

export async function findInstalled<Found extends Installed>(
  wanted: Installable<Found>,
  options: RunOptions,
): Promise<Found | null> {
  return (
    (await wanted.onSystem(options).catch(nullIfToolFails)) ??
    (await wanted.unpacked(unpackedFolder(wanted.folder), options).catch(nullIfToolFails))
  );
}
