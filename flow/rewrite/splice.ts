// Puts replacements into a module. Old cells go only once nothing reads them, so every net that is
// still read keeps a driver whatever the analysis has concluded.
import { mapValues } from '../../generators/collections.ts';
import { largest } from '../../generators/numbers/integers.ts';
import {
  type Bit,
  type Cell,
  isNet,
  type Module,
  observedWires,
  operatorCell,
  type Values,
  type Wire,
} from '../tools/yosys-json.ts';
import { inputBitsOf, type LinearCells, type NamedCell } from './regions/operations.ts';
import type { Output, Region } from './regions/regions.ts';
import type { Fragment } from './replacement/translate.ts';

export interface Patch {
  readonly region: Region;
  readonly replacement: Fragment;
  /** For the new cells' `src` attribute. */
  readonly source?: string;
}

/** A new cell's name is this and a number. */
export const NEW_CELL = '$shiftadd$';

const UNPLACED = -1;

class Splicer {
  readonly added: Cell[] = [];
  /** For each of the old nets, 1 where a new cell drives it. */
  readonly isTaken: Uint8Array;
  netCount: number;
  private readonly linear: LinearCells;

  constructor(linear: LinearCells) {
    this.linear = linear;
    this.isTaken = new Uint8Array(linear.netCount);
    this.netCount = linear.netCount;
  }

  insert({ region, replacement, source }: Patch): void {
    const places: number[] = [];
    for (const { nets } of region.inputs) places.push(...nets);
    while (places.length < replacement.netCount) places.push(UNPLACED);
    const copies = region.outputs.map((output, row) =>
      this.takeOver(output, replacement.outputs[row], places),
    );
    for (let net = 0; net < places.length; net++)
      if (places[net] === UNPLACED) places[net] = this.netCount++;

    const place = (bit: Bit): Bit => (isNet(bit) ? places[bit] : bit);
    const attributes: Values = source === undefined ? {} : { src: source };
    for (const cell of replacement.cells) {
      const connections = mapValues(cell.connections, (bits) => bits.map(place));
      const { type, parameters, port_directions } = cell;
      this.added.push({ hide_name: 1, type, parameters, attributes, port_directions, connections });
    }
    // One for each output, since an output may be an input of another.
    for (const { A, Y } of copies) {
      if (Y.length === 0) continue;
      this.added.push({ ...operatorCell('$pos', { A: A.map(place), Y }, false), attributes });
    }
  }

  /** Puts an output's bits on the old nets. Gives those that are constants or have a place already. */
  private takeOver(
    { nets, drivers }: Output,
    bits: readonly Bit[],
    places: number[],
  ): { A: Bit[]; Y: number[] } {
    const copies = { A: [] as Bit[], Y: [] as number[] };
    nets.forEach((net, at) => {
      if (!drivers.includes(this.linear.driverOf(net)!)) return;
      this.isTaken[net] = 1;
      const bit = bits[at];
      if (isNet(bit) && places[bit] === UNPLACED) {
        places[bit] = net;
      } else {
        copies.A.push(bit);
        copies.Y.push(net);
      }
    });
    return copies;
  }
}

/** Of the old cells, those that something else still reads, directly or through others. */
function stillNeeded(
  old: readonly NamedCell[],
  others: readonly Cell[],
  wires: readonly Wire[],
  isTaken: Uint8Array,
): Set<NamedCell> {
  const isRead = new Uint8Array(isTaken.length);
  const read = (bits: readonly Bit[]): void => {
    for (const bit of bits) {
      if (isNet(bit) && bit < isRead.length && !isTaken[bit]) isRead[bit] = 1;
    }
  };
  for (const { bits } of wires) read(bits);
  for (const { connections } of others) for (const port in connections) read(connections[port]);
  const needed = new Set<NamedCell>();
  for (const each of old.toSorted((a, b) => b.rank - a.rank)) {
    if (!each.cell.connections.Y.some((net) => isRead[net as number])) continue;
    needed.add(each);
    read(inputBitsOf(each.cell));
  }
  return needed;
}

/** A name goes with its last net, and has x where it has lost others. */
function withoutLostNets(wires: readonly [string, Wire][], isLost: Uint8Array): [string, Wire][] {
  const isGone = (bit: Bit): boolean => isNet(bit) && isLost[bit] === 1;
  return wires.flatMap(([name, wire]): [string, Wire][] => {
    if (!wire.bits.some(isGone)) return [[name, wire]];
    const bits = wire.bits.map((bit) => (isGone(bit) ? 'x' : bit));
    return bits.some(isNet) ? [[name, { ...wire, bits }]] : [];
  });
}

/** Goes on from the names that an earlier run has left. */
function named(cells: readonly Cell[], earlier: readonly [string, unknown][]): [string, Cell][] {
  const numbers = earlier.map(
    ([name]) => (name.startsWith(NEW_CELL) && Number(name.slice(NEW_CELL.length))) || 0,
  );
  const first = largest(numbers) + 1;
  return cells.map((cell, at) => [`${NEW_CELL}${first + at}`, cell]);
}

export function splice(module: Module, linear: LinearCells, patches: readonly Patch[]): Module {
  const splicer = new Splicer(linear);
  for (const patch of patches) splicer.insert(patch);
  const { added, isTaken } = splicer;

  const old = new Set(patches.flatMap(({ region }) => region.cells));
  const oldCells = new Set([...old].map(({ cell }) => cell));
  const all = Object.entries(module.cells);
  const cells = all.filter(([, cell]) => !oldCells.has(cell)).concat(named(added, all));
  const wires = Object.entries(module.netnames);

  const needed = stillNeeded(
    [...old],
    cells.map(([, cell]) => cell),
    observedWires(module),
    isTaken,
  );
  const isLost = new Uint8Array(linear.netCount);
  for (const each of old) {
    const { name, cell } = each;
    const nets = cell.connections.Y as readonly number[];
    if (needed.has(each)) {
      const Y = nets.map((net) => (isTaken[net] ? splicer.netCount++ : net));
      cells.push([name, { ...cell, connections: { ...cell.connections, Y } }]);
    } else for (const net of nets) isLost[net] = 1 - isTaken[net];
  }
  const netnames = Object.fromEntries(withoutLostNets(wires, isLost));
  return { ...module, cells: Object.fromEntries(cells), netnames };
}
