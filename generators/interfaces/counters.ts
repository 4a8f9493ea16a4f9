// Counters of channels and phases.
import type { CircuitBuilder } from '../circuit/circuit.ts';
import {
  binary,
  BIT,
  constant,
  equals,
  type Expression,
  not,
  select,
  type Signal,
  slice,
  unsigned,
} from '../circuit/expression.ts';
import { ceilLog2 } from '../numbers/integers.ts';

export interface Stepping {
  readonly enable: Expression;
  readonly reset: Expression;
}

export interface Counter {
  /** Null where there is only one value. */
  readonly count: Signal | null;
  /** High where it steps from its last value to 0. It is built when it is first asked for. */
  readonly wraps: Expression;
}

export function plus(signal: Signal, addend: number): Expression {
  return binary('add', slice(signal), constant(BigInt(addend), signal.width));
}

export function isAt(count: Signal, value: number): Expression {
  if (count.width === 1) return value === 1 ? slice(count) : not(slice(count));
  return equals(slice(count), constant(BigInt(value), count.width));
}

/** `last` may replace the greatest of its `values` by one that changes. */
export function buildCounter(
  builder: CircuitBuilder,
  name: string,
  values: number,
  stepping: Stepping,
  last?: Expression,
): Counter {
  if (values === 1) return { count: null, wraps: stepping.enable };
  const count = builder.declareRegister(name, unsigned(ceilLog2(values)));
  const isLast = last ? equals(slice(count), last) : isAt(count, values - 1);
  const wrapsAlone = values === 2 ** count.width && !last;
  const next = wrapsAlone
    ? plus(count, 1)
    : select(isLast, constant(0n, count.width), plus(count, 1));
  builder.feed(count, next, stepping);
  let wraps: Expression | undefined;
  const wireOf = (): Expression =>
    slice(builder.wire(`${name}_wraps`, BIT, binary('and', stepping.enable, isLast)));
  return {
    count,
    get wraps() {
      return (wraps ??= wireOf());
    },
  };
}

/** The phase of the word that steps it. Null where there is only one. */
export function buildPhaseCounter(
  builder: CircuitBuilder,
  prefix: string,
  { channels, phases }: { channels: number; phases: number },
  stepping: Stepping,
): Signal | null {
  if (phases === 1) return null;
  const { wraps } = buildCounter(builder, `${prefix}_channel`, channels, stepping);
  return buildCounter(builder, `${prefix}_phase`, phases, { ...stepping, enable: wraps }).count;
}
