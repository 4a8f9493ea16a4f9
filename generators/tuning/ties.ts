// Which constants move together.
import { groupBy } from '../collections.ts';
import { abs } from '../numbers/integers.ts';
import type { Vector } from '../numbers/vectors.ts';

/** Entries that hold one value, or its negative. They are numbered row by row. */
export interface Tie {
  readonly members: readonly { readonly entry: number; readonly negate: boolean }[];
  /** It may not move at all. */
  readonly pinned?: boolean;
}

function alone(entry: number, pinned = false): Tie {
  return { members: [{ entry, negate: false }], pinned };
}

export function noTies(entries: Vector): Tie[] {
  return entries.map((_, entry) => alone(entry));
}

/** Zeros stay, since no sign could be given to what they become. */
export function tiesByMagnitude(entries: Vector): Tie[] {
  const groups = groupBy(entries.keys(), (entry) => abs(entries[entry]));
  return [...groups].map(([magnitude, group]) => ({
    members: group.map((entry) => ({ entry, negate: entries[entry] !== entries[group[0]] })),
    pinned: magnitude === 0n,
  }));
}

/**
 * Keeps a filter symmetric or antisymmetric, if it is. Zeros that have no mirror image stay, and so
 * does the zero in the middle of an antisymmetric one.
 */
export function mirrorTies(taps: Vector): Tie[] {
  const [start, end] = [taps.findIndex(Boolean), taps.findLastIndex(Boolean)];
  const inner = taps.slice(start, end + 1);
  const negate = [false, true].find((negates) =>
    inner.every((tap, at) => inner.at(-1 - at) === (negates ? -tap : tap)),
  );
  if (negate === undefined) return noTies(taps);
  return [...taps.keys()].flatMap((entry): Tie[] => {
    const mirror = start + end - entry;
    if (!(mirror in taps)) return [alone(entry, true)];
    if (mirror === entry) return [alone(entry, negate)];
    const pair = { members: [...alone(entry).members, { entry: mirror, negate }] };
    return entry < mirror ? [pair] : [];
  });
}
