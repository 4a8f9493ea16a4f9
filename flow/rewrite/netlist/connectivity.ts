// Which cell drives and reads each net, and the replacement of nets by other bits.
import { getOrInsert, mapValues } from '../../../generators/collections.ts';
import {
  type Bit,
  type Cell,
  inputNetsOf,
  isNet,
  isOutputPin,
  type Module,
  outputNetsOf,
} from '../../tools/yosys-json.ts';

/** Yosys's cells whose output is a function of their inputs of the same moment. */
export function isCombinational({ type, connections }: Cell): boolean {
  return type.startsWith('$') && 'Y' in connections && type !== '$tribuf';
}

export function isAsynchronousRead({ type, parameters = {} }: Cell): boolean {
  return type.startsWith('$memrd') && !/1/.test(String(parameters.CLK_ENABLE));
}

export function driversOf({ cells }: Module): Map<number, Cell> {
  const drivers = new Map<number, Cell>();
  for (const cell of Object.values(cells)) {
    for (const net of outputNetsOf(cell)) drivers.set(net, cell);
  }
  return drivers;
}

export function readersOf({ cells }: Module): Map<number, Cell[]> {
  const readers = new Map<number, Cell[]>();
  for (const cell of Object.values(cells)) {
    for (const net of new Set(inputNetsOf(cell))) getOrInsert(readers, net, () => []).push(cell);
  }
  return readers;
}

/** For each net that logic drives, the most cells on a path to it. A loop counts as endless. */
export function depthsOf(module: Module): Map<number, number> {
  const isLogic = (cell: Cell): boolean => isCombinational(cell) || isAsynchronousRead(cell);
  const cells = Object.values(module.cells).filter(isLogic);
  const readers = readersOf(module);
  const depths = new Map(cells.flatMap(outputNetsOf).map((net) => [net, Infinity]));
  const waiting = new Map(
    cells.map((cell) => [cell, new Set(inputNetsOf(cell).filter((net) => depths.has(net)))]),
  );
  const ready = cells.filter((cell) => waiting.get(cell)!.size === 0);
  for (const cell of ready) {
    const depth = inputNetsOf(cell).reduce((most, net) => Math.max(most, depths.get(net) ?? 0), 0);
    for (const net of outputNetsOf(cell)) {
      depths.set(net, depth + 1);
      for (const reader of readers.get(net) ?? []) {
        const nets = waiting.get(reader);
        if (nets?.delete(net) && nets.size === 0) ready.push(reader);
      }
    }
  }
  return depths;
}

/** Whatever read a net of `replaced` reads its replacement. What drove the net stays as it is. */
export function withReplacedNets(module: Module, replaced: ReadonlyMap<number, Bit>): Module {
  const resolve = (bit: Bit): Bit => {
    let found = bit;
    // The count ends the walk where wires are assigned to each other in a ring.
    for (let step = 0; isNet(found) && replaced.has(found) && step < replaced.size; step++) {
      found = replaced.get(found)!;
    }
    return found;
  };
  const { ports, cells, netnames } = module;
  const rewire = <Item extends { readonly bits: readonly Bit[] }>(
    item: Item,
    name: string,
  ): Item =>
    Object.hasOwn(ports, name) && ports[name].direction !== 'output'
      ? item
      : { ...item, bits: item.bits.map(resolve) };
  const reconnect = (cell: Cell): Cell => ({
    ...cell,
    connections: mapValues(cell.connections, (bits, port) =>
      isOutputPin(cell, port) ? bits : bits.map(resolve),
    ),
  });
  return {
    ...module,
    ports: mapValues(ports, rewire),
    cells: mapValues(cells, reconnect),
    netnames: mapValues(netnames, rewire),
  };
}

export function withoutCells(module: Module, gone: ReadonlySet<Cell>): Module {
  const cells = Object.entries(module.cells).filter(([, cell]) => !gone.has(cell));
  return { ...module, cells: Object.fromEntries(cells) };
}
