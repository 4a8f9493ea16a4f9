// The pass on a netlist: find regions, build and check their replacements, and put them in. No
// result reads an input that it did not read before. The proof cannot follow shared sign bits and
// dropped low bits in some regions, mostly with inputs of a bit or two; those are built without
// them.
import { mapValues } from '../../generators/collections.ts';
import { CheckError } from '../../generators/errors.ts';
import { Random } from '../../generators/numbers/random.ts';
import type { Module, Netlist } from '../tools/yosys-json.ts';
import type { Equivalence } from './check/equivalence.ts';
import { prove } from './check/prove.ts';
import { simulate, Simulator } from './check/simulate.ts';
import { type Finding, findingsOf } from './findings.ts';
import { findFreeNets } from './free-bits.ts';
import { doubtfulAmong, type Synthesiser, tryBySynthesis } from './growth.ts';
import { type LeftProduct, productsLeft } from './left-alone.ts';
import { countInstances, rootsOf } from './netlist/hierarchy.ts';
import { type Candidate, type Decision, Planner } from './plan.ts';
import { findLinearCells, type LinearCells } from './regions/operations.ts';
import { findRegions, type Region } from './regions/regions.ts';
import { type Builder, builderFor } from './replacement/build.ts';
import { pricesOf, type Settings } from './replacement/settings.ts';
import type { Fragment } from './replacement/translate.ts';
import { sharesOf } from './sharing.ts';
import { type Patch, splice } from './splice.ts';

export interface PassOptions extends Settings {
  /** Only the modules under it are rewritten. */
  readonly top?: string;
  /** For the whole design. */
  readonly multipliers: number;
  /** Why a region has to stay, whatever a replacement would save. */
  readonly obstacleOf?: (module: string, region: Region) => string | undefined;
  /** Without it, the estimates are trusted. */
  readonly synthesise?: Synthesiser;
}

export interface PassResult {
  readonly netlist: Netlist;
  readonly findings: readonly Finding[];
  readonly leftAlone: readonly LeftProduct[];
  /** For each module that has changed. */
  readonly rewritten: ReadonlyMap<string, readonly Region[]>;
  /** What was not checked, in sentences. */
  readonly gaps: readonly string[];
}

interface PlannedModule {
  readonly name: string;
  readonly instances: number;
  readonly linear: LinearCells;
  readonly decisions: readonly Decision[];
}

export function equivalenceOf(
  { cells, values, inputs, outputs }: Region,
  after: Fragment,
): Equivalence {
  return {
    before: { cells: cells.map(({ cell }) => cell), outputs: outputs.map(({ nets }) => nets) },
    after,
    inputs,
    hints: new Map(values.map(({ operation, readings }) => [operation.cell, readings])),
  };
}

function checkedPatches(
  name: string,
  decisions: readonly Decision[],
  simulator: Simulator,
): Patch[] {
  return decisions.flatMap((decision) => {
    if (decision.kind !== 'rewritten') return [];
    const { region, replacement } = decision;
    const source = region.values.at(-1)!.operation.cell.attributes?.src?.toString();
    const equivalence = equivalenceOf(region, replacement);
    const fault = prove(equivalence) ?? simulate(equivalence, simulator);
    if (fault === null) return [{ region, replacement, source }];
    const place = source === undefined ? '' : ` at ${source}`;
    throw new CheckError(`The replacement in ${name}${place} fails its check: ${fault}.`);
  });
}

async function planModules(
  netlist: Netlist,
  options: PassOptions,
  build: Builder,
): Promise<PlannedModule[]> {
  const found = [...countInstances(netlist, options.top)].map(([name, instances]) => {
    const linear = findLinearCells(netlist.modules[name]);
    const shares = sharesOf(netlist.modules[name], linear.operations, pricesOf(options.target));
    const candidates = findRegions(linear).map((region): Candidate => ({
      linear,
      region,
      instances,
      shares,
      obstacleOf: (part) => options.obstacleOf?.(name, part),
    }));
    return { name, instances, linear, candidates };
  });
  const all = found.flatMap(({ candidates }) => candidates);
  const plans = await new Planner(options, build).plan(all, options.multipliers);
  const planOf = new Map(all.map((candidate, at) => [candidate, plans[at]]));
  return found.map(({ candidates, ...module }) => ({
    ...module,
    decisions: candidates.flatMap((candidate) => planOf.get(candidate)!),
  }));
}

function carryOut(netlist: Netlist, planned: readonly PlannedModule[], seed: number): PassResult {
  const simulator = new Simulator(new Random(seed));
  const changed = new Map<string, Module>();
  const rewritten = new Map<string, Region[]>();
  const leftAlone: LeftProduct[] = [];
  const findings = planned.flatMap(({ name, linear, decisions }) => {
    const module = netlist.modules[name];
    const patches = checkedPatches(name, decisions, simulator);
    if (patches.length > 0) {
      changed.set(name, splice(module, linear, patches));
      rewritten.set(
        name,
        patches.map(({ region }) => region),
      );
    }
    leftAlone.push(...productsLeft(name, changed.get(name) ?? module, linear, decisions));
    return decisions.length > 0 ? findingsOf(name, module, decisions) : [];
  });
  const modules = mapValues(netlist.modules, (module, name) => changed.get(name) ?? module);
  return { netlist: { ...netlist, modules }, findings, leftAlone, rewritten, gaps: [] };
}

function holdingBack(
  planned: readonly PlannedModule[],
  held: ReadonlySet<Decision>,
  obstacle: string,
): PlannedModule[] {
  return planned.map((module) => ({
    ...module,
    decisions: module.decisions.map((decision) =>
      held.has(decision) ? { ...decision, kind: 'not-replaceable', obstacle } : decision,
    ),
  }));
}

export async function rewriteNetlist(
  netlist: Netlist,
  options: PassOptions,
  build: Builder = builderFor(options),
): Promise<PassResult> {
  const { top, target, seed, synthesise } = options;
  const planned = await planModules(netlist, options, build);
  const result = carryOut(netlist, planned, seed);
  if (synthesise === undefined) return result;

  const roots = rootsOf(netlist, top);
  const free = findFreeNets(netlist, roots);
  const rewrites = planned.flatMap(({ name, instances, decisions }) =>
    decisions
      .filter((decision) => decision.kind === 'rewritten')
      .map((decision) => ({ decision, instances, freeNets: free.get(name)! })),
  );
  const doubtful = doubtfulAmong(rewrites, target);
  if (doubtful.size === 0) return result;
  const without = (reason: string): PassResult =>
    carryOut(netlist, holdingBack(planned, doubtful, reason), seed);
  const trial = await tryBySynthesis([without('').netlist, result.netlist], roots, synthesise);
  if (trial.kind === 'not-smaller') return without(trial.reason);
  return trial.kind === 'not-run' ? { ...result, gaps: [trial.gap] } : result;
}
