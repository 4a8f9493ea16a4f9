// What the pass tells of each region.
import type { Bit, Cell, Module } from '../tools/yosys-json.ts';
import type { Decision } from './plan.ts';
import { isProduct } from './regions/regions.ts';
import type { Size } from './stock.ts';

export interface SourceLine {
  readonly file: string;
  readonly line: number;
}

export interface Finding {
  readonly module: string;
  /** Of its cells, where the netlist has them. */
  readonly lines: readonly SourceLine[];
  /** The words that it reads, by name where they have one. */
  readonly inputs: readonly { name: string | null; width: number; signed: boolean }[];
  readonly outputs: number;
  /** The factor of each `*` in it. */
  readonly constants: readonly bigint[];
  readonly outcome: Decision['kind'];
  readonly before: Size;
  /** Of the best replacement, whether or not it is used. Null where none was built. */
  readonly after: Size | null;
  /** Null unless it is rewritten. */
  readonly replacement: { adders: number; depth: number; multipliers: number } | null;
  /** Set where it is too deep: the least limit that it can meet. */
  readonly leastDepth?: number;
  /** Set where it is too slow: the highest clock that it can meet. */
  readonly highestMhz?: number;
  /** Set where it is rewritten for a clock: its own, between two registers, by the delay model. */
  readonly estimatedMhz?: number;
  /** Set where it is not replaceable: why its text has to stay. */
  readonly obstacle?: string;
}

/** Places such as "fir.v:12.5-12.20", of which a flattened cell has several. */
export function linesOf(cells: readonly Pick<Cell, 'attributes'>[]): SourceLine[] {
  const lines = new Map<string, SourceLine>();
  for (const cell of cells) {
    for (const place of String(cell.attributes?.src ?? '').split('|')) {
      const [, file, line = '0'] = /^(.+):(\d+)[\d.-]*$/.exec(place) ?? [];
      if (line !== '0') lines.set(`${file}:${line}`, { file, line: Number(line) });
    }
  }
  const byFile = (a: string, b: string): number => Number(a > b) - Number(a < b);
  return [...lines.values()].sort((a, b) => byFile(a.file, b.file) || a.line - b.line);
}

/** Names a word after the narrowest wire that holds its lowest net. */
function wordNamer(
  { netnames }: Module,
  lowest: ReadonlySet<Bit>,
): (nets: readonly number[]) => string | null {
  const named = Object.keys(netnames).filter((name) => !/^(shiftadd)?\$/.test(name));
  const rank = (name: string): number => netnames[name].bits.length + name.length / 1000;
  const narrowest = new Map<Bit, string>();
  for (const name of named.sort((a, b) => rank(b) - rank(a))) {
    for (const bit of netnames[name].bits) if (lowest.has(bit)) narrowest.set(bit, name);
  }
  return (nets) => {
    const name = narrowest.get(nets[0]);
    if (name === undefined) return null;
    const { bits, offset = 0, upto } = netnames[name];
    const low = bits.indexOf(nets[0]);
    if (!nets.every((net, at) => bits[low + at] === net)) return null;
    if (nets.length === bits.length) return name;
    const indexAt = (at: number): number => offset + (upto ? bits.length - 1 - at : at);
    return `${name}[${indexAt(low + nets.length - 1)}:${indexAt(low)}]`;
  };
}

function rounded({ area, dsps }: Size): Size {
  return { area: Math.round(area), dsps };
}

function figuresOf(decision: Decision): Finding['replacement'] {
  if (decision.kind !== 'rewritten') return null;
  const { cells, depth } = decision.replacement;
  const count = (...types: string[]): number =>
    cells.filter(({ type }) => types.includes(type)).length;
  return { adders: count('$add', '$sub'), depth, multipliers: count('$mul') };
}

export function findingsOf(
  name: string,
  module: Module,
  decisions: readonly Decision[],
): Finding[] {
  const lowestNets = decisions.flatMap(({ region }) => region.inputs.map(({ nets }) => nets[0]));
  const nameOf = wordNamer(module, new Set(lowestNets));
  const findings = decisions.map((decision): Finding => {
    const { region, kind, before } = decision;
    const periodNs = kind === 'rewritten' ? decision.replacement.periodNs : undefined;
    const products = region.values.map(({ operation }) => operation).filter(isProduct);
    return {
      module: name,
      lines: linesOf(region.values.map(({ operation }) => operation.cell)),
      inputs: region.inputs.map(({ nets, width, signed }) => ({
        name: nameOf(nets),
        width,
        signed,
      })),
      outputs: region.outputs.length,
      constants: products.map(({ operands }) => operands[0].factor),
      outcome: kind,
      before: rounded(before),
      after: 'after' in decision ? rounded(decision.after) : null,
      replacement: figuresOf(decision),
      ...(kind === 'not-replaceable' && { obstacle: decision.obstacle }),
      ...(kind === 'too-deep' && { leastDepth: decision.leastDepth }),
      ...(kind === 'too-slow' && { highestMhz: decision.highestMhz }),
      ...(periodNs && { estimatedMhz: Math.floor(1000 / periodNs) }),
    };
  });
  return findings.sort((a, b) => (a.lines[0]?.line ?? 0) - (b.lines[0]?.line ?? 0));
}
