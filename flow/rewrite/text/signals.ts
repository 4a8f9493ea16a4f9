// What the user's signals are called at the end of their module, where a network can read them.
import { withoutBackslash } from '../../tools/yosys-json.ts';
import type { Expression } from '../source/expression.ts';
import {
  type Declaration,
  lookUp,
  loopVariablesOf,
  type ModuleSyntax,
  type Scope,
  scopesAround,
} from '../source/syntax.ts';
import { type Unit, wordsOf } from '../source/unit.ts';
import { spellName } from '../verilog/names.ts';
import { constantBounds } from './probes.ts';
import { integerOf, type Reading, type ReadModule } from './readings.ts';
import type { WordRead } from './sites.ts';

export interface Signal {
  /** Verilog for it. */
  readonly text: string;
  /** Its name in the netlist. */
  readonly wire: string;
  readonly depths: readonly number[];
  /** Among aliases of one depth, the lowest is read. */
  readonly rank: number;
  /** A clocked process assigns it with `=`, so a wire would follow it within that process. */
  readonly changesEarly: boolean;
}

/** The generate blocks around a scope, or undefined where one has no name or a process hides it. */
function namedBlocks(scope: Scope): Scope[] | undefined {
  const blocks = scopesAround(scope).slice(1);
  return blocks.every(({ kind, label }) => kind === 'generate' && label) ? blocks : undefined;
}

function changesEarly({ processes }: ModuleSyntax, name: string): boolean {
  return processes.some(({ isClocked, blockingTargets }) => isClocked && blockingTargets.has(name));
}

/** By their names without indices, such as "stage.sum". */
function declarationsByPath(module: ModuleSyntax): Map<string, Declaration> {
  const paths = new Map<string, Declaration>();
  for (const scope of [module.scope, ...module.generateScopes]) {
    const labels = namedBlocks(scope)?.map(({ label }) => label);
    for (const declaration of labels ? scope.names.values() : []) {
      paths.set([...labels!, declaration.name].join('.'), declaration);
    }
  }
  return paths;
}

function declaredSignals(module: ModuleSyntax, { wireDepths }: ReadModule, unit: Unit): Signal[] {
  const paths = declarationsByPath(module);
  const mentioned = new Set(
    module.values.flatMap(({ expression: { first, last } }) => wordsOf(unit, first, last + 1)),
  );
  return [...wireDepths].flatMap(([wire, depths]): Signal[] => {
    const exact = module.scope.names.get(withoutBackslash(wire));
    const declared = exact ?? paths.get(wire.replace(/\[-?\d+\]/g, ''));
    if (declared?.kind !== 'signal' || !['bits', 'named'].includes(declared.type)) return [];
    // Yosys numbers the words of an array as Verilog does only where it has one dimension.
    const indices = !exact && wire.endsWith(']') ? 1 : 0;
    if (declared.unpackedDimensions !== indices) return [];
    const text = exact ? spellName(exact.name) : wire;
    const rank = indices > 0 ? 3 : mentioned.has(declared.name) ? 1 : 2;
    return [{ text, wire, depths, rank, changesEarly: changesEarly(module, declared.name) }];
  });
}

/** The read as it would be written at the module's end. Undefined where it cannot be. */
function spellWord(
  word: WordRead,
  values: readonly number[],
  { tokens }: Unit,
): string | undefined {
  const { reference, value } = word;
  const variables = loopVariablesOf(value.scope);
  const bounds = constantBounds(word);
  const pathOf = (name: string): string | undefined => {
    const declared = lookUp(value.scope, name);
    if (declared === undefined) return spellName(name);
    const blocks = namedBlocks(declared.scope);
    if (!blocks || value.process?.blockingTargets.has(name)) return undefined;
    let loops = 0;
    const steps = blocks.map(({ label, loopVariables }) =>
      loopVariables.length > 0 ? `${spellName(label!)}[${values[loops++]}]` : spellName(label!),
    );
    return [...steps, spellName(name)].join('.');
  };
  const words: (string | undefined)[] = [];
  for (let at = reference.first; at <= reference.last; at++) {
    const { kind, text, isGlued } = tokens[at];
    const bound: Expression | undefined = bounds.find(({ first }) => first === at);
    if (!isGlued && at > reference.first) words.push(' ');
    if (bound) {
      words.push(String(values[variables.length + bounds.indexOf(bound)]));
      at = bound.last;
    } else if (kind !== 'name' || tokens[at - 1].text === '.') words.push(text);
    else if (variables.includes(text)) words.push(`(${values[variables.lastIndexOf(text)]})`);
    else words.push(pathOf(withoutBackslash(text)));
  }
  return words.includes(undefined) ? undefined : words.join('');
}

function wordSignal({ probe, fields, wire, operandDepths }: Reading, unit: Unit): Signal[] {
  const values = fields.map(integerOf);
  if (probe.kind !== 'word' || !values.every((value) => value !== null)) return [];
  const text = spellWord(probe, values, unit);
  if (text === undefined) return [];
  const isEarly = changesEarly(probe.module, probe.reference.name);
  return [{ text, wire, depths: operandDepths, rank: 0, changesEarly: isEarly }];
}

export function signalsOf(module: ModuleSyntax, read: ReadModule, unit: Unit): Signal[] {
  const own = read.readings.filter(({ probe }) => probe.module === module);
  return [...own.flatMap((each) => wordSignal(each, unit)), ...declaredSignals(module, read, unit)];
}
