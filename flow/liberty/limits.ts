// How large a library may be. Each limit is far above what real ones need: a higher one admits odder
// files, and lets a small gzip file take more memory and time before it is refused.
import { getHeapStatistics } from 'node:v8';

const MEGABYTE = 2 ** 20;

export const LIBERTY_LIMITS = {
  /** Of all its files, unzipped. The text must fit in a string, and in the memory of Yosys. */
  bytes: 256 * MEGABYTE,
  /** Names and values in a file. Real ones have 18,000 to 25,000 in a megabyte. */
  items: 8_000_000,
  /** Directly in one group, as the cells are in the library. */
  statements: 100_000,
  /** Characters of one statement, without the body of a group. */
  statementLength: MEGABYTE,
  /** Of groups. Deeper ones come closer to overflowing the stack. */
  nesting: 64,
} as const;

export const SMALLER_LIBRARY = 'give a library with fewer cells or without current-source tables';

/** Of the heap. More reads larger libraries, and leaves less for what is made between two checks. */
const USABLE_SHARE = 0.8;
/** V8 counts this in its limit, but keeps it for short-lived objects. */
const YOUNG_HEAP_BYTES = 48 * MEGABYTE;

export class HeapIsFull extends Error {}

/** Node cannot recover from a full heap, so a reader must stop before it. */
export function requireHeap(bytes = 0): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (used + bytes > USABLE_SHARE * (limit - YOUNG_HEAP_BYTES)) throw new HeapIsFull();
}
