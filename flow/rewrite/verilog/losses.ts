// What a netlist cannot keep of a design. Each is refused with its place.
import { InputError } from '../../../generators/errors.ts';
import {
  type Module,
  type Netlist,
  sourceNameOf,
  type Values,
  withoutBackslash,
} from '../../tools/yosys-json.ts';
import type { Format } from '../draft.ts';
import { linesOf } from '../findings.ts';
import { countInstances, isSourceless } from '../netlist/hierarchy.ts';
import { ASSERTIONS } from '../source/statements.ts';
import { type Instantiation, lookUp, type ModuleSyntax } from '../source/syntax.ts';
import { describeLine, type Span, spell, type Token, wordsOf } from '../source/unit.ts';
import type { SourceDesign } from '../text/design.ts';
import { parameterKey } from './parameters.ts';
import type { ReadDesign } from './read.ts';

interface Loss {
  readonly place: string;
  readonly what: string;
}

const ASSERTION_CELLS = new Set(['$assert', '$assume', '$cover', '$live', '$fair', '$check']);

function placeOf(item: { readonly attributes?: Values }, module: string): string {
  const line = linesOf([item]).at(-1);
  return line ? describeLine(line) : `In ${module}`;
}

function* lostInAnyFormat(
  name: string,
  { ports, netnames, memories = {} }: Module,
): Generator<Loss> {
  const owners = new Map<unknown, string>();
  for (const [port, { direction, bits }] of Object.entries(ports)) {
    if (direction !== 'inout') continue;
    const other = bits.map((bit) => owners.get(bit)).find((owner) => owner !== undefined);
    const what = `the direction of the assignment between the inout ports ${other} and ${port}`;
    if (other !== undefined) yield { place: placeOf(netnames[port] ?? {}, name), what };
    for (const bit of bits) owners.set(bit, port);
  }
  for (const [array, memory] of Object.entries(memories)) {
    const what = `the negative indices of ${array}`;
    if ((memory.start_offset ?? 0) < 0) yield { place: placeOf(memory, name), what };
  }
}

function* lostInVerilog(name: string, netlist: Netlist, hasAssertions: boolean): Generator<Loss> {
  for (const [instance, cell] of Object.entries(netlist.modules[name].cells)) {
    const place = placeOf(cell, name);
    if (ASSERTION_CELLS.has(cell.type) && !hasAssertions) {
      yield { place, what: 'an assertion, which Verilog does not have' };
    }
    if (
      isSourceless(cell, netlist) &&
      Object.keys(cell.parameters ?? {}).some((each) => /^\$\d/.test(each))
    ) {
      yield {
        place,
        what: `the parameters that ${instance} sets by position, without the source of ${cell.type}`,
      };
    }
  }
}

/** The number that an override is, if it is a literal or the name of one. */
function literalIn({ unit }: SourceDesign, { scope }: Instantiation, item: Span): number {
  const text = spell(unit, item)
    .replace(/^\.\s*\S+?\s*\((.*)\)$/, '$1')
    .trim();
  const named = lookUp(scope, text)?.value;
  return Number((named ? spell(unit, named) : text).replace(/[_ ]/g, ''));
}

function* lostOfInstances(
  name: string,
  syntax: ModuleSyntax,
  design: SourceDesign,
  read: ReadDesign,
): Generator<Loss> {
  const { unit, lines } = design;
  const { cells, netnames } = read.netlist.modules[name];
  for (const instantiation of syntax.instantiations) {
    const place = lines.placeOf(instantiation.first);
    for (const instance of instantiation.instances) {
      const [cellName, cell] =
        Object.entries(cells).find(([each]) =>
          `.${withoutBackslash(each)}`.endsWith(`.${instance.name}`),
        ) ?? [];
      if (cell === undefined) continue;
      const given = (instantiation.overrides?.items ?? []).map((item) =>
        literalIn(design, instantiation, item),
      );
      for (const parameter of Object.keys(cell.parameters ?? {})) {
        const kept = read.literals.get(parameterKey(name, cellName!, parameter));
        if (!kept?.includes('.') || given.includes(Number(kept))) continue;
        yield {
          place,
          what: `the real parameter ${parameter} of ${instance.name}, which Yosys rounds to ${kept}`,
        };
      }
      if (!isSourceless(cell, read.netlist)) continue;
      const words = wordsOf(unit, instance.first, instance.last);
      const signed = words.find(
        (word, at) =>
          word === '$signed' ||
          (netnames[word]?.signed && words[at - 1] !== '.' && words[at + 1] !== '['),
      );
      if (signed === undefined) continue;
      yield {
        place,
        what: `the sign of ${signed} at a port of ${instance.name}, without the source of ${cell.type}`,
      };
    }
  }
}

function* lostOfSource(name: string, design: SourceDesign, read: ReadDesign): Generator<Loss> {
  const syntax = design.modules.get(sourceNameOf(name, read.netlist.modules[name]));
  if (syntax === undefined) return;
  // read_slang follows such names.
  for (const hierarchical of read.reader === 'read_verilog'
    ? design.hierarchicalNames.get(syntax)!
    : []) {
    const place = design.lines.placeOf(hierarchical.first);
    yield { place, what: `the hierarchical name ${spell(design.unit, hierarchical)}` };
  }
  const isAssertion = ({ text }: Token, at: number): boolean =>
    at > syntax.first && at < syntax.last && ASSERTIONS.includes(text);
  const assertion = read.reader === 'read_slang' ? design.unit.tokens.findIndex(isAssertion) : -1;
  if (assertion >= 0) yield { place: design.lines.placeOf(assertion), what: 'an assertion' };
  yield* lostOfInstances(name, syntax, design, read);
}

export interface NetlistOutput {
  readonly top?: string;
  readonly format: Format;
  /** Why the design is written from its netlist, and what to do about that. */
  readonly cure: string;
}

/** `source` is undefined for a design that came as a netlist. */
export function refuseLosses(
  netlist: Netlist,
  { top, format, cure }: NetlistOutput,
  source?: { readonly design: SourceDesign; readonly read: ReadDesign },
): void {
  for (const name of countInstances(netlist, top).keys()) {
    const [loss] = [
      ...(source ? lostOfSource(name, source.design, source.read) : []),
      ...lostInAnyFormat(name, netlist.modules[name]),
      ...(format === 'json' ? [] : lostInVerilog(name, netlist, format === 'systemverilog')),
    ];
    if (loss) throw new InputError(`${loss.place}: A netlist cannot keep ${loss.what}; ${cure}.`);
  }
}
