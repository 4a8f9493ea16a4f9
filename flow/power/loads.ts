// The capacitance on each net, in pF.
import type { Library, RiseFall, WireLoad } from '../liberty/library.ts';
import type { Circuit } from './circuit.ts';

export type PerNet = RiseFall<Float64Array>;
export const EDGES = ['rise', 'fall'] as const;
export type Edge = (typeof EDGES)[number];

/** Each output bit feeds a register: the data pin of the library's smallest plain flip-flop. */
export function outputLoad({ cells }: Library): number {
  const registers = [...cells.values()].filter((cell) => !cell.dontUse && !cell.special);
  for (const { flipFlop, pins } of registers.sort((a, b) => a.area - b.area)) {
    const data = flipFlop?.data;
    const pin = data?.kind === 'name' ? pins.find(({ name }) => name === data.name) : undefined;
    if (pin !== undefined) return pin.capacitance;
  }
  return 0;
}

function wireCapacitance({ points, slope }: WireLoad, fanout: number): number {
  if (fanout === 0 || points.length === 0) return 0;
  const below = points.findLast((point) => point.fanout <= fanout);
  const above = points.find((point) => point.fanout > fanout);
  if (below === undefined || above === undefined) {
    const nearest = (below ?? above)!;
    return Math.max(0, nearest.capacitance + (fanout - nearest.fanout) * slope);
  }
  const share = (fanout - below.fanout) / (above.fanout - below.fanout);
  return below.capacitance + share * (above.capacitance - below.capacitance);
}

export function loadsOf({ netCount, parts, outputs }: Circuit, library: Library): PerNet {
  const loads = { rise: new Float64Array(netCount), fall: new Float64Array(netCount) };
  const fanouts = new Int32Array(netCount);
  const add = (net: number, rise: number, fall = rise): void => {
    loads.rise[net] += rise;
    loads.fall[net] += fall;
  };
  for (const { cell, nets } of parts) {
    for (const { name, direction, edgeCapacitance } of cell.pins) {
      if (direction === 'internal') continue;
      add(nets[name], edgeCapacitance.rise, edgeCapacitance.fall);
      if (direction === 'input') fanouts[nets[name]]++;
    }
  }
  const register = outputLoad(library);
  for (const net of outputs.flat()) {
    add(net, register);
    fanouts[net]++;
  }
  const { wireLoad } = library;
  if (wireLoad !== null)
    fanouts.forEach((count, net) => add(net, wireCapacitance(wireLoad, count)));
  return loads;
}
