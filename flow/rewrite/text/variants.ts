// A module as it was elaborated for one set of parameters, and how its netlist maps to its text.
import { getOrInsert } from '../../../generators/collections.ts';
import { type Module, withoutBackslash } from '../../tools/yosys-json.ts';
import { type Contents, initialContents } from '../constants/arrays.ts';
import {
  type Instance,
  type Instantiation,
  loopVariablesOf,
  type ModuleSyntax,
} from '../source/syntax.ts';
import { isEditable } from '../source/unit.ts';
import type { ReadDesign } from '../verilog/read.ts';
import type { SourceDesign } from './design.ts';
import { parameterGuard } from './guards.ts';
import { integerOf, type Reading, type ReadModule } from './readings.ts';
import { type Signal, signalsOf } from './signals.ts';
import type { Site } from './sites.ts';

/** A site in one round of the loops around it. */
export interface Occurrence extends Pick<Reading, 'wire' | 'width' | 'signed' | 'depth'> {
  readonly site: Site;
  /** The values of the loops' variables. */
  readonly round: readonly number[];
  readonly obstacle?: string;
}

/** An instance whose parameters can be extended, in one round of the loops around it. */
export interface Child {
  readonly instantiation: Instantiation;
  readonly instance: Instance;
  readonly round: readonly number[];
}

export interface Variant {
  readonly syntax: ModuleSyntax;
  /** Conditions on the parameters, all of which hold in this variant. */
  readonly guard: readonly string[];
  /** Why nothing in it can be replaced. */
  readonly obstacle?: string;
  readonly occurrences: readonly Occurrence[];
  readonly signals: readonly Signal[];
  /** By the names of their cells. */
  readonly children: ReadonlyMap<string, Child>;
  /** What `$readmemh` leaves in each array, where assignments can stand for that. */
  readonly loaded: ReadonlyMap<string, Contents>;
}

function obstacleOf(site: Site, all: readonly Reading[]): string | undefined {
  const rounds = all.map(({ fields }) => fields.map(integerOf));
  if (rounds.flat().includes(null) || new Set(rounds.map(String)).size < all.length) {
    return 'no variable tells the rounds of its loop apart';
  }
  const isUniform = all.every(({ width }) => width === all[0].width);
  if (!isUniform && !site.mayWiden) return 'its width differs between the rounds of its loop';
  return site.obstacle;
}

function occurrencesOf(syntax: ModuleSyntax, readings: readonly Reading[]): Occurrence[] {
  const bySite = new Map<Site, Reading[]>();
  for (const reading of readings) {
    const { probe } = reading;
    if (probe.kind !== 'site' || probe.module !== syntax) continue;
    getOrInsert(bySite, probe, () => []).push(reading);
  }
  return [...bySite].flatMap(([site, all]) => {
    const obstacle = obstacleOf(site, all);
    return all.map(({ wire, width, signed, depth, fields }) => {
      const round = fields.map((field) => integerOf(field) ?? 0);
      return { site, round, wire, width, signed, depth, obstacle };
    });
  });
}

/** Whether a parameter can be added behind all others, and still be declared before its use. */
function takesParameter(design: SourceDesign, child: ModuleSyntax | undefined): boolean {
  if (child === undefined || obstacleInSyntax(design, child)) return false;
  const { parameterListEnd: end, parametersEnd, values, instantiations, fileLoads } = child;
  if (end !== undefined) return isEditable(design.unit, { first: end, last: end });
  return [...values, ...instantiations, ...fileLoads].every(({ item }) => item > parametersEnd);
}

function mayExtend(design: SourceDesign, instantiation: Instantiation): boolean {
  const { first, overrides, instances, isAlone, module } = instantiation;
  const head = { first, last: overrides?.last ?? first };
  const isShared = instances.length > 1;
  const hasBrackets = overrides === undefined || overrides.last > overrides.first;
  const spans = [isShared ? instantiation : head, ...(overrides?.items ?? [])];
  return (
    hasBrackets &&
    !(isShared && isAlone) &&
    spans.every((span) => isEditable(design.unit, span)) &&
    takesParameter(design, design.modules.get(module))
  );
}

function childrenOf(
  design: SourceDesign,
  syntax: ModuleSyntax,
  { cells }: Module,
): Map<string, Child> {
  const { unit, lines } = design;
  const lineOf = (token: number): number => lines.lineInUnit(unit.tokens[token].start);
  const written = syntax.instantiations.flatMap((instantiation) =>
    instantiation.instances.map((instance) => ({ instantiation, instance })),
  );
  const children = new Map<string, Child>();
  for (const [name, { type, attributes }] of Object.entries(cells)) {
    if (type.startsWith('$')) continue;
    const line = Number(/:(\d+)\.[^:]*$/.exec(String(attributes?.src))?.[1]);
    const named = written.filter(({ instance }) =>
      `.${withoutBackslash(name)}`.endsWith(`.${instance.name}`),
    );
    const matches = named.filter(
      ({ instantiation: { first, last } }) =>
        named.length === 1 || (line >= lineOf(first) && line <= lineOf(last)),
    );
    if (matches.length !== 1) continue;
    const [{ instantiation, instance }] = matches;
    const path = name.slice(0, -instance.name.length);
    const round = Array.from(path.matchAll(/\[(-?\d+)\]/g), ([, index]) => Number(index));
    const isIdentified = round.length === loopVariablesOf(instantiation.scope).length;
    if (isIdentified && !instance.isArray && mayExtend(design, instantiation)) {
      children.set(name, { instantiation, instance, round });
    }
  }
  return children;
}

function loadedArrays(
  { unit }: SourceDesign,
  syntax: ModuleSyntax,
  module: Module,
): Map<string, Contents> {
  const loaded = new Map<string, Contents>();
  for (const { array } of syntax.fileLoads) {
    const isPlain = syntax.scope.names.get(array)?.unpackedDimensions === 1;
    const loads = syntax.fileLoads.filter((load) => load.array === array);
    const offset = module.memories?.[array]?.start_offset ?? -1;
    if (!isPlain || offset < 0 || !loads.every((load) => isEditable(unit, load))) continue;
    const contents = initialContents(module, array);
    if (contents) loaded.set(array, contents);
  }
  return loaded;
}

function obstacleInSyntax(
  { unit, lines }: SourceDesign,
  { first, last, notUnderstood }: ModuleSyntax,
): string | undefined {
  if (notUnderstood !== undefined)
    return `shiftadd cannot follow the syntax at ${lines.placeOf(notUnderstood)}`;
  const [head, end] = [first, last].map((at) => unit.tokens[at].conditionals);
  return end.every((start) => head.includes(start))
    ? undefined
    : 'an `ifdef holds the end of its module';
}

export function variantOf(
  design: SourceDesign,
  syntax: ModuleSyntax,
  read: ReadModule,
  { writtenNames }: ReadDesign,
): Variant {
  const guard = parameterGuard(design, syntax, read.readings, writtenNames);
  const obstacle =
    obstacleInSyntax(design, syntax) ??
    (Array.isArray(guard)
      ? undefined
      : `no condition can tell that the parameter ${guard.name} has the value that was elaborated`);
  return {
    syntax,
    guard: Array.isArray(guard) ? guard : [],
    obstacle,
    occurrences: occurrencesOf(syntax, read.readings),
    signals: signalsOf(syntax, read, design.unit),
    children: obstacle ? new Map() : childrenOf(design, syntax, read.module),
    loaded: obstacle ? new Map() : loadedArrays(design, syntax, read.module),
  };
}
