// Arrays and registers that get their values once, at the start, and that nothing writes.
import { getOrInsert } from '../../../generators/collections.ts';
import {
  type Bit,
  type Cell,
  constantOf,
  isKnown,
  isNet,
  type Module,
  portNets,
  portsOf,
  withoutBackslash,
} from '../../tools/yosys-json.ts';
import {
  driversOf,
  isAsynchronousRead,
  withoutCells,
  withReplacedNets,
} from '../netlist/connectivity.ts';

/** From address to word. */
export type Contents = ReadonlyMap<number, readonly Bit[]>;

function arrayOf({ parameters }: Cell): string {
  return withoutBackslash(String(parameters?.MEMID));
}

function numberIn({ parameters }: Cell, name: string): number {
  return parseInt(String(parameters?.[name]), 2);
}

function cellsOfType({ cells }: Module, prefix: string): Cell[] {
  return Object.values(cells).filter(({ type }) => type.startsWith(prefix));
}

/** What an array holds at the start. Null where a signal decides that. */
export function initialContents(module: Module, array: string): Contents | null {
  const words = new Map<number, Bit[]>();
  const settings = cellsOfType(module, '$meminit').filter((cell) => arrayOf(cell) === array);
  for (const cell of settings.sort((a, b) => numberIn(a, 'PRIORITY') - numberIn(b, 'PRIORITY'))) {
    const { ADDR, DATA, EN } = cell.connections;
    const [first, width] = [constantOf(ADDR), numberIn(cell, 'WIDTH')];
    if (first === null || DATA.some(isNet) || EN?.some(isNet)) return null;
    for (let at = 0; at * width < DATA.length; at++) {
      const old = words.get(Number(first) + at);
      const given = DATA.slice(at * width, (at + 1) * width);
      const word = given.map((bit, place) => (EN?.[place] === '0' ? (old?.[place] ?? 'x') : bit));
      words.set(Number(first) + at, word);
    }
  }
  return words;
}

/** Registers with an initial value and no driver. */
function constantRegisters(module: Module, mayFold: (name: string) => boolean): Map<number, Bit> {
  const { cells, netnames } = module;
  const values = new Map<number, Bit>();
  const initialised = Object.entries(netnames).filter(([, wire]) => wire.attributes?.init);
  if (initialised.length === 0) return values;
  const drivers = driversOf(module);
  const instances = Object.values(cells).filter(({ port_directions: known }) => !known);
  const foreign = new Set([
    ...portNets(module, portsOf(module, 'input', 'inout')),
    ...instances.flatMap(({ connections }) => Object.values(connections).flat()),
  ]);
  for (const [name, { bits, attributes }] of initialised) {
    const initial = [...String(attributes!.init)].reverse() as Bit[];
    bits.forEach((bit, at) => {
      const isUndriven = isNet(bit) && !drivers.has(bit) && !foreign.has(bit);
      if (isUndriven && isKnown(initial[at]) && mayFold(name)) values.set(bit, initial[at]);
    });
  }
  return values;
}

/**
 * Puts constants in the place of such words, where `mayFold` agrees, and lets equal reads of any
 * other array share one word. Gives the same module if there is nothing to do.
 */
export function foldArrays(
  module: Module,
  mayFold: (name: string, word?: readonly Bit[]) => boolean,
): Module {
  const written = new Set(cellsOfType(module, '$memwr').map(arrayOf));
  const contents = new Map<string, Contents | null>();
  const constantWord = (cell: Cell): readonly Bit[] | undefined => {
    const [array, address] = [arrayOf(cell), constantOf(cell.connections.ADDR)];
    if (written.has(array) || address === null) return undefined;
    const words = getOrInsert(contents, array, () => initialContents(module, array));
    const word = words?.get(Number(address));
    return word?.every(isKnown) && mayFold(array, cell.connections.DATA) ? word : undefined;
  };

  const replaced = constantRegisters(module, mayFold);
  const firstReads = new Map<string, readonly Bit[]>();
  const gone = new Set<Cell>();
  for (const cell of Object.values(module.cells).filter(isAsynchronousRead)) {
    const { ADDR, DATA } = cell.connections;
    const key = `${arrayOf(cell)} ${constantOf(ADDR) ?? `at ${ADDR.join()}`}`;
    const word = constantWord(cell) ?? firstReads.get(key);
    if (word?.length !== DATA.length) {
      firstReads.set(key, DATA);
      continue;
    }
    gone.add(cell);
    DATA.forEach((net, at) => isNet(net) && replaced.set(net, word[at]));
  }
  return replaced.size === 0 ? module : withReplacedNets(withoutCells(module, gone), replaced);
}
