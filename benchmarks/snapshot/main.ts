// Stores what the command prints for each request. `diff -r` on two such folders then shows what a
// change of code does to users. Usage: main.ts FOLDER [PATTERN], with SHIFTADD_CLI for another build.
import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { execaNode } from 'execa';
import { REQUESTS } from './requests.ts';

const [folder, pattern = ''] = process.argv.slice(2);
const program = process.env.SHIFTADD_CLI ?? 'dist/cli/main.js';
const waiting = REQUESTS.filter((words) => new RegExp(pattern).test(words.join(' ')));

async function work(): Promise<void> {
  for (let words = waiting.pop(); words; words = waiting.pop()) {
    const options = { reject: false, nodeOptions: [] };
    const { stdout, stderr, exitCode } = await execaNode(program, words, options);
    const name = words.join('_').replace(/[^\w,.=-]/g, '+');
    writeFileSync(join(folder, name), `${stdout}\n${stderr}\nExit code ${exitCode}\n`);
  }
}

mkdirSync(folder, { recursive: true });
await Promise.all(Array.from({ length: availableParallelism() }, work));
