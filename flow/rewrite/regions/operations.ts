// A module's linear cells, with their operands traced back through inversions and constant shifts.
import { LIMITS } from '../../../generators/limits.ts';
import {
  type Bit,
  type Cell,
  firstFreeNet,
  isNet,
  isSet,
  type Module,
  observedWires,
} from '../../tools/yosys-json.ts';

/** 0 and 1 are the constants. Any other is twice a net's number, plus 2, plus 1 for its inverse. */
export type Literal = number;

/** Stands for x and z. */
const UNKNOWN = -1;
const NONE = -1;
const SEVERAL = -2;

const ARITHMETIC = new Set(['$add', '$sub', '$neg', '$mul']);
const SHIFTS = new Set(['$shl', '$sshl', '$shr', '$sshr']);
const ONE_OPERAND = new Set(['$neg', '$not', '$pos']);

export function isConstant(literal: Literal): boolean {
  return literal < 2;
}

export function literalOf(net: number): Literal {
  return 2 * net + 2;
}

export function netOf(literal: Literal): number {
  return (literal >> 1) - 1;
}

export interface Operand {
  readonly port: string;
  /** Extended or cut to the width of the result. */
  readonly literals: readonly Literal[];
  readonly factor: bigint;
}

export interface NamedCell {
  readonly name: string;
  readonly cell: Cell;
  /** Above that of each linear cell that it reads. */
  readonly rank: number;
}

/** A cell whose result is the sum of its operands times their factors, modulo its width. */
export interface Operation extends NamedCell {
  readonly nets: readonly number[];
  readonly signed: boolean;
  readonly operands: readonly Operand[];
}

/** For each reader of an operation, the number of low bits that it may depend on. */
export type Reads = Map<object, number>;

export interface LinearCells {
  readonly netCount: number;
  /** In the order of their ranks. */
  readonly operations: readonly Operation[];
  /** By ports, by kept wires and by every cell that is no operation. */
  readonly reads: ReadonlyMap<Operation, Reads>;
  driverOf(net: number): Operation | undefined;
  /** A net's place in the result of its driver. */
  indexOf(net: number): number;
  /** The inversion, buffer or constant shift that drives a net. */
  wiringOf(net: number): NamedCell | undefined;
}

function inputPortsOf({ type }: Cell): string[] {
  return ONE_OPERAND.has(type) ? ['A'] : ['A', 'B'];
}

export function inputBitsOf(cell: Cell): Bit[] {
  const { A, B } = cell.connections;
  return ONE_OPERAND.has(cell.type) ? [...A] : A.concat(B);
}

function mayBeLinear(cell: Cell): boolean {
  const { type, connections, attributes } = cell;
  if (!ARITHMETIC.has(type) && !SHIFTS.has(type) && !ONE_OPERAND.has(type)) return false;
  const isComplete = [...inputPortsOf(cell), 'Y'].every((port) => connections[port]?.length > 0);
  if (!isComplete || isSet(attributes, 'keep')) return false;
  const { Y } = connections;
  return Y.length <= LIMITS.constantBits && Y.every(isNet);
}

function isSigned(cell: Cell): boolean {
  const ports = SHIFTS.has(cell.type) ? ['A'] : inputPortsOf(cell);
  return ports.every((port) => isSet(cell.parameters, `${port}_SIGNED`));
}

function resize(literals: Literal[], width: number, signed: boolean): Literal[] {
  const resized = literals.slice(0, width);
  while (resized.length < width) resized.push(signed ? literals[literals.length - 1] : 0);
  return resized;
}

function valueOf(literals: readonly Literal[]): bigint | null {
  if (!literals.every((literal) => literal === 0 || literal === 1)) return null;
  return BigInt(`0b${literals.toReversed().join('')}`);
}

/** Null for a shift by a signal. */
function rewire(cell: Cell, a: Literal[], b: Literal[]): Literal[] | null {
  const { type, connections } = cell;
  const width = connections.Y.length;
  const signed = isSigned(cell);
  if (type === '$pos') return resize(a, width, signed);
  if (type === '$not') return resize(a, width, signed).map((bit) => (bit < 0 ? bit : bit ^ 1));
  const amount = valueOf(b);
  if (amount === null || isSet(cell.parameters, 'B_SIGNED')) return null;
  const whole = resize(a, Math.max(width, a.length), signed);
  const by = type.endsWith('l') ? -Number(amount) : Number(amount);
  const above = type === '$sshr' && signed ? a[a.length - 1] : 0;
  return connections.Y.map((_, at) => (at + by < 0 ? 0 : (whole[at + by] ?? above)));
}

/** Null where an x spoils the result, and for a product of two signals. */
function operandsOf(cell: Cell, a: Literal[], b: Literal[]): Operand[] | null {
  if (a.includes(UNKNOWN) || b.includes(UNKNOWN)) return null;
  const width = cell.connections.Y.length;
  const signed = isSigned(cell);
  const first = resize(a, width, signed);
  if (cell.type === '$neg') return [{ port: 'A', literals: first, factor: -1n }];
  const second = resize(b, width, signed);
  if (cell.type !== '$mul') {
    return [
      { port: 'A', literals: first, factor: 1n },
      { port: 'B', literals: second, factor: cell.type === '$add' ? 1n : -1n },
    ];
  }
  const secondValue = valueOf(second);
  const [port, literals, factor] =
    secondValue === null ? ['B', second, valueOf(first)] : ['A', first, secondValue];
  return factor === null ? null : [{ port, literals, factor: BigInt.asIntN(width, factor) }];
}

/** For each net, the number of the cell that drives it. */
function findDrivers({ ports }: Module, cells: readonly Cell[], netCount: number): Int32Array {
  const drivers = new Int32Array(netCount).fill(NONE);
  const drive = (bits: readonly Bit[], driver: number): void => {
    for (const bit of bits) {
      if (isNet(bit)) drivers[bit] = drivers[bit] === NONE ? driver : SEVERAL;
    }
  };
  for (const { direction, bits } of Object.values(ports)) {
    if (direction !== 'output') drive(bits, SEVERAL);
  }
  cells.forEach(({ type, connections, port_directions: directions = {} }, index) => {
    for (const port in connections) {
      const usual = port === 'Y' && type.startsWith('$') ? 'output' : 'input';
      if ((directions[port] ?? usual) !== 'input') drive(connections[port], index);
    }
  });
  return drivers;
}

/** The cells that may be linear, each after those that it reads. A loop of them is left out. */
function inOrder(cells: readonly Cell[], drivers: Int32Array): number[] {
  const isCandidate = cells.map(
    (cell, index) =>
      mayBeLinear(cell) && cell.connections.Y.every((net) => drivers[net as number] === index),
  );
  const readers = cells.map((): number[] => []);
  const waiting = new Int32Array(cells.length);
  const order: number[] = [];
  cells.forEach((cell, index) => {
    if (!isCandidate[index]) return;
    for (const bit of inputBitsOf(cell)) {
      const driver = isNet(bit) ? drivers[bit] : NONE;
      if (driver < 0 || !isCandidate[driver] || readers[driver].at(-1) === index) continue;
      readers[driver].push(index);
      waiting[index]++;
    }
    if (waiting[index] === 0) order.push(index);
  });
  for (const index of order) {
    for (const reader of readers[index]) if (--waiting[reader] === 0) order.push(reader);
  }
  return order;
}

/** Notes that `reader` depends on a net, if an operation drives it. */
export function noteRead(
  linear: Pick<LinearCells, 'driverOf' | 'indexOf'>,
  reads: ReadonlyMap<Operation, Reads>,
  reader: object,
  net: number,
): void {
  const driver = linear.driverOf(net);
  const known = driver && reads.get(driver);
  known?.set(reader, Math.max(known.get(reader) ?? 0, linear.indexOf(net) + 1));
}

function findReads(
  module: Module,
  linear: Omit<LinearCells, 'reads'>,
  otherCells: readonly Cell[],
): Map<Operation, Reads> {
  const reads = new Map(linear.operations.map((operation) => [operation, new Map() as Reads]));
  const stayingWiring = new Set<NamedCell>();
  const read = (reader: object, bits: readonly Bit[]): void => {
    for (const bit of bits) {
      if (!isNet(bit)) continue;
      const wiring = linear.wiringOf(bit);
      if (wiring) stayingWiring.add(wiring);
      else noteRead(linear, reads, reader, bit);
    }
  };
  for (const wire of observedWires(module)) read(wire, wire.bits);
  for (const cell of otherCells) {
    for (const bits of Object.values(cell.connections)) read(cell, bits);
  }
  for (const { cell } of stayingWiring) read(cell, inputBitsOf(cell));
  return reads;
}

export function findLinearCells(module: Module): LinearCells {
  const names = Object.keys(module.cells);
  const cells = Object.values(module.cells);
  const netCount = firstFreeNet(module, Object.values(module.netnames));
  const drivers = findDrivers(module, cells, netCount);
  const places = new Uint16Array(netCount);
  const sources = new Int32Array(netCount).map((_, net) => literalOf(net));
  const trace = (bit: Bit): Literal => (isNet(bit) ? sources[bit] : ['0', '1'].indexOf(bit));
  const operationAt = new Array<Operation | undefined>(cells.length).fill(undefined);
  const wiringAt = new Array<NamedCell | undefined>(cells.length).fill(undefined);
  const operations: Operation[] = [];

  inOrder(cells, drivers).forEach((index, rank) => {
    const [name, cell] = [names[index], cells[index]];
    const [a, b = []] = inputPortsOf(cell).map((port) => cell.connections[port].map(trace));
    const nets = cell.connections.Y as readonly number[];
    if (ARITHMETIC.has(cell.type)) {
      const operands = operandsOf(cell, a, b);
      if (operands === null) return;
      operationAt[index] = { name, cell, rank, nets, signed: isSigned(cell), operands };
      operations.push(operationAt[index]);
      nets.forEach((net, at) => (places[net] = at));
    } else {
      const literals = rewire(cell, a, b);
      if (literals === null) return;
      wiringAt[index] = { name, cell, rank };
      nets.forEach((net, at) => (sources[net] = literals[at]));
    }
  });

  const linear: Omit<LinearCells, 'reads'> = {
    netCount,
    operations,
    driverOf: (net) => (drivers[net] < 0 ? undefined : operationAt[drivers[net]]),
    indexOf: (net) => places[net],
    wiringOf: (net) => (drivers[net] < 0 ? undefined : wiringAt[drivers[net]]),
  };
  const otherCells = cells.filter((_, index) => !operationAt[index] && !wiringAt[index]);
  return { ...linear, reads: findReads(module, linear, otherCells) };
}
