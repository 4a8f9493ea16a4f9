// The two inner loops of the simulation with delays. They work on lists of events in one array.
// An event is a time above a set of pins, and a list is in order of time and ends in END.
// Which list is next and whether an output changes are as good as random, and a wrong guess of the
// processor costs more than a whole step. So the loops choose by masks of all ones or all zeros.
import { MOST_INPUTS } from './netlist.ts';

export const PIN_BITS = MOST_INPUTS;
/** A net's own events have every pin, as it may be read on any. */
export const ALL_PINS = 2 ** PIN_BITS - 1;
export const END = 2 ** 30 - 1;

/** The events at `start`, as far as they concern these pins. */
export interface EventList {
  start: number;
  pins: number;
}

/** How a look-up answers. */
export interface Response {
  /** The output for each row. */
  readonly values: Uint8Array;
  /** At twice the set of changed pins, plus the new output; shifted as a time in an event is. */
  readonly delays: Int32Array;
}

/** Writes the events of three lists as one, a single event for each time. Gives where END is. */
export function merge(
  events: Int32Array,
  first: EventList,
  second: EventList,
  third: EventList,
  target: number,
): number {
  const pinsA = first.pins;
  const pinsB = second.pins;
  const pinsC = third.pins;
  let atA = first.start;
  let atB = second.start;
  let atC = third.start;
  for (;;) {
    const a = events[atA];
    const b = events[atB];
    const c = events[atC];
    const leastOfTwo = (b + ((a - b) & ((a - b) >> 31))) | 0;
    const least = (c + ((leastOfTwo - c) & ((leastOfTwo - c) >> 31))) | ALL_PINS;
    if (least === END) break;
    const takesA = ~((least - a) >> 31);
    const takesB = ~((least - b) >> 31);
    const takesC = ~((least - c) >> 31);
    const pins = (a & pinsA & takesA) | (b & pinsB & takesB) | (c & pinsC & takesC);
    events[target++] = (least ^ ALL_PINS) | pins;
    atA = (atA - takesA) | 0;
    atB = (atB - takesB) | 0;
    atC = (atC - takesC) | 0;
  }
  events[target] = END;
  return target;
}

/**
 * Writes the changes of a look-up's output, from those of its inputs, which start at `row`. Delays
 * are inertial: a change that is undone before it is due never happens. Gives where END is.
 */
export function respond(
  events: Int32Array,
  source: number,
  row: number,
  { values, delays }: Response,
  target: number,
): number {
  let value = values[row];
  // When the latest change reaches the output; 0 once it is undone.
  let due = 0;
  for (let event = events[source]; event !== END; event = events[++source]) {
    const now = event | ALL_PINS;
    const pins = event & ALL_PINS;
    row ^= pins;
    const next = values[row];
    const changes = (0 - (next ^ value)) | 0;
    const undoes = (now - due) >> 31;
    const arrival = (now + delays[(pins << 1) | next]) | 0;
    events[target] = arrival;
    target = (target + (changes & (undoes | 1))) | 0;
    due ^= changes & (due ^ (arrival & ~undoes));
    value = next;
  }
  events[target] = END;
  return target;
}
