import { randomUUID } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { causeOf } from '../flow/text-files.ts';
import { InputError } from '../generators/errors.ts';

/** More is safer beside a slow writer, and waits longer on a killed process's lock. */
const LOCK_WAIT_MS = 5000;
/** Less takes a freed lock sooner, and asks the file system more often. */
const LOCK_POLL_MS = 5;

function writing<Value>(path: string, write: () => Value): Value {
  try {
    mkdirSync(dirname(path), { recursive: true });
    return write();
  } catch (error) {
    throw new InputError(`Cannot write ${path} (${causeOf(error)}); choose another place.`);
  }
}

function hiddenBeside(path: string, ending: string): string {
  return join(dirname(path), `.${basename(path)}.${ending}`);
}

/** The file appears whole or not at all. */
export function writeAtomically(path: string, text: string): void {
  // No process id, as machines that share a folder do not share those.
  const draft = hiddenBeside(path, `${randomUUID()}.tmp`);
  writing(path, () => {
    try {
      writeFileSync(draft, text);
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

/** So that a long run does not learn at its end that it has no place for a result. */
export function requireWritable(path: string): void {
  const draft = hiddenBeside(path, `${randomUUID()}.tmp`);
  writing(path, () => {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new Error('it is a folder');
    writeFileSync(draft, '');
    rmSync(draft);
  });
}

function tryToLock(lock: string): boolean {
  try {
    mkdirSync(lock);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

/** One process at a time. A lock that outlasts the wait is a killed process's, and is taken over. */
export function whileLocked<Value>(path: string, act: () => Value, waitMs = LOCK_WAIT_MS): Value {
  const lock = hiddenBeside(path, 'lock');
  const deadline = performance.now() + waitMs;
  while (!writing(path, () => tryToLock(lock)) && performance.now() < deadline) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, LOCK_POLL_MS);
  }
  try {
    return act();
  } finally {
    rmSync(lock, { recursive: true, force: true });
  }
}
