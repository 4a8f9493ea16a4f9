// The capacitance on each net, in pF: that of its pins. As in the timing, wires have none.
import type { Library, LibraryCell, Pin, RiseFall } from '../liberty/library.ts';
import type { Circuit } from './circuit.ts';

export type PerNet = RiseFall<Float64Array>;
export const EDGES = ['rise', 'fall'] as const;
export type Edge = (typeof EDGES)[number];

/** What each output bit feeds: the data pin of the library's smallest plain flip-flop. */
export function outputRegister({ cells }: Library): { cell: LibraryCell; pin: Pin } | null {
  const usable = [...cells.values()].filter((cell) => !cell.dontUse && !cell.special);
  for (const cell of usable.sort((a, b) => a.area - b.area)) {
    const data = cell.flipFlop?.data;
    const pin = cell.pins.find(({ name }) => data?.kind === 'name' && name === data.name);
    if (pin !== undefined) return { cell, pin };
  }
  return null;
}

export function loadsOf({ netCount, parts, outputs }: Circuit, library: Library): PerNet {
  const loads = { rise: new Float64Array(netCount), fall: new Float64Array(netCount) };
  const connect = ({ edgeCapacitance }: Pin, net: number): void => {
    for (const edge of EDGES) loads[edge][net] += edgeCapacitance[edge];
  };
  for (const { cell, nets } of parts) {
    for (const pin of cell.pins) if (pin.direction !== 'internal') connect(pin, nets[pin.name]);
  }
  const register = outputRegister(library);
  if (register !== null) for (const net of outputs.flat()) connect(register.pin, net);
  return loads;
}
