// The capacitance on each net, in pF.
import type { Cell, Library, Pin, RiseFall, WireLoad } from '../liberty/library.ts';
import type { Circuit } from './circuit.ts';

export type PerNet = RiseFall<Float64Array>;
export const EDGES = ['rise', 'fall'] as const;
export type Edge = (typeof EDGES)[number];

/** What each output bit feeds: the data pin of the library's smallest plain flip-flop. */
export function outputRegister({ cells }: Library): { cell: Cell; pin: Pin } | null {
  const usable = [...cells.values()].filter((cell) => !cell.dontUse && !cell.special);
  for (const cell of usable.sort((a, b) => a.area - b.area)) {
    const data = cell.flipFlop?.data;
    const pin = cell.pins.find(({ name }) => data?.kind === 'name' && name === data.name);
    if (pin !== undefined) return { cell, pin };
  }
  return null;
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
  const connect = ({ direction, edgeCapacitance }: Pin, net: number): void => {
    for (const edge of EDGES) loads[edge][net] += edgeCapacitance[edge];
    if (direction === 'input') fanouts[net]++;
  };
  for (const { cell, nets } of parts) {
    for (const pin of cell.pins) if (pin.direction !== 'internal') connect(pin, nets[pin.name]);
  }
  const register = outputRegister(library);
  if (register !== null) for (const net of outputs.flat()) connect(register.pin, net);

  const { wireLoad } = library;
  if (wireLoad === null) return loads;
  fanouts.forEach((fanout, net) => {
    for (const edge of EDGES) loads[edge][net] += wireCapacitance(wireLoad, fanout);
  });
  return loads;
}
