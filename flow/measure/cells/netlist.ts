// A netlist of library cells, while it is being built.
import type { Cell, Library } from '../../liberty/library.ts';
import type { YosysBit, YosysCell, YosysModule } from '../../tools/yosys.ts';
import type { Buffer } from './kit.ts';

export interface PlacedCell {
  readonly cell: Cell;
  /** By the name of the pin. */
  readonly nets: Map<string, YosysBit>;
}

function yosysCellOf({ cell, nets }: PlacedCell): YosysCell {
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
  readonly ports = new Map<string, { direction: string; bits: YosysBit[] }>();
  private readonly library: Library;
  private freeNet: number;

  constructor(library: Library, firstFreeNet: number) {
    this.library = library;
    this.freeNet = firstFreeNet;
  }

  newNet(): number {
    return this.freeNet++;
  }

  add(type: string, nets: Iterable<readonly [pin: string, net: YosysBit]>): PlacedCell {
    const placed = { cell: this.library.cells.get(type)!, nets: new Map(nets) };
    this.cells.push(placed);
    return placed;
  }

  /** Gives its first cell. */
  addBuffer(buffer: Buffer, from: YosysBit, to: YosysBit): PlacedCell {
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
  toModule(): YosysModule {
    const numbers = new Map<YosysBit, number>();
    const renumber = (net: YosysBit): YosysBit => {
      if (typeof net !== 'number') return net;
      // Yosys numbers nets from 2, to keep them apart from the constants.
      if (!numbers.has(net)) numbers.set(net, numbers.size + 2);
      return numbers.get(net)!;
    };
    const ports = [...this.ports].map(([name, { direction, bits }]) => [
      name,
      { direction, bits: bits.map(renumber) },
    ]);
    const cells = this.cells.map(({ cell, nets }, index) => {
      const renumbered = new Map([...nets].map(([pin, net]) => [pin, renumber(net)]));
      return [`$${index}`, yosysCellOf({ cell, nets: renumbered })];
    });
    return { ports: Object.fromEntries(ports), cells: Object.fromEntries(cells), netnames: {} };
  }
}
