// The longest path of a mapped netlist, in the names that its source gave the signals.
import { rounded } from '../../generators/numbers/statistics.ts';
import { type HdlDesign, sourceFiles } from '../hdl-design.ts';
import { type Cell, isNet, type Module, outputNetsOf, type Wire } from '../tools/yosys-json.ts';

type Sources = HdlDesign['files'];

export interface Arrival {
  readonly net: number;
  /** After the clock's edge. */
  readonly ns: number;
}

/** The last is the register where the path ends, with its set-up time. */
export interface PathPoint {
  readonly signal: string;
  readonly arrivalNs: number;
}

/** As Verilog writes one bit of a wire. */
export function bitName(name: string, { bits, offset = 0, upto }: Wire, at: number): string {
  if (bits.length === 1 && offset === 0) return name;
  return `${name}[${offset + (upto ? bits.length - 1 - at : at)}]`;
}

/** Of a net's names the first in the source, which is where it is made. One in an instance comes last. */
function rankOf(name: string, { attributes }: Wire): number {
  const line = Number(/:(\d+)\./.exec(String(attributes?.src))?.[1] ?? 0);
  return name.includes('.') ? Number.MAX_SAFE_INTEGER : line;
}

function namesIn({ netnames }: Module, nets: ReadonlySet<number>): Map<number, string> {
  const wires = Object.entries(netnames).filter(([name]) => !name.includes('$'));
  const names = new Map<number, string>();
  for (const [name, wire] of wires.toSorted((a, b) => rankOf(...a) - rankOf(...b))) {
    wire.bits.forEach((net, at) => {
      if (isNet(net) && nets.has(net) && !names.has(net)) names.set(net, bitName(name, wire, at));
    });
  }
  return names;
}

/** The signal in whose assignment the source has the cell's operator. */
function assignedBy({ attributes }: Cell, files: Sources): string | undefined {
  const [, file, line, column] = /^([^|]+?):(\d+)\.(\d+)/.exec(String(attributes?.src)) ?? [];
  if (!Object.hasOwn(files, file)) return undefined;
  const lines = files[file].split('\n', Number(line));
  const before = [...lines.slice(0, -1), lines.at(-1)!.slice(0, Number(column) - 1)].join('\n');
  const statement = before.slice(before.lastIndexOf(';') + 1);
  return [...statement.matchAll(/([A-Za-z_]\w*)\s*(?:\[[^\]]*\]\s*)*<?=(?!=)/g)].at(-1)?.[1];
}

function wordOf(signal: string): string {
  return signal.replace(/\[\d+\]$/, '');
}

/**
 * A net that has lost its name, such as a carry, stands for the word that its operator makes. Of
 * several points in one word, the last is kept.
 */
export function namedPath(
  module: Module,
  arrivals: readonly Arrival[],
  design: HdlDesign,
): PathPoint[] {
  const nets = new Set(arrivals.map(({ net }) => net));
  const names = namesIn(module, nets);
  const files = sourceFiles(design);
  for (const cell of Object.values(module.cells)) {
    for (const net of outputNetsOf(cell).filter((each) => nets.has(each) && !names.has(each))) {
      const word = assignedBy(cell, files);
      if (word !== undefined) names.set(net, word);
    }
  }
  const points = arrivals.flatMap(({ net, ns }) => {
    const signal = names.get(net);
    return signal === undefined ? [] : { signal, arrivalNs: rounded(ns) };
  });
  const isPassed = (at: number): boolean =>
    at > 0 && at + 1 < points.length && wordOf(points[at].signal) === wordOf(points[at + 1].signal);
  return points.filter((_, at) => !isPassed(at));
}
