// Debian and Ubuntu packages without root: apt downloads them from the system's own sources, with
// lists and a cache of its own, and dpkg-deb unpacks them into a folder.
import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ToolError } from '../errors.ts';
import type { RunOptions } from '../hdl-design.ts';
import { cacheFolder } from './cache.ts';
import type { NativeProgram } from './native.ts';
import { runProcess } from './process.ts';
import { toolFailure } from './tool.ts';

export interface System {
  /** Its own name, then those of the systems that it derives from: ['ubuntu', 'debian']. */
  readonly families: readonly string[];
  readonly version: string;
}

export function parseOsRelease(text: string): System {
  const field = (name: string): string =>
    new RegExp(`^${name}=["']?([\\w. -]*)`, 'm').exec(text)?.[1] ?? '';
  const families = `${field('ID')} ${field('ID_LIKE')}`.split(' ').filter(Boolean);
  return { families, version: field('VERSION_ID') };
}

export function thisSystem(): System {
  try {
    return parseOsRelease(readFileSync('/etc/os-release', 'utf8'));
  } catch {
    return { families: [process.platform], version: '' };
  }
}

/**
 * The link by which a program reaches its unpacked folder. The folder's own path may hold spaces
 * or colons, which neither a library path nor a tool that calls a shell can bear.
 */
export const ROOT_LINK = 'unpacked+root';

/** More serves slower mirrors, and waits longer for a dead one. */
const FETCH_TIMEOUT_SECONDS = 600;

// The system's hooks would act on the system's own lists and cache.
const APT_CONFIGURATION = `
#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
Acquire::Languages "none";
Debug::NoLocking "true";
`;

export function isDebian(): boolean {
  return thisSystem().families.includes('debian');
}

/** Machines that share a home folder may not be able to share binaries. */
export function unpackedFolder(name: string): string {
  const { families, version } = thisSystem();
  return join(cacheFolder(), `${families[0]}-${version}-${process.arch}`, name);
}

export interface DebianPackage {
  readonly name: string;
  /** Dependencies that hold the program itself, and are fetched even if the system has them. */
  readonly parts?: readonly string[];
  /** A package of data is of use without the programs that it depends on. */
  readonly dataOnly?: boolean;
}

/** Unpacks a package into `root`, with those of its dependencies that the system lacks. */
export type Fetch = (wanted: DebianPackage, root: string) => Promise<void>;

async function aptGet(
  work: string,
  archives: string,
  args: readonly string[],
  options: RunOptions,
): Promise<void> {
  const settings = [
    `Dir::State::Lists=${join(work, 'lists')}`,
    `Dir::Cache=${work}`,
    `Dir::Cache::Archives=${archives}`,
  ].flatMap((setting) => ['-o', setting]);
  const program = { name: 'apt-get', path: 'apt-get', env: { LC_ALL: 'C' } };
  await mkdir(join(archives, 'partial'), { recursive: true });
  await runProcess(program, ['-c', join(work, 'apt.conf'), ...settings, ...args], archives, {
    ...options,
    timeoutSeconds: options.timeoutSeconds ?? FETCH_TIMEOUT_SECONDS,
  });
}

/** Gives its failure back: one broken source need not matter, if the others have the packages. */
async function readLists(work: string, options: RunOptions): Promise<ToolError | null> {
  await mkdir(join(work, 'lists', 'partial'), { recursive: true });
  await writeFile(join(work, 'apt.conf'), APT_CONFIGURATION);
  options.progress?.('Reading the package lists');
  const args = ['update', '-o', 'APT::Update::Error-Mode=any'];
  return aptGet(work, join(work, 'archives'), args, options).then(() => null, toolFailure);
}

async function download(
  { name, parts = [], dataOnly }: DebianPackage,
  work: string,
  options: RunOptions,
): Promise<string[]> {
  options.progress?.(`Downloading ${name}`);
  const archives = await mkdtemp(join(work, 'archives-'));
  const command = dataOnly
    ? ['download']
    : ['install', '--download-only', '--reinstall', '--no-install-recommends', '--yes'];
  await aptGet(work, archives, [...command, '--', name, ...parts], options);
  const files = (await readdir(archives)).filter((file) => file.endsWith('.deb'));
  if (files.length === 0) throw new ToolError(`apt-get downloaded nothing for ${name}.`);
  return files.map((file) => join(archives, file));
}

/** Lends `use` a way to fetch packages. The lists are read once, at the first fetch. */
export async function withApt<Result>(
  options: RunOptions,
  use: (fetch: Fetch) => Promise<Result>,
): Promise<Result> {
  const work = unpackedFolder(`apt.partial-${randomUUID()}`);
  let listsRead: Promise<ToolError | null> | undefined;
  try {
    return await use(async (wanted, root) => {
      const listFailure = await (listsRead ??= readLists(work, options));
      const archives = await download(wanted, work, options).catch((error: unknown) => {
        throw error instanceof ToolError ? (listFailure ?? error) : error;
      });
      const dpkg = { name: 'dpkg-deb', path: 'dpkg-deb' };
      for (const archive of archives) {
        await runProcess(dpkg, ['--extract', archive, root], work, options);
      }
    });
  } finally {
    if (existsSync(work)) await rm(work, { recursive: true, force: true });
  }
}

/** The folders of an unpacked tree that hold libraries, relative to it. */
export function libraryFolders(root: string): string[] {
  return ['usr/lib', 'lib']
    .filter((folder) => existsSync(join(root, folder)))
    .flatMap((folder) => {
      const triplets = readdirSync(join(root, folder)).filter((name) => name.includes('-linux-'));
      return [...triplets.map((triplet) => `${folder}/${triplet}`), folder];
    });
}

/** A program of an unpacked tree, which finds the libraries that came with it. */
export function unpackedProgram(root: string, name: string): NativeProgram {
  const libraries = libraryFolders(root).map((folder) => `${ROOT_LINK}/${folder}`);
  const searched = [...libraries, process.env.LD_LIBRARY_PATH].filter(Boolean);
  return {
    name,
    path: join(root, 'usr', 'bin', name),
    env: { LD_LIBRARY_PATH: searched.join(':') },
    links: { [ROOT_LINK]: root },
  };
}
