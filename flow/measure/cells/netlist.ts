// A netlist of library cells, while it is being built.
import { getOrInsert } from '../../../generators/collections.ts';
import type { Library, LibraryCell } from '../../liberty/library.ts';
import {
  type Bit,
  type Cell,
  FIRST_NET,
  isNet,
  type Module,
  type Wire,
} from '../../tools/yosys-json.ts';
import type { Buffer } from './kit.ts';

export interface PlacedCell {
  readonly cell: LibraryCell;
  /** By the name of the pin. */
  readonly nets: Map<string, Bit>;
}

function yosysCellOf({ cell, nets }: PlacedCell): Cell {
  const pins = cell.pins.filter(({ name }) => nets.has(name));
  return {
    type: cell.name,
    parameters: {},
    port_directions: Object.fromEntries(pins.map(({ name, direction }) => [name, direction])),
    connections: Object.fromEntries(pins.map(({ name }) => [name, [nets.get(name)!]])),
  };
}

export class CellNetlist {
  readonly cells: PlacedCell[] = [];
  readonly ports = new Map<string, { direction: string; bits: Bit[] }>();
  readonly wires = new Map<string, Wire>();
  private readonly library: Library;
  private freeNet: number;

  constructor(library: Library, firstFreeNet: number) {
    this.library = library;
    this.freeNet = firstFreeNet;
  }

  newNet(): number {
    return this.freeNet++;
  }

  add(type: string, nets: Iterable<readonly [pin: string, net: Bit]>): PlacedCell {
    const placed = { cell: this.library.cells.get(type)!, nets: new Map(nets) };
    this.cells.push(placed);
    return placed;
  }

  /** Gives its first cell. */
  addBuffer(buffer: Buffer, from: Bit, to: Bit): PlacedCell {
    const nets = [from, ...buffer.slice(1).map(() => this.newNet()), to];
    const stages = buffer.map(({ cell, inputs, output }, at) =>
      this.add(cell.name, [
        [inputs[0].name, nets[at]],
        [output.name, nets[at + 1]],
      ]),
    );
    return stages[0];
  }

  /** With its nets numbered without gaps. */
  toModule(): Module {
    const numbers = new Map<Bit, number>();
    const renumber = (net: Bit): Bit =>
      isNet(net) ? getOrInsert(numbers, net, () => FIRST_NET + numbers.size) : net;
    const ports = [...this.ports].map(([name, { direction, bits }]) => [
      name,
      { direction, bits: bits.map(renumber) },
    ]);
    const cells = this.cells.map(({ cell, nets }, index) => {
      const renumbered = new Map([...nets].map(([pin, net]) => [pin, renumber(net)]));
      return [`$${index}`, yosysCellOf({ cell, nets: renumbered })];
    });
    const wires = [...this.wires].map(([name, wire]) => [
      name,
      { ...wire, bits: wire.bits.map((net) => numbers.get(net) ?? 'x') },
    ]);
    return {
      ports: Object.fromEntries(ports),
      cells: Object.fromEntries(cells),
      netnames: Object.fromEntries(wires),
    };
  }
}
