// Counts transitions with delays. The settled values tell which inputs and registers change in each
// cycle, so 32 cycles are laid end to end in time, far enough apart for each to settle. Every
// look-up then turns the whole waveforms of its inputs into that of its output, with no event queue.
// Delays are whole picoseconds. Of inputs that change together, the one with the least delay counts.
import { getOrInsert } from '../../generators/collections.ts';
import {
  ALL_PINS,
  END,
  type EventList,
  merge,
  PIN_BITS,
  respond,
  type Response,
} from './events.ts';
import type { Delay, Lookup, MappedNetlist } from './netlist.ts';
import { CYCLES_PER_WORD, type SettledValues } from './settled.ts';
import { EMPTY_LIST, Waveforms } from './waveforms.ts';

const TICKS_PER_CYCLE = (END + 1) / 2 ** PIN_BITS / CYCLES_PER_WORD;
/** A finer tick tells closer events apart, and fits a shorter path into a cycle. */
const FINEST_TICK_NS = 0.001;
const NO_EVENTS: EventList = { start: EMPTY_LIST, pins: 0 };

/** An input or a flip-flop, and when in a cycle it falls and rises. */
interface Source {
  readonly net: number;
  readonly ticks: readonly [fall: number, rise: number];
}

/** Look-ups with the same inputs, such as a full adder's two, share one merging of their events. */
interface Step {
  readonly inputs: readonly number[];
  readonly outputs: (Response & { readonly net: number })[];
}

function slower({ rise, fall }: Delay): number {
  return Math.max(rise, fall, 0);
}

/** A picosecond, doubled until the longest path fits in a cycle, with a tick of rounding a stage. */
function tickFor({ netCount, flipFlops }: MappedNetlist, ordered: readonly Lookup[]): number {
  for (let tick = FINEST_TICK_NS; ; tick *= 2) {
    const arrival = new Float64Array(netCount);
    for (const { output, clockToOutput } of flipFlops) {
      arrival[output] = slower(clockToOutput) / tick + 1;
    }
    for (const { inputs, delays, output } of ordered) {
      const arrivals = inputs.map((net, pin) => arrival[net] + slower(delays[pin]) / tick);
      arrival[output] = Math.max(0, ...arrivals) + 1;
    }
    if (arrival.every((ticks) => ticks < TICKS_PER_CYCLE - 1)) return tick;
    if (tick === Infinity) throw new RangeError('A delay of the netlist is not a finite number.');
  }
}

/** Of pins that change together the fastest counts, as with Verilog's path delays. */
function responseOf({ inputs, table, delays }: Lookup, tick: number): Response {
  const rows = 2 ** inputs.length;
  const values = Uint8Array.from({ length: rows }, (_, row) => Number((table >> BigInt(row)) & 1n));
  // A delay of nothing beside others could make a pulse of no width.
  const least = delays.some((delay) => slower(delay) > 0) ? 1 : 0;
  const fastest = new Int32Array(2 * rows).fill(END);
  for (let pins = 1; pins < rows; pins++) {
    const pin = 31 - Math.clz32(pins);
    const others = pins ^ (1 << pin);
    [delays[pin].fall, delays[pin].rise].forEach((delay, value) => {
      const own = Math.max(least, Math.round(delay / tick)) << PIN_BITS;
      fastest[2 * pins + value] = Math.min(own, fastest[2 * others + value]);
    });
  }
  return { values, delays: fastest };
}

function stepsOf(ordered: readonly Lookup[], tick: number): Step[] {
  const steps = new Map<string, Step>();
  for (const lookup of ordered) {
    const { inputs } = lookup;
    const step = getOrInsert(steps, inputs.join(), () => ({ inputs, outputs: [] }));
    step.outputs.push({ net: lookup.output, ...responseOf(lookup, tick) });
  }
  return [...steps.values()];
}

function sourcesOf({ inputs, flipFlops }: MappedNetlist, tick: number): Source[] {
  const ticksOf = (delay: number): number => Math.max(0, Math.round(delay / tick));
  return [
    ...inputs.flat().map((net): Source => ({ net, ticks: [0, 0] })),
    ...flipFlops.map(({ output, clockToOutput: { fall, rise } }): Source => {
      return { net: output, ticks: [ticksOf(fall), ticksOf(rise)] };
    }),
  ];
}

export class GlitchCounter {
  private readonly sources: readonly Source[];
  private readonly steps: readonly Step[];
  private readonly waveforms: Waveforms;

  /** `ordered` holds the look-ups, each after those that drive it. */
  constructor(netlist: MappedNetlist, ordered: readonly Lookup[]) {
    const tick = tickFor(netlist, ordered);
    this.sources = sourcesOf(netlist, tick);
    this.steps = stepsOf(ordered, tick);
    const lastUse = new Int32Array(netlist.netCount).fill(-1);
    this.steps.forEach(({ inputs }, step) => inputs.forEach((net) => (lastUse[net] = step)));
    this.waveforms = new Waveforms(lastUse);
  }

  /** Adds the transitions of the word's cycles that are set in `cycles`, which are one run. */
  count(settled: SettledValues, cycles: number, toggles: Float64Array): void {
    const { waveforms, steps } = this;
    waveforms.dropUnread(Infinity);
    for (const source of this.sources) this.launch(source, settled, cycles);
    const firstCycle = 31 - Math.clz32(cycles & -cycles);
    for (let step = 0; step < steps.length; step++) this.propagate(step, settled, firstCycle);
    for (let net = 0; net < toggles.length; net++) toggles[net] += waveforms.lengths[net];
  }

  private launch({ net, ticks }: Source, { words, earlier }: SettledValues, cycles: number): void {
    const { waveforms } = this;
    waveforms.reserve(CYCLES_PER_WORD + 1, 0);
    let end = waveforms.free;
    for (let left = (words[net] ^ earlier[net]) & cycles; left !== 0; left &= left - 1) {
      const cycle = 31 - Math.clz32(left & -left);
      const time = cycle * TICKS_PER_CYCLE + ticks[(words[net] >> cycle) & 1];
      waveforms.events[end++] = (time << PIN_BITS) | ALL_PINS;
    }
    waveforms.events[end] = END;
    waveforms.keep(net, end);
  }

  private propagate(step: number, { earlier }: SettledValues, firstCycle: number): void {
    const { waveforms } = this;
    const { inputs, outputs } = this.steps[step];
    let row = 0;
    let room = 1;
    for (let pin = 0; pin < inputs.length; pin++) {
      row |= ((earlier[inputs[pin]] >> firstCycle) & 1) << pin;
      room += waveforms.lengths[inputs[pin]];
    }
    waveforms.reserve((outputs.length + 2) * room, step);
    const merged = this.mergeInputs(inputs, waveforms.free + outputs.length * room, room);
    for (const output of outputs) {
      waveforms.keep(output.net, respond(waveforms.events, merged, row, output, waveforms.free));
    }
  }

  /** Merges three lists, then two more at a time, between two spaces. Gives where the result is. */
  private mergeInputs(inputs: readonly number[], space: number, room: number): number {
    const { events } = this.waveforms;
    let merged = this.listOf(inputs, 0);
    let pin = 1;
    do {
      const start = merged.start === space ? space + room : space;
      merge(events, merged, this.listOf(inputs, pin), this.listOf(inputs, pin + 1), start);
      merged = { start, pins: ALL_PINS };
      pin += 2;
    } while (pin < inputs.length);
    return merged.start;
  }

  private listOf(inputs: readonly number[], pin: number): EventList {
    if (pin >= inputs.length) return NO_EVENTS;
    return { start: this.waveforms.starts[inputs[pin]], pins: 1 << pin };
  }
}
