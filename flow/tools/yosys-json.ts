// Yosys's JSON netlist, as far as the flow reads it. Fields that it does not know are passed on.
import type { Port } from '../hdl-design.ts';

/** The number of a net, or a constant. */
export type Bit = number | '0' | '1' | 'x' | 'z';

/** A number is mostly a string of binary digits. */
export type Values = Readonly<Record<string, string | number>>;

export interface Cell {
  readonly hide_name?: number;
  readonly type: string;
  readonly parameters?: Values;
  readonly attributes?: Values;
  readonly port_directions?: Readonly<Record<string, string>>;
  /** Bits come lowest first. */
  readonly connections: Readonly<Record<string, readonly Bit[]>>;
}

export interface Wire {
  readonly hide_name?: number;
  readonly bits: readonly Bit[];
  readonly signed?: number;
  readonly offset?: number;
  readonly upto?: number;
  readonly attributes?: Values;
}

export interface Memory {
  readonly attributes?: Values;
  readonly start_offset?: number;
}

export interface Module {
  readonly attributes?: Values;
  readonly ports: Readonly<Record<string, Wire & { readonly direction: string }>>;
  readonly cells: Readonly<Record<string, Cell>>;
  readonly netnames: Readonly<Record<string, Wire>>;
  readonly memories?: Readonly<Record<string, Memory>>;
}

export interface Netlist {
  readonly modules: Readonly<Record<string, Module>>;
}

export const TRUE = '1'.padStart(32, '0');
/** Yosys numbers nets from here, to keep them apart from the constants. */
export const FIRST_NET = 2;
/** Of Yosys's own registers and memories. */
export const CLOCK_PINS = ['CLK', 'WR_CLK', 'RD_CLK'];

export function isNet(bit: Bit | undefined): bit is number {
  return typeof bit === 'number';
}

export function isKnown(bit: Bit): boolean {
  return bit === '0' || bit === '1';
}

/** Null unless each bit is 0 or 1. */
export function constantOf(bits: readonly Bit[]): bigint | null {
  return bits.every(isKnown) ? BigInt(`0b0${bits.toReversed().join('')}`) : null;
}

export function constantBits(value: bigint, width: number): Bit[] {
  return Array.from({ length: width }, (_, at) => ((value >> BigInt(at)) & 1n ? '1' : '0'));
}

export function parameterOf({ parameters }: Cell, name: string): string | undefined {
  return parameters?.[name]?.toString();
}

export function isSet(values: Values | undefined, name: string): boolean {
  const value = values?.[name];
  return typeof value === 'string' ? /[^0]/.test(value) : Boolean(value);
}

export function isBlackBox({ attributes }: Module): boolean {
  return isSet(attributes, 'blackbox') || isSet(attributes, 'whitebox');
}

/** A pin of unknown direction counts as an input. */
export function isOutputPin({ port_directions: directions, type }: Cell, pin: string): boolean {
  return directions ? directions[pin] === 'output' : pin === 'Y' && type.startsWith('$');
}

/** The connected pins that are outputs, or all the others. */
export function pinsOf(cell: Cell, side: 'input' | 'output'): string[] {
  return Object.keys(cell.connections).filter(
    (pin) => cell.connections[pin].length > 0 && isOutputPin(cell, pin) === (side === 'output'),
  );
}

export function inputNetsOf(cell: Cell): number[] {
  return pinsOf(cell, 'input').flatMap((pin) => cell.connections[pin].filter(isNet));
}

export function outputNetsOf(cell: Cell): number[] {
  return pinsOf(cell, 'output').flatMap((pin) => cell.connections[pin].filter(isNet));
}

/** The ports that have one of these directions. */
export function portsOf({ ports }: Module, ...directions: string[]): Port[] {
  return Object.entries(ports)
    .filter(([, { direction }]) => directions.includes(direction))
    .map(([name, { bits }]) => ({ name, width: bits.length }));
}

/** The nets on some ports, or on all. */
export function portNets({ ports }: Module, some?: readonly Port[]): number[] {
  const names = some?.map(({ name }) => name) ?? Object.keys(ports);
  return names.flatMap((name) => ports[name].bits.filter(isNet));
}

/** A net is listed once for each port and each input pin that it is on. */
export function netsRead(module: Module): number[] {
  return [...portNets(module), ...Object.values(module.cells).flatMap(inputNetsOf)];
}

/** The ports, and the wires with the attribute keep: these must keep their values. */
export function observedWires({ ports, netnames }: Module): Wire[] {
  const kept = Object.values(netnames).filter(({ attributes }) => isSet(attributes, 'keep'));
  return [...Object.values(ports), ...kept];
}

/** Above every net that is on a port, on a cell or on one of `wires`. */
export function firstFreeNet({ ports, cells }: Module, wires: readonly Wire[] = []): number {
  let free = FIRST_NET;
  const meet = (bits: readonly Bit[]): void => {
    for (const bit of bits) if (isNet(bit) && bit >= free) free = bit + 1;
  };
  for (const { bits } of [...Object.values(ports), ...wires]) meet(bits);
  for (const { connections } of Object.values(cells)) Object.values(connections).forEach(meet);
  return free;
}

/** One of Yosys's operators, with the inputs A and perhaps B, and the output Y. */
export function operatorCell(type: string, ports: Cell['connections'], signed: boolean): Cell {
  const parameters: Record<string, string> = {};
  const directions: Record<string, string> = {};
  for (const [port, { length }] of Object.entries(ports)) {
    if (port !== 'Y') parameters[`${port}_SIGNED`] = signed ? '1' : '0';
    parameters[`${port}_WIDTH`] = length.toString(2);
    directions[port] = port === 'Y' ? 'output' : 'input';
  }
  return { hide_name: 1, type, parameters, port_directions: directions, connections: ports };
}

/** Where Yosys's JSON has a name that would pass for one of its own, a backslash comes first. */
export function withoutBackslash(name: string): string {
  return name.replace(/^\\/, '');
}

/** The name that a module has in the source, which its copies for other parameters lose. */
export function sourceNameOf(name: string, { attributes }: Module): string {
  return withoutBackslash(String(attributes?.hdlname ?? name));
}
