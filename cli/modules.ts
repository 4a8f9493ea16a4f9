import type { Options } from '../generators/options/table.ts';
import { isModulePath, type RunOutside } from '../generators/solvers/outside/module.ts';
import { withTools } from './exit.ts';
import type { ToolOptions } from './measuring.ts';
import { remark } from './output.ts';

/** With the files that it is made of. */
export type ModuleRunner = RunOutside & { readonly paths: readonly string[] };

/** Nothing where the algorithm is one of shiftadd's. */
export async function moduleRunner({
  algorithm = '',
  timeLimit,
  toolTimeout,
}: Options & ToolOptions): Promise<ModuleRunner | undefined> {
  if (!isModulePath(algorithm)) return undefined;
  const { locateModule, runModule } = await import('../flow/outside/module.ts');
  const module = locateModule(algorithm);
  const limits = { timeLimit, timeoutSeconds: toolTimeout };
  const run: RunOutside = (problem) =>
    withTools(({ signal }) => runModule(module, problem, { ...limits, signal, progress: remark }));
  return Object.assign(run, { paths: module.paths });
}
