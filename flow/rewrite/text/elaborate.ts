// From the text with its probes to a netlist in which to look for regions.
import { mapValues } from '../../../generators/collections.ts';
import type { RunOptions } from '../../hdl-design.ts';
import {
  type Cell,
  isBlackBox,
  type Module,
  type Netlist,
  sourceNameOf,
  TRUE,
} from '../../tools/yosys-json.ts';
import { type Assumptions, propagateConstants } from '../constants/propagate.ts';
import { describeLine, wordsOf } from '../source/unit.ts';
import type { FindFile } from '../verilog/gather.ts';
import { type Reader, readWith, type VerilogSources } from '../verilog/read.ts';
import { tidy } from '../verilog/tidy.ts';
import { hierarchicallyAccessedNames, type SourceDesign } from './design.ts';
import { addProbes } from './probes.ts';
import { type ReadModule, readProbes } from './readings.ts';
import { type Variant, variantOf } from './variants.ts';

export interface Elaboration {
  readonly netlist: Netlist;
  /** Before anything was folded or dropped. */
  readonly untidy: Netlist;
  /** For each module of the netlist but the black boxes. */
  readonly variants: ReadonlyMap<string, Variant & Assumptions>;
  /** The files that `$readmemh` has read, as the source names them. */
  readonly loadedFiles: readonly string[];
}

/** "stage[2].sum[3]" gives "sum". */
function lastNameOf(wire: string): string {
  return wire
    .replace(/(\[-?\d+\])+$/, '')
    .split('.')
    .at(-1)!;
}

/** With the user's own lines, and with a site's line for its cell, which Yosys can get wrong. */
function withSourceLines({ module, readings }: ReadModule, { lines }: SourceDesign): Module {
  const siteLines = new Map<string, string>();
  const keyOf = ({ connections }: Cell): string => String(connections.Y?.[0]);
  for (const { probe, source } of readings) {
    if (probe.kind !== 'site' || !source || siteLines.has(keyOf(source))) continue;
    const hasLine = /:[1-9]\d*\./.test(String(source.attributes?.src));
    if (!hasLine) siteLines.set(keyOf(source), `${lines.placeOf(probe.first)}.0`);
  }
  const relocate = (cell: Cell): Cell => {
    const given = String(cell.attributes?.src ?? '');
    const own = given.replace(/[^|]*:([1-9]\d*)(?=\.[\d.-]*(\||$))/g, (_, line: string) =>
      describeLine(lines.ofLine(Number(line))),
    );
    return { ...cell, attributes: { ...cell.attributes, src: siteLines.get(keyOf(cell)) ?? own } };
  };
  return { ...module, cells: mapValues(module.cells, relocate) };
}

/** Yosys does not see what a hierarchical name reads, nor which bits beside it are used. */
function withKeptSignals(module: Module, design: SourceDesign, { syntax }: Variant): Module {
  const kept = hierarchicallyAccessedNames(design);
  for (const { statement } of design.hierarchicalNames.get(syntax)!) {
    for (const word of wordsOf(design.unit, statement.first, statement.last)) kept.add(word);
  }
  const netnames = mapValues(module.netnames, (wire, name) =>
    kept.has(lastNameOf(name)) ? { ...wire, attributes: { ...wire.attributes, keep: TRUE } } : wire,
  );
  return { ...module, netnames };
}

/** So that a report can name the words of arrays. */
function withWordNames(module: Module, { signals }: Variant): Module {
  const { netnames } = module;
  const words = signals.filter(({ text }) => /^[\w$.[\]]+$/.test(text) && text.includes('['));
  const named = words.map(({ text, wire }) => [text, { bits: [...new Set(netnames[wire].bits)] }]);
  return { ...module, netnames: { ...Object.fromEntries(named), ...netnames } };
}

/** Modules with one text and one guard are one module. */
function withoutRepeats(
  modules: Netlist['modules'],
  variants: ReadonlyMap<string, Variant>,
): Netlist {
  const firsts = new Map<string, string>();
  const aliases = new Map<string, string>();
  for (const [name, { syntax, guard, obstacle }] of variants) {
    const key = obstacle ? name : [syntax.name, ...guard].join('\n');
    if (firsts.has(key)) aliases.set(name, firsts.get(key)!);
    else firsts.set(key, name);
  }
  const retype = (cell: Cell): Cell => ({ ...cell, type: aliases.get(cell.type) ?? cell.type });
  const distinct = Object.entries(modules).filter(([name]) => !aliases.has(name));
  return {
    modules: mapValues(Object.fromEntries(distinct), (module) => ({
      ...module,
      cells: mapValues(module.cells, retype),
    })),
  };
}

/** Once the files are joined, it is not known which of them names another. */
export function besideAnyFile({ unit }: SourceDesign, findFile: FindFile): FindFile {
  const files = new Set(unit.origins.slice(1).map(({ file }) => file));
  return async (name, from) => {
    for (const file of files.has(from) ? [from, ...files] : files) {
      const found = await findFile(name, file);
      if (found) return found;
    }
    return undefined;
  };
}

export async function elaborate(
  design: SourceDesign,
  sources: VerilogSources,
  reader: Reader,
  options: RunOptions,
): Promise<Elaboration> {
  const { files, probes } = addProbes(design);
  const probed = { ...sources, files, findFile: besideAnyFile(design, sources.findFile) };
  const read = await readWith(reader, probed, ['proc -norom -noopt'], options);
  const originals = new Map<string, Variant>();
  const modules = mapValues(read.netlist.modules, (module, name) => {
    const syntax = design.modules.get(sourceNameOf(name, module));
    if (syntax === undefined || isBlackBox(module)) return module;
    const found = readProbes(module, probes);
    const variant = variantOf(design, syntax, found, read);
    originals.set(name, variant);
    return withKeptSignals(withWordNames(withSourceLines(found, design), variant), design, variant);
  });
  const untidy = withoutRepeats(modules, originals);
  const reached = hierarchicallyAccessedNames(design);
  const { netlist, assumptions } = await propagateConstants(
    await tidy(untidy, options),
    sources.top,
    {
      mayFold: (_, name) => !reached.has(lastNameOf(name)),
      // A defparam anywhere could change the parameters, and no guard above would know.
      mayRead: (module) => originals.get(module)?.syntax.parameters.length === 0,
      mayBind: (module, instance) => originals.get(module)?.children.has(instance) ?? false,
    },
    (changed) => tidy(changed, options),
  );
  const variants = Object.keys(netlist.modules).flatMap((name) => {
    const assumed = assumptions.get(name)!;
    const variant = originals.get(assumed.original);
    return variant ? [[name, { ...variant, ...assumed }] as const] : [];
  });
  return {
    netlist,
    untidy,
    variants: new Map(variants),
    loadedFiles: [...read.writtenNames.values()],
  };
}
