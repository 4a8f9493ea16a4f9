// From an elaborated module to logic and registers, with none that is constant, repeated or unread.
import type { YosysBit, YosysCell, YosysModule } from '../../tools/yosys.ts';
import { combinationalCells, inputNetsOf, isFlipFlop } from './elaborate.ts';
import { type Bit, isConstant, Logic, nodeOf, ONE, ZERO } from './logic.ts';
import { type Arithmetic, Operators } from './operators.ts';

/** Of one bit. Its controls are active high, and those that it lacks are constants. */
export interface Register {
  readonly output: Bit;
  readonly clock: Bit;
  readonly rising: boolean;
  readonly data: Bit;
  readonly enable: Bit;
  /** Synchronous, and needs no enable. */
  readonly reset: Bit;
  readonly resetValue: Bit;
  /** Asynchronous; `clear` wins. */
  readonly clear: Bit;
  readonly preset: Bit;
}

export interface Lowered {
  readonly logic: Logic;
  readonly ports: readonly { name: string; direction: string; bits: readonly Bit[] }[];
  readonly registers: readonly Register[];
}

function inputsOf({ clock, data, enable, reset, clear, preset }: Register): Bit[] {
  return [clock, data, enable, reset, clear, preset];
}

export function outputBitsOf({ ports }: Lowered): Bit[] {
  return ports.filter(({ direction }) => direction !== 'input').flatMap(({ bits }) => bits);
}

function countReaders({ cells, ports }: YosysModule): Map<YosysBit, number> {
  const counts = new Map<YosysBit, number>();
  const portNets = Object.values(ports).flatMap(({ bits }) => bits);
  for (const net of [...portNets, ...Object.values(cells).flatMap(inputNetsOf)]) {
    counts.set(net, (counts.get(net) ?? 0) + 1);
  }
  return counts;
}

function initialisedNets({ netnames }: YosysModule): Set<YosysBit> {
  const words = Object.values(netnames).filter(({ attributes }) =>
    /[01]/.test(attributes?.init ?? ''),
  );
  return new Set(words.flatMap(({ bits }) => bits));
}

function registerOf({ type, connections }: YosysCell, operators: Operators): Register {
  const on = (pin: string): Bit => operators.bitOn(connections[pin][0]);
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

function staysAtItsData({ data, reset, resetValue, clear, preset }: Register): boolean {
  const forcedAway = data === ONE ? clear : preset;
  return isConstant(data) && forcedAway === ZERO && (reset === ZERO || resetValue === data);
}

/** For each register that is not needed, the constant or the register's net that it equals. */
function findStandIns(registers: ReadonlyMap<YosysBit, Register>): Map<YosysBit, YosysBit> {
  const standIns = new Map<YosysBit, YosysBit>();
  const twins = new Map<string, YosysBit>();
  for (const [net, register] of registers) {
    const key = [register.rising, register.resetValue, ...inputsOf(register)].join();
    if (staysAtItsData(register)) standIns.set(net, register.data === ONE ? '1' : '0');
    else if (twins.has(key)) standIns.set(net, twins.get(key)!);
    else twins.set(key, net);
  }
  return standIns;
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

export function lower(module: YosysModule, top: string, arithmetic: Arithmetic): Lowered {
  const cells = combinationalCells(module, top);
  const readerCounts = countReaders(module);
  const initialised = initialisedNets(module);
  const inputs = Object.values(module.ports).filter(({ direction }) => direction === 'input');
  const flipFlops = new Map(
    Object.values(module.cells)
      .filter(isFlipFlop)
      .map((cell) => [cell.connections.Q[0], cell]),
  );
  // The latest first, since an earlier stand-in may have been replaced in its turn.
  let standIns: [YosysBit, YosysBit][] = [];

  // A register that goes can simplify the logic after it, and so make another one go.
  for (;;) {
    const logic = new Logic();
    const operators = new Operators(logic, arithmetic, readerCounts);
    for (const net of [...inputs.flatMap(({ bits }) => bits), ...flipFlops.keys()]) {
      operators.drive(net, logic.source());
    }
    for (const [net, standIn] of standIns) operators.drive(net, operators.bitOn(standIn));
    for (const cell of cells) operators.lower(cell);

    const registers = [...flipFlops].map(
      ([net, cell]) => [net, registerOf(cell, operators)] as const,
    );
    const found = findStandIns(new Map(registers.filter(([net]) => !initialised.has(net))));
    if (found.size === 0) {
      const ports = Object.entries(module.ports).map(([name, { direction, bits }]) => ({
        name,
        direction,
        bits: bits.map((net) => operators.bitOn(net)),
      }));
      return withoutUnreadRegisters({
        logic,
        ports,
        registers: registers.map(([, register]) => register),
      });
    }
    for (const net of found.keys()) flipFlops.delete(net);
    standIns = [...found, ...standIns];
  }
}
