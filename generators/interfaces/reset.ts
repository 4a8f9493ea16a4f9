import { CircuitBuilder, type RegisterControls } from '../circuit/circuit.ts';
import { BIT, not, slice } from '../circuit/expression.ts';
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

export function withReset(hardware: Hardware, { name, activeLow, isAsync }: ResetPort): Hardware {
  const { circuit } = hardware;
  const builder = new CircuitBuilder();
  const [inner, ...others] = circuit.inputs;
  const signal = name === inner.name ? builder.adoptInput(inner) : builder.input(name, BIT);
  for (const input of others) builder.adoptInput(input);
  if (signal !== inner) builder.drive(inner, activeLow ? not(slice(signal)) : slice(signal));
  const { inputs, statements } = builder.finish(circuit.name);

  const restyled = circuit.statements.map((statement) => {
    if (statement.kind !== 'register' || !isAsync) return statement;
    const { controls = {} } = statement;
    if (!isResetByPort(controls)) return statement;
    const asyncReset = { signal, activeLow };
    return { ...statement, controls: { ...controls, reset: undefined, asyncReset } };
  });
  return { ...hardware, circuit: { ...circuit, inputs, statements: [...statements, ...restyled] } };
}
