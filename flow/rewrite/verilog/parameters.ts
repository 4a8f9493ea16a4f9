// Yosys's JSON does not say which parameters of a black box's instance are signed or real, so they
// are taken from its own dump of those instances.
import { withoutBackslash } from '../../tools/yosys-json.ts';

/** Verilog for the value, by `parameterKey`. */
export type ParameterLiterals = ReadonlyMap<string, string>;

export function parameterKey(module: string, cell: string, parameter: string): string {
  return [module, cell, parameter].map(withoutBackslash).join(' ');
}

function literalOf(kind: string, value: string): string {
  if (kind === 'real') return value.replaceAll('"', '');
  const [, width, digits] = /^(\d+)'s?([01xz]+)$/.exec(value) ?? [];
  if (digits === undefined) return value;
  return /^[01]{32}$/.test(digits)
    ? String(BigInt.asIntN(32, BigInt(`0b${digits}`)))
    : `${width}'sb${digits}`;
}

export function parameterLiterals(
  dump: string,
  renameModule: (name: string) => string,
): ParameterLiterals {
  const literals = new Map<string, string>();
  let [module, cell] = ['', ''];
  for (const line of dump.split('\n')) {
    const [keyword, first, second, third] = line.trim().split(' ');
    if (keyword === 'module') module = renameModule(withoutBackslash(first));
    if (keyword === 'cell') cell = second;
    if (keyword !== 'parameter' || (first !== 'signed' && first !== 'real')) continue;
    literals.set(parameterKey(module, cell, second), literalOf(first, third));
  }
  return literals;
}

/** `originals` goes from each module to the one that it is a copy of. */
export function withCopies(
  literals: ParameterLiterals,
  originals: ReadonlyMap<string, string>,
): ParameterLiterals {
  const all = new Map(literals);
  for (const [key, literal] of literals) {
    const [module, cell, parameter] = key.split(' ');
    for (const [copy, original] of originals) {
      if (original === module) all.set(parameterKey(copy, cell, parameter), literal);
    }
  }
  return all;
}
