// The reference model: plain integer arithmetic, sharing no code with the generator.
import type { Behaviour } from '../../generators/behaviour.ts';

/** The value of every input, or of every output, for one sample. */
export type Sample = readonly bigint[];

type Shaping = NonNullable<Behaviour['shaping']>;

interface Port {
  readonly width: number;
  readonly signed: boolean;
}

/** An output may be `least`, or up to `slack` more, modulo its width. */
export interface Allowed {
  readonly least: bigint;
  readonly slack: bigint;
}

/** Of the signal with `up` - 1 zeros behind each sample, every `down`th result. */
function upfirdn(
  taps: readonly bigint[],
  signal: readonly bigint[],
  up: number,
  down: number,
): bigint[] {
  const results: bigint[] = [];
  for (let now = 0; now < signal.length * up; now += down) {
    let total = 0n;
    for (let age = now % up; age < taps.length && age <= now; age += up) {
      total += taps[age] * signal[(now - age) / up];
    }
    results.push(total);
  }
  return results;
}

/** The words are whole frames. A last result whose lanes are not all there is left out. */
function filtered(
  { taps, rates }: Behaviour & { kind: 'filter' },
  words: readonly Sample[],
): Sample[] {
  const { up = 1, down = 1, channels = 1, lanes = 1 } = rates ?? {};
  const signals = Array.from({ length: channels }, (_, channel) =>
    upfirdn(taps, words.filter((_, at) => at % channels === channel).flat(), up, down),
  );
  const frames = Array.from({ length: Math.floor(signals[0].length / lanes) }, (_, frame) =>
    signals.map((signal) => signal.slice(frame * lanes, (frame + 1) * lanes)),
  );
  return frames.flat();
}

/** For each result, the last word that it needs. */
export function lastWordsOf(behaviour: Behaviour, words: number): number[] {
  const {
    up = 1,
    down = 1,
    channels = 1,
    lanes = 1,
  } = (behaviour.kind === 'filter' && behaviour.rates) || {};
  const lasts: number[] = [];
  for (let result = 0; ; result++) {
    const sample = Math.floor(result / channels) * lanes + lanes - 1;
    const frame = Math.floor(Math.floor((sample * down) / up) / lanes);
    if (frame * channels >= words) return lasts;
    lasts.push(frame * channels + (result % channels));
  }
}

function dot(row: readonly bigint[], sample: Sample): bigint {
  return row.reduce((total, constant, input) => total + constant * sample[input], 0n);
}

function sumsOf(behaviour: Behaviour, samples: readonly Sample[]): Sample[] {
  switch (behaviour.kind) {
    case 'filter':
      return filtered(behaviour, samples);
    case 'block':
      return samples.map((sample) => behaviour.matrix.map((row) => dot(row, sample)));
    case 'slots':
      return samples.map(([x, slot]) => behaviour.slots.map((row) => row[Number(slot)] * x));
  }
}

/** With the bias, and before any bit is dropped. A filter starts from a history of zeros. */
export function exactOutputs(behaviour: Behaviour, samples: readonly Sample[]): Sample[] {
  const { bias } = behaviour;
  const sums = sumsOf(behaviour, samples);
  return bias ? sums.map((row) => row.map((value, at) => value + (bias[at] ?? bias[0]))) : sums;
}

function divide(value: bigint, { dropBits, rounding }: Shaping): bigint {
  const unit = 2n ** BigInt(dropBits);
  const remainder = ((value % unit) + unit) % unit;
  const floor = (value - remainder) / unit;
  if (rounding === 'floor' || 2n * remainder < unit) return floor;
  const staysEven = rounding === 'half-even' && 2n * remainder === unit && floor % 2n === 0n;
  return staysEven ? floor : floor + 1n;
}

/** The least and the greatest whole number that the rule lets stand for the quotient. */
function quotients(value: bigint, shaping: Shaping): bigint[] {
  const { dropBits, rounding, maxError } = shaping;
  if (rounding !== 'faithful') return new Array<bigint>(2).fill(divide(value, shaping));
  const floor = (numerator: bigint): bigint => divide(numerator, { ...shaping, rounding: 'floor' });
  if (maxError === undefined) return [floor(value), -floor(-value)];
  const error = BigInt(Math.floor(maxError * 2 ** dropBits));
  return [-floor(error - value), floor(value + error)];
}

function limit([least, most]: bigint[], { width, signed }: Port, { overflow }: Shaping): Allowed {
  const count = 2n ** BigInt(width);
  const lowest = signed ? -count / 2n : 0n;
  const highest = lowest + count - 1n;
  if (overflow === 'wrap') {
    return { least: lowest + ((((least - lowest) % count) + count) % count), slack: most - least };
  }
  const [from, to] = [least, most].map((end) =>
    end < lowest ? lowest : end > highest ? highest : end,
  );
  return { least: from, slack: to - from };
}

/** What each output may be. A port that nobody has limited must hold every result. */
export function allowedOutputs(
  behaviour: Behaviour,
  samples: readonly Sample[],
  ports: readonly Port[],
): Allowed[][] {
  const { shaping } = behaviour;
  return exactOutputs(behaviour, samples).map((row) =>
    row.map((value, at) => {
      const [least, most] = shaping ? quotients(value, shaping) : [value, value];
      const isLimited = shaping?.width !== undefined || shaping?.isUnsigned;
      return isLimited ? limit([least, most], ports[at], shaping) : { least, slack: most - least };
    }),
  );
}

export function isAllowed(found: bigint, { least, slack }: Allowed, port: Port): boolean {
  const wrapped = (value: bigint): bigint =>
    port.signed ? BigInt.asIntN(port.width, value) : BigInt.asUintN(port.width, value);
  const isInPort = wrapped(found) === found && wrapped(least) === least;
  return isInPort && BigInt.asUintN(port.width, found - least) <= slack;
}
