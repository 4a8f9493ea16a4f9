// A design's text, with what the parser finds in it.
import { parseModules } from '../source/parse.ts';
import { preprocess } from '../source/preprocess.ts';
import type { ModuleSyntax } from '../source/syntax.ts';
import { Lines, type Unit } from '../source/unit.ts';
import { definitionsOf, type VerilogSources } from '../verilog/read.ts';
import { findHierarchicalNames, type HierarchicalName } from './hierarchical.ts';

export interface SourceDesign {
  readonly unit: Unit;
  readonly lines: Lines;
  readonly modules: ReadonlyMap<string, ModuleSyntax>;
  readonly hierarchicalNames: ReadonlyMap<ModuleSyntax, readonly HierarchicalName[]>;
}

export async function parseDesign(sources: VerilogSources): Promise<SourceDesign> {
  const unit = await preprocess([definitionsOf(sources), ...sources.files], sources.findFile);
  const modules = parseModules(unit);
  return {
    unit,
    lines: new Lines(unit),
    modules: new Map(modules.map((module) => [module.name, module])),
    hierarchicalNames: new Map(modules.map((each) => [each, findHierarchicalNames(unit, each)])),
  };
}

/** The names that some module reaches from outside the one that declares them. */
export function hierarchicallyAccessedNames({ hierarchicalNames }: SourceDesign): Set<string> {
  return new Set([...hierarchicalNames.values()].flat().flatMap(({ parts }) => parts.slice(1)));
}
