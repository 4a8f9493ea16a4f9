// Behind a filter between rates. Its arithmetic shows every result of a period after every word. This
// picks those that are due, and gives them out in their order, one in a cycle.
import { bitsOf } from '../circuit/arithmetic.ts';
import { CircuitBuilder } from '../circuit/circuit.ts';
import {
  binary,
  BIT,
  concat,
  constant,
  equals,
  type Expression,
  not,
  ram,
  select,
  type Signal,
  slice,
  unsigned,
} from '../circuit/expression.ts';
import { laneNames } from '../dataflow/from-graphs.ts';
import { burstsOf, type Cadence, longestBurst } from '../dataflow/rates.ts';
import { ceilLog2 } from '../numbers/integers.ts';
import { commonFormat } from '../numbers/range.ts';
import { buildCounter, buildPhaseCounter, isAt, plus, type Stepping } from './counters.ts';
import type { Hardware } from './ports.ts';

/** What the arithmetic shows. A result has all its lanes side by side. */
interface Shown {
  readonly builder: CircuitBuilder;
  readonly cadence: Cadence;
  /** Its enable is high once for each word. */
  readonly stepping: Stepping;
  readonly results: readonly Expression[];
}

interface Ordered {
  readonly valid: Expression;
  readonly word: Expression;
  readonly latency: number;
}

/** A tree with a bit of the index at each level. A choice that is left out may be any. */
function choose(index: Signal | null, choices: readonly (Expression | undefined)[]): Expression {
  const treeOf = (from: number, level: number): Expression | undefined => {
    if (level === 0) return choices[from];
    const [low, high] = [from, from + 2 ** (level - 1)].map((start) => treeOf(start, level - 1));
    return low && high ? select(slice(index!, level - 1, 1), high, low) : (low ?? high);
  };
  return treeOf(0, index?.width ?? 0)!;
}

/** For each place in a burst, the result that has it in the present phase. */
function burstIn({ builder, cadence, results }: Shown, phase: Signal | null): Signal[] {
  const bursts = burstsOf(cadence);
  return Array.from({ length: longestBurst(cadence) }, (_, place) => {
    const chosen = choose(
      phase,
      bursts.map((burst) => results[burst[place]]),
    );
    return builder.wire(`due${place}`, unsigned(chosen.width), chosen);
  });
}

function onePerPeriod({ builder, cadence, stepping, results: [word] }: Shown): Ordered {
  const phase = buildPhaseCounter(builder, 'out', cadence, stepping)!;
  return {
    valid: binary('and', stepping.enable, isAt(phase, cadence.firing[0])),
    word,
    latency: 0,
  };
}

/** A word's results are loaded side by side, and shifted out. */
function shiftedOut(shown: Shown): Ordered {
  const { builder, cadence, stepping } = shown;
  const { enable, reset } = stepping;
  const phase = buildPhaseCounter(builder, 'out', cadence, stepping);
  const lengths = burstsOf(cadence).map(({ length }) => length);
  let later: { valid: Expression; word?: Expression } = { valid: constant(0n, 1) };
  for (const [place, due] of [...burstIn(shown, phase).entries()].reverse()) {
    const isDue = choose(
      phase,
      lengths.map((length) => constant(BigInt(length > place), 1)),
    );
    const valid = builder.store(`burst${place}_valid`, BIT, select(enable, isDue, later.valid), {
      reset,
    });
    const next = later.word ? select(enable, slice(due), later.word) : slice(due);
    later = { valid: slice(valid), word: slice(builder.store(`burst${place}`, due, next)) };
  }
  return { valid: later.valid, word: later.word!, latency: 1 };
}

/**
 * A word's results are all of one channel, and must leave in turn with the other channels'. They wait
 * in a memory of two frames, which is read once for each place in the burst.
 */
function interleaved(shown: Shown): Ordered {
  const { builder, cadence, stepping } = shown;
  const { channels, phases } = cadence;
  const after = (enable: Expression): Stepping => ({ ...stepping, enable });
  const written = buildCounter(builder, 'written_channel', channels, stepping);
  const writtenFrame = buildCounter(builder, 'written_frame', 2, after(written.wraps));
  const phase = buildCounter(builder, 'written_phase', phases, after(written.wraps));
  const writing = concat(slice(writtenFrame.count!), slice(written.count!));
  const burst = burstIn(shown, phase.count);

  const reading = builder.declareRegister('read_address', unsigned(writing.width));
  const isWaiting = slice(builder.wire('is_waiting', BIT, not(equals(slice(reading), writing))));
  const channel = slice(reading, 0, written.count!.width);
  const isLast = equals(channel, constant(BigInt(channels - 1), channel.width));
  const passEnds = slice(builder.wire('pass_ends', BIT, binary('and', isWaiting, isLast)));
  const readPhase = phases > 1 ? builder.declareRegister('read_phase', phase.count!) : null;
  const placeBits = ceilLog2(burst.length);
  const lastPlace = choose(
    readPhase,
    burstsOf(cadence).map(({ length }) => constant(BigInt(length - 1), placeBits)),
  );
  const place = buildCounter(builder, 'read_place', burst.length, after(passEnds), lastPlace);
  const nextChannel = select(
    isLast,
    constant(0n, channel.width),
    binary('add', channel, constant(1n, channel.width)),
  );
  const frame = binary('xor', slice(reading, channel.width), place.wraps);
  builder.feed(reading, concat(frame, nextChannel), after(isWaiting));
  if (readPhase) {
    const next = select(
      isAt(readPhase, phases - 1),
      constant(0n, readPhase.width),
      plus(readPhase, 1),
    );
    builder.feed(readPhase, next, after(place.wraps));
  }

  const data = concat(...burst.map((due) => slice(due)).toReversed());
  const access = ram(slice(reading), { address: writing, data, enable: stepping.enable });
  const queued = builder.store('queued', unsigned(data.width), access);
  const [{ width }] = burst;
  const words = burst.map((_, at) => slice(queued, at * width, width));
  const word = builder.store(
    'queued_word',
    unsigned(width),
    choose(builder.register('queued_place', place.count!), words),
  );
  const isQueued = builder.store('is_queued', BIT, isWaiting, { reset: stepping.reset });
  const valid = builder.register('queued_valid', isQueued, { reset: stepping.reset });
  return { valid: slice(valid), word: slice(word), latency: 3 };
}

function orderingFor(cadence: Cadence): (shown: Shown) => Ordered {
  if (cadence.firing.length === 1) return onePerPeriod;
  return cadence.channels > 1 && longestBurst(cadence) > 1 ? interleaved : shiftedOut;
}

export function withResultsInOrder(hardware: Hardware): Hardware {
  const { circuit, cadence, dataOutputs } = hardware;
  if (!cadence || (cadence.phases === 1 && cadence.firing.length === 1)) return hardware;
  const { lanes } = cadence;
  const builder = new CircuitBuilder();
  const [reset] = circuit.inputs.map((input) => slice(builder.adoptInput(input)));
  const inner = builder.include(circuit, (name) => `${name}_any`);
  builder.heading('The results that are due, in their order');
  const format = commonFormat(dataOutputs);
  const words = dataOutputs.map(({ name }) =>
    bitsOf({ signal: inner.get(name)!, shift: 0 }, 0, format.width),
  );
  const results = cadence.firing.map((_, at) =>
    concat(...words.slice(at * lanes, (at + 1) * lanes).toReversed()),
  );
  const stepping = { enable: slice(inner.get('out_valid')!), reset };
  const { valid, word, latency } = orderingFor(cadence)({ builder, cadence, stepping, results });
  const all = builder.wire('result', unsigned(word.width), word);
  builder.output('in_ready', BIT, slice(inner.get('in_ready')!));
  builder.output('out_valid', BIT, valid);
  const ports = laneNames('y', lanes).map((name, lane) =>
    builder.output(name, format, slice(all, lane * format.width, format.width)),
  );
  return {
    ...hardware,
    circuit: builder.finish(circuit.name),
    cadence: undefined,
    dataOutputs: ports,
    latency: hardware.latency + latency,
  };
}
