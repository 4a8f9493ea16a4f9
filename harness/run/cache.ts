import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../../flow/tools/cache.ts';
import { writeAtomically } from '../files.ts';
import { decode, encode, hashOf } from './hash.ts';

export function defaultCache(): string {
  return join(cacheFolder(), 'runs');
}

/** A file an entry: a checksum, then JSON. Writers need no lock, as a key has only one value. */
export class Cache {
  private readonly folder: string;

  constructor(folder: string) {
    this.folder = folder;
  }

  /** Null for an entry that is absent, unreadable or damaged. */
  read(step: string, key: string): unknown {
    try {
      const [checksum, body] = readFileSync(this.pathOf(step, key), 'utf8').split('\n');
      return checksum === hashOf(key, body) ? decode(body) : null;
    } catch {
      return null;
    }
  }

  write(step: string, key: string, value: unknown): void {
    const body = encode(value);
    writeAtomically(this.pathOf(step, key), `${hashOf(key, body)}\n${body}\n`);
  }

  private pathOf(step: string, key: string): string {
    return join(this.folder, step, key.slice(0, 2), key);
  }
}
