import {
  type AsyncReset,
  type Circuit,
  CircuitBuilder,
  type RegisterControls,
  type Statement,
} from '../circuit/circuit.ts';
import {
  binary,
  BIT,
  constant,
  type Expression,
  not,
  operandsOf,
  type Signal,
  slice,
  withOperands,
} from '../circuit/expression.ts';
import type { Hardware } from './ports.ts';

export const RESET_POLARITIES = ['high', 'low'] as const;
export const RESET_STYLES = ['sync', 'async'] as const;

/** The port that a circuit's `rst` comes from. */
export interface ResetPort {
  readonly name: string;
  readonly activeLow: boolean;
  readonly isAsync: boolean;
}

export const PLAIN_RESET: ResetPort = { name: 'rst', activeLow: false, isAsync: false };

/** Other clears belong to the arithmetic, such as that of a serial adder's carry. */
export function isResetByPort({ reset }: RegisterControls): boolean {
  return reset?.kind === 'slice' && reset.signal.name === PLAIN_RESET.name;
}

function withSyncReset(circuit: Circuit, { name, activeLow }: ResetPort): Circuit {
  const [inner, ...others] = circuit.inputs;
  if (name === inner.name) return circuit;
  const port = { name, ...BIT };
  const value = activeLow ? not(slice(port)) : slice(port);
  return {
    ...circuit,
    inputs: [port, ...others],
    statements: [{ kind: 'wire', signal: inner, value }, ...circuit.statements],
  };
}

function reading(expression: Expression, others: ReadonlyMap<Signal, Signal>): Expression {
  if (expression.kind === 'slice') {
    return { ...expression, signal: others.get(expression.signal) ?? expression.signal };
  }
  const operands = operandsOf(expression).map((operand) => reading(operand, others));
  return withOperands(expression, operands);
}

/**
 * The port reaches only the flip-flops' own reset pins. Logic, such as that of `in_ready`, reads a
 * register that the port sets, and so stays in its reset until the first edge after the release.
 */
function withAsyncReset(circuit: Circuit, { name, activeLow }: ResetPort): Circuit {
  const [inner, valid, ...others] = circuit.inputs;
  const asyncReset: AsyncReset = { signal: { name, ...BIT }, activeLow };
  const builder = new CircuitBuilder();
  builder.heading('The reset, for logic');
  const inReset = builder.declareRegister('in_reset', BIT);
  builder.load(inReset, constant(0n, 1), { asyncReset, resetValue: 1n });
  const offer = binary('and', slice(valid), not(slice(inReset)));
  const standIns = new Map([
    [inner, inReset],
    [valid, builder.wire('valid_after_reset', BIT, offer)],
  ]);

  function controlsOf(value: Expression, controls: RegisterControls = {}): RegisterControls {
    const enable = controls.enable && reading(controls.enable, standIns);
    if (isResetByPort(controls)) return { ...controls, enable, reset: undefined, asyncReset };
    // A copy of the reset must also catch a pulse between two edges.
    if (value.kind === 'slice' && value.signal === inner) {
      return { ...controls, enable, asyncReset, resetValue: 1n };
    }
    return { ...controls, enable, reset: controls.reset && reading(controls.reset, standIns) };
  }

  const statements = circuit.statements.map((statement): Statement => {
    if (!('value' in statement)) return statement;
    const value = reading(statement.value, standIns);
    if (statement.kind !== 'register') return { ...statement, value };
    return { ...statement, value, controls: controlsOf(statement.value, statement.controls) };
  });
  return {
    ...circuit,
    inputs: [asyncReset.signal, valid, ...others],
    statements: [...builder.finish(circuit.name).statements, ...statements],
  };
}

export function withReset(hardware: Hardware, port: ResetPort): Hardware {
  const restyle = port.isAsync ? withAsyncReset : withSyncReset;
  return { ...hardware, circuit: restyle(hardware.circuit, port) };
}
