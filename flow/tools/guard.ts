// No handler runs after SIGKILL, so a small shell waits beside each child of ours. It reads a pipe
// from this process, which closes however the process ends, and then ends the child's group.
import { spawn } from 'node:child_process';

export interface Guard {
  /** Names the process group to end. */
  watch(leader: number | undefined): void;
  /** Ends the guard, which then does nothing. */
  release(): Promise<void>;
}

export interface Cleanup {
  /** Shell commands that run once the group is ended. */
  readonly script: string;
  /** Their $1, $2, … */
  readonly args: readonly string[];
}

/** On Windows, Node itself sees that its children end with it. */
export const HAS_GROUPS = process.platform !== 'win32';

const END_GROUP = 'read leader && { read rest; kill -s KILL -- "-$leader"; }';
const NO_CLEANUP: Cleanup = { script: '', args: [] };

/** A process that was just killed may still add a file, hence the second try. */
export function removalOf(folder: string): Cleanup {
  const remove = 'command -p rm -rf -- "$1"';
  return { script: `${remove} || { command -p sleep 1; ${remove}; }`, args: [folder] };
}

/** Call it before the child starts, so that the child is not unguarded while a shell starts. */
export function startGuard({ script, args }: Cleanup = NO_CLEANUP): Guard {
  if (!HAS_GROUPS) return { watch: () => {}, release: async () => {} };
  const shell = spawn('/bin/sh', ['-c', `${END_GROUP}\n${script}`, 'shiftadd-guard', ...args], {
    stdio: ['pipe', 'ignore', 'ignore'],
    // A signal to our own group must not reach it.
    detached: true,
  });
  // Where there is no shell, the child runs unguarded.
  const ended = new Promise<unknown>((resolve) => shell.on('exit', resolve).on('error', resolve));
  shell.stdin?.on('error', () => {});
  return {
    watch(leader) {
      if (leader !== undefined) shell.stdin?.write(`${leader}\n`);
    },
    async release() {
      shell.kill('SIGKILL');
      await ended;
    },
  };
}
