// The cells of a mapped design, and the nets between them.
import { UnsupportedNetlist } from '../errors.ts';
import type { HdlDesign, Port } from '../hdl-design.ts';
import type { Library, LibraryCell, Pin } from '../liberty/library.ts';
import { netOf } from '../simulate/read-netlist.ts';
import { firstFreeNet, type Module } from '../tools/yosys-json.ts';

/** More admits wider cells, and each input doubles a cell's table of states. */
const MOST_CELL_INPUTS = 14;

export interface Instance {
  readonly name: string;
  readonly cell: LibraryCell;
  /** Of every input and output, by the pin's name. */
  readonly nets: Readonly<Record<string, number>>;
}

export interface Wiring {
  /** Yosys's nets, and then one for each pin that is left open. */
  readonly netCount: number;
  readonly instances: readonly Instance[];
  readonly clock: number | null;
  readonly inputs: readonly (readonly number[])[];
  readonly outputs: readonly (readonly number[])[];
}

export function unsupported(what: string): UnsupportedNetlist {
  return new UnsupportedNetlist(`The netlist simulator cannot run ${what}.`);
}

export function pinsOf(cell: LibraryCell, direction: Pin['direction']): Pin[] {
  return cell.pins.filter((pin) => pin.direction === direction);
}

function unsupportedFeature(cell: LibraryCell): string | null {
  if (cell.latch !== null) return 'a latch';
  if (cell.opaque) return 'a cell with buses, a state table or several stored bits';
  if (cell.pins.some((pin) => pin.threeState !== null || pin.direction === 'inout')) {
    return 'a three-state cell';
  }
  if (pinsOf(cell, 'output').some((pin) => pin.function === null)) return 'a black box';
  const inputs = pinsOf(cell, 'input').length;
  return inputs > MOST_CELL_INPUTS ? `a cell of more than ${MOST_CELL_INPUTS} inputs` : null;
}

function runnableCell(type: string, library: Library): LibraryCell {
  const cell = library.cells.get(type);
  if (cell === undefined) throw unsupported(`${type}, which is no cell of ${library.name}`);
  const obstacle = unsupportedFeature(cell);
  if (obstacle !== null) throw unsupported(`${type}, ${obstacle}`);
  return cell;
}

export function wiringOf(module: Module, design: HdlDesign, library: Library): Wiring {
  let netCount = firstFreeNet(module);
  const instances: Instance[] = [];
  for (const [name, { type, connections }] of Object.entries(module.cells)) {
    if (type === '$scopeinfo') continue;
    const cell = runnableCell(type, library);
    const nets: Record<string, number> = {};
    for (const pin of cell.pins) {
      if (pin.direction === 'internal') continue;
      const bit = connections[pin.name]?.at(0);
      const open = bit === undefined || (pin.direction === 'output' && typeof bit !== 'number');
      nets[pin.name] = open ? netCount++ : netOf(bit);
    }
    instances.push({ name, cell, nets });
  }
  const netsOf = ({ name }: Pick<Port, 'name'>): number[] => module.ports[name].bits.map(netOf);
  return {
    netCount,
    instances,
    clock: design.clock === null ? null : netsOf({ name: design.clock })[0],
    inputs: design.inputs.map(netsOf),
    outputs: design.outputs.map(netsOf),
  };
}
