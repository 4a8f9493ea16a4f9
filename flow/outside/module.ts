// A user's algorithm in a file. It runs in a process of its own, so that nothing it does harms this one.
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../generators/errors.ts';
import { isModulePath, type OutsideProblem } from '../../generators/solvers/outside/module.ts';
import { ToolError } from '../errors.ts';
import type { RunOptions } from '../hdl-design.ts';
import { parseJson } from '../json.ts';
import { hostArgs } from '../programs.ts';
import { readBytes } from '../read.ts';
import { nativeTool } from '../tools/native.ts';
import { type Answer, answerOf } from './answer.ts';

export interface AlgorithmModule {
  /** As the user named it. */
  readonly label: string;
  /** The module first, then the files that it names. */
  readonly paths: readonly string[];
  /** Of all those files' contents. */
  readonly hash: string;
}

export interface ModuleOptions extends RunOptions {
  /** In seconds. The module is told of it. */
  readonly timeLimit?: number;
}

/** Without any limit. More lets slower searches finish, and waits longer for one that hangs. */
const DEFAULT_SECONDS = 600;
/** Past a time limit, for Node to start and for the search to end. More waits longer for one that hangs. */
const GRACE_SECONDS = 5;

const RELATIVE_PATH = /(['"`])(\.\.?\/[^'"`\n\0]+)\1/g;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** With every file that it names by a relative path: those it imports, and a program that it wraps. */
export function locateModule(label: string, folder = '.'): AlgorithmModule {
  const paths = new Set([resolve(folder, label)]);
  const hash = createHash('sha256');
  for (const path of paths) {
    const isCode = isModulePath(path);
    const bytes = isCode ? readBytes(path) : readFileSync(path);
    hash.update(`${bytes.length} `).update(bytes);
    for (const [, , name] of isCode ? bytes.toString().matchAll(RELATIVE_PATH) : []) {
      const named = resolve(dirname(path), name);
      if (isFile(named)) paths.add(named);
    }
  }
  return { label, paths: [...paths], hash: hash.digest('hex') };
}

interface Reply {
  readonly name?: unknown;
  readonly graph?: unknown;
  readonly isNoAlgorithm?: boolean;
}

export async function runModule(
  { label, paths: [path] }: AlgorithmModule,
  problem: OutsideProblem,
  { timeLimit, timeoutSeconds, signal, progress }: ModuleOptions = {},
): Promise<Answer> {
  const told = {
    ...problem,
    matrix: problem.matrix.map((row) => row.map(String)),
    timeLimit: timeLimit ?? null,
  };
  const limits = [timeoutSeconds, timeLimit && timeLimit + GRACE_SECONDS].filter(
    (each) => each !== undefined,
  );
  const host = nativeTool({
    name: label,
    path: process.execPath,
    args: hostArgs('flow/outside/module-host'),
    errorPattern: /^It threw /,
  });
  const { files, log } = await host.run(
    [path],
    { 'problem.json': JSON.stringify(told) },
    { signal, timeoutSeconds: limits.length > 0 ? Math.min(...limits) : DEFAULT_SECONDS },
  );
  if (log.trim() !== '') progress?.(log.trimEnd());
  if (!('reply.json' in files)) throw new ToolError(`${label} ended without a graph.`, log);
  const { name, graph, isNoAlgorithm } = parseJson(files['reply.json'], label) as Reply;
  if (!isNoAlgorithm) return answerOf(label, name, graph);
  throw new InputError(
    `${label} is no algorithm; give it a default export with "name" and "solve".`,
  );
}
