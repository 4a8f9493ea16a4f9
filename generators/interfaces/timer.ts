// The control of the architectures that take several cycles for a sample.
import type { CircuitBuilder } from '../circuit/circuit.ts';
import {
  binary,
  BIT,
  constant,
  equals,
  type Expression,
  not,
  type Signal,
  slice,
  unsigned,
} from '../circuit/expression.ts';
import { ceilLog2 } from '../numbers/integers.ts';

export interface Timer {
  /** High in the cycles after a sample was taken. */
  readonly busy: Signal;
  /** Which of those cycles it is, from 0; null where there is only one. */
  readonly count: Signal | null;
  /** High while idle and in the last cycle, when the next sample can be taken. */
  readonly ends: Expression;
}

interface TimerNames {
  readonly count: string;
  readonly ends: string;
}

function buildCounter(
  builder: CircuitBuilder,
  busy: Signal,
  cycles: number,
  names: TimerNames,
): Omit<Timer, 'busy'> {
  if (cycles === 1) return { count: null, ends: constant(1n, 1) };
  const width = ceilLog2(cycles);
  const count = builder.declareRegister(names.count, unsigned(width));
  const isLast = equals(slice(count), constant(BigInt(cycles - 1), width));
  const ends = slice(builder.wire(names.ends, BIT, binary('or', not(slice(busy)), isLast)));
  builder.load(count, binary('add', slice(count), constant(1n, width)), { reset: ends });
  return { count, ends };
}

export function buildTimer(
  builder: CircuitBuilder,
  { reset, valid }: { reset: Expression; valid: Expression },
  cycles: number,
  names: TimerNames,
): Timer {
  const busy = builder.declareRegister('busy', BIT);
  const counter = buildCounter(builder, busy, cycles, names);
  builder.load(busy, valid, { enable: counter.ends, reset });
  return { busy, ...counter };
}
