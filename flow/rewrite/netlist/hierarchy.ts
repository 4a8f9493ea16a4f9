import { InputError, listChoices } from '../../../generators/errors.ts';
import { type Cell, isBlackBox, type Netlist } from '../../tools/yosys-json.ts';

/** More modules in a message help to find the top, and make it longer. */
const MOST_CHOICES = 12;

export function unknownTop(
  top: string,
  known: readonly string[],
  placeOf: (name: string) => string,
): InputError {
  const shown = known.slice(0, MOST_CHOICES).map((name) => `${name} (${placeOf(name)})`);
  if (known.length > MOST_CHOICES) shown.push('another');
  const cure = known.length > 0 ? `give --top ${listChoices(shown)}` : 'give a design that has one';
  return new InputError(`There is no module ${top}; ${cure}.`);
}

/** The modules that have contents, unlike black boxes. */
export function definedModules({ modules }: Netlist): string[] {
  return Object.keys(modules).filter((name) => !isBlackBox(modules[name]));
}

/** An instance of a module that has contents. */
export function isSubmodule({ type }: Cell, modules: Netlist['modules']): boolean {
  return Object.hasOwn(modules, type) && !isBlackBox(modules[type]);
}

/** An instance of a module of which not even the ports are known. */
export function isSourceless({ type }: Cell, { modules }: Netlist): boolean {
  return !type.startsWith('$') && !Object.hasOwn(modules, type);
}

/** How often each module is built under `top`, or under all modules that no other holds. */
export function countInstances({ modules }: Netlist, top?: string): Map<string, number> {
  const names = definedModules({ modules });
  const parents = new Map(names.map((name) => [name, [] as string[]]));
  for (const name of names) {
    for (const { type } of Object.values(modules[name].cells)) parents.get(type)?.push(name);
  }
  const counts = new Map<string, number>();

  function countOf(name: string): number {
    if (!counts.has(name)) {
      // Ends the walk where a module holds itself.
      counts.set(name, 0);
      const holders = parents.get(name)!;
      const isRoot = top === undefined ? holders.length === 0 : name === top;
      counts.set(name, isRoot ? 1 : holders.reduce((total, each) => total + countOf(each), 0));
    }
    return counts.get(name)!;
  }

  return new Map(names.filter((name) => countOf(name) > 0).map((name) => [name, countOf(name)]));
}

/** `top`, or the modules that no other holds. */
export function rootsOf({ modules }: Netlist, top?: string): string[] {
  if (top !== undefined) return [top];
  const cells = Object.values(modules).flatMap((module) => Object.values(module.cells));
  const held = new Set(cells.map(({ type }) => type));
  return definedModules({ modules }).filter((name) => !held.has(name));
}
