// The enables and resets of an iCE40's flip-flops.
import { bitNetlistOf, netOf, readerCounts, type RegisterWord } from '../bits/bit-netlist.ts';
import {
  type Assignment,
  assignmentsOf,
  type Circuit,
  type Statement,
} from '../circuit/circuit.ts';
import { BIT, type Expression, type Signal, slice } from '../circuit/expression.ts';
import { getOrInsert, groupBy } from '../collections.ts';
import { HELD_RESET } from './staged-wires.ts';

/** For each register without controls that shares a chain with a delay, that delay. */
function delaysBeside(circuit: Circuit): Map<Signal, Signal> {
  const netlist = bitNetlistOf(circuit);
  const readers = readerCounts(netlist);
  const packed = new Map<number, RegisterWord>();
  for (const register of netlist.registers) {
    for (const net of register.inputs.map(netOf)) if (readers[net] === 1) packed.set(net, register);
  }
  const delays = new Map<Signal, Signal>();
  for (const { sum } of netlist.chains) {
    const registers = sum.flatMap((bit) => packed.get(netOf(bit)) ?? []);
    const delay = registers.find(({ enable }) => enable !== undefined);
    for (const { signal, controls } of registers) {
      if (delay && controls.length === 0) delays.set(signal, delay.signal);
    }
  }
  return delays;
}

/**
 * The eight cells of a tile share their controls, and a carry chain whose flip-flops differ in those
 * is cut in two. A sum that a delay takes matters only while that is enabled, so its other registers
 * may wait too.
 */
export function shareControls(circuit: Circuit): Circuit {
  const delays = delaysBeside(circuit);
  const moved = assignmentsOf(circuit).filter(({ signal }) => delays.has(signal));
  const followers = groupBy(moved, ({ signal }) => delays.get(signal));
  const statements = circuit.statements.flatMap((statement) => {
    if (statement.kind !== 'register') return statement;
    if (delays.has(statement.signal)) return [];
    const controls = { ...statement.controls, resetValue: 0n, steady: undefined };
    const following = followers.get(statement.signal) ?? [];
    return [statement, ...following.map((load): Assignment => ({ ...load, controls }))];
  });
  return { ...circuit, statements };
}

function signalOf(bit?: Expression): Signal | undefined {
  return bit?.kind === 'slice' ? bit.signal : undefined;
}

/**
 * A flip-flop is reset only while it is enabled, so synthesis puts a gate into every enable. A copy of
 * the enable's register that the reset sets, as it does the held reset, needs none.
 */
export function joinControls(circuit: Circuit): Circuit {
  const free = assignmentsOf(circuit).filter(
    ({ kind, signal, controls }) => kind === 'register' && signal.width === 1 && !controls?.enable,
  );
  const sources = new Set(free.map(({ signal }) => signal));
  const copies = new Map<Signal, Signal>();
  const joined = circuit.statements.map((statement): Statement => {
    if (statement.kind !== 'register') return statement;
    const { controls } = statement;
    const [source, reset] = [controls?.enable, controls?.reset].map(signalOf);
    if (!source || !sources.has(source) || !reset?.name.startsWith(HELD_RESET)) return statement;
    const copy = getOrInsert(copies, source, () => ({ name: `${source.name}_or_rst`, ...BIT }));
    return { ...statement, controls: { ...controls, enable: slice(copy), isEnabledInReset: true } };
  });
  const statements = joined.flatMap((statement): Statement[] => {
    const signal = 'signal' in statement && copies.get(statement.signal);
    if (!signal) return [statement];
    if (statement.kind === 'declaration') return [statement, { kind: 'declaration', signal }];
    const controls = { ...statement.controls, resetValue: 1n };
    return [statement, { ...statement, signal, controls }];
  });
  return { ...circuit, statements };
}
