// The cells of a library that a mapping may use, sorted by what they do.
import { InputError } from '../../../generators/errors.ts';
import { countOnes } from '../../../generators/numbers/digits.ts';
import { largest, sum } from '../../../generators/numbers/integers.ts';
import { namesIn, truthTableOf } from '../../liberty/expression.ts';
import type { Library, LibraryCell, Pin, TimingArc } from '../../liberty/library.ts';
import { lookUp, type Table } from '../../liberty/table.ts';
import { BUFFER, INVERTER, MOST_INPUTS } from '../../mapped/netlist.ts';
import { type FlipFlopCell, flipFlopUses, type Terminal } from './flip-flops.ts';

/** A combinational cell with one output. */
export interface Gate {
  readonly cell: LibraryCell;
  readonly inputs: readonly Pin[];
  readonly output: Pin;
  /** Bit i0 + 2 i1 + … is the output for the inputs i0, i1, … */
  readonly table: bigint;
}

export interface AdderCell {
  readonly cell: LibraryCell;
  readonly inputs: readonly Terminal[];
  readonly sum: Terminal;
  readonly carry: Terminal;
  /** With an inverter for each pin that is inverted. */
  readonly price: number;
}

/** One buffer cell, or two inverters in series. */
export type Buffer = readonly Gate[];

export interface Kit {
  readonly library: Library;
  /** The smallest first. */
  readonly gates: readonly Gate[];
  readonly inverter: Gate;
  readonly buffers: readonly Buffer[];
  readonly fullAdder: AdderCell | null;
  readonly halfAdder: AdderCell | null;
  readonly flipFlops: readonly FlipFlopCell[];
}

/** Names go into netlists and into ABC's files, where they must be no more than names. */
const PLAIN_NAME = /^[A-Za-z_]\w*$/;
/** Liberty has no attribute for delay and probe cells, and not every low-power cell has one. */
const NO_LOGIC_NAME = /(^|_)(clk|ck)?(dly|del)|probe|lpflow/i;

function isUsable(cell: LibraryCell): boolean {
  const isPlain = (pin: Pin): boolean =>
    pin.direction === 'internal' ||
    (pin.direction !== 'inout' && pin.threeState === null && PLAIN_NAME.test(pin.name));
  if (cell.dontUse || cell.special || cell.opaque || cell.area === 0) return false;
  return PLAIN_NAME.test(cell.name) && !NO_LOGIC_NAME.test(cell.name) && cell.pins.every(isPlain);
}

/** Of two with one area, the lighter load. */
function smallestFirst(a: LibraryCell, b: LibraryCell): number {
  const loadOf = ({ pins }: LibraryCell): number => sum(pins.map(({ capacitance }) => capacitance));
  return a.area - b.area || loadOf(a) - loadOf(b);
}

/** A gate for each output, or none unless they are all functions of a few inputs. */
function outputsOf(cell: LibraryCell): Gate[] {
  const inputs = cell.pins.filter(({ direction }) => direction === 'input');
  const outputs = cell.pins.filter(({ direction }) => direction === 'output');
  const names = inputs.map(({ name }) => name);
  const isKnown = (pin: Pin): boolean =>
    pin.function !== null && namesIn(pin.function).join() === names.toSorted().join();
  if (cell.sequential || names.length === 0 || names.length > MOST_INPUTS) return [];
  if (!outputs.every(isKnown)) return [];
  return outputs.map((output) => {
    return { cell, inputs, output, table: truthTableOf(output.function!, names) };
  });
}

/** The output that is a bit of the count of the inputs, of which `mask` inverts some. */
function findCountBit(outputs: readonly Gate[], mask: number, place: number): Terminal | null {
  for (const { inputs, output, table } of outputs) {
    const differences = Array.from({ length: 2 ** inputs.length }, (_, row) => {
      return (Number(table >> BigInt(row)) ^ (countOnes(row ^ mask) >> place)) & 1;
    });
    if (new Set(differences).size === 1)
      return { pin: output.name, inverted: differences[0] === 1 };
  }
  return null;
}

function adderUses(outputs: readonly Gate[], inverter: Gate): AdderCell[] {
  const [{ cell, inputs: pins }] = outputs;
  return Array.from({ length: 2 ** pins.length }).flatMap((_, mask) => {
    const [sum, carry] = [findCountBit(outputs, mask, 0), findCountBit(outputs, mask, 1)];
    if (sum === null || carry === null) return [];
    const inputs = pins.map(({ name }, at) => ({ pin: name, inverted: ((mask >> at) & 1) === 1 }));
    const inverters = [...inputs, sum, carry].filter(({ inverted }) => inverted).length;
    return { cell, inputs, sum, carry, price: cell.area + inverters * inverter.cell.area };
  });
}

function cheapestAdder(
  cells: readonly Gate[][],
  inputCount: number,
  inverter: Gate,
): AdderCell | null {
  const fitting = cells.filter(
    (outputs) => outputs.length === 2 && outputs[0].inputs.length === inputCount,
  );
  const uses = fitting.flatMap((outputs) => adderUses(outputs, inverter));
  return uses.sort((a, b) => a.price - b.price)[0] ?? null;
}

export function missingCell(library: Library, what: string): InputError {
  return new InputError(
    `The library ${JSON.stringify(library.name)} has no ${what} that can be used; give one in which such a cell has an area, a function and a plain name, and is not dont_use.`,
  );
}

export function kitOf(library: Library): Kit {
  const usable = [...library.cells.values()].filter(isUsable).sort(smallestFirst);
  const combinational = usable.map(outputsOf);
  const gates = combinational.filter((outputs) => outputs.length === 1).flat();
  const unaryGates = (wanted: bigint): Gate[] =>
    gates.filter(({ inputs, table }) => inputs.length === 1 && table === wanted);
  const [inverters, buffers] = [unaryGates(INVERTER), unaryGates(BUFFER)];
  const [inverter] = inverters;
  if (inverter === undefined) throw missingCell(library, 'inverter');
  if (
    !gates.some(({ inputs, table }) => inputs.length === 2 && countOnes(Number(table)) % 2 === 1)
  ) {
    throw missingCell(library, 'two-input AND, OR, NAND or NOR gate');
  }
  return {
    library,
    gates,
    inverter,
    buffers:
      buffers.length > 0
        ? buffers.map((gate) => [gate])
        : inverters.map((gate) => [inverter, gate]),
    fullAdder: cheapestAdder(combinational, 3, inverter),
    halfAdder: cheapestAdder(combinational, 2, inverter),
    flipFlops: usable.flatMap(flipFlopUses),
  };
}

export function delayTables(arcs: readonly TimingArc[]): Table[] {
  return arcs.flatMap(({ delay }) => [delay.rise, delay.fall]).filter((table) => table !== null);
}

/** The input of the smallest inverter, in pF. */
export function unitLoad({ inverter }: Kit): number {
  return inverter.inputs[0].capacitance;
}

/** How much slower the output gets with load, in ns for each pF, at the worst of its arcs. */
export function resistanceOf({ arcs }: Pin, kit: Kit): number {
  const [light, heavy] = [4 * unitLoad(kit), 32 * unitLoad(kit)];
  const slope = (table: Table): number =>
    (lookUp(table, { load: heavy }) - lookUp(table, { load: light })) / (heavy - light);
  return largest(delayTables(arcs).map(slope));
}

/** False for a library of areas alone, or with delays in another form than tables. */
export function hasTiming(kit: Kit): boolean {
  return unitLoad(kit) > 0 && resistanceOf(kit.inverter.output, kit) > 0;
}
