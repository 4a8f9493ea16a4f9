// The user's text, with the replacements in it.
import { isBlackBox, type Netlist } from '../../tools/yosys-json.ts';
import type { Assumptions } from '../constants/propagate.ts';
import type { Region } from '../regions/regions.ts';
import type { ModuleSyntax } from '../source/syntax.ts';
import type { Unit } from '../source/unit.ts';
import type { Case } from './cases.ts';
import type { SourceDesign } from './design.ts';
import { applyEdits, type Edit } from './edits.ts';
import type { Elaboration } from './elaborate.ts';
import { macroGuard } from './guards.ts';
import { moduleEdits } from './module-edits.ts';
import type { Placement } from './placement.ts';
import type { Child, Variant } from './variants.ts';

export interface Replacements {
  /** With the replacements in it. */
  readonly netlist: Netlist;
  readonly rewritten: ReadonlyMap<string, readonly Region[]>;
  /** The files of `$readmemh` that the output would not find. */
  readonly missingFiles: ReadonlySet<string>;
  placementOf(module: string): Placement;
}

export interface WrittenText {
  readonly text: string;
  readonly notes: readonly string[];
}

/** One that no name of the design starts with, so that an output can be rewritten again. */
function freePrefix({ text }: Unit): string {
  let prefix = 'shiftadd_';
  for (let count = 2; text.includes(prefix); count++) prefix = `shiftadd${count}_`;
  return prefix;
}

/** The modules that are rewritten, or that give constants to the ports of one that is. */
function changedModules(
  { variants }: Elaboration,
  { netlist, rewritten }: Replacements,
): Set<string> {
  const changed = new Set(rewritten.keys());
  for (const child of changed) {
    if (Object.keys(variants.get(child)!.ports).length === 0) continue;
    for (const name of variants.keys()) {
      const cells = Object.values(netlist.modules[name].cells);
      if (cells.some(({ type }) => type === child)) changed.add(name);
    }
  }
  return changed;
}

class TextWriter {
  readonly notes: string[] = [];
  private readonly design: SourceDesign;
  private readonly elaboration: Elaboration;
  private readonly replacements: Replacements;

  private readonly prefix: string;
  private readonly changed: ReadonlySet<string>;
  /** The value of the parameter `ports` for each changed module that has constants on its ports. */
  private readonly portNumbers = new Map<string, number>();
  /** Each macro that the text defines itself, and the place before which to ask whether it is given. */
  private readonly markers = new Map<string, number>();

  constructor(design: SourceDesign, elaboration: Elaboration, replacements: Replacements) {
    this.design = design;
    this.elaboration = elaboration;
    this.replacements = replacements;

    this.prefix = freePrefix(design.unit);
    this.changed = changedModules(elaboration, replacements);
    const counts = new Map<ModuleSyntax, number>();
    for (const [name, { syntax, ports }] of elaboration.variants) {
      if (!this.changed.has(name) || Object.keys(ports).length === 0) continue;
      counts.set(syntax, (counts.get(syntax) ?? 0) + 1);
      this.portNumbers.set(name, counts.get(syntax)!);
    }
  }

  edits(): Edit[] {
    const { unit, modules } = this.design;
    const edits = [...modules.values()].flatMap((syntax) => {
      const own = [...this.elaboration.variants].filter(([, variant]) => variant.syntax === syntax);
      const cases = own.flatMap(([name, variant]) => this.caseOf(name, variant) ?? []);
      if (cases.length === 0) return [];
      // One that assumes nothing of its ports holds for all of them, and so comes last.
      cases.sort((a, b) => (a.ports || Infinity) - (b.ports || Infinity) || 0);
      const looksBelow = own.some(([, { readsConstantOutput }]) => readsConstantOutput);
      const macros = macroGuard(unit, looksBelow ? [...modules.values()] : [syntax]);
      const tested = macros.map((macro) => this.markerOf(macro, syntax));
      return moduleEdits({ unit, syntax, cases, macros: tested, prefix: this.prefix }, modules);
    });
    const markers = [...this.markers].map(([macro, at]) => {
      const text = `\`ifdef ${macro}\n\`define ${this.markerName(macro)}\n\`endif\n`;
      return { start: at, end: at, text };
    });
    return [...markers, ...edits];
  }

  private markerName(macro: string): string {
    return `${this.prefix.toUpperCase()}GIVEN_${macro}`;
  }

  /** The macro that tells, in this module, whether `macro` came from outside. */
  private markerOf(macro: string, { first }: ModuleSyntax): string {
    const { defined, dependences, tokens } = this.design.unit;
    if (!defined.has(macro)) return macro;
    const { at } = dependences.find(({ macros }) => macros.includes(macro))!;
    this.markers.set(macro, Math.min(this.markers.get(macro) ?? at, tokens[first].start));
    return this.markerName(macro);
  }

  private caseOf(name: string, variant: Variant & Assumptions): Case | undefined {
    const { netlist, rewritten, placementOf } = this.replacements;
    const module = netlist.modules[name];
    const loaded = this.arraysToWrite(name, variant);
    if (isBlackBox(module) || (!this.changed.has(name) && loaded.size === 0)) return undefined;
    const bindings = new Map<Child, number>();
    for (const [cell, child] of variant.children) {
      const ports = this.portNumbers.get(module.cells[cell]?.type ?? '');
      if (ports !== undefined) bindings.set(child, ports);
    }
    const constants = Object.entries(variant.ports).map(
      ([port, value]) => `${port} is 'h${value.toString(16)}`,
    );
    return {
      variant,
      ports: this.portNumbers.get(name) ?? 0,
      portsInWords: constants.join(', '),
      network: placementOf(name).write(module, rewritten.get(name) ?? [], this.prefix),
      bindings,
      loaded,
    };
  }

  /** Those whose words are in a network now, and those whose file the output would not find. */
  private arraysToWrite(name: string, variant: Variant & Assumptions): Variant['loaded'] {
    const { variants } = this.elaboration;
    const { missingFiles } = this.replacements;
    const isRelied =
      this.changed.has(name) ||
      [...this.changed].some((each) => variants.get(each)!.readsConstantOutput);
    const written = new Map(variant.loaded);
    for (const load of variant.syntax.fileLoads) {
      const { array, file } = load;
      const place = this.design.lines.placeOf(load.first);
      const isMissing = file === undefined ? missingFiles.size > 0 : missingFiles.has(file);
      const isBuiltIn = isRelied && variant.foldedArrays.has(array);
      const cause = isBuiltIn ? 'adders stand for them' : 'the output would not find their file';
      if (written.has(array) && (isBuiltIn || isMissing)) {
        this.notes.push(`${place}: The words of ${array} are now in the text, since ${cause}.`);
      } else if (!written.delete(array) && (isRelied || isMissing)) {
        this.notes.push(`${place}: The output needs the file that fills ${array}, unchanged.`);
      }
    }
    return written;
  }
}

export function writeText(
  design: SourceDesign,
  elaboration: Elaboration,
  replacements: Replacements,
  defaults: readonly Edit[],
): WrittenText {
  const writer = new TextWriter(design, elaboration, replacements);
  const text = applyEdits(design.unit.text, [...defaults, ...writer.edits()]);
  return { text, notes: [...new Set(writer.notes)] };
}
