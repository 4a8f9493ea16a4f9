// The nets that can be expected to vary independently, as an estimate of area assumes of each operand
// bit. A word that a few select lines choose from a table is not such: synthesis may fold its products.
import { getOrInsert } from '../../generators/collections.ts';
import {
  type Bit,
  type Cell,
  inputNetsOf,
  isNet,
  type Netlist,
  outputNetsOf,
  portNets,
  portsOf,
} from '../tools/yosys-json.ts';
import { isSubmodule } from './netlist/hierarchy.ts';

/** The ports whose words pass through a cell, unlike selects, enables and clocks. */
const DATA_PORTS = ['A', 'B', 'D', 'ADDR', 'RD_ADDR', 'WR_DATA'];

function dataNetsOf({ type, connections }: Cell): Set<number> {
  const isShift = /^\$s?sh/.test(type);
  const ports = DATA_PORTS.filter((port) => !(isShift && port === 'B'));
  return new Set(ports.flatMap((port) => connections[port]?.filter(isNet) ?? []));
}

/** For each module, the nets that are free in at least one of its instances. */
export function findFreeNets(
  { modules }: Netlist,
  roots: readonly string[],
): Map<string, Set<Bit>> {
  const free = new Map(Object.keys(modules).map((name) => [name, new Set<Bit>()]));
  const listeners = new Map<string, Map<Bit, (() => void)[]>>();
  const pending: [string, Bit][] = [];

  function mark(module: string, bit: Bit): void {
    if (!isNet(bit) || free.get(module)!.has(bit)) return;
    free.get(module)!.add(bit);
    pending.push([module, bit]);
  }

  function onFree(module: string, bit: Bit, action: () => void): void {
    const own = getOrInsert(listeners, module, () => new Map());
    getOrInsert(own, bit, (): (() => void)[] => []).push(action);
  }

  function connectInstance(module: string, { type, connections }: Cell): void {
    for (const [port, { direction, bits }] of Object.entries(modules[type].ports)) {
      connections[port]?.forEach((outer, at) => {
        if (direction === 'output') onFree(type, bits[at], () => mark(module, outer));
        else onFree(module, outer, () => mark(type, bits[at]));
      });
    }
  }

  /** A cell gives as many free bits as it takes. */
  function connectOperator(module: string, cell: Cell): void {
    const outputs = outputNetsOf(cell);
    let count = 0;
    for (const net of dataNetsOf(cell)) onFree(module, net, () => mark(module, outputs[count++]));
  }

  for (const [name, module] of Object.entries(modules)) {
    const { cells } = module;
    const writes = Object.values(cells).filter(({ type }) => type.startsWith('$memwr'));
    const written = new Set(writes.map(({ parameters }) => parameters?.MEMID));
    for (const cell of Object.values(cells)) {
      const { type, parameters, port_directions: directions } = cell;
      const isRam = type.startsWith('$memrd') && written.has(parameters?.MEMID);
      if (isSubmodule(cell, modules)) connectInstance(name, cell);
      else if (type.startsWith('$') && !isRam) connectOperator(name, cell);
      else for (const net of directions ? outputNetsOf(cell) : inputNetsOf(cell)) mark(name, net);
    }
    if (!roots.includes(name)) continue;
    for (const net of portNets(module, portsOf(module, 'input', 'inout'))) mark(name, net);
  }
  for (const [module, bit] of pending) {
    for (const action of listeners.get(module)?.get(bit) ?? []) action();
  }
  return free;
}
