// Buffers every net that loads its driver too much. ABC cannot: it sees neither the adder cells nor
// the flip-flops.
import { getOrInsert } from '../../../generators/collections.ts';
import { sum } from '../../../generators/numbers/integers.ts';
import { namesIn } from '../../liberty/expression.ts';
import type { LibraryCell, Pin } from '../../liberty/library.ts';
import { type Bit, isNet } from '../../tools/yosys-json.ts';
import { type Buffer, hasTiming, type Kit, resistanceOf, unitLoad } from './kit.ts';
import type { CellNetlist, PlacedCell } from './netlist.ts';
import { plainFlipFlop } from './registers.ts';

interface Sink {
  readonly placed: PlacedCell;
  readonly pin: Pin;
}

interface RatedBuffer {
  readonly buffer: Buffer;
  readonly input: Pin;
  readonly area: number;
  /** The load that it may drive. */
  readonly capacity: number;
}

function isClockPin({ flipFlop }: LibraryCell, { name }: Pin): boolean {
  return flipFlop?.clock ? namesIn(flipFlop.clock).includes(name) : false;
}

function loadOf(sinks: readonly Sink[]): number {
  return sum(sinks.map(({ pin }) => pin.capacitance));
}

/** A clock tree is the layout's business, so clock pins are left out. */
function findConnections({ cells }: CellNetlist): {
  drivers: Map<Bit, Pin>;
  sinks: Map<Bit, Sink[]>;
} {
  const drivers = new Map<Bit, Pin>();
  const sinks = new Map<Bit, Sink[]>();
  for (const placed of cells) {
    for (const pin of placed.cell.pins) {
      const net = placed.nets.get(pin.name);
      if (!isNet(net) || isClockPin(placed.cell, pin)) continue;
      if (pin.direction === 'output') drivers.set(net, pin);
      else getOrInsert(sinks, net, () => []).push({ placed, pin });
    }
  }
  return { drivers, sinks };
}

/** The smallest buffer that ends the overload, or else the one that relieves most for its area. */
function chooseBuffer(buffers: readonly RatedBuffer[], overload: number): RatedBuffer {
  const relief = ({ capacity, input }: RatedBuffer): number => capacity - input.capacitance;
  const mostEfficient = buffers.reduce((best, other) =>
    relief(other) / other.area > relief(best) / best.area ? other : best,
  );
  const enough = buffers.filter((buffer) => relief(buffer) >= overload);
  return enough.sort((a, b) => a.area - b.area)[0] ?? mostEfficient;
}

/** As many as the capacity bears, but two at least, so that the net's sinks always get fewer. */
function takeSinks(sinks: Sink[], capacity: number): Sink[] {
  let count = 2;
  while (count < sinks.length && loadOf(sinks.slice(0, count + 1)) <= capacity) count++;
  return sinks.splice(0, count);
}

/** Input ports count as the outputs of flip-flops. */
function portDriverOf(kit: Kit): Pin {
  const use = plainFlipFlop(kit);
  return use?.cell.pins.find(({ name }) => name === use.output.pin) ?? kit.inverter.output;
}

export function bufferNets(netlist: CellNetlist, kit: Kit, mostFanOut: number): void {
  if (!hasTiming(kit)) return;
  const mostDelay = mostFanOut * unitLoad(kit) * resistanceOf(kit.inverter.output, kit);
  const capacities = new Map<Pin, number>();
  const capacityOf = (pin: Pin): number =>
    getOrInsert(capacities, pin, () =>
      Math.min(mostDelay / Math.max(resistanceOf(pin, kit), 0), pin.maxCapacitance || Infinity),
    );
  const buffers = kit.buffers.map((buffer) => ({
    buffer,
    input: buffer[0].inputs[0],
    area: sum(buffer.map(({ cell }) => cell.area)),
    capacity: capacityOf(buffer[buffer.length - 1].output),
  }));

  const portDriver = portDriverOf(kit);
  const { drivers, sinks: sinksByNet } = findConnections(netlist);
  for (const [net, sinks] of sinksByNet) {
    const capacity = capacityOf(drivers.get(net) ?? portDriver);
    // New buffers queue up behind the sinks, so that a tree grows level by level.
    while (sinks.length > 1 && loadOf(sinks) > capacity) {
      const chosen = chooseBuffer(buffers, loadOf(sinks) - capacity);
      const branch = netlist.newNet();
      for (const { placed, pin } of takeSinks(sinks, chosen.capacity))
        placed.nets.set(pin.name, branch);
      sinks.push({ placed: netlist.addBuffer(chosen.buffer, net, branch), pin: chosen.input });
    }
  }
}
