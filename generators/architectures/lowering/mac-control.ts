// Which result the multiply-accumulate units work on. Words of all channels go into one ring as they
// come. The ring is never cleared: a word from before the reset is simply not used.
import type { CircuitBuilder } from '../../circuit/circuit.ts';
import {
  binary,
  BIT,
  concat,
  constant,
  type Expression,
  not,
  select,
  type Signal,
  slice,
  unsigned,
} from '../../circuit/expression.ts';
import { addressBitsOf, isWordForResult, type MacProgram } from '../../dataflow/mac-program.ts';
import { periodOf } from '../../dataflow/rates.ts';
import { buildCounter, isAt, plus } from '../../interfaces/counters.ts';
import { buildTimer, type Timer } from '../../interfaces/timer.ts';
import { ceilLog2 } from '../../numbers/integers.ts';

interface Handshake {
  readonly reset: Expression;
  readonly valid: Expression;
}

export interface MacControl extends Timer {
  readonly isReady: Expression;
  readonly takes: Expression;
  /** Where the next word goes, and where the word after the result's own one is. */
  readonly writing: Expression;
  readonly newest: Expression;
  /** Every place in the ring up to there has been written since the reset. */
  readonly isFull: Expression;
  /** Of the taps; null where there is only one. */
  readonly phase: Signal | null;
  /** The cycles from a word to the first step of its result. */
  readonly latency: number;
}

const STEP_NAMES = { count: 'step', ends: 'is_last_step' };

function extended(bits: Expression): Expression {
  return concat(constant(0n, 1), bits);
}

function eachWordInTurn(
  builder: CircuitBuilder,
  program: MacProgram,
  { reset, valid }: Handshake,
): MacControl {
  const timer = buildTimer(builder, { reset, valid }, program.spacing, STEP_NAMES);
  const takes = slice(builder.wire('takes', BIT, binary('and', valid, timer.ends)));
  const bits = addressBitsOf(program);
  const written = builder.declareRegister('written', unsigned(bits));
  const next = builder.wire(
    'written_next',
    unsigned(bits + 1),
    binary('add', extended(slice(written)), constant(1n, bits + 1)),
  );
  builder.load(written, slice(next, 0, bits), { enable: takes, reset });
  const isFull = builder.declareRegister('is_full', BIT);
  builder.feed(isFull, binary('or', slice(isFull), slice(next, bits)), { enable: takes, reset });
  const places = { writing: slice(written), newest: slice(written), isFull: slice(isFull) };
  return { ...timer, ...places, isReady: timer.ends, takes, phase: null, latency: 1 };
}

/** The phase of the taps moves on by `down`, modulo `up`. Each time that it wraps, a frame is passed. */
function buildPhase(
  builder: CircuitBuilder,
  { rates }: MacProgram,
  stepping: { enable: Expression; reset: Expression },
): { phase: Signal | null; wraps: Expression } {
  const { inputs, results } = periodOf(rates);
  if (results === 1) return { phase: null, wraps: constant(0n, 1) };
  const phase = builder.declareRegister('phase', unsigned(ceilLog2(results)));
  const width = phase.width + 1;
  const less = constant(BigInt((inputs % results) - results), width);
  const wrapped = builder.wire(
    'phase_wrapped',
    unsigned(width),
    binary('add', extended(slice(phase)), less),
  );
  const stays = slice(wrapped, phase.width);
  builder.feed(
    phase,
    select(stays, plus(phase, inputs % results), slice(wrapped, 0, phase.width)),
    stepping,
  );
  return { phase, wraps: not(stays) };
}

/** Words come at their own pace, and a result starts once its last word is there. */
function queued(
  builder: CircuitBuilder,
  program: MacProgram,
  { reset, valid }: Handshake,
): MacControl {
  const { up, down, channels } = program.rates;
  const pace = builder.declareRegister('pause', unsigned(Math.max(ceilLog2(program.interval), 1)));
  const isReady = slice(builder.wire('is_free', BIT, isAt(pace, 0)));
  const takes = slice(builder.wire('takes', BIT, binary('and', valid, isReady)));
  const paused = constant(BigInt(program.interval - 1), pace.width);
  builder.feed(pace, select(isReady, paused, plus(pace, -1)), {
    enable: binary('or', valid, not(isReady)),
    reset,
  });

  // A further bit tells whether the words are ahead of the results, or behind them.
  const bits = addressBitsOf(program);
  const [written, needed] = ['written', 'needed'].map((name) =>
    builder.declareRegister(name, unsigned(bits + 1)),
  );
  builder.feed(written, plus(written, 1), { enable: takes, reset });
  const lead = builder.wire('lead', written, binary('subtract', slice(written), slice(needed)));
  const rests = builder.declareRegister('rests', BIT);
  const starts = slice(
    builder.wire('starts', BIT, binary('and', slice(rests), not(slice(lead, bits)))),
  );
  const timer = buildTimer(builder, { reset, valid: starts }, program.spacing - 1, STEP_NAMES);
  builder.feed(rests, binary('and', timer.ends, not(starts)), { reset, resetValue: 1n });

  const finishes = slice(
    builder.wire('finishes', BIT, binary('and', slice(timer.busy), timer.ends)),
  );
  const channel = buildCounter(builder, 'channel', channels, { enable: finishes, reset });
  const { phase, wraps } = buildPhase(builder, program, { enable: channel.wraps, reset });
  const wordsFor = (frames: number): Expression =>
    constant(BigInt((frames - 1) * channels + 1), bits + 1);
  const whole = Math.floor(down / up);
  const toNextFrame = phase ? select(wraps, wordsFor(whole + 1), wordsFor(whole)) : wordsFor(whole);
  const stride = builder.wire(
    'stride',
    needed,
    channel.count ? select(channel.wraps, toNextFrame, wordsFor(1)) : toNextFrame,
  );
  builder.feed(needed, binary('add', slice(needed), slice(stride)), {
    enable: finishes,
    reset,
    resetValue: 1n,
  });

  // With several channels `needed` can fall back, so it is full only once that cannot undo it.
  const wasFull = builder.declareRegister('was_full', BIT);
  const isFull = builder.wire('is_full', BIT, binary('or', slice(wasFull), slice(needed, bits)));
  builder.feed(
    wasFull,
    binary('or', slice(wasFull), binary('and', slice(needed, bits), slice(needed, bits - 1, 1))),
    { reset },
  );
  const places = {
    writing: slice(written, 0, bits),
    newest: slice(needed, 0, bits),
    isFull: slice(isFull),
  };
  return { ...timer, ...places, isReady, takes, phase, latency: 2 };
}

export function buildMacControl(
  builder: CircuitBuilder,
  program: MacProgram,
  handshake: Handshake,
): MacControl {
  return (isWordForResult(program.rates) ? eachWordInTurn : queued)(builder, program, handshake);
}
