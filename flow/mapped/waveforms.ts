import { END } from './events.ts';

/** In events. More means fewer moves of the lists; less stays in the cache. */
const FIRST_CAPACITY = 2 ** 16;
/** A list without events, which every net has until it is given one. */
export const EMPTY_LIST = 0;

/** Each net's list of events. Lists that nothing reads any more make room, to stay in the cache. */
export class Waveforms {
  events = new Int32Array(FIRST_CAPACITY).fill(END);
  readonly starts: Int32Array;
  readonly lengths: Int32Array;
  /** Where the next list goes. */
  free = EMPTY_LIST + 1;
  /** For each net, the last step that reads it. */
  private readonly lastUse: Int32Array;
  /** The nets that have a list, in the order of their starts. */
  private stored: number[] = [];

  constructor(lastUse: Int32Array) {
    this.lastUse = lastUse;
    this.starts = new Int32Array(lastUse.length);
    this.lengths = new Int32Array(lastUse.length);
  }

  /** Makes room for that many events after `free`, and may move the lists to do so. */
  reserve(count: number, step: number): void {
    if (this.free + count <= this.events.length) return;
    this.dropUnread(step);
    const wanted = 4 * (this.free + count);
    if (wanted <= this.events.length) return;
    const larger = new Int32Array(Math.max(wanted, 2 * this.events.length));
    larger.set(this.events.subarray(0, this.free));
    this.events = larger;
  }

  /** The events from `free` to `end` become the net's. */
  keep(net: number, end: number): void {
    this.starts[net] = this.free;
    this.lengths[net] = end - this.free;
    this.free = end + 1;
    this.stored.push(net);
  }

  dropUnread(step: number): void {
    const { events, starts, lengths } = this;
    this.stored = this.stored.filter((net) => this.lastUse[net] >= step);
    this.free = EMPTY_LIST + 1;
    for (const net of this.stored) {
      events.copyWithin(this.free, starts[net], starts[net] + lengths[net] + 1);
      starts[net] = this.free;
      this.free += lengths[net] + 1;
    }
  }
}
