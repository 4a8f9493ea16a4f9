// Registers that only ever load one constant, as the operand register of a pipelined multiplier in
// the output of an HLS tool. Such a register is x until its first load, and Yosys drops it too.
import { type Bit, type Cell, constantOf, isNet, type Module } from '../../tools/yosys-json.ts';
import { driversOf, readersOf, withoutCells, withReplacedNets } from '../netlist/connectivity.ts';

interface Load {
  /** The clock, and the enable if there is one. */
  readonly when: string;
  readonly isEnabled: boolean;
  readonly data: readonly Bit[];
}

function loadOf(cell: Cell | undefined, drivers: ReadonlyMap<number, Cell>): Load | undefined {
  if (cell?.type !== '$dff') return undefined;
  const { CLK, D, Q } = cell.connections;
  const clock = `${CLK[0]} ${cell.parameters?.CLK_POLARITY}`;
  const selector = drivers.get(D[0] as number);
  if (selector?.type !== '$mux') return { when: clock, isEnabled: false, data: D };
  const { A, B, S, Y } = selector.connections;
  const holds = String(Y) === String(D) && String(A) === String(Q);
  return holds ? { when: `${clock} ${S[0]}`, isEnabled: true, data: B } : undefined;
}

/**
 * On a chip that starts at zero, a register with an enable may stay zero for long, and its design
 * may rely on that. It makes no difference where the other factor is loaded with it, and so is zero too.
 */
function isLoadedWithItsPartners(
  { connections: { D, Q } }: Cell,
  { when }: Load,
  drivers: ReadonlyMap<number, Cell>,
  readers: ReadonlyMap<number, readonly Cell[]>,
): boolean {
  const others = Q.flatMap((net) => readers.get(net as number) ?? []);
  return [...new Set(others)].every((reader) => {
    if (reader === drivers.get(D[0] as number)) return true;
    const { A, B } = reader.connections;
    if (reader.type !== '$mul') return false;
    return [...A, ...B]
      .filter(isNet)
      .every((net) => loadOf(drivers.get(net), drivers)?.when === when);
  });
}

/** Gives the same module if it has no such register for which `isWanted` holds. */
export function foldRegisters(module: Module, isWanted: (word: readonly Bit[]) => boolean): Module {
  const [drivers, readers] = [driversOf(module), readersOf(module)];
  const wires = Object.values(module.netnames);
  const fixed = wires.filter(({ attributes }) => attributes?.init || attributes?.keep);
  const isFixed = new Set([...fixed, ...Object.values(module.ports)].flatMap(({ bits }) => bits));
  const replaced = new Map<number, Bit>();
  const gone = new Set<Cell>();
  for (const cell of Object.values(module.cells)) {
    const load = loadOf(cell, drivers);
    if (!load || constantOf(load.data) === null) continue;
    const { Q } = cell.connections;
    if (Q.some((net) => isFixed.has(net)) || !isWanted(Q)) continue;
    if (load.isEnabled && !isLoadedWithItsPartners(cell, load, drivers, readers)) continue;
    Q.forEach((net, at) => replaced.set(net as number, load.data[at]));
    gone.add(cell);
  }
  return gone.size === 0 ? module : withReplacedNets(withoutCells(module, gone), replaced);
}
