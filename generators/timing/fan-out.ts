// Copies of the register bits that drive too many readers. Neighbours in the listing share a copy,
// since they tend to be placed near each other.
import {
  type Assignment,
  assignmentsOf,
  type Circuit,
  type Statement,
} from '../circuit/circuit.ts';
import {
  BIT,
  type Expression,
  operandsOf,
  type Signal,
  withOperands,
} from '../circuit/expression.ts';
import { getOrInsert } from '../collections.ts';
import type { FanOutLimit } from '../interfaces/ports.ts';
import { type Bit, bitAt, expressionOf } from './wiring.ts';

/** What stands in for a register's bit where so many more readers take it. */
type Read = (signal: Signal, index: number, readers: number) => Signal;

function withReads(circuit: Circuit, limitsControls: boolean, read: Read): Statement[] {
  const loads = assignmentsOf(circuit).filter(
    ({ kind, value }) => kind === 'register' && value.kind !== 'memory',
  );
  const registers = new Set(loads.map(({ signal }) => signal));

  function visit(expression: Expression, readers: number): Expression {
    if (expression.kind !== 'slice') {
      const operands = operandsOf(expression).map((operand) => {
        const isSpread = operand.width === 1 && ['repeat', 'select'].includes(expression.kind);
        return visit(operand, isSpread ? readers * expression.width : readers);
      });
      return withOperands(expression, operands);
    }
    const { signal, low, width } = expression;
    if (!registers.has(signal)) return expression;
    const bits = Array.from({ length: width }, (_, at): Bit => {
      const source = read(signal, low + at, readers);
      return { signal: source, index: source === signal ? low + at : 0, isInverted: false };
    });
    return expressionOf(bits);
  }

  return circuit.statements.map((statement) => {
    if (!('value' in statement)) return statement;
    const { signal, value, controls } = statement;
    const visited = { ...statement, value: visit(value, 1) };
    if (!controls || !limitsControls) return visited;
    const [enable, reset] = [controls.enable, controls.reset].map(
      (control) => control && visit(control, signal.width),
    );
    return { ...visited, controls: { ...controls, enable, reset } };
  });
}

/** Readers of one register's bits, and its copies by their names. */
interface Tally {
  readonly total: Uint32Array;
  readonly served: Uint32Array;
  readonly copies: Map<string, { readonly signal: Signal; readonly index: number }>;
}

function withCopies(statement: Statement, { copies }: Tally): Statement[] {
  const all = [...copies.values()];
  if (statement.kind === 'declaration') {
    const declared = { kind: 'declaration', keep: 'flip-flop' } as const;
    return [{ ...statement, ...declared }, ...all.map(({ signal }) => ({ ...declared, signal }))];
  }
  const { value, controls } = statement as Assignment;
  const loads = all.map(({ signal, index }): Assignment => {
    const resetValue = (controls?.resetValue ?? 0n) >> BigInt(index);
    const own = { ...controls, resetValue };
    return { kind: 'register', signal, value: bitAt(value, index), controls: own };
  });
  return [statement, ...loads];
}

/** A register of several bits must load only wiring and inversions. */
export function duplicateRegisters(circuit: Circuit, limit: FanOutLimit): Circuit {
  const { mostReaders, limitsControls } = limit;
  const tallies = new Map<Signal, Tally>();
  const tallyOf = (signal: Signal): Tally =>
    getOrInsert(tallies, signal, () => ({
      total: new Uint32Array(signal.width),
      served: new Uint32Array(signal.width),
      copies: new Map(),
    }));
  withReads(circuit, limitsControls, (signal, index, readers) => {
    tallyOf(signal).total[index] += readers;
    return signal;
  });

  const taken = new Set(assignmentsOf(circuit).map(({ signal }) => signal.name));
  const statements = withReads(circuit, limitsControls, (signal, index, readers) => {
    const { total, served, copies } = tallyOf(signal);
    const groups = Math.ceil(total[index] / mostReaders);
    const group = Math.floor((served[index] * groups) / total[index]);
    served[index] += readers;
    if (group === 0) return signal;
    let name = `${signal.name}${signal.width > 1 ? `_b${index}` : ''}_copy${group + 1}`;
    while (taken.has(name)) name += 'x';
    return getOrInsert(copies, name, () => ({ signal: { name, ...BIT }, index })).signal;
  });
  return {
    ...circuit,
    statements: statements.flatMap((statement) => {
      const tally = 'signal' in statement && tallies.get(statement.signal);
      return tally && tally.copies.size > 0 ? withCopies(statement, tally) : statement;
    }),
  };
}
