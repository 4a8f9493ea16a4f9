// Holds the trace of a rewritten design against that of its source.
import { sum } from '../../../generators/numbers/integers.ts';
import type { Port } from '../../hdl-design.ts';
import { SAMPLE_END } from './bench.ts';

export interface Agreement {
  readonly cycles: number;
  /** The bits of the outputs that the source gives a 0 or a 1 at some time. */
  readonly knownBits: number;
  /** The outputs that have an x or a z where the source has none. */
  readonly lessKnown: readonly string[];
}

function samplesOf(trace: string): Map<string, string>[] {
  const samples = [new Map<string, string>()];
  for (const line of trace.split(/\r?\n/)) {
    const cut = line.lastIndexOf(' ');
    if (line === SAMPLE_END) samples.push(new Map());
    else if (cut > 0) samples.at(-1)!.set(line.slice(0, cut), line.slice(cut + 1));
  }
  return samples.slice(0, -1);
}

/** Gives the first difference in words, if there is one. Where the source has x, anything will do. */
export function compareTraces(
  source: string,
  rewritten: string,
  outputs: readonly Port[],
  mayBeLessKnown: boolean,
): Agreement | string {
  const [expected, found] = [source, rewritten].map(samplesOf);
  if (found.length < expected.length) return `it stops in cycle ${found.length >> 1}`;
  const known = outputs.map(({ width }) => new Uint8Array(width));
  const lessKnown = new Set<string>();
  for (const [time, sample] of expected.entries()) {
    for (const [key, bits] of sample) {
      const others = found[time].get(key) ?? bits;
      const name =
        outputs[Number(key)]?.name ?? `a port of ${key.replace(/^.*?\.tested\.|:\d+$/g, '')}`;
      for (let at = 0; at < bits.length; at++) {
        if (bits[at] !== '0' && bits[at] !== '1') continue;
        known[Number(key)]?.fill(1, at, at + 1);
        if (others[at] === bits[at]) continue;
        if (mayBeLessKnown && others[at] === 'x') lessKnown.add(name);
        else
          return `bit ${bits.length - 1 - at} of ${name} is ${others[at]} and not ${bits[at]} in cycle ${time >> 1}`;
      }
    }
  }
  const knownBits = sum(known.flatMap((bits) => [...bits]));
  return { cycles: expected.length >> 1, knownBits, lessKnown: [...lessKnown] };
}
