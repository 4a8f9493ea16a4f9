// Puts replacements into a module. Old cells go only once nothing reads them, so every net that is
// still read keeps a driver whatever the analysis has concluded.
import {
  type Bit,
  type Cell,
  isSet,
  type Module,
  operatorCell,
  type Values,
  type Wire,
} from './netlist/netlist.ts';
import { inputBitsOf, type NamedCell } from './regions/operations.ts';
import type { Region } from './regions/regions.ts';
import type { Fragment } from './replacement/translate.ts';

export interface Patch {
  readonly region: Region;
  readonly replacement: Fragment;
  /** For the new cells' `src` attribute. */
  readonly source?: string;
}

function rewired(cell: Cell, rename: (bit: Bit) => Bit): Cell {
  const connections: Record<string, Bit[]> = {};
  for (const port in cell.connections) connections[port] = cell.connections[port].map(rename);
  return { ...cell, connections };
}

/** The nets that an output takes over from old cells, and its bits for them. */
function takeovers({ region, replacement }: Patch): { nets: number[]; bits: Bit[] }[] {
  return region.outputs.map(({ nets, drivers }, row) => {
    const taken = new Set(drivers.flatMap((driver) => driver.nets));
    return {
      nets: nets.filter((net) => taken.has(net)),
      bits: replacement.outputs[row].filter((_, at) => taken.has(nets[at])),
    };
  });
}

class Splicer {
  readonly cells: Map<string, Cell>;
  readonly wires: Map<string, Wire>;
  netCount: number;
  private serial = 0;

  constructor({ cells = {}, netnames = {} }: Module, netCount: number) {
    this.cells = new Map(Object.entries(cells));
    this.wires = new Map(Object.entries(netnames));
    this.netCount = netCount;
  }

  /** Gives the nets that the old cells have lost. */
  insert(patch: Patch): number[] {
    const { region, replacement, source } = patch;
    const inputNets = region.inputs.flatMap(({ nets }) => nets);
    const offset = this.netCount - inputNets.length;
    this.netCount = offset + replacement.netCount;
    const place = (bit: Bit): Bit =>
      typeof bit === 'number' ? (inputNets[bit] ?? bit + offset) : bit;
    const attributes: Values = source === undefined ? {} : { src: source };
    for (const cell of replacement.cells) this.add({ ...rewired(cell, place), attributes }, true);
    return takeovers(patch).flatMap(({ nets, bits }) => {
      const buffer = operatorCell('$pos', { A: bits.map(place), Y: nets }, false);
      this.add({ ...buffer, attributes }, false);
      return nets;
    });
  }

  private add(cell: Cell, hasNewNets: boolean): void {
    let name: string;
    do name = `$shiftadd$${++this.serial}`;
    while (this.cells.has(name) || this.wires.has(`${name}_Y`));
    this.cells.set(name, cell);
    if (hasNewNets) this.wires.set(`${name}_Y`, { hide_name: 1, bits: cell.connections.Y });
  }
}

/** Of the old cells, those that something else still reads, directly or through others. */
function stillNeeded(
  module: Module,
  { cells, netCount }: Splicer,
  old: readonly NamedCell[],
  isTaken: Uint8Array,
): Set<NamedCell> {
  const oldNames = new Set(old.map(({ name }) => name));
  const isRead = new Uint8Array(netCount);
  const read = (bits: readonly Bit[]): void => {
    for (const bit of bits) if (typeof bit === 'number' && !isTaken[bit]) isRead[bit] = 1;
  };
  for (const { bits } of Object.values(module.ports ?? {})) read(bits);
  for (const { bits, attributes } of Object.values(module.netnames ?? {})) {
    if (isSet(attributes, 'keep')) read(bits);
  }
  for (const [name, { connections }] of cells) {
    if (!oldNames.has(name)) for (const port in connections) read(connections[port]);
  }
  const needed = new Set<NamedCell>();
  for (const each of old.toSorted((a, b) => b.rank - a.rank)) {
    if (!each.cell.connections.Y.some((net) => isRead[net as number])) continue;
    needed.add(each);
    read(inputBitsOf(each.cell));
  }
  return needed;
}

/** A name goes with its last net, and has x where it has lost others. */
function withoutLostNets(wires: Map<string, Wire>, isLost: Uint8Array): [string, Wire][] {
  const isGone = (bit: Bit): boolean => typeof bit === 'number' && isLost[bit] === 1;
  return [...wires].flatMap(([name, wire]): [string, Wire][] => {
    if (!wire.bits.some(isGone)) return [[name, wire]];
    const bits = wire.bits.map((bit) => (isGone(bit) ? 'x' : bit));
    return bits.some((bit) => typeof bit === 'number') ? [[name, { ...wire, bits }]] : [];
  });
}

export function splice(module: Module, netCount: number, patches: readonly Patch[]): Module {
  const splicer = new Splicer(module, netCount);
  const taken = patches.flatMap((patch) => splicer.insert(patch));
  const isTaken = new Uint8Array(splicer.netCount);
  for (const net of taken) isTaken[net] = 1;

  const old = [...new Set(patches.flatMap(({ region }) => region.cells))];
  const needed = stillNeeded(module, splicer, old, isTaken);
  const isLost = new Uint8Array(splicer.netCount);
  for (const each of old) {
    const { name, cell } = each;
    const nets = cell.connections.Y as readonly number[];
    if (needed.has(each)) {
      const Y = nets.map((net) => (isTaken[net] ? splicer.netCount++ : net));
      splicer.cells.set(name, { ...cell, connections: { ...cell.connections, Y } });
    } else {
      splicer.cells.delete(name);
      for (const net of nets) isLost[net] = 1 - isTaken[net];
    }
  }
  const netnames = Object.fromEntries(withoutLostNets(splicer.wires, isLost));
  return { ...module, cells: Object.fromEntries(splicer.cells), netnames };
}
