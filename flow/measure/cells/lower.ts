// From an elaborated module to logic and registers, with none that is constant, repeated or unread.
import {
  type Bit,
  type Cell,
  type Module,
  netsRead,
  portNets,
  portsOf,
  type Wire,
} from '../../tools/yosys-json.ts';
import { combinationalCells, isFlipFlop } from './elaborate.ts';
import { isConstant, type Literal, Logic, nodeOf, ONE, ZERO } from './logic.ts';
import { type Arithmetic, Operators } from './operators.ts';

/** Of one bit. Its controls are active high, and those that it lacks are constants. */
export interface Register {
  readonly output: Literal;
  readonly clock: Literal;
  readonly rising: boolean;
  readonly data: Literal;
  readonly enable: Literal;
  /** Synchronous, and needs no enable. */
  readonly reset: Literal;
  readonly resetValue: Literal;
  /** Asynchronous; `clear` wins. */
  readonly clear: Literal;
  readonly preset: Literal;
}

export interface Lowered {
  readonly logic: Logic;
  readonly ports: readonly { name: string; direction: string; bits: readonly Literal[] }[];
  readonly registers: readonly Register[];
  /** The wires that the source names. */
  readonly wires: readonly { name: string; wire: Wire; bits: readonly Literal[] }[];
}

function inputsOf({ clock, data, enable, reset, clear, preset }: Register): Literal[] {
  return [clock, data, enable, reset, clear, preset];
}

export function outputBitsOf({ ports }: Lowered): Literal[] {
  return ports.filter(({ direction }) => direction !== 'input').flatMap(({ bits }) => bits);
}

function countReaders(module: Module): Map<Bit, number> {
  const counts = new Map<Bit, number>();
  for (const net of netsRead(module)) counts.set(net, (counts.get(net) ?? 0) + 1);
  return counts;
}

function initialisedNets({ netnames }: Module): Set<Bit> {
  const words = Object.values(netnames).filter(({ attributes }) =>
    /[01]/.test(String(attributes?.init)),
  );
  return new Set(words.flatMap(({ bits }) => bits));
}

function registerOf({ type, connections }: Cell, operators: Operators): Register {
  const on = (pin: string): Literal => operators.bitOn(connections[pin][0]);
  const [, kind, flags] = type.split('_');
  const common = {
    output: on('Q'),
    clock: on('C'),
    rising: flags[0] === 'P',
    data: on('D'),
    enable: on('E'),
  };
  if (kind === 'DFFSRE')
    return { ...common, reset: ZERO, resetValue: ZERO, clear: on('R'), preset: on('S') };
  const resetValue = flags[2] === '1' ? ONE : ZERO;
  return { ...common, reset: on('R'), resetValue, clear: ZERO, preset: ZERO };
}

function isConstantRegister({ data, reset, resetValue, clear, preset }: Register): boolean {
  const forcedAway = data === ONE ? clear : preset;
  return isConstant(data) && forcedAway === ZERO && (reset === ZERO || resetValue === data);
}

/** For each register that is not needed, the constant or the register's net that it equals. */
function findRedundant(registers: ReadonlyMap<Bit, Register>): Map<Bit, Bit> {
  const equivalents = new Map<Bit, Bit>();
  const firstWithInputs = new Map<string, Bit>();
  for (const [net, register] of registers) {
    const key = [register.rising, register.resetValue, ...inputsOf(register)].join();
    if (isConstantRegister(register)) equivalents.set(net, register.data === ONE ? '1' : '0');
    else if (firstWithInputs.has(key)) equivalents.set(net, firstWithInputs.get(key)!);
    else firstWithInputs.set(key, net);
  }
  return equivalents;
}

function withoutUnreadRegisters(lowered: Lowered): Lowered {
  const byNode = new Map(lowered.registers.map((register) => [nodeOf(register.output), register]));
  const reached = new Set(outputBitsOf(lowered).map(nodeOf));
  for (const node of reached) {
    const register = byNode.get(node);
    const inputs = register ? inputsOf(register) : lowered.logic.nodes[node].inputs;
    for (const input of inputs) reached.add(nodeOf(input));
  }
  const registers = lowered.registers.filter(({ output }) => reached.has(nodeOf(output)));
  return { ...lowered, registers };
}

export function lower(module: Module, top: string, arithmetic: Arithmetic): Lowered {
  const cells = combinationalCells(module, top);
  const readerCounts = countReaders(module);
  const initialised = initialisedNets(module);
  const inputs = portNets(module, portsOf(module, 'input'));
  const flipFlops = new Map(
    Object.values(module.cells)
      .filter(isFlipFlop)
      .map((cell) => [cell.connections.Q[0], cell]),
  );
  // The latest first, since an earlier equivalent may have been replaced in its turn.
  let equivalents: [Bit, Bit][] = [];

  // A register that goes can simplify the logic after it, and so make another one go.
  for (;;) {
    const logic = new Logic();
    const operators = new Operators(logic, arithmetic, readerCounts);
    for (const net of [...inputs, ...flipFlops.keys()]) operators.drive(net, logic.source());
    for (const [net, equivalent] of equivalents) operators.drive(net, operators.bitOn(equivalent));
    for (const cell of cells) operators.lower(cell);

    const registers = [...flipFlops].map(
      ([net, cell]) => [net, registerOf(cell, operators)] as const,
    );
    const found = findRedundant(new Map(registers.filter(([net]) => !initialised.has(net))));
    if (found.size === 0) {
      const ports = Object.entries(module.ports).map(([name, { direction, bits }]) => ({
        name,
        direction,
        bits: bits.map((net) => operators.bitOn(net)),
      }));
      const wires = Object.entries(module.netnames)
        .filter(([, wire]) => !wire.hide_name)
        .map(([name, wire]) => ({
          name,
          wire,
          bits: wire.bits.map((net) => operators.bitOn(net)),
        }));
      return withoutUnreadRegisters({
        logic,
        ports,
        wires,
        registers: registers.map(([, register]) => register),
      });
    }
    for (const net of found.keys()) flipFlops.delete(net);
    equivalents = [...found, ...equivalents];
  }
}
