// A program of its own: `yowasp-host PACKAGE COMMAND ARGS...` runs a YoWASP command on the files of
// the working folder, as if it were a native tool.
import { existsSync, readdirSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import type { Command, OutputStream, Tree } from '@yowasp/yosys';

/** By default, a short run spends half its time checking and optimising code that it hardly uses. */
const COMPILER_FLAGS = ['--wasm-lazy-validation', '--wasm-tiering-budget=500000000'];

const pause = new Int32Array(new SharedArrayBuffer(4));

/** WebAssembly blocks the event loop, so a stream would lose the log of a run that hangs. */
function writeNow(descriptor: number, bytes: Uint8Array): void {
  let written = 0;
  while (written < bytes.length) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      // Anything but a full pipe means that the parent has gone.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') process.exit(1);
      Atomics.wait(pause, 0, 0, 1);
    }
  }
}

function streamTo(descriptor: number): OutputStream {
  return (bytes) => {
    if (bytes !== null) writeNow(descriptor, bytes);
  };
}

interface Resources {
  [name: string]: unknown;
}

function replaceUrls(resources: Resources, load: (url: URL) => unknown): void {
  for (const [name, value] of Object.entries(resources)) {
    if (value instanceof URL) resources[name] = load(value);
    else if (typeof value === 'object') replaceUrls(value as Resources, load);
  }
}

/**
 * YoWASP fetches whatever is still a URL in its list of resources, and copies it twice on the way.
 * That is a third of a short run of Yosys, and half of one of nextpnr.
 */
async function readResources(packageName: string, commandName: string): Promise<void> {
  const list = new URL(`resources-${commandName}.js`, import.meta.resolve(packageName));
  if (!existsSync(list)) return;
  const { modules, filesystem } = (await import(list.href)) as Record<string, Resources>;
  replaceUrls(modules, (url) => new WebAssembly.Module(readFileSync(url)));
  replaceUrls(filesystem, (url) => readFileSync(url));
}

async function host([packageName, commandName, ...args]: string[]): Promise<void> {
  const { commands } = (await import(packageName)) as { commands: Record<string, Command> };
  await readResources(packageName, commandName);
  const given: Tree = Object.fromEntries(
    readdirSync('.').map((name) => [name, readFileSync(name)]),
  );
  const streams = { stdout: streamTo(1), stderr: streamTo(2), decodeASCII: false };
  const tree = await commands[commandName](args, given, streams);
  for (const [name, contents] of Object.entries(tree ?? {})) {
    if (contents instanceof Uint8Array && !Object.hasOwn(given, name)) {
      writeFileSync(name, contents);
    }
  }
}

try {
  for (const flag of COMPILER_FLAGS) setFlagsFromString(flag);
  await host(process.argv.slice(2));
  // Node would otherwise wait until it has optimised code that will never run again.
  process.exit(0);
} catch (error) {
  writeNow(2, Buffer.from(`\nWebAssembly error: ${(error as Error).message}\n`));
  process.exit(1);
}
