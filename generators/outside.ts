// What a stored graph, or an algorithm of the user's, makes of a plan.
import { InputError } from './errors.ts';
import { flag } from './flag.ts';
import { addersPerStageOf, type StoredGraph } from './graph/stored.ts';
import type { Options } from './options/table.ts';
import { givenAlgorithm } from './solvers/outside/given.ts';
import { isModulePath, outsideAlgorithm, type RunOutside } from './solvers/outside/module.ts';
import type { Specification } from './specification.ts';
import type { Search } from './structures.ts';
import { mayMove } from './tuning/choose.ts';

function storedIn({ constants }: Specification): StoredGraph | undefined {
  return 'matrix' in constants ? constants.graph : undefined;
}

/** A stored graph keeps its architecture, and a pipeline its stages, unless the options say otherwise. */
export function withStoredSettings(specification: Specification, given: Options): Options {
  const stored = storedIn(specification);
  if (!stored || 'slotGraph' in stored) return given;
  const architecture = given.architecture ?? (stored.architecture as Options['architecture']);
  if (architecture === 'digit-serial')
    return { ...given, architecture, digitSize: given.digitSize ?? stored.digitSize };
  if (architecture !== 'pipelined' || !stored.schedule) return { ...given, architecture };
  const needed = addersPerStageOf(stored.graph, stored.schedule)!;
  const { addersPerStage = needed } = given;
  if (addersPerStage >= needed) return { ...given, architecture, addersPerStage };
  throw new InputError(
    `The stages of ${flag('graph')} hold ${needed} adders in series, so ${flag('addersPerStage', addersPerStage)} is too low; drop it.`,
  );
}

function refuseSearching(
  { freedom }: Specification,
  { algorithm = 'best', ...options }: Options,
): void {
  const given = (['digits', 'variant', 'delayLimit'] as const).find(
    (name) => options[name] !== undefined,
  );
  const other =
    (algorithm !== 'best' && flag('algorithm', algorithm)) ||
    (mayMove(freedom) && 'tuning') ||
    (given && flag(given));
  if (!other) return;
  throw new InputError(
    `${flag('graph')} is built as it is, so ${other} has nothing to do; drop one.`,
  );
}

export function outsideSearchOf(
  specification: Specification,
  options: Options,
  run?: RunOutside,
): Pick<Search, 'outside' | 'slotGraph'> {
  const stored = storedIn(specification);
  if (stored) {
    refuseSearching(specification, options);
    return 'slotGraph' in stored
      ? stored
      : { outside: givenAlgorithm(stored, options.multipliers) };
  }
  const { algorithm = 'best' } = options;
  return run || isModulePath(algorithm) ? { outside: outsideAlgorithm(algorithm, run) } : {};
}
