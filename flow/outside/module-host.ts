// A program of its own: `module-host PATH` gives problem.json to that algorithm, and writes reply.json.
import { readFileSync, writeFileSync, writeSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const [path, replyPath] = [process.argv[2], resolve('reply.json')];
const problem = JSON.parse(readFileSync('problem.json', 'utf8')) as { matrix: string[][] };

function fail(error: unknown): never {
  const [first] = String(error).split('\n');
  writeSync(2, `It threw ${first}\n${(error as Error | undefined)?.stack ?? ''}\n`);
  process.exit(1);
}

function exactly(_: string, value: unknown): unknown {
  if (typeof value !== 'bigint') return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

async function reply(): Promise<object> {
  process.chdir(dirname(path));
  const { default: algorithm } = await import(pathToFileURL(path).href);
  if (typeof algorithm?.solve !== 'function') return { isNoAlgorithm: true };
  const matrix = problem.matrix.map((row) => row.map(BigInt));
  return { name: algorithm.name, graph: await algorithm.solve({ ...problem, matrix }) };
}

process.on('uncaughtException', fail);
reply()
  .then((document) => {
    writeFileSync(replyPath, JSON.stringify(document, exactly));
    // A timer or a worker that the module has left must not keep the answer waiting.
    process.stdout.write('', () => process.exit(0));
  })
  .catch(fail);
