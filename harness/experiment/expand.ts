// From an experiment's document to its runs.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type AlgorithmModule, locateModule } from '../../flow/outside/module.ts';
import { readBytes } from '../../flow/read.ts';
import {
  libertyPathsOf,
  listTargets,
  loadTarget,
  type Target,
  type TargetChoice,
} from '../../flow/targets.ts';
import type { Place } from '../../flow/validation.ts';
import { distinct, firstRepeated, getOrInsert } from '../../generators/collections.ts';
import { listChoices } from '../../generators/errors.ts';
import { isModulePath } from '../../generators/solvers/outside/module.ts';
import type { Label, PrintedRow, Results } from '../record.ts';
import { isAt } from '../summary.ts';
import { type AxisValue, combinationsOf, optionsOf, readAxes } from './axes.ts';
import { type Instance, loadInstances, type Surroundings } from './instances.ts';
import {
  isMeasuring,
  isOfRtl,
  optionsInForce,
  type RunProduct,
  type RunSettings,
} from './options.ts';
import { experimentSchema, type Group } from './schema.ts';

export interface Run {
  readonly id: string;
  readonly group: string;
  readonly instance: Instance;
  readonly axes: Readonly<Record<string, Label>>;
  readonly product: RunProduct;
  readonly options: RunSettings;
  readonly target: Target;
  /** Where the algorithm is the user's own. */
  readonly module?: AlgorithmModule;
}

export interface Experiment extends Pick<Results, 'description' | 'source' | 'groups' | 'printed'> {
  readonly name: string;
  readonly runs: readonly Run[];
  /** The paths of the files that it was read from. */
  readonly inputs: readonly string[];
}

interface Context {
  readonly instances: ReadonlyMap<string, readonly Instance[]>;
  targetNamed(name: TargetChoice): Target;
  moduleNamed(name: string): AlgorithmModule;
  /** Over all groups so far. */
  readonly spent: { runs: number; trials: number };
}

/** More admits larger experiments, and lets a mistaken cross take more memory. */
const MOST_RUNS = 100_000;
/** Of axes' values that are tried. More admits more intricate limits, and refuses a hopeless one later. */
const MOST_TRIALS = 10 * MOST_RUNS;

/** A liberty file is looked for beside the experiment. */
function targetFinder(folder: string): Context['targetNamed'] {
  const known = new Map<string, Target>();
  const locate = (name: string): string => {
    if (listTargets().some((each) => each.name === name)) return name;
    const beside = resolve(folder, name);
    return existsSync(beside) || /[./]/.test(name) ? beside : name;
  };
  return (choice) =>
    getOrInsert(known, JSON.stringify(choice), () => loadTarget([choice].flat().map(locate)));
}

function instancesOf(group: Group, place: Place, { instances }: Context): Instance[] {
  return group.instances.flatMap((name, index) => {
    const members = instances.get(name);
    const isRtl = members?.[0].rtl !== undefined;
    if (members && isRtl === isOfRtl(group.product)) return members;
    if (members) {
      const cure = isRtl ? 'use the product measure or rewrite' : 'give an instance with "verilog"';
      throw place
        .at('instances', index)
        .refuse(`${name} is no instance for a ${group.product}; ${cure}.`);
    }
    const known = listChoices([...instances.keys()]);
    throw place.at('instances', index).refuse(`There is no instance ${name}; use ${known}.`);
  });
}

function runOf(
  group: Group,
  instance: Instance,
  values: readonly AxisValue[],
  place: Place,
  { targetNamed, moduleNamed }: Context,
): Run {
  const { name, product } = group;
  const given = optionsOf(group.options, values);
  const options = place.within(() => optionsInForce(product, given, targetNamed));
  return {
    id: [name, instance.name, ...values.map(({ label }) => label)].join('/'),
    group: name,
    instance,
    axes: Object.fromEntries(values.map(({ axis, label }) => [axis, label])),
    product,
    options,
    target: place.within(() => targetNamed(options.target)),
    ...(isModulePath(options.algorithm ?? '') && {
      module: place.within(() => moduleNamed(options.algorithm)),
    }),
  };
}

function refuseUnusedSettings(given: readonly object[], runs: readonly Run[], place: Place): void {
  if (runs.some(({ options }) => options.measure)) return;
  const ineffective = given
    .flatMap(Object.keys)
    .find((name) => isMeasuring(name) && name !== 'measure');
  if (!ineffective) return;
  throw place.refuse(`${ineffective} has no effect without "measure": true; add that, or drop it.`);
}

function refuseUnmatchedPrinted({ printed }: Group, runs: readonly Run[], place: Place): void {
  for (const [index, { where }] of printed.entries()) {
    const standsFor = ({ instance: { name, set, matrix }, axes }: Run): boolean => {
      // The members of a suite that was not given are unknown.
      const mayBeMember = matrix === null && String(where.instance).startsWith(`${set}#`);
      return isAt(where, { instance: mayBeMember ? String(where.instance) : name, set, axes });
    };
    if (runs.some(standsFor)) continue;
    throw place
      .at('printed', index, 'where')
      .refuse(`No run is at ${JSON.stringify(where)}; name an instance, a set or axes' labels.`);
  }
}

/** A group's only set need not be named in the experiment, but results do not tell that it is alone. */
function printedRowsOf({ name, instances, printed }: Group): PrintedRow[] {
  return printed.map(({ where, figures }) => {
    const isImplied = instances.length === 1 && where.instance === undefined;
    return { group: name, where: isImplied ? { set: instances[0], ...where } : where, figures };
  });
}

function expandGroup(group: Group, place: Place, context: Context): Run[] {
  const axes = readAxes(group, place.at('cross'));
  const unused = new Set(axes.flat());
  const runs: Run[] = [];
  const { spent } = context;
  const tick = (): void => {
    if (++spent.trials <= MOST_TRIALS) return;
    throw place.refuse(
      `More than ${MOST_TRIALS} combinations were tried; cross fewer values, or split the group.`,
    );
  };
  for (const instance of instancesOf(group, place, context)) {
    const before = runs.length;
    for (const values of combinationsOf(axes, instance, tick)) {
      for (const value of values) unused.delete(value);
      runs.push(runOf(group, instance, values, place, context));
      if (++spent.runs <= MOST_RUNS) continue;
      throw place.refuse(
        `The experiment's runs are past the limit of ${MOST_RUNS}; cross fewer values.`,
      );
    }
    if (runs.length > before) continue;
    throw place.refuse(`The limits under "only" leave ${instance.set} no run; widen them.`);
  }
  for (const value of unused) {
    throw value.place.refuse(`The limits under "only" leave ${value.label} no run; widen them.`);
  }
  refuseUnusedSettings([group.options, ...axes.flat().map(({ options }) => options)], runs, place);
  refuseUnmatchedPrinted(group, runs, place);
  return runs;
}

function refuseRepeats(names: readonly string[], noun: string, place: Place): void {
  const name = firstRepeated(names);
  if (name) throw place.refuse(`Two ${noun} are named ${name}; rename or drop one.`);
}

export function expand(
  name: string,
  document: unknown,
  place: Place,
  { folder, suites }: Omit<Surroundings, 'read'>,
): Experiment {
  const read = new Set<string>();
  const surroundings: Surroundings = {
    folder,
    suites,
    read(path, limit) {
      read.add(resolve(folder, path));
      return readBytes(resolve(folder, path), limit);
    },
  };
  const modules = new Map<string, AlgorithmModule>();
  const { description, source = null, instances, groups } = place.parse(experimentSchema, document);
  const loaded = Object.entries(instances).map(([set, definition]): [string, Instance[]] => [
    set,
    loadInstances(set, definition, place.at('instances', set), surroundings),
  ]);
  const context = {
    instances: new Map(loaded),
    targetNamed: targetFinder(folder),
    moduleNamed: (path: string) => getOrInsert(modules, path, () => locateModule(path, folder)),
    spent: { runs: 0, trials: 0 },
  };
  const groupNames = groups.map((group) => group.name);
  refuseRepeats(groupNames, 'groups', place);
  const runs = groups.flatMap((group, at) => expandGroup(group, place.at('groups', at), context));
  const ids = runs.map(({ id }) => id);
  refuseRepeats(ids, 'runs', place);
  return {
    name,
    description,
    source,
    groups: groups.map((group) => ({ name: group.name, description: group.description })),
    printed: groups.flatMap(printedRowsOf),
    runs,
    inputs: [
      ...read,
      ...[...modules.values()].flatMap(({ paths }) => paths),
      ...distinct(runs.map(({ target }) => target)).flatMap(libertyPathsOf),
    ],
  };
}
