// The options and the files by which `rewrite` and `measure` read a user's Verilog.
import { isAscii } from 'node:buffer';
import { stat } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import { Option } from 'commander';
import { decodeSource, isUnicode } from '../flow/foreign/encoding.ts';
import type { FindFile } from '../flow/rewrite/verilog/gather.ts';
import { InputError } from '../generators/errors.ts';
import { LIMITS } from '../generators/limits.ts';
import { readBytes } from './files.ts';
import { repeatedOption } from './flags.ts';

export interface SourceOptions {
  readonly define?: string[];
  readonly include?: string[];
  readonly parameter?: string[];
}

export interface SourceSettings {
  readonly defines: Record<string, string>;
  readonly parameters: Record<string, string>;
  readonly findFile: FindFile;
}

export function sourceOptions(): Option[] {
  return [
    repeatedOption('-D, --define <name[=value]>', 'a macro'),
    repeatedOption('-I, --include <folder>', 'where named files are'),
    repeatedOption('-P, --parameter <name=value>', "one of the top module's"),
  ];
}

function assignments(
  words: readonly string[] = [],
  whenBare: (name: string) => string,
): Record<string, string> {
  return Object.fromEntries(
    words.map((word) => {
      const at = word.indexOf('=');
      return at < 0 ? [word, whenBare(word)] : [word.slice(0, at), word.slice(at + 1)];
    }),
  );
}

function refuseBareParameter(name: string): never {
  throw new InputError(`--parameter ${name} has no value; give NAME=VALUE.`);
}

export async function kindOf(path: string): Promise<'file' | 'folder' | null> {
  const stats = await stat(path).catch(() => null);
  return stats?.isFile() ? 'file' : stats?.isDirectory() ? 'folder' : null;
}

/** Reads sources, and remembers their encoding for the output. */
export class SourceReader {
  private readonly encodings = new Set<'latin1' | 'utf8'>();

  async read(path: string): Promise<string> {
    const bytes = await readBytes(path, {
      bytes: LIMITS.designBytes,
      cure: 'give a part of the design',
    });
    if (!isAscii(bytes)) this.encodings.add(isUnicode(bytes) ? 'utf8' : 'latin1');
    return decodeSource(bytes);
  }

  /** UTF-8, unless all sources are in an older encoding of single bytes. */
  encode(text: string): Buffer {
    const isOld = this.encodings.has('latin1') && !this.encodings.has('utf8');
    return Buffer.from(text, isOld ? 'latin1' : 'utf8');
  }
}

/** Looks where Yosys would: in the working folder, beside the file that asks, and in `folders`. */
async function fileFinder(
  reader: SourceReader,
  folders: readonly string[] = [],
): Promise<FindFile> {
  for (const folder of folders) {
    if ((await kindOf(folder)) === 'folder') continue;
    throw new InputError(`--include ${folder} is no folder; check the path.`);
  }
  return async (name, from) => {
    const places = ['.', dirname(from), ...folders];
    for (const path of isAbsolute(name) ? [name] : places.map((place) => join(place, name))) {
      if ((await kindOf(path)) === 'file') return { name: path, text: await reader.read(path) };
    }
    return undefined;
  };
}

export async function sourceSettingsOf(
  options: SourceOptions,
  reader: SourceReader,
): Promise<SourceSettings> {
  return {
    defines: assignments(options.define, () => '1'),
    parameters: assignments(options.parameter, refuseBareParameter),
    findFile: await fileFinder(reader, options.include),
  };
}
