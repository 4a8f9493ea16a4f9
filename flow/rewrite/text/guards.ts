// The conditions under which a module is the one that was elaborated: on parameters and on macros.
import { type Bit, constantOf } from '../../tools/yosys-json.ts';
import type { Declaration, ModuleSyntax } from '../source/syntax.ts';
import type { Span, Unit } from '../source/unit.ts';
import { spellName } from '../verilog/names.ts';
import type { SourceDesign } from './design.ts';
import { type ParameterProbe, REAL_FRACTION_BITS, usedParameters } from './probes.ts';
import { integerOf, type Reading } from './readings.ts';

/** Bits come lowest first. */
export function literalOf(bits: readonly Bit[]): string {
  const value = constantOf(bits);
  return value === null
    ? `${bits.length}'b${bits.toReversed().join('')}`
    : `${bits.length}'h${value.toString(16)}`;
}

function numberOf(bits: readonly Bit[], signed: boolean): string {
  const value = constantOf(bits);
  if (value === null || bits.length > 32) return literalOf(bits).replace("'", signed ? "'s" : "'");
  const exact = signed ? BigInt.asIntN(bits.length, value) : value;
  if (exact >= 2n ** 31n || exact === -(2n ** 31n)) return literalOf(bits);
  return String(exact);
}

/** Undefined unless each byte is a printable character. */
function textOf(bits: readonly Bit[]): string | undefined {
  const value = constantOf(bits);
  if (value === null || bits.length % 8 !== 0) return undefined;
  const digits = value.toString(16);
  const text = Buffer.from(digits.length % 2 ? `0${digits}` : digits, 'hex').toString('latin1');
  if (value === 0n) return '';
  return /^[ !#-[\]-~]+$/.test(text) ? text : undefined;
}

function termsOf(
  { probe, fields }: Reading,
  { tokens }: Unit,
  writtenNames: ReadonlyMap<string, string>,
): string[] {
  const { declaration, reads } = probe as ParameterProbe;
  const indices = fields.slice(0, -2).map((index) => `[${integerOf(index)}]`);
  const name = spellName(declaration.name) + indices.join('');
  const [signed, bits] = [fields.at(-2)![0] === '1', fields.at(-1)!];
  const relation = signed ? '<' : '>';
  if (reads === 'type')
    return [`$bits(${name}) == ${integerOf(bits)}`, `${name}'(-1) ${relation} 0`];
  if (reads === 'real') {
    const value = Number(BigInt.asIntN(bits.length, constantOf(bits)!)) / 2 ** REAL_FRACTION_BITS;
    const isReal = declaration.type === 'real' ? [] : [`(${name} - ${name} + 1) / 2 != 0`];
    return [`${name} == ${value.toExponential()}`.replace(/e\+0$/, ''), ...isReal];
  }
  const text = textOf(bits);
  const fileName = writtenNames.get(text ?? '');
  if (fileName !== undefined) return [`${name} == "${fileName}"`];
  if (text !== undefined && tokens[declaration.value?.first ?? -1]?.kind === 'string') {
    return [`${name} == "${text}"`];
  }
  const value = `${name} == ${numberOf(bits, signed)}`;
  if (declaration.type !== 'implied') return [value];
  // Such a parameter takes the sign and the width of its value, and both change products.
  const ones = `~(${name} ^ ${name})`;
  const allOnes = literalOf(bits.map(() => '1'));
  const isKnown = constantOf(bits) !== null;
  return isKnown
    ? [value, `${ones} ${relation} 0`, `$unsigned(${ones}) == ${allOnes}`]
    : [value.replace('==', '===')];
}

function boundsOf(declaration: Declaration, own: readonly Reading[]): string[] {
  return Array.from({ length: declaration.unpackedDimensions }, (_, at) => {
    const count = new Set(own.map(({ fields }) => integerOf(fields[at]))).size;
    return `$size(${spellName(declaration.name)}, ${at + 1}) == ${count}`;
  });
}

/** One condition for each parameter, or the parameter for which there is none. */
export function parameterGuard(
  design: SourceDesign,
  module: ModuleSyntax,
  readings: readonly Reading[],
  writtenNames: ReadonlyMap<string, string>,
): string[] | Declaration {
  const guard: string[] = [];
  for (const declaration of usedParameters(design, module)) {
    const own = readings.filter(
      ({ probe }) => probe.kind === 'parameter' && probe.declaration === declaration,
    );
    if (own.length === 0) return declaration;
    const words = own.map((each) => termsOf(each, design.unit, writtenNames).join(' && '));
    guard.push(...boundsOf(declaration, own), ...words.sort());
  }
  return guard;
}

function packagesOf({ tokens }: Unit): Span[] {
  const places = (word: string): number[] =>
    tokens.flatMap(({ text }, at) => (text === word ? [at] : []));
  const ends = places('endpackage');
  return places('package').map((first, at) => ({ first, last: ends[at] ?? first }));
}

/** The macros that were not defined, and would change one of these modules if they were. */
export function macroGuard(unit: Unit, modules: readonly ModuleSyntax[]): string[] {
  const { tokens, dependences } = unit;
  const spans = [...modules, ...packagesOf(unit)];
  const ends = new Map(unit.conditionalEnds.map(({ start, end }) => [start, end]));
  // An `ifdef may start before a module and end within it, as one around its header does.
  const isInside = (at = -1): boolean =>
    spans.some(({ first, last }) => at >= tokens[first].start && at < tokens[last].end);
  const inside = dependences.filter(({ at }) => isInside(at) || isInside(ends.get(at)));
  return [...new Set(inside.flatMap(({ macros }) => macros))];
}
